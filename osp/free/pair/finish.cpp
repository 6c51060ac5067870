#include "osp/free/pair/finish.hpp"

#include <algorithm>
#include <utility>

#include "osp/free/pair/pair_annealer.hpp"
#include "osp/placement/hole_filler.hpp"
#include "osp/placement/sliding.hpp"

namespace eblow::osp::free {
namespace {

// Each move packs all blocks, so with more the pair is too slow to improve on shelves.
constexpr std::size_t kMostPairItems = 50;
// More offer more choice, and slow each move.
constexpr std::size_t kSpareBlocks = 24;
// Trades the plan against the time of a run.
constexpr double kBlocksPackedPerBlock = 5e5;
constexpr double kBlocksPackedPerSecond = 4e7;  // roughly; it only divides a time limit
// Hotter leaves the start plan sooner; colder ends nearer to the best around it.
constexpr double kPairHot = 0.3;
constexpr double kPairCold = 0.02;

}  // namespace

Arrangement slide_and_fill(const Problem& problem, Arrangement arrangement,
                           const AreaPrices& prices, const Deadline& deadline) {
  for (const Axis axis : kAxes) {
    if (deadline.has_passed()) break;
    arrangement = with_holes_filled(problem, slid(problem, std::move(arrangement), axis, deadline),
                                    prices.by_profit, deadline);
  }
  return arrangement;
}

void refine_as_pair(Search& search, const AreaPrices& prices, double scale) {
  if (prices.fitting > kMostPairItems || search.should_stop()) return;
  search.enter_phase("pair");
  const Problem& problem = search.problem();
  std::vector<Item> items;
  std::vector<Point> corners;
  for (const Placed& placed : search.best().value_or(Arrangement{})) {
    items.push_back(placed.item);
    corners.push_back({placed.x, placed.y});
  }
  const std::size_t wanted = prices.fitting + prices.fitting / 2 + kSpareBlocks;
  for (std::size_t rank = 0; rank < std::min(wanted, problem.size()); ++rank) {
    const Item item = prices.ranking[rank];
    if (std::ranges::find(items, item) == items.end()) items.push_back(item);
  }
  const Blocks blocks = single_blocks(problem, items, prices.profits);
  const double work = kBlocksPackedPerBlock * static_cast<double>(blocks.size());
  const double time_share = search.deadline().share_for(scale * work / kBlocksPackedPerSecond);
  anneal_pair(
      search, blocks,
      corners.empty() ? pair_of_rows(blocks, problem.stencil(), search.deadline())
                      : pair_of_corners(blocks, corners),
      {.hot = kPairHot, .cold = kPairCold, .blocks_packed = work, .time_share = time_share});
}

}  // namespace eblow::osp::free
