#include "osp/fracture/rect_cutter.hpp"

namespace eblow::osp::layout {

RectCutter::Plan RectCutter::plan_for(Point size) {
  Plan best{divide_up(size.x, max_shot_) * divide_up(size.y, max_shot_)};
  if (best.shots <= 1 || rect_characters_.empty()) return best;
  if (const auto known = plans_.find(size); known != plans_.end()) return known->second;
  for (int rect_character = 0; rect_character < std::ssize(rect_characters_); ++rect_character) {
    const Point one = rect_characters_[rect_character];
    if (one.x > size.x || one.y > size.y) continue;
    const Point filled = filled_by(rect_character, size);
    std::int64_t total = filled.x / one.x * (filled.y / one.y);
    if (total < best.shots) total += plan_for({size.x - filled.x, filled.y}).shots;
    if (total < best.shots) total += plan_for({size.x, size.y - filled.y}).shots;
    if (total < best.shots) best = {total, rect_character};
  }
  return plans_[size] = best;
}

}  // namespace eblow::osp::layout
