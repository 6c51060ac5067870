#pragma once

#include <algorithm>
#include <cmath>

#include "lp/core/optimality.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// What the options ask of one solve, in the terms of a program.
struct Goal {
  Goal(const Options& options, double sense)
      : algorithm(options.algorithm),
        accuracy(accuracy_of(options)),
        cutoff(options.objective_cutoff ? sense * *options.objective_cutoff : kInfinity),
        threads(options.threads) {}

  Tolerances tolerances() const {
    return {working(accuracy.feasibility), working(accuracy.optimality)};
  }

  // An optimum that equals the cut-off but for rounding is kept.
  bool cuts_off(double optimum) const { return optimum - 1e-9 * (1 + std::abs(optimum)) > cutoff; }

  Algorithm algorithm;
  Accuracy accuracy;
  double cutoff;
  int threads;

 private:
  // The simplex method works to a tenth, which leaves room for scaling. Refinement gives what is
  // finer than 1e-9. A tolerance that the user has loosened is taken at its word.
  static double working(double tolerance) {
    constexpr Tolerances kUsual;
    if (tolerance > Accuracy{}.feasibility) return tolerance;
    return std::max(1e-9, kUsual.primal * (tolerance / Accuracy{}.feasibility));
  }
};

}  // namespace eblow::lp
