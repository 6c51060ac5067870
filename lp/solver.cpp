#include "lp/solver.hpp"

#include <array>
#include <optional>
#include <utility>

#include "lp/core/certificate.hpp"
#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"
#include "lp/presolve/folding.hpp"
#include "lp/presolve/presolve.hpp"
#include "lp/simplex/simplex.hpp"

namespace eblow::lp {
namespace {

// One way to try again after an answer has failed its check.
struct Repair {
  Algorithm algorithm;
  Tolerances tolerances;
  bool drop_scaling;
};

constexpr std::array kRepairs{
    Repair{Algorithm::automatic, {1e-9, 1e-9}, false},
    Repair{Algorithm::primal, {1e-9, 1e-11}, false},
    Repair{Algorithm::dual, {1e-11, 1e-11}, false},
    Repair{Algorithm::dual, {1e-7, 1e-7}, true},
    Repair{Algorithm::primal, {5e-7, 1e-9}, true},
};

struct Attempt {
  Status status;  // not checked
  BasicSolution solution;
  IndexedVector<Row, double> farkas_ray{};  // only when infeasible
};

Attempt solve_plainly(const Program& program, Algorithm algorithm, Monitor& monitor) {
  Simplex simplex(program, choose_scaling(program, monitor));
  Attempt attempt{simplex.solve(algorithm, {}, monitor), {{}, simplex.basis()}};
  simplex.read_point(attempt.solution.point);
  if (attempt.status == Status::infeasible) attempt.farkas_ray = simplex.farkas_ray();
  return attempt;
}

// Returns nothing if presolve finds nothing to remove.
std::optional<Attempt> solve_reduced(const Program& program, Algorithm algorithm,
                                     Monitor& monitor) {
  const std::optional<Presolved> presolved = presolve(program, monitor);
  if (!presolved) return std::nullopt;
  const auto& [reduced, stack] = *presolved;
  Attempt attempt = solve_plainly(reduced.program, algorithm, monitor);
  attempt.solution = stack.undo(program, reduced, attempt.solution);
  if (attempt.status == Status::infeasible) {
    attempt.farkas_ray = stack.undo_farkas_ray(program, reduced, attempt.farkas_ray);
  }
  return attempt;
}

}  // namespace

class Solver::Implementation {
 public:
  explicit Implementation(Model model) : model_(std::move(model)) {}

  const Model& model() const { return model_; }

  void set_cost(Col col, double cost) {
    model_.set_cost(col, cost);
    costs_changed_ = true;
    if (!program_ || !is_loaded(col)) return;
    program_->cost[col] = program_->sense * cost;
    if (simplex_) simplex_->set_cost(col, program_->cost[col]);
  }

  void set_bounds(Col col, Bounds bounds) {
    model_.set_bounds(col, bounds);
    if (!program_ || !is_loaded(col)) return;
    program_->column_bounds[col] = bounds;
    if (simplex_) simplex_->set_bounds(col, bounds);
  }

  void set_bounds(Row row, Bounds bounds) {
    model_.set_bounds(row, bounds);
    if (!program_ || !is_loaded(row)) return;
    program_->row_bounds[row] = bounds;
    if (simplex_) simplex_->set_bounds(row, bounds);
  }

  // Additions reach the program and the simplex at the next solve, all at once.
  Model& growing_model() { return model_; }

  const Solution& solve(const Options& options) {
    Monitor monitor(options);
    load_additions();
    solution_.farkas_ray.clear();
    solution_.unbounded_ray.clear();
    solution_.status = find_answer(options, monitor);
    solution_.iterations = monitor.iterations();
    solution_.seconds = monitor.seconds();
    return solution_;
  }

  Basis basis() const {
    if (next_basis_) return completed(*next_basis_);
    return completed(simplex_ ? simplex_->basis() : Basis{});
  }

  void set_basis(const Basis& basis) { next_basis_ = basis; }

 private:
  bool is_loaded(Col col) const { return static_cast<std::size_t>(col) < program_->column_count(); }
  bool is_loaded(Row row) const { return static_cast<std::size_t>(row) < program_->row_count(); }

  Basis completed(Basis basis) const {
    basis.rows.resize(model_.row_count(), BasisStatus::basic);
    while (basis.columns.size() < model_.column_count()) {
      const Bounds bounds = model_.bounds(static_cast<Col>(basis.columns.size()));
      basis.columns.push_back(resting_status(bounds, BasisStatus::at_lower));
    }
    basis.columns.resize(model_.column_count());
    return basis;
  }

  void load_additions() {
    if (program_ && program_->row_count() == model_.row_count() &&
        program_->column_count() == model_.column_count()) {
      return;
    }
    program_ = to_program(model_);
    costs_changed_ = true;
    if (simplex_) simplex_->extend(*program_);
  }

  Status find_answer(const Options& options, Monitor& monitor) {
    if (has_empty_range(*program_)) {
      report_origin();
      solution_.farkas_ray.assign(model_.row_count(), 0);
      return Status::infeasible;
    }
    if (options.presolve && !simplex_ && !next_basis_) {
      if (const auto status = solve_folded(options.algorithm, monitor)) return *status;
      if (const auto status = solve_presolved(options.algorithm, monitor)) return *status;
    }
    if (!simplex_ && monitor.should_stop(program_->matrix.nonzero_count())) {
      if (solution_.values.size() != model_.column_count() ||
          solution_.duals.size() != model_.row_count()) {
        report_origin();
      }
      return monitor.stop_reason();
    }
    return solve_and_repair(options.algorithm, monitor);
  }

  // For a solve that ends before its first iterate.
  void report_origin() {
    point_.values.assign(model_.column_count(), 0);
    point_.duals.assign(model_.row_count(), 0);
    evaluate(*program_, point_, solution_);
  }

  // Returns nothing unless the program is symmetric, and has an optimum or the solve is stopped.
  std::optional<Status> solve_folded(Algorithm algorithm, Monitor& monitor) {
    const std::optional<Folding> folding = fold(*program_, monitor);
    if (!folding) return std::nullopt;
    std::optional<Attempt> folded = solve_reduced(folding->program, algorithm, monitor);
    if (!folded) folded = solve_plainly(folding->program, algorithm, monitor);
    point_ = folding->unfold(folded->solution.point);
    if (monitor.stopped()) {
      next_basis_ = Basis{};  // or a series of short solves would begin anew each time
      evaluate(*program_, point_, solution_);
      return monitor.stop_reason();
    }
    if (folded->status != Status::optimal) return std::nullopt;
    simplex_.emplace(*program_, choose_scaling(*program_, monitor)).cross_over(point_, monitor);
    return solve_and_repair(Algorithm::primal, monitor);
  }

  // When it returns nothing, the simplex on the whole program starts from any basis found here.
  std::optional<Status> solve_presolved(Algorithm algorithm, Monitor& monitor) {
    std::optional<Attempt> attempt = solve_reduced(*program_, algorithm, monitor);
    if (!attempt) return std::nullopt;
    next_basis_ = std::move(attempt->solution.basis);
    const Residuals residuals = evaluate(*program_, attempt->solution.point, solution_);
    if (attempt->status == Status::optimal && residuals.primal_feasible &&
        residuals.dual_feasible) {
      return Status::optimal;
    }
    if (monitor.stopped()) return monitor.stop_reason();
    if (attempt->status != Status::infeasible) return std::nullopt;
    if (!proves_infeasible(*program_, attempt->farkas_ray)) {
      return solve_and_repair(Algorithm::primal, monitor);
    }
    solution_.farkas_ray = std::move(attempt->farkas_ray);
    return Status::infeasible;
  }

  Status solve_and_repair(Algorithm algorithm, Monitor& monitor) {
    if (!simplex_) simplex_.emplace(*program_, choose_scaling(*program_, monitor));
    if (std::exchange(costs_changed_, false)) simplex_->rescale_objective(*program_);
    if (next_basis_) simplex_->set_basis(completed(*std::exchange(next_basis_, std::nullopt)));

    const Status claim = simplex_->solve(algorithm, {}, monitor);
    Status status = checked(claim);
    for (const Repair& repair : kRepairs) {
      if (status != Status::numerical_trouble) break;
      // The primal method's phase 1 is the steadier way to a Farkas ray.
      if (claim == Status::infeasible && repair.algorithm == Algorithm::automatic) continue;
      if (repair.drop_scaling) {
        const Basis last = simplex_->basis();
        simplex_.emplace(*program_, no_scaling(*program_));
        simplex_->set_basis(last);
      }
      simplex_->distrust_factors();
      status = checked(simplex_->solve(repair.algorithm, repair.tolerances, monitor));
    }
    return status;
  }

  // Reads the simplex's answer into the solution. One that fails its check is numerical trouble.
  Status checked(Status claim) {
    simplex_->read_point(point_);
    const Residuals residuals = evaluate(*program_, point_, solution_);
    if (claim == Status::optimal) {
      if (!residuals.primal_feasible || !residuals.dual_feasible) return Status::numerical_trouble;
    } else if (claim == Status::infeasible) {
      IndexedVector<Row, double> ray = simplex_->farkas_ray();
      if (!proves_infeasible(*program_, ray)) return Status::numerical_trouble;
      solution_.farkas_ray = std::move(ray);
    } else if (claim == Status::unbounded) {
      IndexedVector<Col, double> ray = simplex_->unbounded_ray();
      if (!residuals.primal_feasible || !is_improving_ray(*program_, ray)) {
        return Status::numerical_trouble;
      }
      solution_.unbounded_ray = std::move(ray);
    }
    return claim;
  }

  Model model_;
  std::optional<Program> program_;
  std::optional<Simplex> simplex_;
  std::optional<Basis> next_basis_;
  bool costs_changed_ = false;
  Point point_;
  Solution solution_;
};

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::time_limit:
      return "time_limit";
    case Status::iteration_limit:
      return "iteration_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::numerical_trouble:
      break;
  }
  return "numerical_trouble";
}

Solver::Solver(Model model) : implementation_(std::make_unique<Implementation>(std::move(model))) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return implementation_->model(); }
void Solver::set_cost(Col col, double cost) { implementation_->set_cost(col, cost); }
void Solver::set_bounds(Col col, Bounds bounds) { implementation_->set_bounds(col, bounds); }
void Solver::set_bounds(Row row, Bounds bounds) { implementation_->set_bounds(row, bounds); }

Col Solver::add_column(double cost, Bounds bounds, const std::vector<Entry>& entries) {
  return implementation_->growing_model().add_column(cost, bounds, entries);
}

Row Solver::add_row(Bounds bounds, const std::vector<Term>& terms) {
  return implementation_->growing_model().add_row(bounds, terms);
}

const Solution& Solver::solve(const Options& options) { return implementation_->solve(options); }
Basis Solver::basis() const { return implementation_->basis(); }
void Solver::set_basis(const Basis& basis) { implementation_->set_basis(basis); }

}  // namespace eblow::lp
