#include "osp/fracture/curves/parting.hpp"

#include <optional>

#include "osp/fracture/contours.hpp"
#include "osp/fracture/curves/carving.hpp"
#include "osp/fracture/curves/curve_rules.hpp"
#include "osp/fracture/curves/cut_lines.hpp"
#include "osp/fracture/curves/spot.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// No cut leaves a part thinner than the reach over this. Cuts
// follow from the reach and not from the rules, so a stencil fits whatever rules a job is given.
constexpr Coord kThinnestInAReach = 64;
// Shorter stretches are the flats of a curve.
constexpr Coord kStretchesInAReach = 10;
// A piece with more thin places is finer than the rules all over, and is left to shaped shots.
constexpr std::size_t kMostPlacesMended = 4;
// Each cut rounds the edges that it crosses, and cuts a few steps apart round them the same way.
// These keep the sum within what rounding may do.
constexpr int kMostMendings = 3;
constexpr Coord kFinestRuleMended = 8;

Point size_of(const Polygon& polygon) {
  const Rect box = bounds(polygon.outline);
  return box.high - box.low;
}

Coord length_along(const Rect& rect, Coord Point::*axis) {
  return rect.high.*axis - rect.low.*axis;
}

// Twice the area over the perimeter, which for a wire is its width.
double breadth_of(const Polygon& polygon) {
  double perimeter = 0;
  for_each_edge(polygon, [&](Point from, Point to) { perimeter += length_of(to_spot(to - from)); });
  return 2 * area(polygon) / perimeter;
}

class Parter {
 public:
  Parter(const GridWriter& writer, Rects& rects)
      : writer_(writer),
        reach_(writer.reach),
        thinnest_(std::max(reach_ / kThinnestInAReach, Coord{1})),
        shortest_(std::max(reach_ / kStretchesInAReach, Coord{1})),
        rects_(rects) {}

  Geometry part(const Geometry& geometry) && {
    for (const Polygon& polygon : geometry) {
      if (is_manhattan(polygon)) {
        add_slabs(polygon, rects_);
        continue;
      }
      if (fits(polygon)) {
        cut_to_fit(polygon);
        continue;
      }
      for (const Polygon& part : without_stretches(polygon, {shortest_, reach_}, rects_)) {
        if (fits(part) || is_manhattan(part)) {
          cut_to_fit(part);
        } else {
          cut_out_zones(part);
        }
      }
    }
    cut_wires();
    return std::move(pieces_);
  }

 private:
  bool fits(const Polygon& polygon) const {
    const Point size = size_of(polygon);
    return std::max(size.x, size.y) <= reach_;
  }

  // What lies far from all slanted edges is Manhattan. A broad rest is cut on its zone's lattice,
  // so that its inside is whole squares.
  void cut_out_zones(const Polygon& polygon) {
    Rects boxes;
    const Rects slabs = to_stairs(polygon, std::max(reach_ / 8, Coord{2}), boxes);
    const Rects zones = zones_around(std::move(boxes), reach_);
    Rects outside;
    const Rects rest = subtract(slabs, zones);
    cluster(rest, share_an_edge).for_each_set(rest, [&](const Rects& part) {
      const Rect box = bounds_of(part);
      if (std::min(box.width(), box.height()) < thinnest_) return;
      outside.insert(outside.end(), part.begin(), part.end());
    });
    rects_.insert(rects_.end(), outside.begin(), outside.end());
    const RectTree tree(zones);
    for (Polygon& part : without_rects({polygon}, outside)) {
      const Rect box = bounds(part.outline);
      std::vector<Rect> own;
      tree.for_each_touching(box, [&](std::size_t zone) {
        if (overlaps(zones[zone], box)) own.push_back(zones[zone]);
      });
      if (fits(part) || is_manhattan(part)) {
        cut_to_fit(part);
      } else if (!own.empty() &&
                 (own.size() > 1 || breadth_of(part) > kBroad * static_cast<double>(reach_))) {
        cut_to_fit(part, bounds_of(own).low);
      } else {
        wires_.push_back(std::move(part));
      }
    }
  }

  // The teeth of a curved grating are cut along the same lines, so that one character holds
  // several.
  void cut_wires() {
    const auto are_nested = [](const Rect& a, const Rect& b) {
      const Rect part = common_part(a, b);
      const auto is_alongside = [&](Coord Point::*axis) {
        return 4 * length_along(part, axis) >=
               3 * std::max(length_along(a, axis), length_along(b, axis));
      };
      return is_alongside(&Point::x) || is_alongside(&Point::y);
    };
    Rects boxes;
    for (const Polygon& wire : wires_) boxes.push_back(widened(bounds(wire.outline), reach_ / 8));
    cluster(boxes, are_nested).for_each_set(std::move(wires_), [&](const Geometry& neighbours) {
      cut_together(neighbours);
    });
  }

  void cut_together(const Geometry& neighbours) {
    Point lengths;
    for (const Polygon& polygon : neighbours) lengths = lengths + size_of(polygon);
    const auto [axis, across] =
        lengths.x >= lengths.y ? std::pair(&Point::x, &Point::y) : std::pair(&Point::y, &Point::x);
    const auto parts_at = [&, along = axis](Coord pitch) {
      const CutLines lines = periodic_lines(neighbours, along, pitch);
      Geometry parts;
      for (const Polygon& polygon : neighbours) {
        std::ranges::move(cut_cleanly(polygon, lines, thinnest_), std::back_inserter(parts));
      }
      return parts;
    };
    Geometry parts = parts_at(reach_);
    // A piece of a diagonal wire is higher than long. Shorter ones are fewer than halved ones.
    std::vector<Coord> excesses;
    for (const Polygon& part : parts) excesses.push_back(size_of(part).*across - reach_);
    std::sort(excesses.begin(), excesses.end());
    const Coord excess = excesses.empty() ? 0 : excesses[excesses.size() / 2];
    if (excess > 0 && 5 * excess < 2 * reach_) parts = parts_at(reach_ - excess);
    for (const Polygon& part : parts) cut_to_fit(part);
  }

  void cut_to_fit(const Polygon& polygon, std::optional<Point> lattice = {}, int mendings = 0) {
    if (is_manhattan(polygon)) return add_slabs(polygon, rects_);
    const std::size_t rects = rects_.size();
    Geometry parts = lattice ? without_plain_halves(polygon, *lattice) : Geometry{};
    if (rects_.size() == rects)
      parts = fits(polygon) ? cut_for_stencil(polygon, mendings) : cut_large(polygon, lattice);
    if (parts.size() == 1 && parts[0] == polygon && rects_.size() == rects) {
      pieces_.push_back(polygon);
      return;
    }
    for (const Polygon& part : parts) cut_to_fit(part, lattice, mendings);
  }

  // Of a square at the rim of a broad area, the halves that are plain need no room on the stencil.
  Geometry without_plain_halves(const Polygon& polygon, Point lattice) {
    const Point size = size_of(polygon);
    if (std::min(size.x, size.y) > reach_ || std::max(size.x, size.y) > 4 * reach_) return {};
    Rects boxes;
    const Rects slabs = to_stairs(polygon, reach_ / 4 + 2, boxes);
    Rect curve = widened(bounds_of(boxes), 2 * thinnest_) + -lattice;
    const auto line = [&](Coord half) { return half * reach_ / 2; };
    for (const auto axis : {&Point::x, &Point::y}) {
      curve.low.*axis = curve.low.*axis < 0 ? curve.low.*axis : line(2 * curve.low.*axis / reach_);
      curve.high.*axis = line(divide_up(2 * std::max(curve.high.*axis, Coord{0}), reach_));
    }
    Rects plain = subtract(slabs, {curve + lattice});
    std::erase_if(plain, [&](const Rect& slab) {
      return 4 * std::min(slab.width(), slab.height()) < reach_;
    });
    rects_.insert(rects_.end(), plain.begin(), plain.end());
    return without_rects({polygon}, plain);
  }

  // By the first of several ways that cuts anything cleanly.
  Geometry cut_large(const Polygon& polygon, std::optional<Point> lattice) const {
    const Rect box = bounds(polygon.outline);
    const auto [longer, shorter] = box.width() >= box.height() ? std::pair(&Point::x, &Point::y)
                                                               : std::pair(&Point::y, &Point::x);
    std::vector<CutLines> ways;
    for (const auto axis : {longer, shorter}) {
      if (lattice && length_along(box, axis) > reach_)
        ways.push_back(lattice_lines(polygon, axis, *lattice, reach_));
    }
    if (lattice)
      ways.push_back(lattice_lines(polygon, longer, *lattice + Point{reach_, reach_} / 2, reach_));
    ways.push_back(even_lines(box, longer, reach_));
    ways.push_back(
        even_lines(box, shorter, std::min(reach_, divide_up(length_along(box, shorter), 2))));
    ways.push_back({longer, {box.low.*longer + reach_}});
    ways.push_back({longer, {box.high.*longer - reach_}});
    ways.push_back(even_lines(box, longer, std::max(reach_ * 2 / 5, Coord{1})));
    for (const CutLines& lines : ways) {
      if (Geometry parts = cut_cleanly(polygon, lines, thinnest_); parts.size() > 1) return parts;
    }
    return cut_across(polygon, longer, even_lines(box, longer, reach_).at);
  }

  // A piece is what this leaves whole, so taking it apart again, on a stencil, gives the piece.
  Geometry cut_for_stencil(const Polygon& polygon, int& mendings) {
    if (const CutLines lines = lines_through_holes(polygon); !lines.at.empty()) {
      return cut_across(polygon, lines.axis, lines.at);
    }
    const std::size_t rects = rects_.size();
    // A wide stretch would lie between the two cuts of a piece.
    Geometry parts = without_stretches(polygon, {shortest_, reach_ / 4}, rects_);
    if (rects_.size() > rects) return parts;

    const Rect box = bounds(polygon.outline);
    const Coord length = std::max(box.width(), box.height());
    if (length < 4 * std::max(thinnest_, writer_.min_opening)) return {polygon};
    if (opens_too_much(area(polygon), writer_) ||
        (2 * writer_.max_overhang < length && hangs_too_far({polygon}, writer_))) {
      const auto axis = box.width() == length ? &Point::x : &Point::y;
      return cut_across(polygon, axis, {box.low.*axis + length / 2});
    }
    if (++mendings > kMostMendings ||
        std::max(writer_.min_opening, writer_.min_bridge) < kFinestRuleMended)
      return {polygon};
    return cut_off_thin_place(polygon);
  }

  // Tries lines beside and through the place. Large parts with few thin places count most. The
  // lines farthest from it come first, since a tip that is cut off there is no sliver.
  Geometry cut_off_thin_place(const Polygon& polygon) const {
    constexpr double kLeastGain = 1.1;
    const auto merit_of = [&](const Polygon& part) {
      return area(part) * area(part) /
             static_cast<double>(1 + 3 * thin_places(part, writer_).size());
    };
    Geometry best{polygon};
    const Rects places = thin_places(polygon, writer_);
    if (places.empty() || places.size() > kMostPlacesMended) return best;
    double merit = merit_of(polygon);
    const Rect box = bounds(polygon.outline);
    for (const auto axis : {&Point::x, &Point::y}) {
      const Coord low = places[0].low.*axis;
      const Coord high = places[0].high.*axis;
      const Coord near = std::max(writer_.min_opening, writer_.min_bridge) / 4 + 1;
      const Coord far = (high - low) * 5 / 4 + near;
      for (const Coord line :
           {low - far, high + far, low - near, high + near, low + (high - low) / 2}) {
        if (line <= box.low.*axis || line >= box.high.*axis) continue;
        Geometry parts = cut_across(polygon, axis, {line});
        double sum = 0;
        for (const Polygon& part : parts) sum += merit_of(part);
        if (parts.size() < 2 || sum < kLeastGain * merit) continue;
        merit = sum;
        best = std::move(parts);
      }
    }
    return best;
  }

  // In reaches. Narrower parts take fewer pieces if each is divided by itself.
  static constexpr double kBroad = 2;

  const GridWriter& writer_;
  Coord reach_;
  Coord thinnest_;
  Coord shortest_;  // of a stretch
  Rects& rects_;
  Geometry wires_;
  Geometry pieces_;
};

}  // namespace

Geometry part_to_fit(const Geometry& geometry, const GridWriter& writer, Rects& rects) {
  return Parter(writer, rects).part(geometry);
}

}  // namespace eblow::osp::layout
