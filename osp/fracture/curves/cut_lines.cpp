#include "osp/fracture/curves/cut_lines.hpp"

#include <array>
#include <map>
#include <tuple>

#include "osp/fracture/curves/narrows.hpp"
#include "osp/fracture/curves/spot.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

using Axis = Coord Point::*;

// In degrees. An edge that one axis meets at less is better cut along the other.
constexpr double kLeastCutAngle = 42;

Axis other_axis(Axis axis) { return axis == &Point::x ? &Point::y : &Point::x; }

CutLines lines_through_holes(const Polygon& polygon, Axis axis) {
  std::vector<std::pair<Coord, Coord>> spans;  // high, low
  for (const Contour& hole : polygon.holes) {
    spans.emplace_back(bounds(hole).high.*axis, bounds(hole).low.*axis);
  }
  std::sort(spans.begin(), spans.end());
  CutLines lines{axis};
  for (const auto& [high, low] : spans) {
    if (lines.at.empty() || lines.at.back() < low) lines.at.push_back(low + (high - low) / 2);
  }
  return lines;
}

// An edge of a part, on one of the lines.
struct CutFace {
  Coord line;
  Coord from;
  Coord to;
  std::size_t part;
  bool is_bad = false;
};

// Its faces; those are bad that lie too near another edge.
void add_faces(const Polygon& part, std::size_t number, const CutLines& lines, Coord thinnest,
               std::vector<CutFace>& faces) {
  const Axis axis = lines.axis;
  const Axis along = other_axis(axis);
  const std::size_t first = faces.size();
  for_each_edge(part, [&](Point from, Point to) {
    if (from.*axis != to.*axis || !std::ranges::binary_search(lines.at, from.*axis)) return;
    faces.push_back(
        {from.*axis, std::min(from.*along, to.*along), std::max(from.*along, to.*along), number});
  });
  if (faces.size() == first) return;
  const Rect box = bounds(part.outline);
  const bool is_crumb = box.high.*axis - box.low.*axis < thinnest;
  const std::vector<Narrow> narrows =
      find_narrows({smoothed(part)}, Across::area, static_cast<double>(thinnest), kLeastCutAngle);
  for (std::size_t i = first; i < faces.size(); ++i) {
    CutFace& face = faces[i];
    const auto is_face = [&](const Segment& edge) {  // smoothing may have tilted it
      const Rect span = bounds(edge);
      return span.low.*axis >= face.line - 2 && span.high.*axis <= face.line + 2 &&
             span.low.*along < face.to && face.from < span.high.*along;
    };
    face.is_bad = is_crumb || std::ranges::any_of(narrows, [&](const Narrow& narrow) {
                    return is_face(narrow.one) || is_face(narrow.other);
                  });
  }
}

// Drops the rounded points that undone cuts left on slanted edges. The true corners are sorted.
Geometry without_scars(Geometry parts, const Contour& true_corners) {
  const auto heal = [&](Contour& ring) {
    Contour kept;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point before = ring[(i + ring.size() - 1) % ring.size()] - ring[i];
      const Point after = ring[(i + 1) % ring.size()] - ring[i];
      if (before.x == 0 || before.y == 0 || after.x == 0 || after.y == 0 ||
          distance_to_edge({}, to_spot(before), to_spot(after)) > 1 ||
          std::ranges::binary_search(true_corners, ring[i])) {
        kept.push_back(ring[i]);
      }
    }
    if (kept = simplified(kept); !kept.empty()) ring = std::move(kept);
  };
  for (Polygon& part : parts) {
    heal(part.outline);
    std::ranges::for_each(part.holes, heal);
  }
  return parts;
}

}  // namespace

CutLines even_lines(const Rect& box, Axis axis, Coord pitch) {
  const Coord length = box.high.*axis - box.low.*axis;
  const Coord count = divide_up(length, pitch);
  CutLines lines{axis};
  for (Coord i = 1; i < count; ++i)
    lines.at.push_back(box.low.*axis + multiply_divide(length, i, count));
  return lines;
}

CutLines periodic_lines(const Geometry& geometry, Axis axis, Coord pitch) {
  constexpr int kFewestPeriods = 3;
  constexpr Coord kMostEvenParts = 6;
  const Coord coarse = pitch / 64 + 1;
  using Look = std::array<Point, 3>;  // a corner across the axis, and its two edges
  std::vector<std::pair<Coord, Look>> corners;
  for (const Polygon& polygon : geometry) {
    const Contour& ring = polygon.outline;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point at = ring[i];
      corners.push_back(
          {at.*axis, Look{Point{at.*other_axis(axis), 0}, ring[(i + 1) % ring.size()] - at,
                          ring[(i + ring.size() - 1) % ring.size()] - at}});
    }
  }
  std::sort(corners.begin(), corners.end());
  const Coord end = corners.back().first;
  std::vector<Coord> lines;
  auto first = corners.begin();
  for (Coord from = first->first; end - from > pitch; from = lines.back()) {
    while (first->first <= from) ++first;
    std::map<Look, std::vector<Coord>> places;
    for (auto corner = first; corner->first <= from + 2 * pitch; ++corner) {
      places[corner->second].push_back(corner->first);
      if (corner + 1 == corners.end()) break;
    }
    const auto period = std::ranges::find_if(places, [&](const auto& look) {
      return std::ssize(look.second) >= kFewestPeriods && look.second[0] <= from + pitch;
    });
    const Coord rest = divide_up(end - from, pitch);
    // In coarse steps, so that shapes which differ by rounding are cut alike.
    const Coord even = std::min(divide_up(divide_up(end - from, rest), coarse) * coarse, pitch);
    lines.push_back(period == places.end()
                        ? from + (rest > kMostEvenParts ? pitch : even)
                        : std::ranges::upper_bound(period->second, from + pitch)[-1]);
  }
  return {axis, lines};
}

CutLines lattice_lines(const Polygon& polygon, Axis axis, Point origin, Coord pitch) {
  const Rect box = bounds(polygon.outline);
  CutLines lines{axis};
  for_each_edge(polygon, [&](Point from, Point to) {
    if (from.x == to.x || from.y == to.y) return;
    const Coord low = std::max(std::min(from.*axis, to.*axis) - 2 * pitch, box.low.*axis + 1);
    const Coord high = std::min(std::max(from.*axis, to.*axis) + 2 * pitch, box.high.*axis - 1);
    for (Coord line = low + (pitch - (low - origin.*axis) % pitch) % pitch; line <= high;
         line += pitch) {
      lines.at.push_back(line);
    }
  });
  std::sort(lines.at.begin(), lines.at.end());
  lines.at.erase(std::unique(lines.at.begin(), lines.at.end()), lines.at.end());
  return lines;
}

CutLines lines_through_holes(const Polygon& polygon) {
  const Rect box = bounds(polygon.outline);
  CutLines lines =
      lines_through_holes(polygon, box.width() >= box.height() ? &Point::x : &Point::y);
  CutLines across = lines_through_holes(polygon, other_axis(lines.axis));
  if (across.at.size() < lines.at.size()) lines = std::move(across);
  std::erase_if(lines.at, [&](Coord line) {
    return line <= box.low.*lines.axis || line >= box.high.*lines.axis;
  });
  return lines;
}

Geometry cut_cleanly(const Polygon& polygon, const CutLines& lines, Coord thinnest) {
  if (lines.at.empty()) return {polygon};
  Geometry parts = cut_across(polygon, lines.axis, lines.at);
  std::vector<CutFace> faces;
  for (std::size_t i = 0; i < parts.size(); ++i) add_faces(parts[i], i, lines, thinnest, faces);
  std::ranges::sort(faces, {},
                    [](const CutFace& face) { return std::tie(face.line, face.from, face.part); });
  DisjointSets uncut(parts.size());
  for (auto face = faces.begin(); face != faces.end(); ++face) {
    for (auto other = face + 1;
         other != faces.end() && other->line == face->line && other->from < face->to; ++other) {
      if (face->is_bad || other->is_bad) uncut.join(face->part, other->part);
    }
  }
  Contour corners;
  for_each_edge(polygon, [&](Point, Point to) { corners.push_back(to); });
  std::sort(corners.begin(), corners.end());
  Geometry clean;
  uncut.for_each_set(std::move(parts), [&](Geometry& members) {
    if (members.size() > 1) members = without_scars(put_together(members), corners);
    std::ranges::move(members, std::back_inserter(clean));
  });
  return clean.size() > 1 ? clean : Geometry{polygon};
}

Rects zones_around(Rects boxes, Coord pitch) {
  const auto gather = [&](const auto& are_joined) {
    Rects gathered;
    cluster(boxes, are_joined).for_each_set(boxes, [&](const Rects& members) {
      gathered.push_back(bounds_of(members));
    });
    return std::exchange(boxes, gathered).size() > gathered.size();
  };
  for (Rect& box : boxes) box = widened(box, pitch / 16 + 1);
  gather([](const Rect&, const Rect&) { return true; });
  while (gather(overlaps)) continue;
  do {
    for (Rect& box : boxes) {
      const Point size =
          Point{divide_up(box.width(), pitch), divide_up(box.height(), pitch)} * pitch;
      box.low = box.low - (size - box.high + box.low) / 2;
      box.high = box.low + size;
    }
  } while (gather(overlaps));
  return boxes;
}

}  // namespace eblow::osp::layout
