#include "osp/geometry/rect_grid.hpp"
#include <numeric>

namespace eblow::osp::layout {

RectGrid::RectGrid(const std::vector<Rect>& rects) : rects_(rects) {
  if (rects.empty()) return;
  double areas = 0;
  double sides = 0;
  for (const Rect& rect : rects) {
    extent_.include(rect);
    areas += static_cast<double>(rect.width()) * static_cast<double>(rect.height());
    sides += static_cast<double>(rect.width() + rect.height());
  }
  // The finest cells of which there are few, and of which a rectangle covers few, on average.
  const double allowed = 3 * static_cast<double>(rects.size()) + 16;
  for (;; ++shift_) {
    const auto side = static_cast<double>(Coord{1} << shift_);
    const double cells = (static_cast<double>(extent_.width()) / side + 1) *
                         (static_cast<double>(extent_.height()) / side + 1);
    if (cells <= allowed && areas / (side * side) + sides / side <= allowed) break;
  }
  columns_ = (extent_.width() >> shift_) + 1;
  starts_.assign(columns_ * ((extent_.height() >> shift_) + 1) + 2, 0);

  const auto for_each_entry = [&](const auto& visit) {
    for (std::size_t i = 0; i < rects.size(); ++i) {
      const Rect range = cells_of(rects[i]);
      for (Coord y = range.low.y; y <= range.high.y; ++y) {
        for (Coord x = range.low.x; x <= range.high.x; ++x) {
          visit(y * columns_ + x, static_cast<std::uint32_t>(i << kFlagBits) |
                                      (x == range.low.x ? kFirstColumn : 0) |
                                      (y == range.low.y ? kFirstRow : 0));
        }
      }
    }
  };
  for_each_entry([&](std::size_t cell, std::uint32_t) { ++starts_[cell + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  for_each_entry(
      [&](std::size_t cell, std::uint32_t entry) { entries_[starts_[cell + 1]++] = entry; });
}

}  // namespace eblow::osp::layout
