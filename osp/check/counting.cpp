#include "osp/check/counting.hpp"

#include <bit>
#include <cmath>
#include <cstdint>

namespace eblow::osp::layout::check {
namespace {

constexpr const char* kMissing = "leaves a drawn area unexposed";
constexpr const char* kExtra = "exposes an area that is not drawn";
constexpr const char* kTwice = "exposes an area twice";
constexpr double kNoise = 1e-4;  // of points that were cut out of slanted edges

Fault fault_at(const char* what, double x, double y) {
  return {what, {std::llround(x), std::llround(y)}};
}

// The positions of all corners along one axis.
std::vector<double> positions(const Plot& plot, int axis) {
  std::vector<double> all;
  all.reserve(2 * plot.boxes.size() + 8 * plot.rings.size());
  for (const CountedRect& box : plot.boxes)
    all.insert(all.end(), {box.area.low[axis], box.area.high[axis]});
  for (const Ring& ring : plot.rings) {
    for (const Spot& corner : ring.corners) {
      if (all.empty() || all.back() != corner[axis]) all.push_back(corner[axis]);
    }
  }
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

// Calls visit(from, to) for each stretch of the line at height y that the ring winds around.
template <typename Visit>
void for_each_stretch(const Ring& ring, double y, const Visit& visit) {
  thread_local std::vector<std::pair<double, int>> crossings;
  crossings.clear();
  Spot from = ring.corners.back();
  for (const Spot& to : ring.corners) {
    if ((from[1] < y) != (to[1] < y)) {
      const double x = from[0] == to[0]
                           ? to[0]
                           : from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]);
      crossings.emplace_back(x, to[1] > from[1] ? 1 : -1);
    }
    from = to;
  }
  std::sort(crossings.begin(), crossings.end());
  int winding = 0;
  for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
    winding += crossings[i].second;
    if (winding != 0) visit(crossings[i].first, crossings[i + 1].first);
  }
}

// The stretch of the line at height y within kTolerance of the edge; low > high if there is none.
std::pair<double, double> stretch_near(const Slant& slant, double y) {
  double low = Area::kNowhere;
  double high = -Area::kNowhere;
  const auto include = [&](double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  };
  for (const Spot& end : {slant.from, slant.to}) {
    const double square = kTolerance * kTolerance - (y - end[1]) * (y - end[1]);
    if (square < 0) continue;
    include(end[0] - std::sqrt(square));
    include(end[0] + std::sqrt(square));
  }
  const Spot way{slant.to[0] - slant.from[0], slant.to[1] - slant.from[1]};
  for (const double side : {-kTolerance, kTolerance}) {
    const double scale = side / std::sqrt(way[0] * way[0] + way[1] * way[1]);
    const double share = (y - slant.from[1] - way[0] * scale) / way[1];
    if (share >= 0 && share <= 1) include(slant.from[0] - way[1] * scale + share * way[0]);
  }
  return {low, high};
}

// How a count changes along a scan line.
struct Step {
  double x;
  int drawn;
  int exposed;
  int excused;
};

Verdict scan(const Plot& plot, double y, std::vector<Step>& steps) {
  steps.clear();
  const auto add = [&](double from, double to, bool is_exposed) {
    const int exposed = is_exposed ? 1 : 0;
    steps.insert(steps.end(), {{from, 1 - exposed, exposed, 0}, {to, exposed - 1, -exposed, 0}});
  };
  for (const auto& [area, is_exposed] : plot.boxes) {
    if (area.low[1] < y && y <= area.high[1]) add(area.low[0], area.high[0], is_exposed);
  }
  for (const Ring& ring : plot.rings) {
    if (ring.bounds.low[1] >= y || y > ring.bounds.high[1]) continue;
    for_each_stretch(ring, y, [&](double from, double to) { add(from, to, ring.is_exposed); });
  }
  for (const Slant& slant : plot.slants) {
    const auto [bottom, top] = std::minmax(slant.from[1], slant.to[1]);
    if (y < bottom - kTolerance || y > top + kTolerance) continue;
    const auto [low, high] = stretch_near(slant, y);
    if (low < high) steps.insert(steps.end(), {{low, 0, 0, 1}, {high, 0, 0, -1}});
  }
  std::ranges::sort(steps, {}, &Step::x);
  Step sum{};
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    sum = {steps[i].x, sum.drawn + steps[i].drawn, sum.exposed + steps[i].exposed,
           sum.excused + steps[i].excused};
    if (steps[i + 1].x - sum.x <= kNoise || sum.excused > 0) continue;
    if (sum.exposed > 1) return fault_at(kTwice, sum.x, y);
    if (sum.exposed != std::min(sum.drawn, 1)) {
      return fault_at(sum.exposed == 0 ? kMissing : kExtra, sum.x, y);
    }
  }
  return std::nullopt;
}

}  // namespace

void Ring::add(const Spot& corner) {
  corners.push_back(corner);
  for (const int axis : {0, 1}) {
    bounds.low[axis] = std::min(bounds.low[axis], corner[axis]);
    bounds.high[axis] = std::max(bounds.high[axis], corner[axis]);
  }
}

bool Ring::is_manhattan() const {
  Spot from = corners.back();
  for (const Spot& to : corners) {
    if (from[0] != to[0] && from[1] != to[1]) return false;
    from = to;
  }
  return true;
}

// A row of cells is the bits of one word.
std::optional<Verdict> count_on_grid(const Plot& plot) {
  const std::vector<double> xs = positions(plot, 0);
  if (xs.size() > 64) return std::nullopt;
  const std::vector<double> ys = positions(plot, 1);
  const auto rank = [](const std::vector<double>& all, double value) {
    return std::ranges::lower_bound(all, value) - all.begin();
  };
  const auto cells = [&](double from, double to) {
    return (std::uint64_t{1} << rank(xs, to)) - (std::uint64_t{1} << rank(xs, from));
  };
  struct Row {
    std::uint64_t drawn = 0;
    std::uint64_t exposed = 0;
    std::uint64_t twice = 0;

    void mark(std::uint64_t bits, bool is_exposed) {
      if (is_exposed) twice |= exposed & bits;
      (is_exposed ? exposed : drawn) |= bits;
    }
  };
  std::vector<Row> rows(ys.size());
  for (const auto& [area, is_exposed] : plot.boxes) {
    const std::uint64_t bits = cells(area.low[0], area.high[0]);
    for (auto row = rank(ys, area.low[1]); ys[row] < area.high[1]; ++row)
      rows[row].mark(bits, is_exposed);
  }
  for (const Ring& ring : plot.rings) {
    std::uint64_t bits = 0;
    for (auto row = rank(ys, ring.bounds.low[1]); ys[row] < ring.bounds.high[1]; ++row) {
      if (std::ranges::any_of(ring.corners, [&](const Spot& at) { return at[1] == ys[row]; })) {
        bits = 0;
        for_each_stretch(ring, ys[row + 1],
                         [&](double from, double to) { bits |= cells(from, to); });
      }
      rows[row].mark(bits, ring.is_exposed);
    }
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto& [drawn, exposed, twice] = rows[row];
    for (const auto& [what, bits] :
         {std::pair(kTwice, twice), {kMissing, drawn & ~exposed}, {kExtra, exposed & ~drawn}}) {
      if (bits != 0) return Verdict(fault_at(what, xs[std::countr_zero(bits)], ys[row]));
    }
  }
  return Verdict();
}

Verdict count_along_lines(const Plot& plot) {
  constexpr double kInset = 0.25;
  constexpr double kLeastHeightForThree = 4;
  const std::vector<double> ys = positions(plot, 1);
  std::vector<Step> steps;
  for (std::size_t i = 0; i + 1 < ys.size(); ++i) {
    if (ys[i + 1] - ys[i] <= kNoise) continue;
    if (Verdict fault = scan(plot, (ys[i] + ys[i + 1]) / 2, steps)) return fault;
    if (ys[i + 1] - ys[i] < kLeastHeightForThree) continue;
    if (Verdict fault = scan(plot, ys[i] + kInset, steps)) return fault;
    if (Verdict fault = scan(plot, ys[i + 1] - kInset, steps)) return fault;
  }
  return std::nullopt;
}

}  // namespace eblow::osp::layout::check
