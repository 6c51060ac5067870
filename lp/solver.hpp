#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <vector>

#include "lp/model.hpp"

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

// A simplex solver that stays alive: edit the model and solve again from the last basis.
class Solver {
 public:
  explicit Solver(Model model);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  const Model& model() const;

  void set_cost(Col col, double cost);
  void set_bounds(Col col, Bounds bounds);
  void set_bounds(Row row, Bounds bounds);
  Col add_column(double cost, Bounds bounds, const std::vector<Entry>& entries = {});
  Row add_row(Bounds bounds, const std::vector<Term>& terms = {});

  // The result stays valid until the next call of solve().
  const Solution& solve(const Options& options = {});

  Basis basis() const;
  // Rows that `basis` lacks start basic, and columns non-basic. A basis that is singular, or has
  // too many or too few basic variables, is repaired.
  void set_basis(const Basis& basis);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

// A bound on the optimum (from below when minimising) that holds for any multipliers whatever, by
// weak duality, with a margin for rounding. Multipliers whose sign needs a row bound that is
// missing count as zero. It is finite when all columns are boxed.
double dual_bound(const Model& model, const IndexedVector<Row, double>& duals);

}  // namespace eblow::lp
