#include "lp/simplex/simplex.hpp"

#include <utility>

#include "lp/simplex/crash.hpp"
#include "lp/simplex/crossover.hpp"

namespace eblow::lp {
namespace {

// Each method mends what the other's shifts and perturbations left. Two or three turns are usual.
constexpr int kMostTurns = 30;

using Start = DualSimplex::Start;

}  // namespace

Simplex::Simplex(const Program& program, Scaling scaling)
    : state_(StandardForm(program, std::move(scaling))) {}

void Simplex::set_cost(Col col, double cost) {
  state_.form.set_cost(col, cost);
  state_.set_cost(col, state_.form.cost[col]);
}

void Simplex::set_bounds(Col col, Bounds bounds) {
  state_.form.set_bounds(col, bounds);
  state_.set_bounds(col, state_.form.bounds[col]);
}

void Simplex::set_bounds(Row row, Bounds bounds) {
  state_.form.set_bounds(row, bounds);
  const Col slack = state_.form.slack(row);
  state_.set_bounds(slack, state_.form.bounds[slack]);
}

void Simplex::extend(const Program& program) {
  Scaling scaling = state_.form.scaling;
  extend_scaling(program, scaling);
  State larger(StandardForm(program, std::move(scaling)));
  larger.inherit(std::move(state_));
  state_ = std::move(larger);
}

void Simplex::rescale_objective(const Program& program) {
  const double scale = choose_objective_scale(program, state_.form.scaling);
  if (std::exchange(state_.form.scaling.objective, scale) == scale) return;
  for (const Col col : program.columns()) set_cost(col, program.cost[col]);
}

Basis Simplex::basis() const {
  // A fixed variable is reported at the bound that its reduced cost calls for.
  const auto status_of = [&](Col col) {
    if (state_.is_basic(col) || !is_fixed(state_.bounds[col])) return state_.status[col];
    return state_.reduced_cost[col] < 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
  };
  const StandardForm& form = state_.form;
  Basis basis;
  basis.columns.resize(form.structural_count());
  basis.rows.resize(form.row_count());
  for (const Col col : form.structurals()) basis.columns[col] = status_of(col);
  for (const Row row : form.rows()) basis.rows[row] = mirrored(status_of(form.slack(row)));
  return basis;
}

void Simplex::set_basis(const Basis& basis) {
  IndexedVector<Col, BasisStatus> statuses = basis.columns;
  for (const BasisStatus status : basis.rows) statuses.push_back(mirrored(status));
  state_.set_statuses(statuses);
  is_cold_ = false;
}

void Simplex::cross_over(const Point& optimum, Monitor& monitor) {
  lp::cross_over(state_, optimum, monitor);
  is_cold_ = false;
}

Status Simplex::solve(Algorithm algorithm, Tolerances tolerances, Monitor& monitor) {
  state_.tolerances = tolerances;
  if (is_cold_) crash(algorithm, monitor);
  const Outcome outcome = alternate(algorithm, monitor);
  is_cold_ = false;
  // The last iterate's duals are wanted even after a stop. With factors at hand, this cannot fail.
  if (state_.is_factorized()) static_cast<void>(state_.refresh(monitor));
  switch (outcome) {
    case Outcome::optimal:
      return Status::optimal;
    case Outcome::infeasible:
      return Status::infeasible;
    case Outcome::unbounded:
      return Status::unbounded;
    case Outcome::stopped:
      return monitor.stop_reason();
    case Outcome::stuck:
    case Outcome::diverged:
      break;
  }
  return Status::numerical_trouble;
}

void Simplex::crash(Algorithm algorithm, Monitor& monitor) {
  state_.set_statuses(crash_basis(state_, algorithm == Algorithm::primal));
  if (algorithm != Algorithm::primal && state_.refresh(monitor))
    compute_edge_weights(state_, monitor);
}

Outcome Simplex::alternate(Algorithm algorithm, Monitor& monitor) {
  for (int turn = 0; turn < kMostTurns; ++turn) {
    state_.restore_costs();
    state_.restore_bounds();
    if (!state_.refresh(monitor)) return Outcome::stopped;
    const bool primal_feasible = state_.primal_infeasibility() == 0;
    if (primal_feasible && state_.dual_infeasibility() == 0) return Outcome::optimal;

    bool use_primal = primal_feasible;
    if (turn == 0 && algorithm != Algorithm::automatic) {
      use_primal = algorithm == Algorithm::primal;
    } else if (turn == 0) {
      use_primal = primal_feasible && !is_cold_ && needs_dual_phase_one(state_);
    }
    const Outcome outcome = use_primal ? primal_.run(monitor) : run_dual(turn, monitor);
    if (outcome == Outcome::unbounded) return find_feasible_point(monitor);
    if (outcome != Outcome::optimal) return outcome;
  }
  return Outcome::stuck;
}

// If the duals diverge, the basis that they started from is a better one for the primal method.
Outcome Simplex::run_dual(int turn, Monitor& monitor) {
  if (turn > 0) return dual_.run(monitor, Start::late);
  const IndexedVector<Col, BasisStatus> first_statuses = state_.status;
  const Outcome outcome = dual_.run(monitor, is_cold_ ? Start::cold : Start::warm);
  if (outcome != Outcome::diverged) return outcome;
  state_.set_statuses(first_statuses);
  state_.restore_costs();
  return state_.refresh(monitor) ? primal_.run(monitor) : Outcome::stopped;
}

// A ray proves nothing without a point that is feasible once the bounds are no longer widened.
Outcome Simplex::find_feasible_point(Monitor& monitor) {
  state_.restore_bounds();
  for (const Col col : state_.form.variables()) state_.set_cost(col, 0);
  if (!state_.refresh(monitor)) return Outcome::stopped;
  const Outcome outcome = dual_.run(monitor, Start::late);
  return outcome == Outcome::optimal ? Outcome::unbounded : outcome;
}

void Simplex::distrust_factors() {
  state_.inverse.raise_pivot_threshold();
  state_.discard_factors();
}

void Simplex::read_point(Point& point) const {
  const Scaling& scaling = state_.form.scaling;
  point.values.resize(scaling.column.size());
  point.duals.resize(scaling.row.size());
  for (const Col col : scaling.column.ids()) {
    point.values[col] = state_.current_value(col) * scaling.column[col];
  }
  for (const Row row : scaling.row.ids()) {
    point.duals[row] = state_.duals[row] * scaling.row[row] / scaling.objective;
  }
}

IndexedVector<Row, double> Simplex::farkas_ray() const {
  IndexedVector<Row, double> ray = state_.form.scaling.row;
  for (const Row row : ray.ids()) ray[row] *= state_.farkas_ray[row];
  return ray;
}

IndexedVector<Col, double> Simplex::unbounded_ray() const {
  IndexedVector<Col, double> ray = state_.form.scaling.column;
  for (const Col col : ray.ids()) ray[col] *= state_.unbounded_ray[col];
  return ray;
}

}  // namespace eblow::lp
