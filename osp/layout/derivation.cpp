#include "osp/layout/derivation.hpp"

#include <tbb/parallel_for.h>

#include <deque>
#include <map>
#include <set>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/keyhole.hpp"
#include "osp/geometry/offset.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/layout/job_limits.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {
namespace {

// A slanted edge that moves out and back may miss its place by this much.
constexpr Coord kRoundTripError = 2;
// In biases. A shorter loss at a slanted corner is only its tip being cut off.
constexpr Coord kLongestTip = 4;

template <typename Item>
std::vector<Item> joined(std::vector<Item> items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
  return items;
}

Rects grown(Rects rects, Coord by) {
  for (Rect& rect : rects) rect = widened(rect, by);
  return rects;
}

// The parts of `suspects` in which no square of more than twice `half` finds room between walls.
Rects too_narrow(const Rects& suspects, const Rects& walls, Coord half) {
  if (suspects.empty()) return {};
  const Rects centres = subtract(grown(suspects, half), grown(walls, half));
  return subtract(suspects, grown(centres, half));
}

// A rectangle that is wide enough by itself loses nothing.
Rects vanishing_parts(const Rects& rects, Coord inward) {
  Rects thin;
  std::ranges::copy_if(rects, std::back_inserter(thin), [&](const Rect& rect) {
    return std::min(rect.width(), rect.height()) <= 2 * inward;
  });
  if (thin.empty()) return {};
  thin = disjoint_union(thin);
  return too_narrow(thin, subtract(grown(thin, 2 * inward), rects), inward);
}

// A gap that closes has two rectangles nearby which do not touch each other.
Rects closing_gaps(const Rects& drawn, Coord outward) {
  if (drawn.empty()) return {};
  const RectGrid grid(drawn);
  Rects suspects;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Rect near = widened(drawn[i], 2 * outward);
    Rect between;
    grid.for_each_overlapping(widened(near, 2 * outward), [&](std::size_t j, const Rect& other) {
      if (j < i && !touches(drawn[i], other)) {
        between.include(common_part(near, widened(other, 2 * outward)));
      }
    });
    if (!between.is_empty()) suspects.push_back(between);
  }
  return too_narrow(subtract(disjoint_union(suspects), drawn), drawn, outward);
}

// Manhattan areas within `area`, as rectangles that may overlap.
struct RectAlgebra {
  using Area = Rects;
  Rect area;

  static Area of(const Rect& rect) { return {rect}; }
  static Area united(Area a, const Area& b) { return joined(std::move(a), b); }
  static Area without(const Area& a, const Area& b) { return subtract_in_columns(a, b); }
  static Area within(const Area& a, const Rect& frame) { return clipped(a, frame); }
  Area biased(Area a, Coord bias) const {
    return bias >= 0 ? grown(std::move(a), bias) : without(a, grown(without({area}, a), -bias));
  }
  static Area losses(const Area& a, Coord bias) {
    return bias > 0 ? closing_gaps(a, bias) : vanishing_parts(a, -bias);
  }
};

struct PolygonAlgebra {
  using Area = Geometry;

  static Area of(const Rect& rect) { return {{rect.corners()}}; }
  static Area united(Area a, const Area& b) {
    if (a.empty() || b.empty()) return a.empty() ? b : a;
    return unite(joined(std::move(a), b));
  }
  static Area without(const Area& a, const Area& b) { return subtract(a, b); }
  static Area within(const Area& a, const Rect& frame) {
    return a.empty() || holds(frame, bounds(a)) ? a : intersect(a, of(frame));
  }
  static Area biased(const Area& a, Coord bias) { return offset(a, bias); }
  static Area losses(const Area& a, Coord bias) {
    const Area restored =
        offset(offset(a, bias), bias < 0 ? kRoundTripError - bias : -kRoundTripError - bias);
    Area lost = bias < 0 ? without(a, restored) : without(restored, a);
    if (lost.empty()) return lost;
    std::set<Point> corners;
    for_each_edge(a, [&](Point, Point to) { corners.insert(to); });
    std::erase_if(lost, [&](const Polygon& part) {
      const Rect box = bounds(part);
      return std::max(box.width(), box.height()) <= kLongestTip * std::abs(bias) &&
             !is_manhattan(part) &&
             !std::ranges::all_of(part.outline, [&](Point at) { return corners.contains(at); });
    });
    return lost;
  }
};

// The recipe itself. `drawn` has an area for each term.
template <typename Algebra, typename Area = typename Algebra::Area>
Area evaluate(const Derivation& how, const Algebra& algebra, std::vector<Area> drawn,
              const Rect& area) {
  const LayerRecipe& recipe = how.recipe;
  Area result = std::move(drawn.front());
  for (std::size_t i = 1; i < drawn.size(); ++i) {
    const LayerOperation operation = recipe.terms[i].operation;
    if (operation == LayerOperation::unite) result = algebra.united(std::move(result), drawn[i]);
    if (operation == LayerOperation::subtract) result = algebra.without(result, drawn[i]);
    if (operation == LayerOperation::intersect) result = intersect(result, drawn[i]);
  }
  if (how.goal == Derivation::Goal::losses) {
    result = algebra.losses(result, recipe.bias);
  } else {
    result = algebra.biased(std::move(result), recipe.bias);
    if (recipe.invert) result = algebra.without(algebra.of(area), result);
  }
  return how.frame ? algebra.within(result, *how.frame) : result;
}

// Finds the shapes of one term that bear on a group of zones.
class ShapeIndex {
 public:
  explicit ShapeIndex(const Shapes& shapes) : shapes_(shapes) {
    Rects boxes = shapes.rects;
    for (const Contour& contour : shapes.contours) boxes.push_back(bounds(contour));
    tree_ = RectTree(boxes);
  }

  // As seen from `origin`, and in an order that depends on them alone.
  Shapes near(const Rects& zones, Coord margin, Point origin) const {
    const Rect area = widened(bounds_of(zones), margin + 1);
    std::vector<std::size_t> numbers;
    for (const Rect& zone : zones) {
      tree_.for_each_touching(widened(zone, margin), [&](std::size_t i) { numbers.push_back(i); });
    }
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    Shapes found;
    for (const std::size_t i : numbers) {
      if (i < shapes_.rects.size()) {
        found.rects.push_back(common_part(shapes_.rects[i], area) + -origin);
      } else if (Contour part = trimmed(shapes_.contours[i - shapes_.rects.size()], area);
                 !part.empty()) {
        for (Point& point : part) point = point - origin;
        found.contours.push_back(std::move(part));
      }
    }
    std::ranges::sort(found.rects, {},
                      [](const Rect& one) { return std::pair(one.low, one.high); });
    std::ranges::sort(found.contours);
    return found;
  }

 private:
  const Shapes& shapes_;
  RectTree tree_;
};

// All that the result in a group of zones depends on, as seen from its corner.
struct ZoneTask {
  Rects own;
  std::vector<Shapes> drawn{};
  Shapes result{};

  std::vector<Point> key() const {
    std::vector<Point> points;
    const auto add = [&](const Shapes& shapes) {
      points.push_back({std::ssize(shapes.rects), std::ssize(shapes.contours)});
      for (const Rect& rect : shapes.rects) points.insert(points.end(), {rect.low, rect.high});
      for (const Contour& contour : shapes.contours) {
        points.push_back({std::ssize(contour), 0});
        points.insert(points.end(), contour.begin(), contour.end());
      }
    };
    add({own});
    std::ranges::for_each(drawn, add);
    return points;
  }

  void work_out(const Derivation& how) {
    std::vector<Geometry> merged;
    for (const Shapes& shapes : drawn) {
      check_crossings(how.chip.library, how.chip.top(), shapes);
      merged.push_back(merge(shapes));
    }
    const Rect box = bounds_of(own);
    Geometry geometry = evaluate(how, PolygonAlgebra{}, std::move(merged), box);
    if (own.size() == 1) {
      geometry = PolygonAlgebra::within(geometry, box);
    } else if (std::ranges::any_of(geometry, [&](const Polygon& one) {
                 return !subtract({bounds(one.outline)}, own).empty();
               })) {
      geometry = intersect(geometry, merge({own}));
    }
    for (const Polygon& polygon : geometry) {
      if (is_manhattan(polygon)) {
        add_slabs(polygon, result.rects);
      } else {
        result.contours.push_back(to_keyhole(polygon));
      }
    }
  }
};

// Equal groups, as in an array of holes, are worked once.
void add_zone_results(const Derivation& how, const std::vector<Shapes>& drawn,
                      const std::vector<ZoneGroup>& groups, Shapes& into) {
  const std::vector<ShapeIndex> indexes(drawn.begin(), drawn.end());
  std::deque<ZoneTask> tasks;
  std::map<std::vector<Point>, std::size_t> known;
  std::vector<std::pair<std::size_t, Point>> uses;
  for (const ZoneGroup& group : groups) {
    ZoneTask task{how.frame ? clipped(group.own, *how.frame) : group.own};
    if (task.own.empty()) continue;
    const Point origin = bounds_of(task.own).low;
    for (const ShapeIndex& index : indexes) {
      task.drawn.push_back(index.near(group.zones, how.margin(), origin));
    }
    for (Rect& rect : task.own) rect = rect + -origin;
    const auto [entry, is_new] = known.try_emplace(task.key(), tasks.size());
    if (is_new) tasks.push_back(std::move(task));
    uses.emplace_back(entry->second, origin);
  }
  Derivation unframed = how;
  unframed.frame.reset();
  tbb::parallel_for(std::size_t{0}, tasks.size(), [&](auto i) { tasks[i].work_out(unframed); });
  for (const auto& [task, origin] : uses) {
    for (const Rect& rect : tasks[task].result.rects) into.rects.push_back(rect + origin);
    for (const Contour& contour : tasks[task].result.contours) {
      for (Point& point : into.contours.emplace_back(contour)) point = point + origin;
    }
  }
}

Shapes derive(const Derivation& how, const Rect& window, const Derivation::Sources& sources) {
  const auto sorted_sources = [&](const Rect& area) {
    std::vector<Shapes> drawn = sources(area);
    for (Shapes& shapes : drawn) shapes = sorted_by_slant(std::move(shapes), area);
    return drawn;
  };
  const Rect area = widened(window, how.margin() + 1);
  std::vector<Shapes> drawn = sorted_sources(area);
  const bool is_slanted =
      std::ranges::any_of(drawn, [](const Shapes& shapes) { return !shapes.contours.empty(); });
  const Rect around = widened(area, how.zone_side);
  if (is_slanted) drawn = sorted_sources(around);

  Rects zones;
  std::vector<Rects> manhattan;
  for (Shapes& shapes : drawn) {
    Rects rects = is_slanted ? shapes.rects : std::move(shapes.rects);
    for (const Contour& contour : shapes.contours) {
      add_zones(contour, {how.margin(), how.zone_side}, around, zones, rects);
    }
    manhattan.push_back(is_slanted ? clipped(rects, area) : std::move(rects));
  }
  const Rects rects = evaluate(how, RectAlgebra{area}, std::move(manhattan), window);
  Shapes result{subtract_in_columns(clipped(rects, window), clipped(zones, window))};
  if (is_slanted) add_zone_results(how, drawn, group_zones(zones, how.zone_side, window), result);
  return result;
}

}  // namespace

Coord Derivation::margin() const {
  if (goal == Goal::result) return offset_margin(recipe.bias);
  return 2 * offset_margin(std::abs(recipe.bias) + kRoundTripError);
}

Shapes Derivation::shapes_in(const Rect& window, const Sources& sources) const {
  if (frame && !overlaps(*frame, window)) return {};
  try {
    return derive(*this, frame ? common_part(*frame, window) : window, sources);
  } catch (const TooManySlabs&) {
    refuse_dense(chip.library, recipe.terms.front().layer);
  }
}

}  // namespace eblow::osp::layout
