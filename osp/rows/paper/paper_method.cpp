#include "osp/rows/paper/paper_method.hpp"

#include <tbb/parallel_for.h>

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/paper_order.hpp"
#include "osp/rows/paper/simplified_lp.hpp"

namespace eblow::osp::rows {
namespace {

using ItemsByRow = IndexedVector<StencilRow, std::vector<Item>>;

// Lines 5 to 13: the assignments within th_inv of the largest that fits, then of the largest that
// is left, and so on; among those, the best profit per length first.
void sort_by_clarity(std::vector<Assignment>& assignments, const Problem& problem,
                     const IndexedVector<Item, double>& profits, double threshold) {
  std::ranges::stable_sort(assignments, std::greater{}, &Assignment::value);
  for (auto tier = assignments.begin(); tier != assignments.end();) {
    const double least = tier->value * threshold;
    const auto tier_end = std::find_if(tier + 1, assignments.end(),
                                       [&](const Assignment& pair) { return pair.value < least; });
    std::ranges::stable_sort(tier, tier_end, std::greater{}, [&](const Assignment& pair) {
      return profits[pair.item] / symmetric_width(problem, pair.item).to_double();
    });
    tier = tier_end;
  }
}

// A round fills only a share of the room, so that eq. (4) gets to rebalance the regions.
ItemsByRow choose_additions(const StencilRows& rows, const std::vector<Assignment>& assignments,
                            double round_share) {
  IndexedVector<StencilRow, Length> room;
  double allowance = 0;
  for (const StencilRow row : rows.ids()) {
    room.push_back(rows.frame().capacity - rows[row].length());
    allowance += room.back().to_double() * round_share;
  }
  ItemsByRow additions(room.size());
  IndexedVector<Item, bool> chosen(rows.problem().size());
  for (const Assignment& pair : assignments) {
    const Length width = symmetric_width(rows.problem(), pair.item);
    if (allowance <= 0) break;
    if (chosen[pair.item] || width > room[pair.row]) continue;
    chosen[pair.item] = true;
    additions[pair.row].push_back(pair.item);
    room[pair.row] -= width;
    allowance -= width.to_double();
  }
  return additions;
}

// Algorithm 2 on the row and its additions, of which the last are dropped until it fits.
std::vector<Item> refine_row(const StencilRows& rows, StencilRow row, std::vector<Item> additions,
                             int pruning_threshold) {
  for (; !additions.empty(); additions.pop_back()) {
    std::vector<Item> items = rows[row].items();
    items.insert(items.end(), additions.begin(), additions.end());
    items = refined_order(rows.problem(), items, pruning_threshold);
    if (rows.fits(RowPacking(rows.problem(), items).length())) return items;
  }
  return rows[row].items();
}

void refine_rows(const Search& search, StencilRows& rows, const ItemsByRow& additions) {
  ItemsByRow orders(additions.size());
  tbb::parallel_for(0, rows.frame().row_count, [&](int number) {
    const StencilRow row{number};
    orders[row] = search.should_stop() ? rows[row].items()
                                       : refine_row(rows, row, additions[row],
                                                    search.options().paper.pruning_threshold);
  });
  for (const StencilRow row : rows.ids()) rows.assign(row, orders[row]);
}

// Returns whether there was any addition: each is now placed, or barred from its row.
bool forbid_dropped(SimplifiedLp& relaxation, const StencilRows& rows,
                    const ItemsByRow& additions) {
  bool any = false;
  for (const StencilRow row : rows.ids()) {
    for (const Item item : additions[row]) {
      any = true;
      if (!rows.holds(item)) relaxation.forbid(item, row);
    }
  }
  return any;
}

}  // namespace

void round_successively(Search& search, StencilRows& rows, const RoundObserver& observer) {
  constexpr int kMostIdleRounds = 3;
  const Problem& problem = search.problem();
  const PaperOptions& options = search.options().paper;
  SimplifiedLp relaxation(rows, paper_profits(problem, rows.region_shots()));

  for (int idle_rounds = 0; idle_rounds < kMostIdleRounds && !search.should_stop();) {
    const IndexedVector<Item, double> profits = paper_profits(problem, rows.region_shots());
    relaxation.update(rows, profits);
    const lp::Solution& solution = relaxation.solver().solve(search.lp_options());
    if (solution.status != lp::Status::optimal) return;
    if (observer) observer(relaxation.solver().model(), solution);

    std::vector<Assignment> assignments = relaxation.assignments(solution);
    sort_by_clarity(assignments, problem, profits, options.rounding_threshold);
    const ItemsByRow additions = choose_additions(rows, assignments, options.round_share);
    const std::vector<Shots> shots_before = rows.region_shots();
    refine_rows(search, rows, additions);
    if (!forbid_dropped(relaxation, rows, additions)) return;
    idle_rounds = rows.region_shots() == shots_before ? idle_rounds + 1 : 0;
    search.heartbeat();
  }
}

void run_paper_method(Search& search, StencilRows rows) {
  search.enter_phase("round");
  round_successively(search, rows);

  search.enter_phase("insert");
  const Problem& problem = search.problem();
  insert_greedily(rows, rank_by_density(problem, paper_profits(problem, rows.region_shots())),
                  Joints::all, search.deadline());
  search.offer(rows.arrangement());
}

}  // namespace eblow::osp::rows
