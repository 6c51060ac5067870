#include "lp/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "lp/simplex/crash.hpp"
#include "lp/simplex/crossover.hpp"
#include "lp/simplex/near_crossover.hpp"
#include "lp/simplex/ranging.hpp"
#include "lp/simplex/refinement.hpp"

namespace eblow::lp {
namespace {

// Each method mends what the other's shifts and perturbations left. Two or three turns are usual.
constexpr int kMostTurns = 30;
// A cut-off that the true costs have failed to bear out this often is left to the optimum.
constexpr int kCutoffTurns = 6;
// If a shortlist has missed columns this often, the duals move too far for one.
constexpr int kShortlistTurns = 3;

// A round of refinement that needs more pivots is lost in the ties that rounding has broken.
constexpr std::int64_t kRefinementPivots = 500;

using Start = DualSimplex::Start;

}  // namespace

Simplex::Simplex(const Program& program, Scaling scaling)
    : state_(StandardForm(program, std::move(scaling))) {}

void Simplex::set_cost(Col col, double cost) {
  state_.form.set_cost(col, cost);
  const Col variable = state_.form.variable(col);
  state_.set_cost(variable, state_.form.cost[variable]);
}

void Simplex::set_bounds(Col col, Bounds bounds) {
  state_.form.set_bounds(col, bounds);
  const Col variable = state_.form.variable(col);
  state_.set_bounds(variable, state_.form.bounds[variable]);
}

void Simplex::set_bounds(Row row, Bounds bounds) {
  state_.form.set_bounds(row, bounds);
  const Col slack = state_.form.slack(row);
  state_.set_bounds(slack, state_.form.bounds[slack]);
}

void Simplex::extend(const Program& program) {
  if (program.row_count() == state_.form.row_count() && !is_cold_) {
    extend_scaling(program, state_.form.scaling);
    while (state_.form.structural_count() < program.column_count()) state_.append_column(program);
    has_gained_columns_ = true;
    return;
  }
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

std::size_t Simplex::infeasible_count() const {
  return std::ranges::count_if(state_.in_slot, [&](const State::BasicVariable& variable) {
    return std::abs(violation(variable.value, variable.bounds)) > state_.tolerances.primal;
  });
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
  for (const Col col : form.structurals()) basis.columns[col] = status_of(form.variable(col));
  for (const Row row : form.rows()) basis.rows[row] = mirrored(status_of(form.slack(row)));
  return basis;
}

void Simplex::set_basis(const Basis& basis) {
  const StandardForm& form = state_.form;
  IndexedVector<Col, BasisStatus> statuses(form.variable_count());
  for (const Col col : form.structurals()) statuses[form.variable(col)] = basis.columns[col];
  for (const Row row : form.rows()) statuses[form.slack(row)] = mirrored(basis.rows[row]);
  state_.set_statuses(statuses);
  is_cold_ = false;
}

void Simplex::cross_over(const Point& optimum, Monitor& monitor) {
  lp::cross_over(state_, optimum, monitor);
  is_cold_ = false;
}

void Simplex::cross_over_from_near(const Point& point, Monitor& monitor) {
  lp::cross_over_from_near(state_, point, monitor);
  is_cold_ = false;
  has_crossed_over_ = true;
}

Status Simplex::solve(Algorithm algorithm, Tolerances tolerances, Monitor& monitor, double cutoff) {
  state_.tolerances = tolerances;
  state_.cutoff = cutoff;
  if (is_cold_) crash(algorithm, monitor);
  const Outcome outcome = alternate(algorithm, monitor);
  is_cold_ = has_crossed_over_ = has_gained_columns_ = false;
  state_.cutoff = kInfinity;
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
    case Outcome::cut_off:
      return Status::cut_off;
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
    if (proves_cutoff()) return Outcome::cut_off;
    if (turn == kCutoffTurns) state_.cutoff = kInfinity;

    bool use_primal = primal_feasible;
    if (turn == 0 && (algorithm == Algorithm::primal || algorithm == Algorithm::dual)) {
      use_primal = algorithm == Algorithm::primal;
    } else if (turn == 0) {
      use_primal = primal_feasible && !is_cold_ && needs_dual_phase_one(state_);
    }
    const bool may_shortlist = has_gained_columns_ && turn < kShortlistTurns;
    const Outcome outcome =
        use_primal ? primal_.run(monitor, may_shortlist) : run_dual(turn, monitor);
    if (outcome == Outcome::unbounded) return find_feasible_point(monitor);
    if (outcome != Outcome::optimal && outcome != Outcome::cut_off) return outcome;
  }
  return Outcome::stuck;
}

// The dual method passes the cut-off under its working costs and bounds. Only the true ones count.
bool Simplex::proves_cutoff() const {
  return state_.cutoff < kInfinity && state_.dual_infeasibility() == 0 &&
         state_.form.sense * state_.objective() > state_.cutoff;
}

// If the duals diverge, the basis that they started from is a better one for the primal method.
Outcome Simplex::run_dual(int turn, Monitor& monitor) {
  if (turn > 0) return dual_.run(monitor, Start::late);
  if (has_crossed_over_) return dual_.run(monitor, Start::crossed);
  const IndexedVector<Col, BasisStatus> first_statuses = state_.status;
  const Outcome outcome = dual_.run(monitor, is_cold_ ? Start::cold : Start::warm);
  if (outcome != Outcome::diverged) return outcome;
  state_.set_statuses(first_statuses);
  state_.restore_costs();
  return state_.refresh(monitor) ? primal_.run(monitor) : Outcome::stopped;
}

// A ray proves nothing without a point that is feasible once the bounds are no longer widened.
Outcome Simplex::find_feasible_point(Monitor& monitor) {
  state_.cutoff = kInfinity;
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

bool Simplex::refine(Point& point, const std::function<bool()>& suffices, Monitor& monitor) {
  Refinement refinement(state_);
  const std::int64_t most_pivots = std::exchange(state_.most_pivots, kRefinementPivots);
  state_.tolerances = {.pivot = state_.tolerances.pivot};
  bool is_solved = true;
  while (refinement.can_go_on()) {
    refinement.zoom_in();
    is_solved = alternate(Algorithm::automatic, monitor) == Outcome::optimal;
    refinement.zoom_out(is_solved);
    if (!is_solved) break;
    refinement.read_point(point);
    if (suffices()) break;
  }
  state_.most_pivots = most_pivots;
  if (state_.is_factorized()) static_cast<void>(state_.refresh(monitor));
  return is_solved;
}

std::optional<Ranging> Simplex::ranging(Monitor& monitor) {
  return state_.refresh(monitor) ? compute_ranging(state_, monitor) : std::nullopt;
}

void Simplex::read_point(Point& point) const {
  state_.form.unscale([&](Col col) { return state_.current_value(col); },
                      [&](Row row) { return state_.duals[row]; }, point);
}

IndexedVector<Row, double> Simplex::farkas_ray() const {
  IndexedVector<Row, double> ray = state_.form.scaling.row;
  for (const Row row : ray.ids()) ray[row] *= state_.farkas_ray[row];
  return ray;
}

IndexedVector<Col, double> Simplex::unbounded_ray() const {
  IndexedVector<Col, double> ray = state_.form.scaling.column;
  for (const Col col : ray.ids()) ray[col] *= state_.unbounded_ray[state_.form.variable(col)];
  return ray;
}

}  // namespace eblow::lp
