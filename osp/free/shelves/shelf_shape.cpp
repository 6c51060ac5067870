#include "osp/free/shelves/shelf_shape.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace eblow::osp::free {
namespace {

// Relative to an even share.
constexpr double kMostWidening = 0.4;
// Trading shelves between graded strips can only bring their numbers closer. So those of the high
// items are rounded up.
constexpr double kGradedRounding = 0.9;

// Cuts the items that fit, by falling height, into groups of equal area, and gives the length of
// each.
std::vector<double> graded_lengths(const ShelfItems& items, std::size_t groups) {
  std::vector<ShelfItemId> members = IdRange<ShelfItemId>(items.prices().fitting).to_vector();
  std::ranges::sort(members, std::greater{},
                    [&](ShelfItemId id) { return std::pair(items[id].core_height(), id); });
  const double area = items.mean_core_width() * items.mean_core_height() *
                      static_cast<double>(members.size()) / static_cast<double>(groups);
  std::vector<double> lengths(groups);
  double filled = 0;
  for (const ShelfItemId id : members) {
    lengths[std::min(groups - 1, static_cast<std::size_t>(filled / area))] +=
        items[id].core_width();
    filled += items[id].core_width() * items[id].core_height();
  }
  return lengths;
}

// Each strip gets a shelf at least, and otherwise its part of them.
std::vector<StripShape> apportion(const std::vector<double>& parts, int shelves, double rounding) {
  const double all_parts = std::accumulate(parts.begin(), parts.end(), 0.0);
  std::vector<StripShape> strips;
  double parts_so_far = 0;
  int given = 0;
  for (const double part : parts) {
    parts_so_far += part;
    const auto strips_left = static_cast<int>(parts.size() - strips.size() - 1);
    const int due = std::clamp(static_cast<int>(shelves * parts_so_far / all_parts + rounding),
                               given + 1, shelves - strips_left);
    strips.push_back({1 / static_cast<double>(parts.size()), due - given});
    given = due;
  }
  return strips;
}

// Widens each strip in proportion to the shelves that it has more than the mean.
void fit_widths(ShelfShape& shape, double lines) {
  const double mean = shape.lines();
  double variance = 0;
  double farthest = 0;
  for (const StripShape& strip : shape.strips) {
    variance += strip.share * (strip.shelves - mean) * (strip.shelves - mean);
    farthest = std::max(farthest, std::abs(strip.shelves - mean));
  }
  if (farthest < 1e-6) return;
  const double widening =
      std::clamp((lines - mean) / variance, -kMostWidening / farthest, kMostWidening / farthest);
  for (StripShape& strip : shape.strips) strip.share *= 1 + widening * (strip.shelves - mean);
}

}  // namespace

double ShelfShape::lines() const {
  double sum = 0;
  for (const StripShape& strip : strips) sum += strip.share * strip.shelves;
  return sum;
}

ShelfShape make_shape(const ShelfItems& items, Grading grading, int strips, double shelves,
                      double lines) {
  const auto members = static_cast<double>(items.all().size());
  const int count = std::max(strips, static_cast<int>(std::min(shelves, members)));
  ShelfShape shape{&items, grading};
  shape.strips = grading == Grading::graded
                     ? apportion(graded_lengths(items, strips), count, kGradedRounding)
                     : apportion(std::vector<double>(strips, 1), count, 0.5);
  fit_widths(shape, lines);
  return shape;
}

std::optional<ShelfShape> staggered(ShelfShape shape, double lines) {
  const int shelves = shape.strips.front().shelves;
  if (shape.strips.size() < 2 || shelves < 2 ||
      std::ranges::any_of(shape.strips,
                          [&](const StripShape& strip) { return strip.shelves != shelves; })) {
    return std::nullopt;
  }
  --shape.strips.front().shelves;
  ++shape.strips.back().shelves;
  fit_widths(shape, lines);
  return shape;
}

}  // namespace eblow::osp::free
