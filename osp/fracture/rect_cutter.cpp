#include "osp/fracture/rect_cutter.hpp"

namespace eblow::osp::layout {

RectCutter::Plan RectCutter::plan_for(Point size) {
  Plan best{divide_up(size.x, max_shot_) * divide_up(size.y, max_shot_)};
  if (best.shots <= 1 || solids_.empty()) return best;
  if (const auto known = plans_.find(size); known != plans_.end()) return known->second;
  for (int solid = 0; solid < std::ssize(solids_); ++solid) {
    const Point one = solids_[solid];
    if (one.x > size.x || one.y > size.y) continue;
    const Point filled = filled_by(solid, size);
    std::int64_t total = filled.x / one.x * (filled.y / one.y);
    if (total < best.shots) total += plan_for({size.x - filled.x, filled.y}).shots;
    if (total < best.shots) total += plan_for({size.x, size.y - filled.y}).shots;
    if (total < best.shots) best = {total, solid};
  }
  return plans_[size] = best;
}

}  // namespace eblow::osp::layout
