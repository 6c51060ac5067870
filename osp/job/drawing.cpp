#include "osp/job/drawing.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "lp/support/input_error.hpp"
#include "osp/fracture/bars.hpp"
#include "osp/fracture/contours.hpp"
#include "osp/fracture/curves/carving.hpp"
#include "osp/fracture/curves/cut_lines.hpp"
#include "osp/fracture/models.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/job/footprint.hpp"
#include "osp/layout/job_limits.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::int64_t kMostTouchingPairs = 200'000'000;
// Of a Manhattan polygon with more rectangles, only those near a slanted shape are merged with it.
constexpr std::size_t kMostRectsMergedWhole = 20'000;
constexpr Coord kLongestCurve = 64;  // in reaches

bool holds_centre(const Rect& window, const Rect& rect) {
  const Point twice = rect.low + rect.high;
  return 2 * window.low.x <= twice.x && twice.x < 2 * window.high.x &&
         2 * window.low.y <= twice.y && twice.y < 2 * window.high.y;
}

// Moves the rectangles that touch a zone to the result.
Rects take_near(Rects& rects, const Rects& zones) {
  Rects near;
  if (zones.empty()) return near;
  const RectTree tree(zones);
  std::erase_if(rects, [&](const Rect& rect) {
    if (tree.for_each_touching(rect, [](std::size_t) { return false; })) return false;
    near.push_back(rect);
    return true;
  });
  return near;
}

// The same for whole polygons, so that it does not matter which parts of one were drawn slanted.
Rects take_polygons_near(Rects& rects, const Rects& zones) {
  Rects near;
  Rects away;
  const RectTree tree(zones);
  const auto is_near = [&](const Rect& rect) {
    return !tree.for_each_touching(rect, [](std::size_t) { return false; });
  };
  cluster(rects, share_an_edge).for_each_set(rects, [&](const Rects& polygon) {
    const bool goes_whole =
        polygon.size() <= kMostRectsMergedWhole && std::ranges::any_of(polygon, is_near);
    for (const Rect& rect : polygon) (goes_whole || is_near(rect) ? near : away).push_back(rect);
  });
  rects = std::move(away);
  return near;
}

// Stairs finer than a shot over this take hundreds of slivers where a trapezoid takes one shot.
constexpr Coord kTolerancesInAShot = 400;

// Throws if the beam cannot form one of the edges, and the tolerance leaves no sane stairs.
void check_tolerance(const Geometry& geometry, const GridWriter& writer, const Library& library) {
  const Coord least = divide_up(writer.max_shot, kTolerancesInAShot);
  if (writer.shot_shapes == ShotShapes::trapezoids || writer.tolerance >= least) return;
  const bool has_triangles = writer.shot_shapes == ShotShapes::triangles;
  for_each_edge(geometry, [&](Point from, Point to) {
    const Point run{std::abs(to.x - from.x), std::abs(to.y - from.y)};
    if (run.x == 0 || run.y == 0 || (has_triangles && std::abs(run.x - run.y) <= 1)) return;
    const auto in_um = [&](Coord steps) { return osp::to_string(library.unit * steps); };
    // From there on, a stair at 45 degrees is no sliver.
    const Coord good = std::max(least, divide_up(2 * writer.min_shot, 5));
    throw InputError(
        {library.file},
        fmt::format("{} cannot follow the layer's slanted edges within a tolerance of {} um",
                    has_triangles ? "rectangles and halves of squares" : "rectangles",
                    in_um(writer.tolerance)),
        fmt::format("give --tolerance {}, or at least {}", in_um(good), in_um(least)));
  });
}

}  // namespace

MergedArea without(MergedArea area, const Figures& taken, const GridWriter& writer) {
  std::set<std::pair<Point, std::uint64_t>> pieces;
  for (const PlacedPiece& one : taken.pieces) pieces.emplace(one.at, one.piece->hash);
  std::erase_if(area.figures.pieces, [&](const PlacedPiece& one) {
    return pieces.contains({one.at, one.piece->hash});
  });
  if (taken.bars.empty()) return area;

  // The bars beside those that lose a part are cut anew too, or a thin rest would stay a sliver.
  Rects& bars = area.figures.bars;
  Rects near = take_near(bars, taken.bars);
  const Rects in_slanted = subtract(clipped(taken.bars, area.window), near);
  for (const Rect& bar : take_near(bars, near)) near.push_back(bar);
  near = subtract(near, taken.bars);
  if (!in_slanted.empty() && !area.slanted.empty()) {
    for (Polygon& polygon : without_rects(std::exchange(area.slanted, {}), in_slanted)) {
      if (is_manhattan(polygon)) {
        add_slabs(polygon, near);
      } else {
        area.slanted.push_back(std::move(polygon));
      }
    }
  }
  RectCutter cutter(writer);
  for (const Rect& bar : cut_into_bars(near, cutter)) bars.push_back(bar);
  return area;
}

Figures dissected(MergedArea area, const GridWriter& writer) {
  Figures parts;
  Dissector(writer).dissect(area.slanted, area.leeway, parts);
  RectCutter cutter(writer);
  parts.bars = cut_into_bars(parts.bars, cutter);
  area.figures.add(parts);
  return std::move(area.figures);
}

Shapes seen_from(Shapes shapes, Point origin) {
  for (Rect& rect : shapes.rects) rect = rect + -origin;
  for (Contour& contour : shapes.contours) {
    for (Point& point : contour) point = point - origin;
  }
  return shapes;
}

Drawing::Drawing(const LayerView& view, const Shapes& shapes, const GridWriter& writer,
                 const std::function<bool(const Rect&)>& may_be_loose)
    : view_(view), writer_(writer), rects_(shapes.rects) {
  std::vector<Contour> slanted;
  for (const Contour& contour : shapes.contours) {
    if (is_manhattan(contour)) {
      add_slabs(contour, rects_);
    } else {
      slanted.push_back(contour);
    }
  }
  if (!slanted.empty()) sort_out(std::move(slanted), may_be_loose);
}

void Drawing::sort_out(std::vector<Contour> slanted,
                       const std::function<bool(const Rect&)>& may_be_loose) {
  std::sort(slanted.begin(), slanted.end());
  slanted.erase(std::unique(slanted.begin(), slanted.end()), slanted.end());
  const auto is_small = [&](const Rect& box) {
    return std::max(box.width(), box.height()) <= writer_.reach;
  };
  const auto keep = [&](Contour& contour) {
    slanted_bounds_.push_back(bounds(contour));
    slanted_.push_back(std::move(contour));
  };
  const auto first_large = std::stable_partition(
      slanted.begin(), slanted.end(), [&](const Contour& one) { return is_small(bounds(one)); });
  std::for_each(first_large, slanted.end(), keep);
  slanted.erase(first_large, slanted.end());
  if (slanted.empty()) return;

  const ContourProbe large(slanted_);
  Rects boxes;
  for (const Contour& contour : slanted) boxes.push_back(widened(bounds(contour), sway()));
  const RectGrid manhattan(rects_);
  Dissector dissector(writer_);
  std::map<std::vector<Contour>, Figures> known;  // an array of holes has few kinds
  Figures loose;
  std::int64_t pairs = 0;
  const auto always = [&](const Rect&, const Rect&) {
    if (++pairs > kMostTouchingPairs) refuse_dense(view_.chip().library, view_.layer());
    return true;
  };
  cluster(boxes, always).for_each_set(std::move(slanted), [&](std::vector<Contour>& members) {
    Rect box;
    for (const Contour& contour : members) box.include(bounds(contour));
    const bool is_loose =
        is_small(widened(box, 2 * sway())) && (members.size() == 1 || may_be_loose(box)) &&
        manhattan.for_each_touching(widened(box, 2 * sway()), [](std::size_t) { return false; }) &&
        !large.touches(widened(box, 2 * sway() + 1));
    if (!is_loose) {
      std::ranges::for_each(members, keep);
      return;
    }
    Shapes own = seen_from({.contours = std::move(members)}, box.low);
    const auto [figures, is_new] = known.try_emplace(own.contours);
    if (is_new) dissector.dissect(merged(own), figures->second);
    loose.add(figures->second, box.low);
  });
  rects_.insert(rects_.end(), loose.bars.begin(), loose.bars.end());
  loose_ = std::move(loose.pieces);
  std::ranges::sort(loose_, {}, [](const PlacedPiece& one) {
    return std::pair(flipped(one.at), one.piece->hash);
  });
}

Geometry Drawing::merged(const Shapes& shapes) const {
  check_crossings(view_.chip().library, view_.chip().top(), shapes);
  Geometry geometry = merge(shapes);
  check_area(area(geometry));
  check_tolerance(geometry, writer_, view_.chip().library);
  return geometry;
}

// The view's weights are estimates, and a polygon that winds both ways can defeat them.
void Drawing::check_area(double exposed) const {
  const auto side = static_cast<double>(writer_.max_shot);
  if (exposed > kWindowWeight * side * side) refuse_dense(view_.chip().library, view_.layer());
}

Rects Drawing::merged_rects_in(const Rect& window) const {
  Rects rects = disjoint_union(clipped(rects_, window));
  double exposed = 0;
  for (const Rect& rect : rects) exposed += static_cast<double>(area_of(rect));
  check_area(exposed);
  return rects;
}

std::vector<Contour> Drawing::slanted_in(const Rect& window) const {
  std::vector<Contour> parts;
  for (std::size_t i = 0; i < slanted_.size(); ++i) {
    if (!overlaps(slanted_bounds_[i], window)) continue;
    Contour part = holds(window, slanted_bounds_[i]) ? slanted_[i] : clamped(slanted_[i], window);
    if (!part.empty()) parts.push_back(std::move(part));
  }
  return parts;
}

MergedArea Drawing::area_in(const Rect& window) const {
  MergedArea area{window};
  Rects rects = merged_rects_in(window);
  if (Shapes mixed{.contours = slanted_in(window)}; !mixed.contours.empty()) {
    if (!rects.empty()) {
      Rects zones = footprint(mixed.contours, writer_.reach);
      for (Rect& zone : zones) zone = widened(zone, 2 * sway());
      mixed.rects = take_polygons_near(rects, zones);
    }
    Geometry geometry = merged(mixed);
    area.leeway = Leeway(geometry, writer_, window);
    for (Polygon& polygon : geometry) {
      if (is_manhattan(polygon)) {
        add_slabs(polygon, rects);
      } else {
        area.slanted.push_back(std::move(polygon));
      }
    }
  }
  RectCutter cutter(writer_);
  area.figures.bars = cut_into_bars(rects, cutter);
  for (const PlacedPiece& placed : loose_) {
    if (holds_centre(window, placed.bounds())) area.figures.pieces.push_back(placed);
  }
  return area;
}

Figures Drawing::figures_in(const Rect& window) const {
  // A curve is cut by its whole shape, so the window grows to hold those that leave it.
  Rects boxes;
  const Rect farthest = widened(window, kLongestCurve * writer_.reach);
  for (std::size_t i = 0; i < slanted_.size(); ++i) {
    if (holds(window, slanted_bounds_[i]) || !overlaps(window, slanted_bounds_[i])) continue;
    const Contour part = clamped(slanted_[i], farthest);
    if (!part.empty()) to_stairs(part, writer_.reach / 8 + 2, boxes);
  }
  Rect grown = window;
  for (const Rect& zone : zones_around(std::move(boxes), writer_.reach)) {
    if (overlaps(zone, window)) grown.include(zone);
  }
  Figures figures = dissected(area_in(grown), writer_);
  unify_alike(figures.pieces, writer_);
  if (grown == window) return figures;
  figures.bars = clipped(figures.bars, window);
  std::erase_if(figures.pieces,
                [&](const PlacedPiece& one) { return !holds_centre(window, one.bounds()); });
  return figures;
}

MergedArea Drawing::firm_area_in(const Rect& window) const {
  MergedArea area{window};
  Rects rects = merged_rects_in(window);
  // Merging may move a slanted edge by a step.
  Rects zones = footprint(slanted_in(widened(window, 2)), writer_.reach);
  for (Rect& zone : zones) zone = widened(zone, 1);
  if (!zones.empty()) rects = subtract(rects, clipped(zones, window));
  RectCutter cutter(writer_);
  area.figures.bars = cut_into_bars(rects, cutter);
  for (const PlacedPiece& placed : loose_) {
    if (holds(window, placed.bounds())) area.figures.pieces.push_back(placed);
  }
  return area;
}

}  // namespace eblow::osp::layout
