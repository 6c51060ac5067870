#pragma once

#include "lp/model.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {

// How the sizes of the coefficients are drawn from 1 to 1e8.
enum class Sizes {
  spread,    // evenly over the powers of ten
  two_kinds  // 1, or one huge number, as in models that switch rows off with a large constant
};

struct Planted {
  Model model;
  double optimum = 0;
};

// A point and duals are chosen first, and bounds and costs are fitted to make them optimal. All
// figures are integers that a double holds exactly. Many bounds are met with a multiplier of zero.
Planted planted_model(Random& random, int rows, int columns, Sizes sizes);

}  // namespace eblow::lp
