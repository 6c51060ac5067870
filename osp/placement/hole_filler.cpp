#include "osp/placement/hole_filler.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "osp/placement/free_space.hpp"

namespace eblow::osp {
namespace {

// Trades the cost of the clock against a late stop.
constexpr std::size_t kStepsPerClockReading = 64;

bool is_time_to_stop(std::size_t step, const Deadline& deadline) {
  return step % kStepsPerClockReading == kStepsPerClockReading - 1 && deadline.has_passed();
}

}  // namespace

Arrangement fill_holes(const Problem& problem, const std::vector<Obstacle>& fixed,
                       std::span<const Item> order, const Deadline& deadline) {
  if (order.empty()) return {};
  Clearance least = Clearance::needed_by(problem.box(order.front()));
  for (const Item item : order) least.lower_to(Clearance::needed_by(problem.box(item)));
  FreeSpace space(problem.stencil(), least);

  // From the bottom up, only one ragged edge is open at any time.
  std::vector<Obstacle> rising = fixed;
  std::ranges::stable_sort(rising, {}, &Obstacle::y);
  std::size_t step = 0;
  for (const Obstacle& obstacle : rising) {
    if (is_time_to_stop(step++, deadline)) return {};
    space.occupy(obstacle.box, {obstacle.x, obstacle.y});
  }

  Arrangement added;
  for (const Item item : order) {
    if (is_time_to_stop(step++, deadline)) break;
    if (const std::optional<Point> place = space.lowest_place(problem.box(item))) {
      space.occupy(problem.box(item), *place);
      added.push_back({item, place->x, place->y});
    }
  }
  return added;
}

Arrangement with_holes_filled(const Problem& problem, Arrangement arrangement,
                              std::span<const Item> order, const Deadline& deadline) {
  std::vector<Obstacle> fixed;
  fixed.reserve(arrangement.size());
  IndexedVector<Item, std::uint8_t> is_placed(problem.size());
  for (const Placed& placed : arrangement) {
    fixed.push_back({problem.box(placed.item), placed.x, placed.y});
    is_placed[placed.item] = 1;
  }
  std::vector<Item> missing(order.begin(), order.end());
  std::erase_if(missing, [&](Item item) { return is_placed[item] != 0; });
  const Arrangement added = fill_holes(problem, fixed, missing, deadline);
  arrangement.insert(arrangement.end(), added.begin(), added.end());
  return arrangement;
}

}  // namespace eblow::osp
