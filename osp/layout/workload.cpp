#include "osp/layout/workload.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/random.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp::layout {
namespace {

// Allowed on top of the limit, so that a cell is not refused merely for having many edges.
constexpr double kUsualCrossingsPerEdge = 10;
constexpr double kSlantedCrossingCost = 20;  // in Manhattan crossings
constexpr double kNearMissCost = 0.004;      // in slanted crossings
constexpr double kHitsAtLimit = 30;          // sets the sample's size

struct Edge {
  Point from;
  Point to;

  bool is_slanted() const { return from.x != to.x && from.y != to.y; }
  bool is_near(const Edge& other) const {
    const auto overlap = [&](Coord Point::*axis) {
      return std::min(from.*axis, to.*axis) < std::max(other.from.*axis, other.to.*axis) &&
             std::min(other.from.*axis, other.to.*axis) < std::max(from.*axis, to.*axis);
    };
    return overlap(&Point::x) && overlap(&Point::y);
  }
  bool separates(const Edge& other) const {
    return turn(from, to, other.from) * turn(from, to, other.to) < 0;
  }
};

}  // namespace

void Quota::refuse(const Cell& cell) const {
  throw InputError({file_},
                   fmt::format("at cell {}, the layout needs more than the limit of {} {}",
                               quote(cell.name), limit_, what_),
                   mend_);
}

void check_crossings(const Library& library, const Cell& cell, const Shapes& shapes) {
  std::vector<Edge> edges;
  const auto add = [&](Point from, Point to) { edges.push_back({from, to}); };
  for (const Rect& rect : shapes.rects) for_each_edge(rect.corners(), add);
  for (const Contour& contour : shapes.contours) for_each_edge(contour, add);
  const bool is_slanted =
      std::any_of(edges.begin(), edges.end(), [](const Edge& edge) { return edge.is_slanted(); });

  const auto count = static_cast<double>(edges.size());
  const double pairs = count * count / 2;
  const double allowed = limits::kEdgeCrossings / (is_slanted ? kSlantedCrossingCost : 1) +
                         kUsualCrossingsPerEdge * count;
  if (pairs <= allowed) return;

  Random random(edges.size());
  const auto samples = static_cast<std::int64_t>(kHitsAtLimit * pairs / allowed);
  double hits = 0;
  for (std::int64_t i = 0; i < samples && hits <= kHitsAtLimit; ++i) {
    const Edge a = random.pick(edges);
    const Edge b = random.pick(edges);
    if (!a.is_near(b)) continue;
    if (a.separates(b) && b.separates(a)) ++hits;
    if (is_slanted) hits += kNearMissCost;  // Boost tests each such pair at length
  }
  if (hits <= kHitsAtLimit) return;
  throw InputError({library.file},
                   fmt::format("the edges of cell {} cross or pass each other more often than the "
                               "limit allows ({:.0f} crossings)",
                               quote(cell.name), allowed),
                   "build its mesh or bus from an array of small cells");
}

}  // namespace eblow::osp::layout
