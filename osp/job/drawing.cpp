#include "osp/job/drawing.hpp"

#include <map>

#include "osp/fracture/bars.hpp"
#include "osp/fracture/contours.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/layout/job_limits.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {
namespace {

constexpr std::int64_t kMostTouchingPairs = 200'000'000;

bool holds_centre(const Rect& window, const Rect& rect) {
  const Point twice = rect.low + rect.high;
  return 2 * window.low.x <= twice.x && twice.x < 2 * window.high.x &&
         2 * window.low.y <= twice.y && twice.y < 2 * window.high.y;
}

}  // namespace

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
  Rects boxes;
  for (const Contour& contour : slanted) boxes.push_back(bounds(contour));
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
    bool is_loose = std::max(box.width(), box.height()) <= writer_.reach && may_be_loose(box);
    if (is_loose) manhattan.for_each_touching(box, [&](std::size_t) { is_loose = false; });
    if (!is_loose) {
      for (Contour& contour : members) {
        slanted_bounds_.push_back(bounds(contour));
        slanted_.push_back(std::move(contour));
      }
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

Figures Drawing::figures_in(const Rect& window) const {
  Figures figures{merged_rects_in(window)};
  Shapes mixed;
  Rects zones;
  for (std::size_t i = 0; i < slanted_.size(); ++i) {
    if (!overlaps(slanted_bounds_[i], window)) continue;
    Contour part = holds(window, slanted_bounds_[i]) ? slanted_[i] : clamped(slanted_[i], window);
    if (part.empty()) continue;
    zones.push_back(bounds(part));
    mixed.contours.push_back(std::move(part));
  }
  if (!zones.empty()) {
    Rects away = subtract(figures.bars, zones);
    mixed.rects = subtract(figures.bars, away);
    figures.bars = std::move(away);
    Dissector(writer_).dissect(merged(mixed), figures);
    figures.bars = disjoint_union(figures.bars);
  }
  RectCutter cutter(writer_.max_shot);
  figures.bars = cut_into_bars(figures.bars, cutter);
  for (const PlacedPiece& placed : loose_) {
    if (holds_centre(window, placed.bounds())) figures.pieces.push_back(placed);
  }
  return figures;
}

Figures Drawing::firm_figures_in(const Rect& window) const {
  RectCutter cutter(writer_.max_shot);
  const Rects merged = merged_rects_in(window);
  Figures figures{cut_into_bars(subtract(merged, clipped(slanted_bounds_, window)), cutter)};
  for (const PlacedPiece& placed : loose_) {
    if (holds(window, placed.bounds())) figures.pieces.push_back(placed);
  }
  return figures;
}

}  // namespace eblow::osp::layout
