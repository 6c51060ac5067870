#include "lp/strategy/cold_start.hpp"

#include <memory>

#include "lp/presolve/presolve.hpp"
#include "lp/strategy/race.hpp"

namespace eblow::lp {

Attempt solve_plainly(const Program& program, const Goal& goal, Monitor& monitor) {
  auto simplex = std::make_unique<Simplex>(program, choose_scaling(program, monitor));
  Attempt attempt{solve_by_strategy(program, goal, simplex, monitor), {{}, simplex->basis()}};
  simplex->read_point(attempt.solution.point);
  if (attempt.status == Status::infeasible) attempt.farkas_ray = simplex->farkas_ray();
  return attempt;
}

std::optional<Attempt> solve_reduced(const Program& program, const Goal& goal, Monitor& monitor) {
  const std::optional<Presolved> presolved = presolve(program, monitor);
  if (!presolved) return std::nullopt;
  const auto& [reduced, stack] = *presolved;
  Attempt attempt = solve_plainly(reduced.program, goal, monitor);
  attempt.solution = stack.undo(program, reduced, attempt.solution);
  if (attempt.status == Status::infeasible) {
    attempt.farkas_ray = stack.undo_farkas_ray(program, reduced, attempt.farkas_ray);
  }
  return attempt;
}

}  // namespace eblow::lp
