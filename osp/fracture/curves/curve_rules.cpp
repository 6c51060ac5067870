#include "osp/fracture/curves/curve_rules.hpp"

#include <array>

#include "osp/fracture/curves/narrows.hpp"
#include "osp/fracture/curves/spot.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// The rule says 30 degrees. A short edge of a curve may be read as leaning a little more or less.
constexpr double kSharpestTip = 34;
// Another tool may smooth away a corner that is two whole steps off, which turns a short edge by
// more than that margin. It then allows each side of a width those two steps.
constexpr double kCoarseZigzag = 2.5;
constexpr Coord kCoarseSlack = 4;
constexpr Coord kMostPixelsAcross = 320;

// The pixels of the openings' bounds, within a frame of one more. A pixel is open if its middle is.
class Membrane {
 public:
  Membrane(const Geometry& openings, const Rect& box, Coord pixel)
      : columns_(divide_up(box.width(), pixel) + 2),
        rows_(divide_up(box.height(), pixel) + 2),
        ways_(columns_ * rows_, kUnreached) {
    std::vector<std::vector<double>> crossings(rows_);
    const auto to_pixels = [&](Point point) {
      return to_spot(point - box.low) * (1 / static_cast<double>(pixel)) + Spot{0.5, 0.5};
    };
    for_each_edge(openings, [&](Point a, Point b) {
      const Spot from = to_pixels(a.y < b.y ? a : b);
      const Spot to = to_pixels(a.y < b.y ? b : a);
      for (auto row = static_cast<Coord>(std::ceil(from.y)); static_cast<double>(row) < to.y;
           ++row) {
        crossings[row].push_back(from.x + (to.x - from.x) * (static_cast<double>(row) - from.y) /
                                              (to.y - from.y));
      }
    });
    for (Coord row = 0; row < rows_; ++row) {
      std::sort(crossings[row].begin(), crossings[row].end());
      const auto at = [&](std::size_t i) {
        return ways_.begin() + row * columns_ + static_cast<Coord>(std::ceil(crossings[row][i]));
      };
      for (std::size_t i = 0; i + 1 < crossings[row].size(); i += 2)
        std::fill(at(i), at(i + 1), kOpen);
    }
  }

  // Floods it from the frame, by Dial's method. Returns whether all is reached within so many
  // pixels.
  bool is_reached_within(Coord pixels) {
    for (Coord row = 0; row < rows_; ++row) {
      const bool is_frame = row == 0 || row == rows_ - 1;
      for (Coord column = 0; column < columns_; column += is_frame ? 1 : columns_ - 1) {
        reach(row * columns_ + column, 0);
      }
    }
    const Coord farthest = std::min(pixels, columns_ * rows_) * kStraight;
    for (int way = 0; way <= farthest && waiting_ > 0; ++way) {
      std::vector<Coord>& due = queues_[way % queues_.size()];
      for (const Coord at : due) {
        if (ways_[at] == way) spread_from(at);
      }
      waiting_ -= std::ssize(due);
      due.clear();
    }
    return std::ranges::max(ways_) <= farthest;
  }

 private:
  static constexpr int kUnreached = std::numeric_limits<int>::max();
  static constexpr int kOpen = -1;
  static constexpr int kStraight = 2;
  static constexpr int kDiagonal = 3;

  void reach(Coord at, int way) {
    if (at < 0 || at >= std::ssize(ways_) || ways_[at] <= way) return;
    ways_[at] = way;
    queues_[way % queues_.size()].push_back(at);
    ++waiting_;
  }

  // A step that wraps around a row's end lands in the frame, which is reached already.
  void spread_from(Coord at) {
    for (const Coord step : {Coord{1}, Coord{-1}, columns_, -columns_}) {
      reach(at + step, ways_[at] + kStraight);
    }
    for (const Coord step : {columns_ + 1, columns_ - 1, 1 - columns_, -1 - columns_}) {
      reach(at + step, ways_[at] + kDiagonal);
    }
  }

  Coord columns_;
  Coord rows_;
  std::vector<int> ways_;
  std::array<std::vector<Coord>, kDiagonal + 1> queues_;
  Coord waiting_ = 0;
};

// Only the even or only the odd ones go, so that no chord strays farther.
Contour without_slight_corners(const Contour& ring, std::size_t parity) {
  if (is_manhattan(ring)) return ring;
  const std::size_t count = ring.size();
  Contour kept;
  for (std::size_t i = 0; i < count; ++i) {
    const Point before = ring[(i + count - 1) % count];
    const Spot chord = to_spot(ring[(i + 1) % count] - before);
    if (i % 2 != parity || distance_to_edge(to_spot(ring[i] - before), {}, chord) > kCoarseZigzag) {
      kept.push_back(ring[i]);
    }
  }
  return kept.size() < 3 ? ring : kept;
}

// The ways in which a smoothed outline may leave a corner, in steps of `stride`.
std::vector<Spot> chords_from(const Contour& ring, std::size_t corner, std::size_t stride) {
  constexpr std::size_t kMostChords = 4;
  constexpr double kSmoothing = 2;  // steps; what rounding is allowed
  std::vector<Spot> chords;
  for (std::size_t i = 1; i <= kMostChords && 2 * i < ring.size(); ++i) {
    const Spot chord = to_spot(ring[(corner + i * stride) % ring.size()] - ring[corner]);
    const auto is_off = [&](Spot passed) {
      return distance_to_edge(passed, {}, chord) > kSmoothing;
    };
    if (std::ranges::any_of(chords, is_off)) break;
    chords.push_back(chord);
  }
  return chords;
}

// Smoothing may blunt a tip whose last edge is short, and another tool's smoothing may keep it.
void add_hidden_tips(const Contour& ring, const GridWriter& writer, Rects& boxes) {
  constexpr double kCosine = 0.866;  // of the rule's own 30 degrees
  const std::size_t count = ring.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Spot back = to_spot(ring[(i + count - 1) % count] - ring[i]);
    const Spot on = to_spot(ring[(i + 1) % count] - ring[i]);
    const Coord rule = cross(on, back) > 0 ? writer.min_opening : writer.min_bridge;
    if (dot(back, on) <= 0 || rule == 0) continue;
    bool is_sharp = false;
    for (const Spot a : chords_from(ring, i, 1)) {
      for (const Spot b : chords_from(ring, i, count - 1)) {
        is_sharp |= dot(a, b) > kCosine * length_of(a) * length_of(b);
      }
    }
    const Rect tip = widened(Rect{ring[i], ring[i]}, 1);
    const auto is_known = [&](const Rect& box) { return touches(box, tip); };
    if (is_sharp && std::ranges::none_of(boxes, is_known)) boxes.push_back(tip);
  }
}

}  // namespace

Rects thin_places(const Polygon& polygon, const GridWriter& writer) {
  const Rect box = bounds(polygon.outline);
  if (std::min(box.width(), box.height()) < writer.min_opening) return {box};
  Rects boxes;
  const auto add_narrows = [&](const Geometry& smooth, Coord slack) {
    for (const auto& [across, width] :
         {std::pair(Across::area, writer.min_opening), {Across::gap, writer.min_bridge}}) {
      for (const Narrow& narrow :
           find_narrows(smooth, across, static_cast<double>(width - slack), kSharpestTip))
        boxes.push_back(narrow.where);
    }
  };
  const Geometry fine{smoothed(polygon)};
  add_narrows(fine, 0);
  for (std::size_t parity = 0; parity < 2 && boxes.empty(); ++parity) {
    const Geometry coarse{{without_slight_corners(fine[0].outline, parity), fine[0].holes}};
    if (coarse != fine) add_narrows(coarse, kCoarseSlack);
  }
  add_hidden_tips(polygon.outline, writer, boxes);
  for (const Contour& hole : polygon.holes) add_hidden_tips(hole, writer, boxes);
  Rects places;
  if (boxes.empty()) return places;
  cluster(boxes, [](const Rect&, const Rect&) {
    return true;
  }).for_each_set(boxes, [&](const Rects& near) { places.push_back(bounds_of(near)); });
  return places;
}

// The pixels are so small that no diagonal step crosses an opening, and no bridge is missed.
bool hangs_too_far(const Geometry& openings, const GridWriter& writer) {
  if (writer.max_overhang == 0) return false;
  const Rect box = bounds(openings);
  const Coord finest = std::min({writer.min_opening, writer.min_bridge, writer.max_overhang / 8});
  const Coord pixel =
      std::max(finest * 2 / 3, divide_up(std::max(box.width(), box.height()), kMostPixelsAcross));
  return !Membrane(openings, box, pixel).is_reached_within(writer.max_overhang / pixel - 1);
}

bool opens_too_much(double open_area, const GridWriter& writer) {
  return writer.max_open_area > 0 && open_area > static_cast<double>(writer.max_open_area);
}

bool can_be_made(const Geometry& openings, const GridWriter& writer) {
  if (openings.empty() || opens_too_much(area(openings), writer)) return false;
  const auto is_thin = [&](const Polygon& one) { return !thin_places(one, writer).empty(); };
  return std::ranges::none_of(openings, is_thin) &&
         close_pairs(openings, static_cast<double>(writer.min_bridge)).empty() &&
         !encloses_island(openings) && !hangs_too_far(openings, writer);
}

}  // namespace eblow::osp::layout
