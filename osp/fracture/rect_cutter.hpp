#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "lp/support/hash.hpp"
#include "osp/geometry/geometry.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// The shots that it is worth firing to avoid one sliver. Mending a jog takes up to three, but most
// slivers are forced, and only a character of their own avoids them. On the public chips, 16 leaves
// a third more slivers for 1% fewer shots.
inline constexpr int kSliverCost = 24;

// Cuts a rectangle into few shots: variable-shaped ones, and *rectangle characters*, whose whole
// pattern is one rectangle. It remembers what it has worked out, so it belongs to one thread.
class RectCutter {
 public:
  static constexpr int kShaped = -1;

  // With the usual slivers. Bars that are cut for matching then do not depend on that rule.
  explicit RectCutter(Coord max_shot)
      : max_shot_(max_shot), min_shot_(max_shot / kSliversInAShot) {}
  // `rect_characters` are sizes.
  explicit RectCutter(const GridWriter& writer, std::vector<Point> rect_characters = {})
      : max_shot_(writer.max_shot),
        min_shot_(writer.min_shot),
        rect_characters_(std::move(rect_characters)) {}

  Coord max_shot() const { return max_shot_; }
  Coord min_shot() const { return min_shot_; }

  std::int64_t shots(Point size) { return plan_for(size).shots; }
  std::int64_t shots(const Rect& rect) { return shots(rect.high - rect.low); }
  // The shots, and kSliverCost more for each sliver among them.
  std::int64_t cost(Point size) { return plan_for(size).cost; }
  std::int64_t cost(const Rect& rect) { return cost(rect.high - rect.low); }
  bool leaves_slivers(const Rect& rect) {
    const Plan plan = plan_for(rect.high - rect.low);
    return plan.cost > plan.shots;
  }

  // Calls visit(part, character) for each shot, with a position among the rectangle characters, or
  // kShaped.
  template <typename Visit>
  void cut(const Rect& rect, const Visit& visit) {
    if (rect.width() == 0 || rect.height() == 0) return;
    const Point size = rect.high - rect.low;
    if (is_one_shot(size)) return visit(rect, kShaped);
    const Plan plan = plan_for(size);
    const Rect filled{rect.low, rect.low + plan.filled};
    const Point step =
        plan.character == kShaped ? Point{max_shot_, max_shot_} : rect_characters_[plan.character];
    const Point count{divide_up(filled.width(), step.x), divide_up(filled.height(), step.y)};
    // Equal parts, so that no sliver is left at the end.
    const auto corner = [&](Coord column, Coord row) {
      return filled.low + Point{multiply_divide(filled.width(), column, count.x),
                                multiply_divide(filled.height(), row, count.y)};
    };
    for (Coord row = 0; row < count.y; ++row) {
      for (Coord column = 0; column < count.x; ++column) {
        visit(Rect{corner(column, row), corner(column + 1, row + 1)}, plan.character);
      }
    }
    cut({{filled.high.x, rect.low.y}, {rect.high.x, filled.high.y}}, visit);
    cut({{rect.low.x, filled.high.y}, rect.high}, visit);
  }

 private:
  // One kind of shot fills the lower left. What lies to the right and above is planned by itself.
  struct Plan {
    std::int64_t shots = 0;
    std::int64_t cost = 0;
    Point filled{};
    int character = kShaped;
  };
  struct SizeHash {
    std::size_t operator()(Point size) const { return extend_hash(0, size.x, size.y); }
  };

  bool is_one_shot(Point size) const { return size.x <= max_shot_ && size.y <= max_shot_; }
  Plan plan_for(Point size) {
    if (size.x == 0 || size.y == 0) return {};
    if (!is_one_shot(size)) return plan_for_large(size);
    return {1, std::min(size.x, size.y) < min_shot_ ? 1 + kSliverCost : 1, size};
  }
  Plan plan_for_large(Point size);

  Coord max_shot_;
  Coord min_shot_;
  std::vector<Point> rect_characters_;
  std::unordered_map<Point, Plan, SizeHash> plans_;
};

}  // namespace eblow::osp::layout
