#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Cuts a rectangle into few shots: variable-shaped ones, and *solids*, which are characters that
// are one plain rectangle. It remembers what it has worked out, so it belongs to one thread.
class RectCutter {
 public:
  static constexpr int kShaped = -1;

  // `solids` are sizes.
  explicit RectCutter(Coord max_shot, std::vector<Point> solids = {})
      : max_shot_(max_shot), solids_(std::move(solids)) {}

  Coord max_shot() const { return max_shot_; }

  std::int64_t shots(Point size) {
    return size.x <= max_shot_ && size.y <= max_shot_ ? 1 : plan_for(size).shots;
  }
  std::int64_t shots(const Rect& rect) { return shots(rect.high - rect.low); }

  // Calls visit(part, solid) for each shot, where `solid` is a position among them or kShaped.
  template <typename Visit>
  void cut(const Rect& rect, const Visit& visit) {
    if (rect.width() == 0 || rect.height() == 0) return;
    const Point size = rect.high - rect.low;
    if (size.x <= max_shot_ && size.y <= max_shot_) return visit(rect, kShaped);
    const int solid = plan_for(size).solid;
    const Rect filled{rect.low, rect.low + (solid == kShaped ? size : filled_by(solid, size))};
    const Point step = solid == kShaped ? Point{max_shot_, max_shot_} : solids_[solid];
    const Point count{divide_up(filled.width(), step.x), divide_up(filled.height(), step.y)};
    // Equal parts, so that no sliver is left at the end.
    const auto corner = [&](Coord column, Coord row) {
      return filled.low + Point{multiply_divide(filled.width(), column, count.x),
                                multiply_divide(filled.height(), row, count.y)};
    };
    for (Coord row = 0; row < count.y; ++row) {
      for (Coord column = 0; column < count.x; ++column) {
        visit(Rect{corner(column, row), corner(column + 1, row + 1)}, solid);
      }
    }
    cut({{filled.high.x, rect.low.y}, {rect.high.x, filled.high.y}}, visit);
    cut({{rect.low.x, filled.high.y}, rect.high}, visit);
  }

 private:
  struct Plan {
    std::int64_t shots = 0;
    int solid = kShaped;  // fills the lower left as far as it can
  };
  struct SizeHash {
    std::size_t operator()(Point size) const { return size.x * 0x9e3779b1ULL + size.y; }
  };

  Point filled_by(int solid, Point size) const {
    return {size.x - size.x % solids_[solid].x, size.y - size.y % solids_[solid].y};
  }
  Plan plan_for(Point size);

  Coord max_shot_;
  std::vector<Point> solids_;
  std::unordered_map<Point, Plan, SizeHash> plans_;
};

}  // namespace eblow::osp::layout
