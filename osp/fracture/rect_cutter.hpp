#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "lp/support/hash.hpp"
#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// Cuts a rectangle into few shots: variable-shaped ones, and *rectangle characters*, which are
// characters that are one plain rectangle. It remembers what it has worked out, so it belongs to
// one thread.
class RectCutter {
 public:
  static constexpr int kShaped = -1;

  // `rect_characters` are sizes.
  explicit RectCutter(Coord max_shot, std::vector<Point> rect_characters = {})
      : max_shot_(max_shot), rect_characters_(std::move(rect_characters)) {}

  Coord max_shot() const { return max_shot_; }

  std::int64_t shots(Point size) {
    return size.x <= max_shot_ && size.y <= max_shot_ ? 1 : plan_for(size).shots;
  }
  std::int64_t shots(const Rect& rect) { return shots(rect.high - rect.low); }

  // Calls visit(part, rectangle character) for each shot, where `rect_character` is a position
  // among them or kShaped.
  template <typename Visit>
  void cut(const Rect& rect, const Visit& visit) {
    if (rect.width() == 0 || rect.height() == 0) return;
    const Point size = rect.high - rect.low;
    if (size.x <= max_shot_ && size.y <= max_shot_) return visit(rect, kShaped);
    const int rect_character = plan_for(size).rect_character;
    const Rect filled{
        rect.low, rect.low + (rect_character == kShaped ? size : filled_by(rect_character, size))};
    const Point step =
        rect_character == kShaped ? Point{max_shot_, max_shot_} : rect_characters_[rect_character];
    const Point count{divide_up(filled.width(), step.x), divide_up(filled.height(), step.y)};
    // Equal parts, so that no sliver is left at the end.
    const auto corner = [&](Coord column, Coord row) {
      return filled.low + Point{multiply_divide(filled.width(), column, count.x),
                                multiply_divide(filled.height(), row, count.y)};
    };
    for (Coord row = 0; row < count.y; ++row) {
      for (Coord column = 0; column < count.x; ++column) {
        visit(Rect{corner(column, row), corner(column + 1, row + 1)}, rect_character);
      }
    }
    cut({{filled.high.x, rect.low.y}, {rect.high.x, filled.high.y}}, visit);
    cut({{rect.low.x, filled.high.y}, rect.high}, visit);
  }

 private:
  struct Plan {
    std::int64_t shots = 0;
    int rect_character = kShaped;  // fills the lower left as far as it can
  };
  struct SizeHash {
    std::size_t operator()(Point size) const { return extend_hash(0, size.x, size.y); }
  };

  Point filled_by(int rect_character, Point size) const {
    return {size.x - size.x % rect_characters_[rect_character].x,
            size.y - size.y % rect_characters_[rect_character].y};
  }
  Plan plan_for(Point size);

  Coord max_shot_;
  std::vector<Point> rect_characters_;
  std::unordered_map<Point, Plan, SizeHash> plans_;
};

}  // namespace eblow::osp::layout
