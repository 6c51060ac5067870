#pragma once

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"
#include "lp/simplex/dual.hpp"
#include "lp/simplex/primal.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Solves one program by the dual and the primal method in turn, and keeps basis, factors and edge
// weights for the next solve. It takes and gives unscaled figures.
class Simplex {
 public:
  Simplex(const Program& program, Scaling scaling);
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;

  void set_cost(Col col, double cost);
  void set_bounds(Col col, Bounds bounds);
  void set_bounds(Row row, Bounds bounds);
  // Follows a program that has gained rows or columns.
  void extend(const Program& program);
  // Scales the objective anew, after costs have changed.
  void rescale_objective(const Program& program);

  Basis basis() const;
  // `basis` has the program's size.
  void set_basis(const Basis& basis);
  // Starts from a vertex of the face of `optimum`. Only before the first solve.
  void cross_over(const Point& optimum, Monitor& monitor);

  // The status has not been checked against the program.
  Status solve(Algorithm algorithm, Tolerances tolerances, Monitor& monitor);
  // Makes the next solve start from new and more accurate factors.
  void distrust_factors();

  void read_point(Point& point) const;
  IndexedVector<Row, double> farkas_ray() const;
  IndexedVector<Col, double> unbounded_ray() const;

 private:
  void crash(Algorithm algorithm, Monitor& monitor);
  Outcome alternate(Algorithm algorithm, Monitor& monitor);
  Outcome run_dual(int turn, Monitor& monitor);
  Outcome find_feasible_point(Monitor& monitor);

  State state_;
  DualSimplex dual_{state_};
  PrimalSimplex primal_{state_};
  bool is_cold_ = true;
};

}  // namespace eblow::lp
