#include "osp/geometry/plain_contours.hpp"

#include <fmt/core.h>

#include <numeric>
#include <stdexcept>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout {
namespace {

// Whether the way from a corner toward `target` starts inside the area on the contour's left.
bool leads_inside(const Contour& contour, std::size_t corner, Point target) {
  const Point before = contour[(corner + contour.size() - 1) % contour.size()];
  const Point at = contour[corner];
  const Point after = contour[(corner + 1) % contour.size()];
  const bool is_left_of_in = turn(before, at, target) > 0;
  const bool is_left_of_out = turn(at, after, target) > 0;
  return turn(before, at, after) > 0 ? is_left_of_in && is_left_of_out
                                     : is_left_of_in || is_left_of_out;
}

// Whether an edge crosses the cut from a to b, or has its start strictly between them.
bool blocks(Point from, Point to, Point a, Point b) {
  const int side = turn(a, b, from);
  if (side == 0) return std::min(a, b) < from && from < std::max(a, b);
  return side * turn(a, b, to) < 0 && turn(from, to, a) * turn(from, to, b) < 0;
}

// Tests cuts against one contour. What blocked a cut mostly blocks the next, and is tried first.
class Obstacle {
 public:
  explicit Obstacle(const Contour& contour) : contour_(contour) {}

  bool is_between(Point a, Point b) {
    for (std::size_t tried = 0; tried < contour_.size(); ++tried) {
      const std::size_t next = (edge_ + 1) % contour_.size();
      if (blocks(contour_[edge_], contour_[next], a, b)) return true;
      edge_ = next;
    }
    return false;
  }

 private:
  const Contour& contour_;
  std::size_t edge_ = 0;
};

Contour starting_at(Contour contour, std::size_t corner) {
  std::rotate(contour.begin(), contour.begin() + static_cast<std::ptrdiff_t>(corner),
              contour.end());
  return contour;
}

// The nearest corner on its right that can be seen from `start`.
std::size_t visible_corner(const Contour& contour, Point start) {
  std::vector<std::size_t> corners(contour.size());
  std::iota(corners.begin(), corners.end(), 0);
  const auto distance = [&](std::size_t corner) {
    return std::abs(contour[corner].x - start.x) + std::abs(contour[corner].y - start.y);
  };
  std::stable_sort(corners.begin(), corners.end(),
                   [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
  Obstacle obstacle(contour);
  for (const std::size_t corner : corners) {
    const Point end = contour[corner];
    if (end == start) return corner;
    if (start < end && leads_inside(contour, corner, start) && !obstacle.is_between(start, end)) {
      return corner;
    }
  }
  return corners.front();  // a slit to any corner leaves the winding numbers as they are
}

// Joins each hole to the outline by a slit without width. Going from right to left, no slit can
// meet a hole that is not joined yet.
Contour with_slits(const Polygon& polygon) {
  std::vector<Contour> holes;
  holes.reserve(polygon.holes.size());
  for (const Contour& hole : polygon.holes) {
    holes.push_back(starting_at(hole, std::max_element(hole.begin(), hole.end()) - hole.begin()));
  }
  std::sort(holes.begin(), holes.end(), std::greater<>());
  Contour contour = polygon.outline;
  for (const Contour& hole : holes) {
    contour = starting_at(contour, visible_corner(contour, hole.front()));
    const bool touches = contour.front() == hole.front();
    if (!touches) contour.push_back(contour.front());
    contour.insert(contour.end(), hole.begin(), hole.end());
    if (!touches) contour.push_back(hole.front());
  }
  return contour;
}

// Slits and diagonals take quadratic time at worst.
void check_size(const Polygon& polygon) {
  std::size_t corners = 0;
  for_each_edge(polygon, [&](Point, Point) { ++corners; });
  if (corners <= limits::kPatternCorners && polygon.holes.size() <= limits::kPatternHoles) return;
  throw InputError({},
                   fmt::format("a pattern's polygon with slanted edges has more than the limit of "
                               "{} corners or {} holes",
                               limits::kPatternCorners, limits::kPatternHoles),
                   "use a smaller aperture, or leave out --patterns");
}

// Cuts along the diagonal that gives the most even halves.
void add_split(const Contour& contour, std::size_t max_points, std::vector<Contour>& parts) {
  const std::size_t size = contour.size();
  if (size <= max_points) return parts.push_back(contour);
  Obstacle obstacle(contour);
  for (std::size_t apart = size / 2; apart >= 2; --apart) {
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t j = (i + apart) % size;
      if (!leads_inside(contour, i, contour[j]) || !leads_inside(contour, j, contour[i]) ||
          obstacle.is_between(contour[i], contour[j])) {
        continue;
      }
      Contour first = starting_at(contour, i);
      Contour second = starting_at(contour, j);
      first.resize(apart + 1);
      second.resize(size - apart + 1);
      add_split(first, max_points, parts);
      return add_split(second, max_points, parts);
    }
  }
  throw std::logic_error("a polygon has no diagonal");
}

}  // namespace

std::vector<Contour> to_plain_contours(const Polygon& polygon, std::size_t max_points) {
  if (polygon.holes.empty() && polygon.outline.size() <= max_points) return {polygon.outline};
  std::vector<Contour> parts;
  if (is_manhattan(polygon)) {
    for (const Rect& slab : slabs_of(polygon)) parts.push_back(slab.corners());
  } else {
    check_size(polygon);
    add_split(with_slits(polygon), max_points, parts);
  }
  return parts;
}

}  // namespace eblow::osp::layout
