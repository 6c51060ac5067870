#include "osp/fracture/rect_cutter.hpp"

namespace eblow::osp::layout {

RectCutter::Plan RectCutter::plan_for_large(Point size) {
  const Point count{divide_up(size.x, max_shot_), divide_up(size.y, max_shot_)};
  const bool is_thin = size.x < count.x * min_shot_ || size.y < count.y * min_shot_;
  Plan best{count.x * count.y, count.x * count.y * (is_thin ? 1 + kSliverCost : 1), size};
  if (rect_characters_.empty()) return best;
  if (const auto known = plans_.find(size); known != plans_.end()) return known->second;

  for (int character = 0; character < std::ssize(rect_characters_); ++character) {
    const Point one = rect_characters_[character];
    if (one.x > size.x || one.y > size.y) continue;
    // Where the rest would be a sliver, one character less leaves room for equal shots.
    const auto fitting = [&](Coord length, Coord side) {
      const Coord rest = length % side;
      return length / side - (rest > 0 && rest < min_shot_ ? 1 : 0);
    };
    const Point copies{fitting(size.x, one.x), fitting(size.y, one.y)};
    Plan plan{
        copies.x * copies.y, copies.x * copies.y, {copies.x * one.x, copies.y * one.y}, character};
    if (plan.shots == 0) continue;
    for (const Point rest :
         {Point{size.x - plan.filled.x, plan.filled.y}, Point{size.x, size.y - plan.filled.y}}) {
      if (plan.cost >= best.cost) break;
      const Plan more = plan_for(rest);
      plan.shots += more.shots;
      plan.cost += more.cost;
    }
    if (plan.cost < best.cost) best = plan;
  }
  return plans_[size] = best;
}

}  // namespace eblow::osp::layout
