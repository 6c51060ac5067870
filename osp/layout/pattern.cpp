#include "osp/layout/pattern.hpp"

#include <utility>

#include "lp/support/random.hpp"

namespace eblow::osp::layout {
namespace {

// The edges in ticks. Sorted, they do not depend on how they were strung into contours.
std::vector<std::pair<Point, Point>> sorted_edges(const Pattern& pattern) {
  const Coord unit = pattern.unit().count();
  std::vector<std::pair<Point, Point>> edges;
  for_each_edge(pattern.geometry(),
                [&](Point from, Point to) { edges.emplace_back(from * unit, to * unit); });
  std::sort(edges.begin(), edges.end());
  return edges;
}

std::uint64_t mixed(std::int64_t first, std::int64_t second) {
  return Random(Random(first).next() + second).next();
}

}  // namespace

Pattern::Pattern(Layer layer, Geometry geometry, Length unit)
    : layer_(layer), unit_(unit), hash_(mixed(layer.number, layer.datatype)) {
  const Rect box = bounds(geometry);
  geometry_ = mapped(std::move(geometry), [&](Point point) { return point - box.low; });
  size_ = {unit * box.width(), unit * box.height()};
  for_each_edge(geometry_, [&](Point, Point corner) {
    hash_ += mixed(corner.x * unit.count(), corner.y * unit.count());
  });
}

bool Pattern::operator==(const Pattern& other) const {
  if (hash_ != other.hash_ || layer_ != other.layer_) return false;
  return (unit_ == other.unit_ && geometry_ == other.geometry_) ||
         sorted_edges(*this) == sorted_edges(other);
}

}  // namespace eblow::osp::layout
