#include "osp/geometry/rect_tree.hpp"

#include <bit>
#include <boost/sort/spreadsort/integer_sort.hpp>

namespace eblow::osp::layout {
namespace {

// For each axis, so that a place on the curve and a point's number share one 64-bit key.
constexpr int kCurveBits = 16;

std::uint64_t spread_bits(std::uint64_t bits) {
  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}

}  // namespace

// Along a Z curve. Points that share one of its steps keep their order.
std::vector<std::uint32_t> spatial_order(const std::vector<Point>& points) {
  if (points.empty()) return {};
  const Rect extent = bounds(points);
  const auto side = static_cast<std::uint64_t>(std::max(extent.width(), extent.height()));
  const int shift = std::max(static_cast<int>(std::bit_width(side)) - kCurveBits, 0);
  std::vector<std::uint64_t> keys(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point at = points[i] - extent.low;
    keys[i] = (spread_bits(at.x >> shift) | spread_bits(at.y >> shift) << 1) << 32 | i;
  }
  boost::sort::spreadsort::integer_sort(keys.begin(), keys.end());
  return {keys.begin(), keys.end()};
}

RectTree::RectTree(const std::vector<Rect>& boxes) {
  if (boxes.empty()) return;
  std::vector<Point> centres;
  centres.reserve(boxes.size());
  for (const Rect& box : boxes) centres.push_back((box.low + box.high) / 2);
  order_ = spatial_order(centres);
  levels_.emplace_back().reserve(boxes.size());
  for (const std::uint32_t i : order_) levels_[0].push_back(boxes[i]);
  while (levels_.back().size() > kFan) {
    const std::vector<Rect>& below = levels_.back();
    std::vector<Rect> above((below.size() + kFan - 1) / kFan);
    for (std::size_t i = 0; i < below.size(); ++i) above[i / kFan].include(below[i]);
    levels_.push_back(std::move(above));
  }
}

}  // namespace eblow::osp::layout
