#include "osp/design/learn/stencil_rules.hpp"

#include <queue>

#include "osp/fracture/bar_edges.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {

using namespace layout;

namespace {

// The membrane is flooded in cells of this part of the overhang. Finer ones would refuse a few
// patterns less, at four times the work for each halving.
constexpr Coord kCellsInAnOverhang = 4;
constexpr Coord kMostCellsAlongAPattern = 64;

// Along each axis; 0 where their spans meet.
Point gaps_between(const Rect& a, const Rect& b) {
  return {std::max({a.low.x - b.high.x, b.low.x - a.high.x, Coord{0}}),
          std::max({a.low.y - b.high.y, b.low.y - a.high.y, Coord{0}})};
}

// The points of `to` that are nearest to `from`.
Rect nearest_part(const Rect& to, const Rect& from) {
  const auto inside = [&](Point point) {
    return Point{std::clamp(point.x, to.low.x, to.high.x),
                 std::clamp(point.y, to.low.y, to.high.y)};
  };
  return {inside(from.low), inside(from.high)};
}

void add_narrow_uprights(const Rects& bars, const GridWriter& writer, std::vector<Breach>& found) {
  Rects lefts;  // the edges that have the opening on their right
  Rects rights;
  for_each_upright_edge(bars, [&](Point at, Coord length) {
    (length > 0 ? lefts : rights).push_back({at, at + Point{0, std::abs(length)}});
  });
  const RectGrid grid(rights);
  for (const Rect& left : lefts) {
    const Rect around = widened(left, std::max(writer.min_opening, writer.min_bridge));
    grid.for_each_touching(around, [&](std::size_t, const Rect& right) {
      const Point gaps = gaps_between(left, right);
      const auto is_within = [&](Coord limit) {
        return gaps.x * gaps.x + gaps.y * gaps.y < limit * limit;
      };
      Rect between = nearest_part(left, right);
      between.include(nearest_part(right, left));
      if (right.low.x <= left.low.x && is_within(writer.min_bridge)) {
        found.push_back({StencilRule::min_bridge, between});
      } else if (right.low.x >= left.low.x && is_within(writer.min_opening)) {
        found.push_back({StencilRule::min_opening, between});
      }
    });
  }
}

Rects membrane_cells(const Rects& bars, Coord side) {
  Rects cells;
  for (const Rect& slab : subtract({bounds_of(bars)}, bars)) {
    for (Coord y = slab.low.y; y < slab.high.y; y += side) {
      for (Coord x = slab.low.x; x < slab.high.x; x += side) {
        cells.push_back(common_part(slab, {{x, y}, {x + side, y + side}}));
      }
    }
  }
  return cells;
}

// A cell of the membrane that may be too far from the pattern's bounds. Ways run along the axes and
// enter each cell at one place, so they are never shorter than the true ones.
std::optional<Rect> farthest_overhang(const Rects& bars, Coord limit) {
  const Rect box = bounds_of(bars);
  const Coord side =
      std::max(limit / kCellsInAnOverhang,
               divide_up(std::max(box.width(), box.height()), kMostCellsAlongAPattern));
  const Rects cells = membrane_cells(bars, side);
  const auto way_between = [](const Rect& a, const Rect& b) {
    return gaps_between(a, b).x + gaps_between(a, b).y;
  };

  struct Entry {
    Coord farthest;  // of the cell's points, by this entry
    Coord way;       // to each point of the door
    std::size_t cell;
    Rect door;
    bool operator<(const Entry& other) const {
      return std::pair(farthest, cell) > std::pair(other.farthest, other.cell);
    }
  };
  std::priority_queue<Entry> open;
  const auto offer = [&](std::size_t cell, const Rect& door, Coord way) {
    const Coord across =
        std::max(door.low.x - cells[cell].low.x, cells[cell].high.x - door.high.x) +
        std::max(door.low.y - cells[cell].low.y, cells[cell].high.y - door.high.y);
    if (way + across <= limit) open.push({way + across, way, cell, door});
  };
  const RectGrid grid(cells);
  for_each_edge(box.corners(), [&](Point from, Point to) {
    const Rect rim{std::min(from, to), std::max(from, to)};
    grid.for_each_touching(rim, [&](std::size_t cell) {
      if (share_an_edge(cells[cell], rim)) offer(cell, common_part(cells[cell], rim), 0);
    });
  });
  std::vector<bool> is_reached(cells.size());
  while (!open.empty()) {
    const Entry entry = open.top();
    open.pop();
    if (is_reached[entry.cell]) continue;
    is_reached[entry.cell] = true;
    grid.for_each_touching(cells[entry.cell], [&](std::size_t next) {
      if (is_reached[next] || !share_an_edge(cells[entry.cell], cells[next])) return;
      const Rect door = nearest_part(common_part(cells[entry.cell], cells[next]), entry.door);
      offer(next, door, entry.way + way_between(entry.door, door));
    });
  }
  const auto beyond = std::ranges::find(is_reached, false);
  if (beyond == is_reached.end()) return std::nullopt;
  return cells[beyond - is_reached.begin()];
}

}  // namespace

std::vector<Breach> narrow_places(const Rects& bars, const GridWriter& writer) {
  std::vector<Breach> found;
  if (writer.min_opening == 0 && writer.min_bridge == 0) return found;
  Rects turned;
  turned.reserve(bars.size());
  for (const Rect& bar : bars) turned.push_back(flipped(bar));
  add_narrow_uprights(turned, writer, found);
  for (Breach& breach : found) breach.where = flipped(breach.where);
  add_narrow_uprights(bars, writer, found);
  return found;
}

Rects islands_of(const Rects& bars) {
  if (bars.size() < 4) return {};
  const Rect frame = widened(bounds_of(bars), 1);
  const Rects empty = subtract({frame}, bars);
  Rects islands;
  cluster(empty, share_an_edge).for_each_set(empty, [&](const Rects& area) {
    if (bounds_of(area) != frame) islands.push_back(bounds_of(area));
  });
  return islands;
}

std::optional<Breach> broken_rule(const Pattern& pattern, const GridWriter& writer) {
  const Rects& bars = pattern.parts.bars;
  if (const std::vector<Breach> narrow = narrow_places(bars, writer); !narrow.empty())
    return narrow.front();
  Coord open_area = 0;
  for (const Rect& bar : bars) open_area += area_of(bar);
  if (writer.max_open_area > 0 && open_area > writer.max_open_area) {
    return Breach{StencilRule::max_open_area, bounds_of(bars)};
  }
  // No way leads to an island, so most patterns need this one test for both.
  std::optional<Rect> hanging;
  if (writer.max_overhang > 0) {
    hanging = farthest_overhang(bars, writer.max_overhang);
    if (!hanging) return std::nullopt;
  }
  if (const Rects islands = islands_of(bars); !islands.empty()) {
    return Breach{StencilRule::no_island, islands[islands.size() / 2]};
  }
  if (hanging) return Breach{StencilRule::max_overhang, *hanging};
  return std::nullopt;
}

}  // namespace eblow::osp::design
