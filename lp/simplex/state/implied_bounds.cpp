#include "lp/simplex/state/implied_bounds.hpp"

#include <algorithm>

#include "lp/core/activity_range.hpp"

namespace eblow::lp {
namespace {

constexpr int kPasses = 2;
// Flips across a wider range would cost the basic values their accuracy.
constexpr double kWidestBox = 1e6;
constexpr double kLeastMargin = 1e-3;
constexpr double kMarginShare = 0.01;

// Tightens those of `bounds` that the form lacks.
void propagate(const StandardForm& form, const std::vector<Col>& open,
               IndexedVector<Col, Bounds>& bounds) {
  IndexedVector<Row, ActivityRange> activities(form.row_count());
  for (const Col col : form.variables()) {
    for (const auto& [row, value] : form.matrix[col]) activities[row].add(value, bounds[col]);
  }
  for (const Col col : open) {
    Bounds tight = bounds[col];
    for (const auto& [row, value] : form.matrix[col]) {
      const Bounds implied = scaled(activities[row].without(value, bounds[col]), -1 / value);
      if (!has_lower(form.bounds[col])) tight.lower = std::max(tight.lower, implied.lower);
      if (!has_upper(form.bounds[col])) tight.upper = std::min(tight.upper, implied.upper);
    }
    if (tight.lower <= tight.upper) bounds[col] = tight;
  }
}

}  // namespace

Boxes implied_boxes(const StandardForm& form) {
  std::vector<Col> open;
  for (const Col col : form.structurals()) {
    if (!is_boxed(form.bounds[col])) open.push_back(col);
  }
  if (open.empty()) return {};
  IndexedVector<Col, Bounds> bounds = form.bounds;
  for (int pass = 0; pass < kPasses; ++pass) propagate(form, open, bounds);

  Boxes boxes;
  for (const Col col : open) {
    Bounds box = bounds[col];
    const double range = box.upper - box.lower;
    if (is_free(form.bounds[col]) || range > kWidestBox) continue;
    const double margin = kLeastMargin + kMarginShare * range;
    if (!has_lower(form.bounds[col])) box.lower -= margin;
    if (!has_upper(form.bounds[col])) box.upper += margin;
    boxes.emplace_back(col, box);
  }
  return boxes;
}

}  // namespace eblow::lp
