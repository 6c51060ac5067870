#include "lp/solver.hpp"

#include <optional>
#include <utility>

#include "lp/core/certificate.hpp"
#include "lp/core/monitor.hpp"
#include "lp/core/optimality.hpp"
#include "lp/core/program.hpp"
#include "lp/deletion.hpp"
#include "lp/presolve/folding.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/strategy/checked_solve.hpp"
#include "lp/strategy/cold_start.hpp"

namespace eblow::lp {

class Solver::Implementation {
 public:
  explicit Implementation(Model model) : model_(std::move(model)) {}

  const Model& model() const { return model_; }

  void set_cost(Col col, double cost) {
    model_.set_cost(col, cost);
    is_optimal_ = false;
    costs_changed_ = true;
    if (!program_ || !is_loaded(col)) return;
    program_->cost[col] = program_->sense * cost;
    if (simplex_) simplex_->set_cost(col, program_->cost[col]);
  }

  void set_bounds(Col col, Bounds bounds) {
    model_.set_bounds(col, bounds);
    is_optimal_ = false;
    if (!program_ || !is_loaded(col)) return;
    program_->column_bounds[col] = bounds;
    if (simplex_) simplex_->set_bounds(col, bounds);
  }

  void set_bounds(Row row, Bounds bounds) {
    model_.set_bounds(row, bounds);
    is_optimal_ = false;
    if (!program_ || !is_loaded(row)) return;
    program_->row_bounds[row] = bounds;
    if (simplex_) simplex_->set_bounds(row, bounds);
  }

  // Additions reach the program and the simplex at the next solve, all at once.
  Model& growing_model() {
    is_optimal_ = false;
    return model_;
  }

  void delete_columns(const std::vector<Col>& deleted) {
    unload();
    if (next_basis_) delete_from(next_basis_->columns, deleted);
    model_.delete_columns(deleted);
  }

  void delete_rows(const std::vector<Row>& deleted) {
    unload();
    if (next_basis_) delete_from(next_basis_->rows, deleted);
    model_.delete_rows(deleted);
  }

  void set_coefficient(Row row, Col col, double value) {
    unload();
    model_.set_coefficient(row, col, value);
  }

  const Solution& solve(const Options& options) {
    Monitor monitor(options);
    load_additions();
    const Goal goal(options, program_->sense);
    solution_.farkas_ray.clear();
    solution_.unbounded_ray.clear();
    solution_.status = find_answer(goal, options.presolve, monitor);
    if (solution_.status == Status::optimal &&
        goal.cuts_off(program_->sense * solution_.objective)) {
      solution_.status = Status::cut_off;
    }
    is_optimal_ = solution_.status == Status::optimal;
    solution_.iterations = monitor.iterations();
    solution_.seconds = monitor.seconds();
    return solution_;
  }

  std::optional<Ranging> ranging(const Options& limits) {
    if (!is_optimal_) return std::nullopt;
    Monitor monitor(limits);
    prepare_simplex(monitor);
    return simplex_->ranging(monitor);
  }

  Basis basis() const {
    if (next_basis_) return completed(*next_basis_);
    return completed(simplex_ ? simplex_->basis() : Basis{});
  }

  void set_basis(const Basis& basis) {
    next_basis_ = basis;
    is_optimal_ = false;
  }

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

  // Keeps only the basis, and leaves the rest to be made anew by the next solve.
  void unload() {
    is_optimal_ = false;
    if (simplex_ || next_basis_)
      next_basis_ = completed(next_basis_ ? std::move(*next_basis_) : simplex_->basis());
    simplex_.reset();
    program_.reset();
  }

  void load_additions() {
    if (!program_ || program_->row_count() != model_.row_count()) {
      program_ = to_program(model_);
    } else if (program_->column_count() != model_.column_count()) {
      append_new_columns(model_, *program_);
    } else {
      return;
    }
    costs_changed_ = true;
    if (simplex_) simplex_->extend(*program_);
  }

  Status find_answer(Goal goal, bool may_presolve, Monitor& monitor) {
    if (has_empty_range(*program_)) {
      report_origin();
      solution_.farkas_ray.assign(model_.row_count(), 0);
      return Status::infeasible;
    }
    if (may_presolve && is_cold()) {
      if (const auto status = solve_folded(goal, monitor)) return *status;
      if (const auto status = accept(solve_reduced(*program_, goal, monitor), goal, monitor)) {
        return *status;
      }
    }
    if (!simplex_ && monitor.should_stop(program_->matrix.nonzero_count())) {
      if (solution_.values.size() != model_.column_count() ||
          solution_.duals.size() != model_.row_count()) {
        report_origin();
      }
      return monitor.stop_reason();
    }
    return solve_whole(goal, monitor);
  }

  bool is_cold() const { return !simplex_ && !next_basis_; }

  // For a solve that ends before its first iterate.
  void report_origin() {
    Point origin;
    origin.values.assign(model_.column_count(), 0);
    origin.duals.assign(model_.row_count(), 0);
    evaluate(*program_, origin, solution_);
  }

  // Returns nothing unless the program is symmetric, and has an optimum or the solve is stopped.
  std::optional<Status> solve_folded(Goal goal, Monitor& monitor) {
    const std::optional<Folding> folding = fold(*program_, monitor);
    if (!folding) return std::nullopt;
    goal.cutoff = kInfinity;
    std::optional<Attempt> folded = solve_reduced(folding->program, goal, monitor);
    if (!folded) folded = solve_plainly(folding->program, goal, monitor);
    const Point point = folding->unfold(folded->solution.point);
    if (monitor.stopped()) {
      next_basis_ = Basis{};  // or a series of short solves would begin anew each time
      evaluate(*program_, point, solution_);
      return monitor.stop_reason();
    }
    if (folded->status != Status::optimal) return std::nullopt;
    simplex_ = std::make_unique<Simplex>(*program_, choose_scaling(*program_, monitor));
    simplex_->cross_over(point, monitor);
    goal.algorithm = Algorithm::primal;
    return solve_whole(goal, monitor);
  }

  // Returns the attempt's status if that is sure. Otherwise the simplex on the whole program starts
  // from the attempt's basis, by the method that `goal` is then given.
  std::optional<Status> accept(std::optional<Attempt> attempt, Goal& goal, const Monitor& monitor) {
    if (!attempt) return std::nullopt;
    next_basis_ = std::move(attempt->solution.basis);
    const Point& point = attempt->solution.point;
    const Residuals residuals = evaluate(*program_, point, solution_, goal.accuracy);
    if (attempt->status == Status::optimal && residuals.is_optimal() && residuals.is_beyond_doubt) {
      return Status::optimal;
    }
    if (attempt->status == Status::cut_off &&
        lower_bound_from(*program_, point.duals) > goal.cutoff) {
      return Status::cut_off;
    }
    if (monitor.stopped()) return monitor.stop_reason();
    if (attempt->status != Status::infeasible) return std::nullopt;
    if (check_farkas_ray(*program_, attempt->farkas_ray) != Proof::sure) {
      goal.algorithm = Algorithm::primal;
      return std::nullopt;
    }
    solution_.farkas_ray = std::move(attempt->farkas_ray);
    return Status::infeasible;
  }

  void prepare_simplex(Monitor& monitor) {
    if (!simplex_)
      simplex_ = std::make_unique<Simplex>(*program_, choose_scaling(*program_, monitor));
    if (std::exchange(costs_changed_, false)) simplex_->rescale_objective(*program_);
    if (next_basis_) simplex_->set_basis(completed(*std::exchange(next_basis_, std::nullopt)));
  }

  Status solve_whole(const Goal& goal, Monitor& monitor) {
    prepare_simplex(monitor);
    return solve_checked(*program_, goal, simplex_, monitor, solution_);
  }

  Model model_;
  std::optional<Program> program_;
  std::unique_ptr<Simplex> simplex_;
  std::optional<Basis> next_basis_;
  bool costs_changed_ = false;
  bool is_optimal_ = false;  // the solution, for the model and the basis as they now are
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
    case Status::cut_off:
      return "cut_off";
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

void Solver::delete_columns(const std::vector<Col>& deleted) {
  implementation_->delete_columns(deleted);
}

void Solver::delete_rows(const std::vector<Row>& deleted) { implementation_->delete_rows(deleted); }

void Solver::set_coefficient(Row row, Col col, double value) {
  implementation_->set_coefficient(row, col, value);
}

std::optional<Ranging> Solver::ranging(const Options& limits) {
  return implementation_->ranging(limits);
}

const Solution& Solver::solve(const Options& options) { return implementation_->solve(options); }
Basis Solver::basis() const { return implementation_->basis(); }
void Solver::set_basis(const Basis& basis) { implementation_->set_basis(basis); }

}  // namespace eblow::lp
