#include "osp/shots/patches.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::osp::shots {
namespace {

constexpr double kPatchesInAStep = 2;
// In square steps. Less is the noise of clipping, and has no centroid to speak of.
constexpr double kLeastPatchArea = 1e-14;

using Ring = std::vector<Spot>;

// Equal parts of a side, none longer than a patch.
struct Division {
  Division(layout::Coord side, double pitch) {
    const double steps = static_cast<double>(side) / pitch;
    count = std::max(static_cast<int>(std::ceil(steps * kPatchesInAStep)), 1);
    length = steps / count;
  }

  int holding(double at) const { return std::clamp(static_cast<int>(at / length), 0, count - 1); }

  int count;
  double length;
};

// The integrals of 1, x, y, xx, yy and xy over an area.
struct Moments {
  void add(const Ring& ring, Spot origin) {
    if (ring.empty()) return;
    Spot a{ring.back().x - origin.x, ring.back().y - origin.y};
    for (const Spot corner : ring) {
      const Spot b{corner.x - origin.x, corner.y - origin.y};
      const double fan = (a.x * b.y - b.x * a.y) / 2;
      area += fan;
      x += fan * (a.x + b.x) / 3;
      y += fan * (a.y + b.y) / 3;
      xx += fan * (a.x * a.x + a.x * b.x + b.x * b.x) / 6;
      yy += fan * (a.y * a.y + a.y * b.y + b.y * b.y) / 6;
      xy += fan * (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y) / 12;
      a = b;
    }
  }

  // The centroid is held in its cell, where the noise of a tiny area could take it out.
  Patch to_patch(Spot origin, Spot size) const {
    const Spot mean{std::clamp(x / area, 0.0, size.x), std::clamp(y / area, 0.0, size.y)};
    return {static_cast<float>(area),
            static_cast<float>(origin.x + mean.x),
            static_cast<float>(origin.y + mean.y),
            static_cast<float>(xx / area - mean.x * mean.x),
            static_cast<float>(yy / area - mean.y * mean.y),
            static_cast<float>(xy / area - mean.x * mean.y)};
  }

  double area = 0;
  double x = 0;
  double y = 0;
  double xx = 0;
  double yy = 0;
  double xy = 0;
};

// Takes off the part of a ring that lies before a line. Either part may run to and fro along the
// line, which adds nothing to its moments.
Ring cut_off(Ring& ring, double Spot::*axis, double line) {
  Ring before;
  Ring after;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Spot from = ring[i];
    const Spot to = ring[(i + 1) % ring.size()];
    (from.*axis < line ? before : after).push_back(from);
    if ((from.*axis < line) == (to.*axis < line)) continue;
    const double share = (line - from.*axis) / (to.*axis - from.*axis);
    const Spot crossing{from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
    before.push_back(crossing);
    after.push_back(crossing);
  }
  ring = std::move(after);
  return before;
}

// Calls visit(part's number, ring) for the ring's share of each part.
template <typename Visit>
void for_each_slice(Ring ring, double Spot::*axis, const Division& parts, const Visit& visit) {
  if (ring.empty()) return;
  const auto [least, most] = std::ranges::minmax(ring, {}, axis);
  const int last = parts.holding(most.*axis);
  for (int part = parts.holding(least.*axis); part < last; ++part) {
    visit(part, cut_off(ring, axis, (part + 1) * parts.length));
  }
  visit(last, std::move(ring));
}

}  // namespace

void cut_into_patches(const layout::Rect& rect, double pitch, std::vector<Patch>& patches) {
  const Division columns(rect.width(), pitch);
  const Division rows(rect.height(), pitch);
  const auto width = static_cast<float>(columns.length);
  const auto height = static_cast<float>(rows.length);
  for (int row = 0; row < rows.count; ++row) {
    for (int column = 0; column < columns.count; ++column) {
      patches.push_back({width * height, width * (static_cast<float>(column) + 0.5F),
                         height * (static_cast<float>(row) + 0.5F), width * width / 12,
                         height * height / 12, 0});
    }
  }
}

void cut_into_patches(const layout::Geometry& geometry, double pitch, std::vector<Patch>& patches) {
  if (geometry.empty()) return;
  const layout::Rect box = bounds(geometry);
  const Division columns(box.width(), pitch);
  const Division rows(box.height(), pitch);
  const auto corner = [&](int column, int row) {
    return Spot{column * columns.length, row * rows.length};
  };
  std::vector<Moments> cells(static_cast<std::size_t>(columns.count) * rows.count);
  const auto cell = [&](int column, int row) -> Moments& {
    return cells[static_cast<std::size_t>(row) * columns.count + column];
  };
  const auto add = [&](const layout::Contour& contour) {
    Ring ring;
    ring.reserve(contour.size());
    for (const layout::Point point : contour) {
      ring.push_back({static_cast<double>(point.x - box.low.x) / pitch,
                      static_cast<double>(point.y - box.low.y) / pitch});
    }
    for_each_slice(std::move(ring), &Spot::y, rows, [&](int row, Ring strip) {
      for_each_slice(std::move(strip), &Spot::x, columns, [&](int column, const Ring& piece) {
        cell(column, row).add(piece, corner(column, row));
      });
    });
  };
  for (const layout::Polygon& polygon : geometry) {
    add(polygon.outline);
    for (const layout::Contour& hole : polygon.holes) add(hole);
  }
  for (int row = 0; row < rows.count; ++row) {
    for (int column = 0; column < columns.count; ++column) {
      const Moments& moments = cell(column, row);
      if (moments.area < kLeastPatchArea) continue;
      patches.push_back(moments.to_patch(corner(column, row), corner(1, 1)));
    }
  }
}

}  // namespace eblow::osp::shots
