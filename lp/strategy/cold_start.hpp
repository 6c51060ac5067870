#pragma once

#include <optional>

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"
#include "lp/strategy/goal.hpp"

// Solves of a program for which there is no basis yet.
namespace eblow::lp {

struct Attempt {
  Status status;  // not checked
  BasicSolution solution;
  IndexedVector<Row, double> farkas_ray{};  // only when infeasible
};

Attempt solve_plainly(const Program& program, const Goal& goal, Monitor& monitor);

// Presolves, solves and postsolves. Returns nothing if presolve finds nothing to remove.
std::optional<Attempt> solve_reduced(const Program& program, const Goal& goal, Monitor& monitor);

}  // namespace eblow::lp
