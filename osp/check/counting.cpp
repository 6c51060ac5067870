#include "osp/check/counting.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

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

template <typename Visit>
void for_each_position(const Plot& plot, int axis, const Visit& visit) {
  for (const CountedRect& box : plot.boxes) {
    visit(box.area.low[axis]);
    visit(box.area.high[axis]);
  }
  for (const Ring& ring : plot.rings) {
    for (const Spot& corner : ring.corners) visit(corner[axis]);
  }
}

// The distinct positions of a plot's corners along one axis, and the number of each. Sorting and
// searching them took a third of the check, so whole positions in a short window go by a table.
class Ranks {
 public:
  void take(const Plot& plot, int axis) {
    origin_ = plot.window.low[axis];
    const double length = plot.window.high[axis] - origin_;
    has_table_ = length < kLongestTable;
    if (has_table_) {
      is_taken_.assign(static_cast<std::size_t>(length) / kBits + 1, 0);
      for_each_position(plot, axis, [&](double position) {
        const auto step = static_cast<std::uint32_t>(std::clamp(position - origin_, 0.0, length));
        has_table_ &= origin_ + step == position;
        is_taken_[step / kBits] |= std::uint64_t{1} << step % kBits;
      });
    }
    if (!has_table_) {
      all_ = positions(plot, axis);
      return;
    }
    all_.clear();
    for (std::uint32_t word = 0; word < is_taken_.size(); ++word) {
      for (std::uint64_t bits = is_taken_[word]; bits != 0; bits &= bits - 1) {
        const std::uint32_t step = word * kBits + std::countr_zero(bits);
        table_[step] = static_cast<std::uint16_t>(all_.size());
        all_.push_back(origin_ + step);
      }
    }
  }

  const std::vector<double>& all() const { return all_; }
  std::size_t of(double position) const {
    if (has_table_) return table_[static_cast<std::uint32_t>(position - origin_)];
    return std::ranges::lower_bound(all_, position) - all_.begin();
  }

 private:
  static constexpr std::uint32_t kBits = 64;
  static constexpr std::uint32_t kLongestTable = 1 << 16;

  double origin_ = 0;
  bool has_table_ = false;
  std::vector<std::uint64_t> is_taken_;
  std::vector<std::uint16_t> table_ = std::vector<std::uint16_t>(kLongestTable);
  std::vector<double> all_;
};

}  // namespace

std::vector<double> positions(const Plot& plot, int axis) {
  std::vector<double> all;
  all.reserve(2 * plot.boxes.size() + 8 * plot.rings.size());
  for_each_position(plot, axis, [&](double position) {
    if (all.empty() || all.back() != position) all.push_back(position);
  });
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

Ring Ring::cut_off(int axis, double line, double side) const {
  Ring part{.is_exposed = is_exposed};
  part.corners.reserve(corners.size() + 2);
  Spot from = corners.back();
  for (const Spot& to : corners) {
    const double from_depth = (from[axis] - line) * side;
    const double to_depth = (to[axis] - line) * side;
    if (from_depth * to_depth < 0) {
      Spot crossing;
      crossing[axis] = line;
      crossing[1 - axis] =
          from[1 - axis] + (to[1 - axis] - from[1 - axis]) * from_depth / (from_depth - to_depth);
      part.add(crossing);
    }
    if (to_depth >= 0) part.add(to);
    from = to;
  }
  return part;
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
  thread_local std::array<Ranks, 2> ranks;  // they keep their memory from call to call
  Ranks& across = ranks[0];
  Ranks& up = ranks[1];
  across.take(plot, 0);
  if (across.all().size() > 64) return false;
  up.take(plot, 1);
  const std::vector<double>& xs = across.all();
  const std::vector<double>& ys = up.all();
  const auto cells = [&](double from, double to) {
    return (std::uint64_t{1} << across.of(to)) - (std::uint64_t{1} << across.of(from));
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
    for (auto row = up.of(area.low[1]); ys[row] < area.high[1]; ++row)
      rows[row].mark(bits, is_exposed);
  }
  std::vector<std::uint8_t> has_corner(ys.size());
  for (const Ring& ring : plot.rings) {
    for (const Spot& corner : ring.corners) has_corner[up.of(corner[1])] = 1;
    has_corner[up.of(ring.bounds.high[1])] = 0;
    std::uint64_t bits = 0;
    for (auto row = up.of(ring.bounds.low[1]); ys[row] < ring.bounds.high[1]; ++row) {
      if (std::exchange(has_corner[row], 0) != 0) {
        bits = 0;
        for_each_stretch(ring, ys[row + 1],
                         [&](double from, double to) { bits |= cells(from, to); });
      }
      rows[row].mark(bits, ring.is_exposed);
    }
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto& [drawn, exposed, twice] = rows[row];
    if ((twice | (drawn ^ exposed)) == 0) continue;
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
