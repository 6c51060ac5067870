#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include "osp/rows/core/stencil_rows.hpp"

// The annealer's moves. Each finder changes nothing, and predicts the rows' lengths exactly.
namespace eblow::osp::rows {

// What a row of a given length costs, in ticks. It is convex, so even rows cost least: a parabola
// starts `softness` before the capacity, where its slope is `firmness`, and overflow costs extra.
class LengthCost {
 public:
  LengthCost() = default;
  LengthCost(Length capacity, double softness, double firmness, double overflow_slope)
      : capacity_(capacity),
        softness_(softness),
        curvature_(firmness / softness / 2),
        overflow_slope_(overflow_slope) {}

  double operator()(Length length) const {
    const double over = (length - capacity_).to_double();
    const double ramp = std::max(0.0, over + softness_);
    return kIdleSlope * over + curvature_ * ramp * ramp + overflow_slope_ * std::max(0.0, over);
  }

  double slope(Length length) const {
    const double over = (length - capacity_).to_double();
    return kIdleSlope + 2 * curvature_ * std::max(0.0, over + softness_) +
           (over > 0 ? overflow_slope_ : 0);
  }

 private:
  // Length has a price even in a row with room, since that room can be passed on.
  static constexpr double kIdleSlope = 0.25;

  Length capacity_;
  double softness_ = 0;
  double curvature_ = 0;
  double overflow_slope_ = 0;
};

// Two rows trade stretches, of which one may be empty.
struct StretchExchange {
  Stretch from_a{};
  Stretch from_b{};
  Length length_a{};
  Length length_b{};
  double change = std::numeric_limits<double>::infinity();  // of the two rows' cost
};

// The best exchange that cuts `a` and `b` at these joints, and again further on in one direction.
// It follows the second cuts that keep the two rows even, and skips cuts that add so much length
// that even rows would cost more than `tolerance` extra.
StretchExchange best_stretch_exchange(const RowPacking& a, int joint_a, const RowPacking& b,
                                      int joint_b, bool rightwards, const LengthCost& cost,
                                      double tolerance);

// One row loses an item, gains one at its best joint, or both.
struct Replacement {
  StencilRow row{};
  std::optional<Item> leaving{};
  std::optional<Item> coming{};
  Insertion insertion{};
};

Replacement best_replacement(const StencilRows& rows, StencilRow row, std::optional<Item> leaving,
                             std::optional<Item> coming);

// All that leave go first, so two replacements may trade their items.
void apply(StencilRows& rows, std::initializer_list<Replacement> replacements);

}  // namespace eblow::osp::rows
