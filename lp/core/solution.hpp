#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>

#include "lp/model.hpp"

// What a solve takes and gives.
namespace eblow::lp {

enum class Status {
  optimal,
  infeasible,
  unbounded,
  time_limit,
  iteration_limit,
  interrupted,
  numerical_trouble,
  cut_off  // only with Options::objective_cutoff
};

std::string_view to_string(Status status);

// How a solve begins. The simplex method always ends it. The last two find a point near the optimum
// and cross over from there; where there is a basis to start from, they stand for `automatic`.
enum class Algorithm { automatic, dual, primal, first_order, barrier };

enum class BasisStatus : std::uint8_t { basic, at_lower, at_upper, free_at_zero };

struct Basis {
  IndexedVector<Col, BasisStatus> columns;
  IndexedVector<Row, BasisStatus> rows;
};

// One line of an iteration log.
struct Progress {
  std::string_view phase;
  std::int64_t iterations = 0;
  double seconds = 0;
  double objective = 0;      // of the current iterate; in phase 1, of the auxiliary problem
  double infeasibility = 0;  // what the phase has yet to remove, summed, in scaled units
};

// The limits hold for one call of solve(); they never add up across calls.
struct Options {
  Algorithm algorithm = Algorithm::automatic;
  bool presolve = true;  // applies only when there is no basis to start from
  double time_limit = kInfinity;
  std::int64_t iteration_limit = std::numeric_limits<std::int64_t>::max();
  std::function<bool()> should_stop{};  // polled often; true ends the solve as `interrupted`
  std::function<void(const Progress&)> on_progress{};
  // By how much an optimum may violate a bound, and a reduced cost or dual have the wrong sign, in
  // the model's own units. Values outside 1e-10 to 1e-2 count as the nearer of these.
  double feasibility_tolerance = 1e-6;
  double optimality_tolerance = 1e-6;
  // The solve ends as `cut_off` once it has proved that every feasible point is worse than this.
  std::optional<double> objective_cutoff{};
  // How many strategies may race in a long `automatic` solve that has no basis to start from; 0
  // stands for all threads of the caller's TBB arena. With more than one, the two callbacks may be
  // called from other threads, though never two at once.
  int threads = 1;
};

// The vectors always have the model's size. When a solve is cut short they hold the last iterate.
// reduced_costs = cost - A' duals, in the model's own sense.
struct Solution {
  Status status = Status::interrupted;
  double objective = 0;
  std::int64_t iterations = 0;
  double seconds = 0;
  IndexedVector<Col, double> values;
  IndexedVector<Col, double> reduced_costs;
  IndexedVector<Row, double> activities;
  IndexedVector<Row, double> duals;
  IndexedVector<Row, double> farkas_ray;     // only when infeasible
  IndexedVector<Col, double> unbounded_ray;  // only when unbounded
};

// How far one figure of the model may move, alone, while the basis stays optimal.
struct Sensitivity {
  double value = 0;  // the figure as it is
  Bounds range;
  double slope = 0;  // the objective changes by this for each unit, within the range
};

// A row's right-hand side is the bound at which it rests, or else the nearer one. Of an equation it
// is both.
struct Ranging {
  IndexedVector<Col, Sensitivity> costs;
  IndexedVector<Row, Sensitivity> right_hand_sides;
};

// A bound on the optimum (from below when minimising) that holds for any multipliers whatever, by
// weak duality, with a margin for rounding. Multipliers whose sign needs a row bound that is
// missing count as zero. It is finite when all columns are boxed.
double dual_bound(const Model& model, const IndexedVector<Row, double>& duals);

}  // namespace eblow::lp
