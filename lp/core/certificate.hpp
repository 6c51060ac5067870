#pragma once

#include "lp/core/program.hpp"
#include "lp/core/solution.hpp"

namespace eblow::lp {

// Checks of an answer against the program as the user gave it: unscaled, and not presolved.
// They share nothing with the simplex method.

struct Residuals {
  bool primal_feasible = false;
  // Every reduced cost and dual has a sign that the position of its variable or row allows.
  bool dual_feasible = false;
};

// Fills in the solution's objective and vectors from the point, in the model's own sense.
Residuals evaluate(const Program& program, const Point& point, Solution& solution);

// True if the bounds of one row or column admit no value.
bool has_empty_range(const Program& program);

// True if ray' A x is, for every x within its bounds, less than the rows' bounds require.
bool proves_infeasible(const Program& program, const IndexedVector<Row, double>& ray);

// True if the objective falls along the ray, and no bound is ever in its way.
bool is_improving_ray(const Program& program, const IndexedVector<Col, double>& ray);

}  // namespace eblow::lp
