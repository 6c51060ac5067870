#pragma once

#include <cstdint>
#include <functional>
#include <limits>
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
  numerical_trouble
};

std::string_view to_string(Status status);

enum class Algorithm { automatic, dual, primal };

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

// A bound on the optimum (from below when minimising) that holds for any multipliers whatever, by
// weak duality, with a margin for rounding. Multipliers whose sign needs a row bound that is
// missing count as zero. It is finite when all columns are boxed.
double dual_bound(const Model& model, const IndexedVector<Row, double>& duals);

}  // namespace eblow::lp
