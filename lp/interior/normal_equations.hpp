#pragma once

#include <cstdint>
#include <optional>

#include "lp/core/program.hpp"
#include "lp/interior/cholesky.hpp"

namespace eblow::lp {

// What can be known of A W A' before any arithmetic.
struct EliminationPlan {
  Neighbours neighbours;
  Fronts fronts;
  double work = 0;     // of forming and factorizing it once
  double entries = 0;  // of its factor
};

// The work of forming A W A' once. It takes only a glance at the columns.
double forming_work(const Program& program);

// Returns nothing if the factor would have over `most_entries`, or the monitor calls a stop.
std::optional<EliminationPlan> plan_elimination(const Program& program, double most_entries,
                                                Monitor& monitor);

// Solves A W A' y = b, for a diagonal W that changes.
class NormalEquations {
 public:
  // The matrix has the planned pattern, but for columns that are left out or have one entry.
  NormalEquations(const SparseMatrix<Col, Row>& matrix, const EliminationPlan& plan);

  // Returns false if the monitor calls a stop.
  bool factorize(const IndexedVector<Col, double>& weights, Monitor& monitor);
  // In place.
  void solve(IndexedVector<Row, double>& x);
  std::size_t work_per_solve() const;

 private:
  Cholesky cholesky_;
  SparseMatrix<Col, Step> columns_;  // each in rising order
  SparseMatrix<Step, Col> rows_;
  IndexedVector<Step, double> ordered_;
};

}  // namespace eblow::lp
