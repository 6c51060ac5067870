#pragma once

#include <functional>
#include <optional>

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
  // Follows a program that has gained rows or columns. Columns alone take time only for themselves.
  void extend(const Program& program);
  // Scales the objective anew, after costs have changed.
  void rescale_objective(const Program& program);

  // True until it is given a basis, or solves.
  bool is_cold() const { return is_cold_; }
  // How many basic values are out of their bounds. It may be asked in the middle of a solve.
  std::size_t infeasible_count() const;

  Basis basis() const;
  // `basis` has the program's size.
  void set_basis(const Basis& basis);
  // Starts from a vertex of the face of `optimum`. Only before the first solve.
  void cross_over(const Point& optimum, Monitor& monitor);

  // The same from a point that is only near an optimum.
  void cross_over_from_near(const Point& point, Monitor& monitor);

  // The status has not been checked against the program. It may be `cut_off` if the program's
  // objective seems to pass `cutoff`.
  Status solve(Algorithm algorithm, Tolerances tolerances, Monitor& monitor,
               double cutoff = kInfinity);
  // After an optimal solve: makes `point` more exact, round by round, until it is exact or
  // `suffices`. Returns false if a round fails first, which leaves the point of the last one.
  bool refine(Point& point, const std::function<bool()>& suffices, Monitor& monitor);
  // For an optimal basis. Nothing if the monitor calls a stop.
  std::optional<Ranging> ranging(Monitor& monitor);
  // Makes the next solve start from new and more accurate factors.
  void distrust_factors();

  void read_point(Point& point) const;
  IndexedVector<Row, double> farkas_ray() const;
  IndexedVector<Col, double> unbounded_ray() const;

 private:
  void crash(Algorithm algorithm, Monitor& monitor);
  Outcome alternate(Algorithm algorithm, Monitor& monitor);
  bool proves_cutoff() const;
  Outcome run_dual(int turn, Monitor& monitor);
  Outcome find_feasible_point(Monitor& monitor);

  State state_;
  DualSimplex dual_{state_};
  PrimalSimplex primal_{state_};
  bool is_cold_ = true;
  // Since the last solve.
  bool has_crossed_over_ = false;
  bool has_gained_columns_ = false;
};

}  // namespace eblow::lp
