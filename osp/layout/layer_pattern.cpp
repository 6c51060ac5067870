#include "osp/layout/layer_pattern.hpp"

#include <map>
#include <numeric>
#include <utility>

#include "lp/support/hash.hpp"

namespace eblow::osp::layout {
namespace {

// Calls visit(point, slope, count) with -1 where an edge starts and +1 where it ends, in ticks.
// Summed, these depend only on the area covered, and not on where edges are split or contours meet.
template <typename Visit>
void for_each_edge_end(const LayerPattern& pattern, const Visit& visit) {
  for_each_edge(pattern.geometry(), [&](Point from, Point to) {
    const Point way = std::max(to - from, from - to);
    const Point slope = way / std::max(std::gcd(way.x, way.y), Coord{1});
    visit(from * pattern.unit().count(), slope, -1);
    visit(to * pattern.unit().count(), slope, 1);
  });
}

bool cover_same_area(const LayerPattern& a, const LayerPattern& b) {
  std::map<std::pair<Point, Point>, int> balance;
  for_each_edge_end(a, [&](Point at, Point slope, int count) { balance[{at, slope}] += count; });
  for_each_edge_end(b, [&](Point at, Point slope, int count) { balance[{at, slope}] -= count; });
  return std::all_of(balance.begin(), balance.end(),
                     [](const auto& end) { return end.second == 0; });
}

std::uint64_t mixed(Point first, Point second) {
  return extend_hash(0, first.x, first.y, second.x, second.y);
}

}  // namespace

LayerPattern::LayerPattern(Layer layer, Geometry geometry, Length unit)
    : layer_(layer), unit_(unit), hash_(mixed({layer.number, layer.datatype}, {})) {
  const Rect box = bounds(geometry);
  geometry_ = mapped(std::move(geometry), [&](Point point) { return point - box.low; });
  size_ = {unit * box.width(), unit * box.height()};
  for_each_edge_end(*this,
                    [&](Point at, Point slope, int count) { hash_ += count * mixed(at, slope); });
}

bool LayerPattern::operator==(const LayerPattern& other) const {
  if (hash_ != other.hash_ || layer_ != other.layer_) return false;
  return (unit_ == other.unit_ && geometry_ == other.geometry_) || cover_same_area(*this, other);
}

std::optional<Geometry> regridded(const Geometry& geometry, Length from, Length to) {
  if (from * common_step(geometry) % to != Length{}) return std::nullopt;
  return mapped(geometry, [&](Point point) {
    return Point{from * point.x / to, from * point.y / to};
  });
}

}  // namespace eblow::osp::layout
