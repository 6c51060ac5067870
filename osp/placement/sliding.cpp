#include "osp/placement/sliding.hpp"

#include <algorithm>
#include <iterator>
#include <map>

namespace eblow::osp {
namespace {

// Trades the cost of the clock against a late stop.
constexpr std::size_t kDropsPerClockReading = 50'000;

// A step function: how far the items under each point reach.
class Skyline {
 public:
  Reach highest(Length from, Length to) const {
    Reach reach;
    for (auto step = std::prev(steps_.upper_bound(from)); step != steps_.end() && step->first < to;
         ++step) {
      reach.extend(step->second);
    }
    return reach;
  }

  void raise(Length from, Length to, const Reach& reach) {
    const auto end = split_at(to);
    const auto first = split_at(from);
    for (auto step = first; step != end;) {
      step->second.extend(reach);
      const bool is_level = step != first && std::prev(step)->second == step->second;
      step = is_level ? steps_.erase(step) : std::next(step);
    }
  }

 private:
  std::map<Length, Reach>::iterator split_at(Length point) {
    const auto next = steps_.upper_bound(point);
    return steps_.emplace_hint(next, point, std::prev(next)->second);
  }

  std::map<Length, Reach> steps_{{Length{}, Reach{}}};
};

}  // namespace

Arrangement dropped(const Problem& problem, const Arrangement& arrangement, Axis axis,
                    const Deadline& deadline) {
  Skyline under_patterns;
  Skyline under_boxes;
  Arrangement result;
  result.reserve(arrangement.size());
  std::size_t step = 0;
  for (Placed placed : arrangement) {
    if (++step % kDropsPerClockReading == 0 && deadline.has_passed()) break;
    const Extent falling = extent(problem.box(placed.item), axis);
    const Extent broad = extent(problem.box(placed.item), across(axis));
    const Length from = position(placed, across(axis));
    const Length to = from + broad.size;

    // It cannot pass a pattern with its box, nor a box with its pattern.
    Reach floor = under_patterns.highest(from, to);
    floor.extend(under_boxes.highest(from + broad.before, to - broad.after));
    position(placed, axis) = floor.first_place(falling);
    const Reach reach = Reach::of(falling, position(placed, axis));
    if (reach.box > side(problem.stencil(), axis)) continue;
    under_patterns.raise(from + broad.before, to - broad.after, reach);
    under_boxes.raise(from, to, reach);
    result.push_back(placed);
  }
  return result;
}

Arrangement slid(const Problem& problem, Arrangement arrangement, Axis axis,
                 const Deadline& deadline) {
  std::ranges::stable_sort(arrangement, {},
                           [&](const Placed& placed) { return position(placed, axis); });
  Arrangement result = dropped(problem, arrangement, axis, deadline);
  return result.size() == arrangement.size() ? std::move(result) : std::move(arrangement);
}

}  // namespace eblow::osp
