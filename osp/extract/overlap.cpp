#include "osp/extract/overlap.hpp"

#include <cmath>
#include <utility>

#include "lp/support/random.hpp"
#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout {
namespace {

// Where the polygon's edges cross the line half a step above y, from left to right.
std::vector<double> crossings_above(const Polygon& polygon, Coord y) {
  std::vector<double> xs;
  for_each_edge(polygon, [&](Point from, Point to) {
    if ((from.y <= y) == (to.y <= y)) return;
    const double share =
        (static_cast<double>(y - from.y) + 0.5) / static_cast<double>(to.y - from.y);
    xs.push_back(static_cast<double>(from.x) + share * static_cast<double>(to.x - from.x));
  });
  std::sort(xs.begin(), xs.end());
  return xs;
}

// Whether it holds the centre of the grid square at this point.
bool holds_square(const Polygon& polygon, Point point) {
  const std::vector<double> xs = crossings_above(polygon, point.y);
  return (std::lower_bound(xs.begin(), xs.end(), static_cast<double>(point.x) + 0.5) - xs.begin()) %
             2 ==
         1;
}

// Both passes go down the hierarchy once, and carry their points along.
class SurplusSampler {
 public:
  SurplusSampler(const Chip& chip, const Census& census, const MergedCells& merged, Layer layer)
      : library_(chip.library),
        hierarchy_(chip.hierarchy),
        census_(census),
        merged_(merged),
        layer_(layer),
        areas_(library_.cells.size()) {
    for (auto id = hierarchy_.cells.rbegin(); id != hierarchy_.cells.rend(); ++id) {
      areas_[*id] = area(own(*id));
      for_each_array(library_.cells[*id],
                     [&](const Array& array) { areas_[*id] += area_of(array); });
    }
  }

  double estimate() {
    if (areas_[hierarchy_.top()] <= 0) return 0;
    const std::vector<Probe> probes = spread_probes();
    double surplus = 0;
    for (const int covers : count_covers(probes)) {
      if (covers > 1) surplus += 1 - 1.0 / covers;
    }
    return surplus / kProbes;
  }

 private:
  // The estimate's error falls with the root of this, and its time rises in proportion.
  static constexpr int kProbes = 1000;
  // Where cells lie thousands deep, the search ends early.
  static constexpr std::int64_t kMostSteps = 1'000'000;

  // A point that is still to be chosen, by its share of all the area in a cell at `origin`.
  struct Pick {
    double share;
    Point origin;
  };

  // A point, from the origin of some placement.
  struct Probe {
    int number;
    Point at;
    auto operator<=>(const Probe&) const = default;
  };

  template <typename Item>
  using ByPose = IndexedVector<CellId, std::map<Pose, std::vector<Item>>>;

  const Geometry& own(CellId id) const {
    static const Geometry nothing;
    const auto found = merged_[id].find(layer_);
    return found == merged_[id].end() ? nothing : found->second;
  }

  double area_of(const Array& array) const {
    const double scale = library_.poses[array.first.pose].magnification();
    return areas_[array.first.cell] * scale * scale *
           static_cast<double>(array.columns.count * array.rows.count);
  }

  std::vector<Probe> spread_probes() {
    std::vector<Probe> probes;
    ByPose<Pick> pending(library_.cells.size());
    for (int i = 0; i < kProbes; ++i) {
      pending[hierarchy_.top()][Pose{}].push_back({(i + random_.uniform()) / kProbes, {}});
    }
    for (const CellId id : hierarchy_.cells) {
      for (auto& [pose, picks] : pending[id]) deal_picks(id, pose, picks, pending, probes);
    }
    return probes;
  }

  void deal_picks(CellId id, const Pose& pose, std::vector<Pick>& picks, ByPose<Pick>& pending,
                  std::vector<Probe>& probes) {
    std::stable_sort(picks.begin(), picks.end(),
                     [](const Pick& a, const Pick& b) { return a.share < b.share; });
    auto next = picks.begin();
    double passed = 0;
    const auto deal = [&](double part, const auto& take) {
      for (passed += part; next != picks.end() && next->share * areas_[id] < passed; ++next)
        take(next->origin);
    };
    for (const Polygon& polygon : own(id)) {
      deal(area(polygon), [&](Point origin) {
        probes.push_back(
            {static_cast<int>(probes.size()), origin + point_in(mapped(polygon, pose))});
      });
    }
    for_each_array(library_.cells[id], [&](const Array& array) {
      deal(area_of(array), [&](Point origin) {
        const Point column = array.columns.offset(random_.below(array.columns.count));
        const Point place =
            array.first.origin() + column + array.rows.offset(random_.below(array.rows.count));
        pending[array.first.cell][pose * library_.poses[array.first.pose]].push_back(
            {random_.uniform(), origin + pose(place)});
      });
    });
  }

  Point point_in(const Polygon& polygon) {
    const Rect box = bounds(polygon);
    if (box.height() == 0) return box.low;
    const Coord y = box.low.y + static_cast<Coord>(random_.next() % box.height());
    const std::vector<double> xs = crossings_above(polygon, y);
    const std::size_t left = 2 * random_.below(xs.size() / 2);
    return {static_cast<Coord>(std::floor(std::lerp(xs[left], xs[left + 1], random_.uniform()))),
            y};
  }

  std::vector<int> count_covers(const std::vector<Probe>& all) {
    std::vector<int> covers(all.size());
    ByPose<Probe> pending(library_.cells.size());
    pending[hierarchy_.top()][Pose{}] = all;
    for (const CellId id : hierarchy_.cells) {
      for (auto& [pose, probes] : std::exchange(pending[id], {})) {
        std::sort(probes.begin(), probes.end());
        if (census_.are_spots_counted_once)
          probes.erase(std::unique(probes.begin(), probes.end()), probes.end());
        search(id, pose, probes, pending, covers);
      }
    }
    return covers;
  }

  void search(CellId id, const Pose& pose, const std::vector<Probe>& probes, ByPose<Probe>& pending,
              std::vector<int>& covers) {
    std::vector<Rect> points;
    points.reserve(probes.size());
    for (const Probe& probe : probes) points.push_back({probe.at, probe.at});
    const RectTree tree(points);
    for (const Polygon& polygon : own(id)) {
      std::optional<Polygon> posed;
      tree.for_each_touching(pose(bounds(polygon)), [&](std::size_t i, const Rect&) {
        if (!posed) posed = mapped(polygon, pose);
        if (holds_square(*posed, probes[i].at)) ++covers[probes[i].number];
        return ++steps_ < kMostSteps;
      });
    }
    census_.for_each_counted_array(library_.cells[id], [&](const Array& array) {
      if (areas_[array.first.cell] <= 0) return;
      const Pose inner = pose * library_.poses[array.first.pose];
      const Elements elements{inner(hierarchy_.extents[array.first.cell]),
                              pose(array.first.origin()), posed(pose, array.columns),
                              posed(pose, array.rows)};
      const Rect all{{}, {array.columns.count - 1, array.rows.count - 1}};
      tree.for_each_touching(elements.bounds_of(all), [&](std::size_t i, const Rect&) {
        for_each_element_at(elements, all, probes[i].at, [&](Point origin) {
          pending[array.first.cell][inner].push_back({probes[i].number, probes[i].at - origin});
        });
        return steps_ < kMostSteps;
      });
    });
  }

  struct Elements {
    Rect extent;
    Point first;
    Repetition columns;
    Repetition rows;

    Point origin_of(Point element) const {
      return first + columns.offset(element.x) + rows.offset(element.y);
    }

    // From column low.x and row low.y up to and including those at `high`.
    Rect bounds_of(const Rect& range) const {
      Rect box = extent + origin_of(range.low);
      box.include(box + (columns.offset(range.high.x) - columns.offset(range.low.x)));
      box.include(box + (rows.offset(range.high.y) - rows.offset(range.low.y)));
      return box;
    }
  };

  template <typename Visit>
  void for_each_element_at(const Elements& elements, const Rect& range, Point point,
                           const Visit& visit) {
    if (++steps_ >= kMostSteps || !touches(elements.bounds_of(range), {point, point})) return;
    if (range.low == range.high) return visit(elements.origin_of(range.low));
    Coord Point::*const axis = range.width() > range.height() ? &Point::x : &Point::y;
    Rect lower = range;
    Rect upper = range;
    lower.high.*axis = (range.low.*axis + range.high.*axis) / 2;
    upper.low.*axis = lower.high.*axis + 1;
    for_each_element_at(elements, lower, point, visit);
    for_each_element_at(elements, upper, point, visit);
  }

  const Library& library_;
  const Hierarchy& hierarchy_;
  const Census& census_;
  const MergedCells& merged_;
  Layer layer_;
  IndexedVector<CellId, double> areas_;  // in and below each cell
  Random random_{1};
  std::int64_t steps_ = 0;
};

}  // namespace

double estimate_surplus_share(const Chip& chip, const Census& census, const MergedCells& merged,
                              Layer layer) {
  return SurplusSampler(chip, census, merged, layer).estimate();
}

}  // namespace eblow::osp::layout
