#include "osp/fracture/bars.hpp"

#include <array>

#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// In shots, for a cut beside a thin slab: enough that two jogs are cut across the wire, and not
// joined by a chord along it.
constexpr double kThinCutCost = 2;

// Each concave corner needs a cut along one axis. One that ends in another concave corner, a chord,
// serves both.
class BarCutter {
 public:
  explicit BarCutter(RectCutter& cutter) : cutter_(cutter) {}

  void cut(const Rects& polygon, Rects& bars) {
    flat_.clear();
    add_slabs(polygon, flat_);
    if (flat_.size() == 1) return bars.push_back(flat_[0]);
    flipped_.clear();
    add_flipped_slabs(flat_, flipped_);
    upright_.clear();
    for (const Rect& slab : flipped_) upright_.push_back(flipped(slab));
    mix();
    const std::array choices{&mixed_, &flat_, &upright_};
    Rects& best = **std::ranges::min_element(choices, {}, [&](const Rects* rects) {
      std::int64_t shots = 0;
      for (const Rect& rect : *rects) shots += cutter_.cost(rect);
      return shots;
    });
    std::sort(best.begin(), best.end(), lies_before);
    bars.insert(bars.end(), best.begin(), best.end());
  }

 private:
  // Where one slab lies on another.
  struct Cut {
    std::uint32_t lower;
    std::uint32_t upper;
    std::array<Point, 2> corners;  // the concave ones among its ends
    int corner_count;
    double cost;  // in shots, for each of those
  };

  void add_flipped_slabs(const Rects& rects, Rects& slabs) {
    scratch_.clear();
    for (const Rect& rect : rects) scratch_.push_back(flipped(rect));
    add_slabs(scratch_, slabs);
  }

  // The slabs come ordered by their tops, and then from left to right.
  template <typename Visit>
  void for_each_cut(const Rects& slabs, const Visit& visit) {
    const auto top_right = [](const Rect& slab) { return flipped(slab.high); };
    for (std::uint32_t upper = 0; upper < slabs.size(); ++upper) {
      const Rect& above = slabs[upper];
      auto below = std::ranges::upper_bound(slabs, flipped(above.low), {}, top_right);
      for (; below != slabs.end() && below->high.y == above.low.y && below->low.x < above.high.x;
           ++below) {
        const Rect line = common_part(*below, above);
        Cut cut{static_cast<std::uint32_t>(below - slabs.begin()), upper, {}, 0, 0};
        if (below->low.x != above.low.x) cut.corners[cut.corner_count++] = line.low;
        if (below->high.x != above.high.x) cut.corners[cut.corner_count++] = line.high;
        const bool is_thin = std::min(below->height(), above.height()) < cutter_.min_shot();
        cut.cost = (1 + (is_thin ? kThinCutCost : 0) +
                    static_cast<double>(line.width()) / static_cast<double>(cutter_.max_shot())) /
                   cut.corner_count;
        visit(cut);
      }
    }
  }

  // Makes the horizontal cuts that cost less than the vertical ones at the same corners, and then
  // slices what they leave vertically.
  void mix() {
    upright_costs_.clear();
    for_each_cut(flipped_, [&](const Cut& cut) {
      for (int i = 0; i < cut.corner_count; ++i) {
        upright_costs_.emplace_back(flipped(cut.corners[i]), cut.cost);
      }
    });
    std::sort(upright_costs_.begin(), upright_costs_.end());
    DisjointSets parts(flat_.size());
    for_each_cut(flat_, [&](const Cut& cut) {
      double saving = 0;
      for (int i = 0; i < cut.corner_count; ++i) {
        const auto other = std::ranges::lower_bound(upright_costs_, std::pair(cut.corners[i], 0.0));
        if (other != upright_costs_.end()) saving += other->second - cut.cost;
      }
      if (saving < 0) parts.join(cut.lower, cut.upper);
    });
    mixed_.clear();
    parts.for_each_set(flat_, [&](const Rects& part) {
      if (part.size() == 1) return mixed_.push_back(part[0]);
      const std::size_t first = mixed_.size();
      add_flipped_slabs(part, mixed_);
      for (std::size_t i = first; i < mixed_.size(); ++i) mixed_[i] = flipped(mixed_[i]);
    });
  }

  RectCutter& cutter_;
  Rects flat_;
  Rects flipped_;  // the upright slabs, with x and y exchanged
  Rects upright_;
  Rects mixed_;
  Rects scratch_;
  std::vector<std::pair<Point, double>> upright_costs_;
};

// Moves the horizontal rails of a polygon to `rails`, and returns whether it has any.
bool take_flat_rails(Rects& polygon, Coord reach, Rects& rails) {
  constexpr Coord kRailLength = 8;  // in reaches; or half that, if the polygon is no longer
  const Coord length = std::min(kRailLength * reach, bounds_of(polygon).width());
  if (2 * length < kRailLength * reach) return false;
  Rects slabs;
  add_slabs(polygon, slabs);
  const auto rest = std::stable_partition(slabs.begin(), slabs.end(), [&](const Rect& slab) {
    return slab.width() >= length && slab.height() < reach;
  });
  Coord total = 0;
  for (auto rail = slabs.begin(); rail != rest; ++rail) total += rail->width();
  if (total == 0 || (slabs.end() - rest) * reach < total) return false;
  rails.insert(rails.end(), slabs.begin(), rest);
  polygon.assign(rest, slabs.end());
  return true;
}

void flip_all(Rects& rects) {
  for (Rect& rect : rects) rect = flipped(rect);
}

}  // namespace

Rects set_rails_apart(const Rects& bars, Coord reach, RectCutter& cutter) {
  Rects result;
  result.reserve(bars.size());
  cluster(bars, share_an_edge).for_each_set(bars, [&](Rects& polygon) {
    bool has_rails = polygon.size() > 1 && take_flat_rails(polygon, reach, result);
    if (polygon.size() > 1 && !has_rails) {
      Rects upright;
      flip_all(polygon);
      has_rails = take_flat_rails(polygon, reach, upright);
      flip_all(polygon);
      for (const Rect& rail : upright) result.push_back(flipped(rail));
    }
    if (has_rails) polygon = cut_into_bars(polygon, cutter);
    result.insert(result.end(), polygon.begin(), polygon.end());
  });
  return result;
}

Rects cut_into_bars(const Rects& disjoint, RectCutter& cutter) {
  BarCutter bar_cutter(cutter);
  Rects bars;
  bars.reserve(disjoint.size());
  cluster(disjoint, share_an_edge).for_each_set(disjoint, [&](const Rects& polygon) {
    if (polygon.size() == 1) return bars.push_back(polygon[0]);
    bar_cutter.cut(polygon, bars);
  });
  return bars;
}

}  // namespace eblow::osp::layout
