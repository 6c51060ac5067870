// Counting along scan lines, where edges are slanted or may move.

#include <cmath>

#include "osp/check/counting.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr double kNoise = 1e-4;  // of points that were cut out of slanted edges

using Stretch = std::pair<double, double>;

// The stretch of the line at height y within `reach` of the edge; low > high if there is none.
Stretch stretch_near(const Slant& slant, double reach, double y) {
  double low = Area::kNowhere;
  double high = -Area::kNowhere;
  const auto include = [&](double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  };
  for (const Spot& end : {slant.from, slant.to}) {
    const double square = reach * reach - (y - end[1]) * (y - end[1]);
    if (square < 0) continue;
    include(end[0] - std::sqrt(square));
    include(end[0] + std::sqrt(square));
  }
  const Spot way{slant.to[0] - slant.from[0], slant.to[1] - slant.from[1]};
  if (way[1] == 0) return {low, high};
  for (const double side : {-reach, reach}) {
    const double scale = side / std::sqrt(way[0] * way[0] + way[1] * way[1]);
    const double share = (y - slant.from[1] - way[0] * scale) / way[1];
    if (share >= 0 && share <= 1) include(slant.from[0] - way[1] * scale + share * way[0]);
  }
  return {low, high};
}

class Scanner {
 public:
  Scanner(const Plot& plot, Coverage& coverage) : plot_(plot), coverage_(coverage) {
    for (const auto& [area, is_exposed] : plot.boxes) {
      add_side(area.low, {area.low[0], area.high[1]}, is_exposed);
      add_side(area.high, {area.high[0], area.low[1]}, is_exposed);
      windings_.push_back(0);
    }
    for (const Ring& ring : plot.rings) {
      Spot from = ring.corners.back();
      for (const Spot& to : ring.corners) add_side(std::exchange(from, to), to, ring.is_exposed);
      windings_.push_back(0);
    }
    std::ranges::sort(sides_, {}, [](const Side& side) { return side.low[1]; });
  }

  void run() {
    constexpr double kInset = 0.25;
    constexpr double kLeastHeightForThree = 4;
    const std::vector<double> ys = positions(plot_, 1);
    auto next = sides_.begin();
    for (std::size_t i = 0; i + 1 < ys.size(); ++i) {
      slab_ = {ys[i], ys[i + 1]};
      std::erase_if(active_, [&](const Side& side) { return side.high[1] <= ys[i]; });
      for (; next != sides_.end() && next->low[1] <= ys[i]; ++next) active_.push_back(*next);
      if (active_.empty() || ys[i + 1] - ys[i] <= kNoise) continue;
      scan((ys[i] + ys[i + 1]) / 2);
      if (ys[i + 1] - ys[i] < kLeastHeightForThree) continue;
      scan(ys[i] + kInset);
      scan(ys[i + 1] - kInset);
    }
  }

 private:
  // An edge that is not horizontal.
  struct Side {
    Spot low;
    Spot high;
    double slope;  // of x over y
    std::uint32_t shape;
    int sense;
    bool is_exposed;
    double x = 0;  // on the present line

    double x_at(double y) const { return low[0] + slope * (y - low[1]); }
  };

  void add_side(const Spot& from, const Spot& to, bool is_exposed) {
    if (from[1] == to[1]) return;
    const bool rises = to[1] > from[1];
    sides_.push_back({rises ? from : to, rises ? to : from, (to[0] - from[0]) / (to[1] - from[1]),
                      static_cast<std::uint32_t>(windings_.size()), rises ? 1 : -1, is_exposed});
  }

  void scan(double y) {
    for (Side& side : active_) side.x = side.x_at(y);
    if (!std::ranges::is_sorted(active_, {}, &Side::x)) std::ranges::sort(active_, {}, &Side::x);
    int drawn = 0;
    int exposed = 0;
    for (std::size_t i = 0; i < active_.size(); ++i) {
      const Side& side = active_[i];
      int& winding = windings_[side.shape];
      (side.is_exposed ? exposed : drawn) +=
          static_cast<int>(winding + side.sense != 0) - static_cast<int>(winding != 0);
      winding += side.sense;
      if (i + 1 == active_.size() || active_[i + 1].x - side.x <= kNoise) continue;
      const Stretch stretch{side.x, active_[i + 1].x};
      if (exposed > 1 && !may_be_twice(stretch, y)) report(Rule::exposed_twice, i);
      if ((exposed > 0) != (drawn > 0) && !may_differ(stretch, y)) {
        report(exposed > 0 ? Rule::not_drawn : Rule::unexposed, i);
      }
    }
  }

  // Those of the slants that may reach the stretch.
  void find_near(const Stretch& stretch, double y) {
    near_.clear();
    for (const Slant& slant : plot_.slants) {
      const auto [bottom, top] = std::minmax(slant.from[1], slant.to[1]);
      if (y < bottom - slant.reach || y > top + slant.reach) continue;
      const auto [left, right] = std::minmax(slant.from[0], slant.to[0]);
      if (stretch.second >= left - slant.reach && stretch.first <= right + slant.reach) {
        near_.push_back(slant);
      }
    }
  }

  // Whether each point of the stretch is within the reach of a near slant, and within `most`.
  bool is_reached(const Stretch& stretch, double y, double most = Area::kNowhere) {
    reached_.clear();
    for (const Slant& slant : near_) {
      reached_.push_back(stretch_near(slant, std::min(slant.reach, most), y));
    }
    std::ranges::sort(reached_);
    double end = stretch.first;
    for (const auto& [low, high] : reached_) {
      if (low <= end + kNoise) end = std::max(end, high);
    }
    return end + kNoise >= stretch.second;
  }

  bool may_differ(const Stretch& stretch, double y) {
    find_near(stretch, y);
    const std::array xs{stretch.first, (stretch.first + stretch.second) / 2, stretch.second};
    std::array nearest{Area::kNowhere, Area::kNowhere, Area::kNowhere};
    bool is_beside_one = false;
    for (const Slant& slant : near_) {
      double farthest = 0;
      for (std::size_t i = 0; i < xs.size(); ++i) {
        const double square = squared_distance({xs[i], y}, slant.from, slant.to);
        nearest[i] = std::min(nearest[i], square);
        farthest = std::max(farthest, square);
      }
      is_beside_one |= farthest <= slant.reach * slant.reach;
    }
    if (!is_beside_one && !is_reached(stretch, y)) return false;
    coverage_.deviation = std::max(coverage_.deviation, std::sqrt(std::ranges::max(nearest)));
    return true;
  }

  // Only rounding excuses that: of a drawn edge, or of a shot's own edge within the leeway.
  bool may_be_twice(const Stretch& stretch, double y) {
    find_near(stretch, y);
    if (!is_reached(stretch, y)) return false;
    for (const Side& side : sides_) {
      if (side.is_exposed && side.slope != 0) near_.push_back({side.low, side.high});
    }
    return is_reached(stretch, y, kRounding);
  }

  // The slab between this active side and the next.
  void report(Rule rule, std::size_t left) {
    const auto [low, high] =
        std::minmax({active_[left].x_at(slab_.first), active_[left].x_at(slab_.second),
                     active_[left + 1].x_at(slab_.first), active_[left + 1].x_at(slab_.second)});
    add_flaw(rule, {{low, slab_.first}, {high, slab_.second}}, coverage_);
  }

  const Plot& plot_;
  Coverage& coverage_;
  std::vector<Side> sides_;  // by their lower ends
  std::vector<Side> active_;
  std::vector<int> windings_;  // of each shape; 0 between scans
  Stretch slab_;
  std::vector<Slant> near_;
  std::vector<Stretch> reached_;
};

}  // namespace

void count_along_lines(const Plot& plot, Coverage& coverage) { Scanner(plot, coverage).run(); }

}  // namespace eblow::osp::layout::check
