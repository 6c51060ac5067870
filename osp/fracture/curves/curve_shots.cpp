#include "osp/fracture/curves/curve_shots.hpp"

#include <array>
#include <span>

#include "osp/fracture/bars.hpp"
#include "osp/fracture/curves/carving.hpp"
#include "osp/fracture/curves/row_fit.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// In shots. Up to this size a polygon is also tried with its stretches in it.
constexpr Coord kLargestTriedWhole = 8;

// A way to write an area.
struct Cutting {
  std::array<std::vector<Trapezoid>, 2> rows{};  // those at [1] have x and y exchanged
  Rects bars{};
  ShotCount count{};

  void add(const Cutting& other) {
    for (const int turned : {0, 1}) {
      rows[turned].insert(rows[turned].end(), other.rows[turned].begin(), other.rows[turned].end());
    }
    bars.insert(bars.end(), other.bars.begin(), other.bars.end());
    count += other.count;
  }
  void add(const FittedRow& fitted, int turned) {
    rows[turned].push_back(fitted.row);
    count += fitted.count;
  }
  void take_if_cheaper(Cutting other) {
    if (other.count.cost() < count.cost()) *this = std::move(other);
  }
};

void add_outline(const Run& run, Coord bottom, Coord top, std::vector<Segment>& edges) {
  Side left;
  Side right;
  side_between(run.left, bottom, top, left);
  side_between(run.right, bottom, top, right);
  right.insert(right.end(), left.rbegin(), left.rend());
  Contour ring;
  for (const Knot& knot : right) ring.push_back(nearest_point(knot.at));
  for_each_edge(ring, [&](Point from, Point to) {
    if (from != to) edges.push_back({from, to});
  });
}

class CurveCutter {
 public:
  CurveCutter(const Leeway& leeway, const GridWriter& writer)
      : leeways_{leeway, leeway.turned()}, writer_(writer), rect_cutter_(writer) {}

  // Straight stretches come off first, since each part between them has its own best direction.
  // They leave stubs, so that a joint is no sliver.
  Cutting cut(const Polygon& polygon) {
    Rects stretches;
    const Coord side = writer_.max_shot;
    const Geometry parts = without_stretches(polygon, {2 * side, 4 * side, side / 2}, stretches);
    if (stretches.empty()) return cut_part(polygon);
    Cutting cutting =
        with_bars(parts, std::move(stretches), [&](const Polygon& part) { return cut_part(part); });
    const Rect box = bounds(polygon.outline);
    if (std::max(box.width(), box.height()) <= kLargestTriedWhole * side) {
      cutting.take_if_cheaper(cut_part(polygon));
    }
    return cutting;
  }

  std::vector<Contour> shots_of(const Cutting& cutting) {
    std::vector<Contour> shots;
    shots.reserve(cutting.count.shots);
    for (const Trapezoid& row : cutting.rows[1]) add_row_shots(row, writer_, shots);
    for (Contour& shot : shots) shot = flipped(Polygon{shot}).outline;
    for (const Trapezoid& row : cutting.rows[0]) add_row_shots(row, writer_, shots);
    for (const Rect& bar : cutting.bars) {
      rect_cutter_.cut(bar, [&](const Rect& shot, int) { shots.push_back(shot.corners()); });
    }
    return shots;
  }

 private:
  template <typename Cut>
  Cutting with_bars(const Geometry& parts, Rects rects, const Cut& cut_slanted) {
    Cutting cutting;
    for (const Polygon& part : parts) {
      if (is_manhattan(part)) {
        add_slabs(part, rects);
      } else {
        cutting.add(cut_slanted(part));
      }
    }
    for (const Rect& bar : cut_into_bars(rects, rect_cutter_)) {
      const std::int64_t shots = rect_cutter_.shots(bar);
      cutting.count += {shots, std::min(bar.width(), bar.height()) < writer_.min_shot ? shots : 0};
      cutting.bars.push_back(bar);
    }
    return cutting;
  }

  // In a wide area each corner of the outline would end a row of many shots. Its core is better
  // written apart from its rim.
  Cutting cut_part(const Polygon& polygon) {
    Cutting cutting = cut_in_rows(polygon, true);
    if (Rects core = core_of(polygon); !core.empty()) {
      const Geometry rims = without_rects({polygon}, core);
      cutting.take_if_cheaper(with_bars(
          rims, std::move(core), [&](const Polygon& rim) { return cut_in_rows(rim, true); }));
    }
    return cutting;
  }

  // All but the squares of a lattice of shots that come near a slanted edge.
  Rects core_of(const Polygon& polygon) const {
    const Coord side = writer_.max_shot;
    const Rect box = bounds(polygon.outline);
    if (std::min(box.width(), box.height()) <= 2 * side) return {};
    Rects near;
    const Rects slabs = to_stairs(polygon, std::max(side / 8, Coord{2}), near);
    const Coord margin = std::min(2 * writer_.min_shot, side / 4) + writer_.tolerance + 1;
    const Point origin = box.low - Point{side, side} * divide_up(margin, side);
    for (Rect& squares : near) {
      squares = widened(squares, margin) + -origin;
      squares = Rect{squares.low / side, (squares.high + Point{side - 1, side - 1}) / side} * side +
                origin;
    }
    near.erase(std::unique(near.begin(), near.end()), near.end());
    Rects core;
    add_slabs(subtract(slabs, near), core);
    std::erase_if(
        core, [&](const Rect& slab) { return 4 * std::min(slab.width(), slab.height()) < side; });
    return core;
  }

  // In level rows or in upright ones, whichever is cheaper. Where the rows meet the outline at a
  // shallow angle they leave *caps*, which may then be cut the other way.
  Cutting cut_in_rows(const Polygon& polygon, bool may_leave_caps) {
    std::optional<Cutting> best;
    const auto consider = [&](Cutting cutting) {
      if (!best || cutting.count.cost() < best->count.cost()) best = std::move(cutting);
    };
    const Rect box = bounds(polygon.outline);
    for (const int turned : {0, 1}) {
      const Rect own = turned == 1 ? flipped(box) : box;
      Cutting whole;
      Cutting steep;
      std::vector<Segment> caps;
      for (const Run& run :
           slice_into_runs(turned == 1 ? flipped(polygon) : polygon, leeways_[turned])) {
        const std::vector<FittedRow> rows =
            fit_rows(run, leeways_[turned], writer_, own.low.x, own.high.x);
        for (const FittedRow& fitted : rows) whole.add(fitted, turned);
        if (may_leave_caps) sort_out_caps(run, rows, turned, steep, caps);
      }
      if (whole.count.cost() <= 1) return whole;
      consider(std::move(whole));
      if (caps.empty() || steep.count.shots == 0 || steep.count.cost() >= best->count.cost())
        continue;
      for (const Polygon& cap : trace(std::move(caps))) {
        steep.add(cut_in_rows(turned == 1 ? flipped(cap) : cap, false));
      }
      consider(std::move(steep));
    }
    return best.value_or(Cutting{});
  }

  static void sort_out_caps(const Run& run, const std::vector<FittedRow>& rows, int turned,
                            Cutting& steep, std::vector<Segment>& caps) {
    for (auto row = rows.begin(); row != rows.end();) {
      const auto end = std::find_if_not(row, rows.end(), std::mem_fn(&FittedRow::is_shallow));
      if (end == row) {
        steep.add(*row++, turned);
        continue;
      }
      add_outline(run, row->row.bottom, end[-1].row.top, caps);
      row = end;
    }
  }

  std::array<Leeway, 2> leeways_;
  const GridWriter& writer_;
  RectCutter rect_cutter_;
};

}  // namespace

std::vector<Contour> cut_into_shots(const Polygon& polygon, const Leeway& leeway,
                                    const GridWriter& writer) {
  CurveCutter cutter(leeway, writer);
  return cutter.shots_of(cutter.cut(polygon));
}

}  // namespace eblow::osp::layout
