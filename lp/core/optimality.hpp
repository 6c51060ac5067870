#pragma once

#include "lp/core/program.hpp"
#include "lp/core/solution.hpp"

// The check of a point against the program as the user gave it: unscaled, and not presolved. It
// shares nothing with the simplex method.
namespace eblow::lp {

// The tolerances of Options.
struct Accuracy {
  double feasibility = 1e-6;
  double optimality = 1e-6;
};

Accuracy accuracy_of(const Options& options);

struct Residuals {
  // Also once each value is moved into its bounds: a large coefficient makes much of a small
  // excess.
  bool primal_feasible = false;
  // Every reduced cost and dual has a sign that the position of its variable or row allows.
  bool dual_feasible = false;
  // The primal and the dual objective.
  bool objectives_agree = false;
  // False if violations within the tolerances could still be worth a visible share of the
  // objective. It errs towards doubt.
  bool is_beyond_doubt = false;

  bool is_optimal() const { return primal_feasible && dual_feasible && objectives_agree; }
};

// Fills in the solution's objective and vectors from the point, in the model's own sense.
Residuals evaluate(const Program& program, const Point& point, Solution& solution,
                   Accuracy accuracy = {});

// A lower bound on the program's optimum, by weak duality. A multiplier that needs a missing bound
// makes it minus infinity, unless it is zero but for rounding.
double lower_bound_from(const Program& program, const IndexedVector<Row, double>& duals);

}  // namespace eblow::lp
