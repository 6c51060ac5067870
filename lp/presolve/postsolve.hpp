#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "lp/core/program.hpp"
#include "lp/presolve/workspace.hpp"

namespace eblow::lp {

// A row or column as it was when a reduction was made.
enum class SavedRow : std::int32_t {};
enum class SavedColumn : std::int32_t {};

// Which bounds of a row or column a reduction has made tighter.
struct Tightened {
  bool lower = false;
  bool upper = false;

  bool holds(BasisStatus status) const {
    return (status == BasisStatus::at_lower && lower) || (status == BasisStatus::at_upper && upper);
  }
};

// Each reduction records what it takes to turn an optimal basic solution of the program after it
// into one of the program before it. A redundant row needs no record: it is basic, with dual 0.
namespace reduction {

struct FixedColumn {
  Col col;
  double value;
  double cost;
  Bounds bounds;
  SavedColumn entries;
};

// The row became bounds on its only column.
struct SingletonRow {
  Row row;
  Col col;
  double coefficient;
  Tightened tightened;
};

// The row can reach its bound `side` only with every column at a bound.
struct ForcingRow {
  Row row;
  BasisStatus side;
  SavedRow entries;
};

// In an equation of two columns, the bounds of `from` became bounds of `to`.
struct MovedBounds {
  Row row;
  Nonzero<Col> from;
  Nonzero<Col> to;
  Tightened tightened;
};

// The row, held at `right_hand_side`, was solved for a column whose bounds are implied.
struct Substitution {
  Row row;
  Nonzero<Col> pivot;
  double right_hand_side;
  Bounds row_bounds;
  double cost;
  SavedRow other_columns;
  SavedColumn other_rows;
};

// A column of one entry became the slack of its equation.
struct SlackColumn {
  Row row;
  Nonzero<Col> slack;
  double right_hand_side;
  double cost;
  SavedRow other_columns;
};

// removed = ratio * kept
struct ParallelRows {
  Row kept;
  Row removed;
  double ratio;
  Tightened tightened;
};

// removed = ratio * kept, costs included. The kept column came to stand for both.
struct ParallelColumns {
  Col kept;
  Col removed;
  double ratio;
  Bounds kept_bounds;
  Bounds removed_bounds;
};

}  // namespace reduction

// The reductions in the order that they were made.
class PostsolveStack {
 public:
  using Reduction =
      std::variant<reduction::FixedColumn, reduction::SingletonRow, reduction::ForcingRow,
                   reduction::MovedBounds, reduction::Substitution, reduction::SlackColumn,
                   reduction::ParallelRows, reduction::ParallelColumns>;

  void push(const Reduction& reduction) { reductions_.push_back(reduction); }
  SavedRow save(Nonzeros<Col> entries);
  SavedColumn save(Nonzeros<Row> entries);
  Nonzeros<Col> operator[](SavedRow row) const { return saved_rows_[row]; }
  Nonzeros<Row> operator[](SavedColumn column) const { return saved_columns_[column]; }

  // Takes a basic solution of the reduced program to one of the original. If it is not optimal,
  // the result is still a basis, with the values and duals that correspond to it.
  BasicSolution undo(const Program& original, const ReducedProgram& reduced,
                     const BasicSolution& solution) const;
  IndexedVector<Row, double> undo_farkas_ray(const Program& original, const ReducedProgram& reduced,
                                             const IndexedVector<Row, double>& ray) const;

 private:
  BasicSolution restore(const Program& original, const ReducedProgram& reduced,
                        const BasicSolution& solution, double cost_weight) const;

  std::vector<Reduction> reductions_;
  SparseMatrix<SavedRow, Col> saved_rows_;
  SparseMatrix<SavedColumn, Row> saved_columns_;
};

}  // namespace eblow::lp
