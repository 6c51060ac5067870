#pragma once

#include <memory>

#include "lp/simplex/simplex.hpp"
#include "lp/strategy/goal.hpp"

namespace eblow::lp {

// Solves the whole program from the simplex's basis, and fills in the solution's objective, vectors
// and rays. The status has been checked against the program. An answer that is in doubt is refined;
// if it stays so, or fails its check, the solve is tried in other ways, which may replace
// `simplex`.
Status solve_checked(const Program& program, const Goal& goal, std::unique_ptr<Simplex>& simplex,
                     Monitor& monitor, Solution& solution);

}  // namespace eblow::lp
