#include "osp/free/paper/greedy.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <span>

#include "osp/placement/axes.hpp"
#include "osp/placement/hole_filler.hpp"

namespace eblow::osp::free {
namespace {

using Bulk = double (*)(const Box&);

// Bulky boxes are the hardest to place late, and boxes with like blanks share most.
constexpr std::array<Bulk, 4> kBulks{
    [](const Box& box) { return extent(box, Axis::y).core(); },
    [](const Box& box) { return extent(box, Axis::x).core(); },
    [](const Box& box) { return core_area(box); },
    [](const Box& box) { return box.width.to_double() * box.height.to_double(); }};

}  // namespace

void offer_greedy(Search& search, const IndexedVector<Item, double>& scores) {
  const Problem& problem = search.problem();
  std::vector<Item> order = rank_items(problem, scores);
  const std::span<Item> required(order.begin(), std::ranges::partition_point(order, [&](Item item) {
                                   return problem.is_required(item);
                                 }));

  Arrangement arrangement = fill_holes(problem, {}, order, search.deadline());
  for (const Bulk bulk : kBulks) {
    if (problem.places_all_required(arrangement) || search.should_stop()) break;
    std::ranges::stable_sort(required, std::greater{},
                             [&](Item item) { return bulk(problem.box(item)); });
    arrangement = fill_holes(problem, {}, order, search.deadline());
  }
  search.offer(arrangement);
}

}  // namespace eblow::osp::free
