#pragma once

#include <optional>

#include "lp/core/monitor.hpp"
#include "lp/presolve/postsolve.hpp"
#include "lp/presolve/workspace.hpp"

namespace eblow::lp {

struct Presolved {
  ReducedProgram reduced;
  PostsolveStack stack;
};

// Returns nothing if no rule applies, or the monitor calls a stop. No bounds may cross.
std::optional<Presolved> presolve(const Program& program, Monitor& monitor);

}  // namespace eblow::lp
