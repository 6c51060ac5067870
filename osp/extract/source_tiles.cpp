#include "osp/extract/source_tiles.hpp"

#include <map>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// The cuts along one axis.
class Cuts {
 public:
  Cuts(Coord low, Coord high, Coord max_side)
      : low_(low), size_(high - low), count_(divide_up(size_, max_side)) {}

  std::int64_t count() const { return count_; }
  Coord start(std::int64_t tile) const { return low_ + multiply_divide(size_, tile, count_); }

  // The tile that holds the step from `position` to `position + 1`.
  std::int64_t holding(Coord position) const {
    const std::int64_t tile = multiply_divide(position - low_, count_, size_);
    return start(tile + 1) <= position ? tile + 1 : tile;
  }

 private:
  Coord low_;
  Coord size_;
  std::int64_t count_;
};

// The tiles from column low.x and row low.y up to and including those at `high`.
using TileRange = Rect;

class Cutter {
 public:
  Cutter(const Rect& whole, Coord max_side)
      : columns_(whole.low.x, whole.high.x, max_side), rows_(whole.low.y, whole.high.y, max_side) {}

  void add(Polygon polygon) {
    const TileRange range = tiles_under(bounds(polygon));
    if (range.low == range.high) {
      tile_at(range.low).geometry.push_back(std::move(polygon));
    } else if (is_manhattan(polygon)) {
      add_slabs(polygon);
    } else {
      has_rounded_ = true;
      add_halves(polygon, range);
    }
  }

  std::vector<Tile> tiles() && {
    std::vector<Tile> tiles;
    tiles.reserve(tiles_.size());
    for (auto& [number, tile] : tiles_) {
      if (has_rounded_) tile.geometry = unite(tile.geometry);  // pieces may have come to touch
      if (!tile.geometry.empty()) tiles.push_back(std::move(tile));
    }
    return tiles;
  }

 private:
  void add_slabs(const Polygon& polygon) {
    std::map<Point, Shapes> pieces;
    for (const Rect& slab : slabs_of(polygon)) {
      const TileRange range = tiles_under(slab);
      for (Point at = range.low; at.y <= range.high.y; ++at.y) {
        for (at.x = range.low.x; at.x <= range.high.x; ++at.x) {
          pieces[at].rects.push_back(common_part(slab, window({at, at})));
        }
      }
    }
    for (const auto& [at, shapes] : pieces) {
      for (Polygon& piece : merge(shapes)) tile_at(at).geometry.push_back(std::move(piece));
    }
  }

  // Halving visits only the tiles that a long diagonal touches.
  void add_halves(const Polygon& polygon, const TileRange& range) {
    TileRange first = range;
    TileRange second = range;
    Coord Point::*const axis = range.width() > range.height() ? &Point::x : &Point::y;
    first.high.*axis = (range.low.*axis + range.high.*axis) / 2;
    second.low.*axis = first.high.*axis + 1;
    for (const TileRange& half : {first, second}) {
      const Rect inside = window(half);
      // Rounding a crossing must not carry a point out of its half.
      const auto confine = [&](Point point) {
        return Point{std::clamp(point.x, inside.low.x, inside.high.x),
                     std::clamp(point.y, inside.low.y, inside.high.y)};
      };
      for (Polygon& piece : mapped(clip(polygon, inside), confine)) {
        if (area(piece) > 0) add(std::move(piece));
      }
    }
  }

  TileRange tiles_under(const Rect& rect) const {
    return {{columns_.holding(rect.low.x), rows_.holding(rect.low.y)},
            {columns_.holding(rect.high.x - 1), rows_.holding(rect.high.y - 1)}};
  }

  Rect window(const TileRange& range) const {
    return {{columns_.start(range.low.x), rows_.start(range.low.y)},
            {columns_.start(range.high.x + 1), rows_.start(range.high.y + 1)}};
  }

  Tile& tile_at(Point at) {
    const std::int64_t number = at.y * columns_.count() + at.x;
    return tiles_.try_emplace(number, Tile{number, window({at, at})}).first->second;
  }

  Cuts columns_;
  Cuts rows_;
  std::map<std::int64_t, Tile> tiles_;
  bool has_rounded_ = false;
};

}  // namespace

std::vector<Tile> cut_into_tiles(Geometry geometry, Coord max_side) {
  if (geometry.empty()) return {};
  Cutter cutter(bounds(geometry), max_side);
  for (Polygon& polygon : geometry) cutter.add(std::move(polygon));
  return std::move(cutter).tiles();
}

}  // namespace eblow::osp::layout
