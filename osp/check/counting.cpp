#include "osp/check/counting.hpp"

#include <bit>
#include <cmath>
#include <cstdint>

namespace eblow::osp::layout::check {
namespace {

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

}  // namespace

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

void add_flaw(Rule rule, const Area& area, Coverage& coverage) {
  const auto& [low, high] = area;
  coverage.flaws.push_back(
      {rule,
       {{std::llround(std::floor(low[0])), std::llround(std::floor(low[1]))},
        {std::llround(std::ceil(high[0])), std::llround(std::ceil(high[1]))}}});
}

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
bool count_on_grid(const Plot& plot, Coverage& coverage) {
  const std::vector<double> xs = positions(plot, 0);
  if (xs.size() > 64) return false;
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
    for (auto [rule, bits] : {std::pair(Rule::exposed_twice, twice),
                              {Rule::unexposed, drawn & ~exposed},
                              {Rule::not_drawn, exposed & ~drawn}}) {
      for (; bits != 0; bits &= bits - 1) {
        const int column = std::countr_zero(bits);
        add_flaw(rule, {{xs[column], ys[row]}, {xs[column + 1], ys[row + 1]}}, coverage);
      }
    }
  }
  return true;
}

}  // namespace eblow::osp::layout::check
