#include "osp/rows/core/row_frame.hpp"

#include <algorithm>
#include <numeric>

namespace eblow::osp::rows {
namespace {

// A row is at least as long as its cores and half of its two end blanks.
int most_items_in(Length capacity, const Problem& problem) {
  std::vector<Length> doubled_cores;
  Length least_left = capacity;
  Length least_right = capacity;
  for (const Item item : problem.items()) {
    const Box& box = problem.box(item);
    doubled_cores.push_back(box.width * 2 - box.left - box.right);
    least_left = std::min(least_left, box.left);
    least_right = std::min(least_right, box.right);
  }
  std::ranges::sort(doubled_cores);
  Length room = capacity * 2 - least_left - least_right;
  int count = 0;
  for (const Length core : doubled_cores) {
    room -= core;
    if (room < Length{}) break;
    ++count;
  }
  return count;
}

}  // namespace

RowFrame::RowFrame(const Problem& problem) : pitch(1), grain(1) {
  if (problem.size() == 0) return;
  const Box& any = problem.box(Item{0});
  const Length overlap = std::min(any.bottom, any.top);
  pitch = any.height - overlap;
  row_count = static_cast<int>(std::clamp<std::int64_t>(
      (problem.stencil().height - overlap) / pitch, 0, static_cast<std::int64_t>(problem.size())));

  std::int64_t divisor = 0;
  for (const Item item : problem.items()) {
    const Box& box = problem.box(item);
    for (const Length length : {box.width, box.left, box.right}) {
      divisor = std::gcd(divisor, length.count());
    }
  }
  grain = Length(divisor);
  capacity = problem.stencil().width - problem.stencil().width % grain;
  most_per_row = most_items_in(capacity, problem);
}

}  // namespace eblow::osp::rows
