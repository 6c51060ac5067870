#pragma once

#include <cstdint>

#include "lp/core/program.hpp"

namespace eblow::lp {

// The range of a row's activity that the bounds of its columns allow.
class ActivityRange {
 public:
  void add(double coefficient, Bounds bounds) {
    const Bounds term = scaled(bounds, coefficient);
    finite_part_.lower += has_lower(term) ? term.lower : 0;
    finite_part_.upper += has_upper(term) ? term.upper : 0;
    unbounded_below_ += has_lower(term) ? 0 : 1;
    unbounded_above_ += has_upper(term) ? 0 : 1;
  }

  Bounds total() const { return without(0, {0, 0}); }

  // The range of the other terms.
  Bounds without(double coefficient, Bounds bounds) const {
    const Bounds term = scaled(bounds, coefficient);
    Bounds rest{-kInfinity, kInfinity};
    if (unbounded_below_ == (has_lower(term) ? 0 : 1)) {
      rest.lower = finite_part_.lower - (has_lower(term) ? term.lower : 0);
    }
    if (unbounded_above_ == (has_upper(term) ? 0 : 1)) {
      rest.upper = finite_part_.upper - (has_upper(term) ? term.upper : 0);
    }
    return rest;
  }

 private:
  Bounds finite_part_{0, 0};
  std::int32_t unbounded_below_ = 0;
  std::int32_t unbounded_above_ = 0;
};

}  // namespace eblow::lp
