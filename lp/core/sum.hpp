#pragma once

#include <cmath>

#include "lp/model.hpp"

namespace eblow::lp {

// A sum, and the sum of the sizes of its terms, to which its rounding error is proportional.
struct Sum {
  double value = 0;
  double size = 0;

  void add(double term) {
    value += term;
    size += std::abs(term);
  }
};

// The bound at which multiplier * x is least.
inline double cheapest_bound(double multiplier, Bounds bounds) {
  return multiplier > 0 ? bounds.lower : bounds.upper;
}

}  // namespace eblow::lp
