#include "osp/rows/paper/post_steps.hpp"

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/assignment.hpp"

namespace eblow::osp::rows {
namespace {

// Swaps are sought among so many of the best items left off, and of the worst placed.
constexpr std::size_t kMostSwapped = 1024;
constexpr int kMostSwapPasses = 50;
constexpr std::size_t kRowsPerMatching = 64;
constexpr std::size_t kItemsPerMatchedRow = 4;

Shots shots_after_swap(const StencilRows& rows, Item leaving, Item coming) {
  const std::span<const Shots> lost = rows.problem().savings(leaving);
  const std::span<const Shots> won = rows.problem().savings(coming);
  Shots slowest;
  for (std::size_t region = 0; region < lost.size(); ++region) {
    slowest = std::max(slowest, rows.region_shots()[region] + lost[region] - won[region]);
  }
  return slowest;
}

bool swap_in(StencilRows& rows, Item coming, std::span<const Item> placed) {
  Shots least = rows.shots();
  std::optional<Item> leaving;
  int joint = 0;
  for (const Item item : placed) {
    const Seat seat = rows.seat(item);
    const Shots shots = shots_after_swap(rows, item, coming);
    if (!seat.is_taken() || shots >= least) continue;
    const Insertion at = rows[seat.row].best_insertion(rows.problem().box(coming), seat.stretch());
    if (!rows.fits(at.length)) continue;
    least = shots;
    leaving = item;
    joint = at.joint;
  }
  if (!leaving) return false;
  const StencilRow row = rows.seat(*leaving).row;
  rows.remove(*leaving);
  rows.insert(row, joint, coming);
  return true;
}

// Returns whether any row took an item.
bool match_once(const Search& search, StencilRows& rows, std::span<const StencilRow> open_rows,
                std::span<const Item> ranking, const IndexedVector<Item, double>& profits) {
  std::vector<Item> items;
  std::vector<std::vector<double>> costs(open_rows.size());
  for (const Item item : ranking) {
    if (rows.holds(item)) continue;
    if (items.size() == kItemsPerMatchedRow * open_rows.size() || search.should_stop()) break;
    const auto fits = [&](StencilRow row) {
      return fitting_insertion(rows, row, item).has_value();
    };
    if (std::ranges::none_of(open_rows, fits)) continue;
    items.push_back(item);
    for (std::size_t i = 0; i < open_rows.size(); ++i) {
      costs[i].push_back(fits(open_rows[i]) ? -1 - profits[item] : 0);
    }
  }
  if (items.empty()) return false;
  for (std::vector<double>& line : costs) line.resize(std::max(items.size(), open_rows.size()));
  const std::vector<int> matched = cheapest_matching(costs);
  for (std::size_t i = 0; i < open_rows.size(); ++i) {
    if (costs[i][matched[i]] == 0) continue;
    const Item item = items[matched[i]];
    rows.insert(open_rows[i], fitting_insertion(rows, open_rows[i], item)->joint, item);
  }
  return true;
}

}  // namespace

void swap_for_better(Search& search, StencilRows& rows) {
  const Problem& problem = rows.problem();
  bool changed = true;
  for (int pass = 0; changed && pass < kMostSwapPasses && !search.should_stop(); ++pass) {
    std::vector<Item> left_off;
    std::vector<Item> placed;
    for (const Item item : rank_items(problem, paper_profits(problem, rows.region_shots()))) {
      if (!problem.is_required(item)) (rows.holds(item) ? placed : left_off).push_back(item);
    }
    left_off.resize(std::min(left_off.size(), kMostSwapped));
    const auto worst = std::span(placed).last(std::min(placed.size(), kMostSwapped));
    changed = false;
    for (const Item item : left_off) {
      if (search.should_stop()) return;
      changed |= swap_in(rows, item, worst);
    }
    search.heartbeat();
  }
}

void insert_by_matching(Search& search, StencilRows& rows) {
  if (search.should_stop()) return;
  const IndexedVector<Item, double> profits = paper_profits(rows.problem(), rows.region_shots());
  const std::vector<Item> ranking = rank_items(rows.problem(), profits);
  for (const std::vector<StencilRow>& block : rows.blocks(kRowsPerMatching)) {
    while (!search.should_stop() && match_once(search, rows, block, ranking, profits)) {
      search.heartbeat();
    }
  }
}

}  // namespace eblow::osp::rows
