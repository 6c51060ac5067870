#include "osp/rows/paper/successive_rounding.hpp"

#include <tbb/parallel_for.h>

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/paper_order.hpp"
#include "osp/rows/paper/simplified_lp.hpp"

namespace eblow::osp::rows {
namespace {

// Below it, a value is the LP's noise.
constexpr double kZero = 1e-7;
// Beyond it only the densest items enter the LP, which keeps a huge table's LP small.
constexpr std::size_t kAlwaysCandidates = 50'000;
// Short rows leave no more than this share open.
constexpr double kMostOpenShare = 0.25;

// The items that the rows do not hold. Of a huge table only the densest, to fill the rows twice: a
// larger LP would be slow to answer an interrupt.
std::vector<Item> candidates_of(const StencilRows& rows,
                                const IndexedVector<Item, double>& profits) {
  std::vector<Item> candidates =
      densest_left_off(rows, profits, 2 * rows.total_room(), kAlwaysCandidates);
  std::sort(candidates.begin(), candidates.end());
  return candidates;
}

// Lines 5 to 13: the assignments within th_inv of the largest, then of the largest that is left,
// and so on; among those, the best profit per length first.
std::vector<lp::Col> by_clarity(const SimplifiedLp& relaxation, const lp::Solution& solution,
                                const IndexedVector<Item, double>& profits, double threshold) {
  std::vector<lp::Col> columns = relaxation.assignments().ids().to_vector();
  const auto value = [&](lp::Col column) { return solution.values[column]; };
  std::erase_if(columns, [&](lp::Col column) {
    return value(column) <= kZero || relaxation.is_fixed(relaxation.assignments()[column].item);
  });
  std::ranges::stable_sort(columns, std::greater{}, value);
  for (auto tier = columns.begin(); tier != columns.end();) {
    const double least = value(*tier) * threshold;
    const auto tier_end =
        std::find_if(tier + 1, columns.end(), [&](lp::Col one) { return value(one) < least; });
    std::ranges::stable_sort(tier, tier_end, std::greater{}, [&](lp::Col column) {
      const Assignment& pair = relaxation.assignments()[column];
      return profits[pair.item] / pair.charge.to_double();
    });
    tier = tier_end;
  }
  return columns;
}

double room_left_open(const StencilRows& rows, double open_items) {
  double cores = 0;
  for (const Item item : rows.problem().items()) cores += core_width(rows.problem().box(item));
  return std::min(open_items * cores / static_cast<double>(rows.problem().size()),
                  kMostOpenShare * rows.frame().capacity.to_double());
}

// A round fills only a share of the room, so that eq. (4) gets to rebalance the regions. The mean
// row keeps `left_open`, and each at least half of that.
std::vector<Assignment> fix_clearest(SimplifiedLp& relaxation, const std::vector<lp::Col>& columns,
                                     double round_share, double left_open) {
  double room = 0;
  for (const Length one : relaxation.room()) room += one.to_double();
  double allowance = std::min(round_share * room,
                              room - left_open * static_cast<double>(relaxation.room().size()));
  std::vector<Assignment> fixed;
  for (const lp::Col column : columns) {
    const Assignment& pair = relaxation.assignments()[column];
    if (allowance <= 0) break;
    if (relaxation.is_fixed(pair.item) ||
        (relaxation.room()[pair.row] - pair.charge).to_double() < left_open / 2) {
      continue;
    }
    relaxation.fix(column);
    allowance -= pair.charge.to_double();
    fixed.push_back(pair);
  }
  return fixed;
}

}  // namespace

ItemsByRow round_successively(Search& search, const StencilRows& rows, double open_items,
                              const RoundObserver& observer) {
  const Problem& problem = search.problem();
  const PaperOptions& options = search.options().paper;
  ItemsByRow additions(rows.frame().row_count);
  std::vector<Item> chosen = rows.placed_items();
  IndexedVector<Item, double> profits = paper_profits(problem, rows.region_shots());
  const std::optional<HomeRows> homes = find_home_rows(search, rows, profits);
  if (!homes) return additions;
  std::optional<SimplifiedLp> relaxation =
      SimplifiedLp::build(search, rows, *homes, candidates_of(rows, profits));
  const double left_open = room_left_open(rows, open_items);

  while (relaxation && !search.should_stop()) {
    relaxation->set_profits(profits);
    const lp::Solution& solution = relaxation->solver().solve(search.lp_options());
    if (solution.status != lp::Status::optimal) break;
    if (observer) observer(relaxation->solver().model(), solution);

    const std::vector<Assignment> fixed = fix_clearest(
        *relaxation, by_clarity(*relaxation, solution, profits, options.rounding_threshold),
        options.round_share, left_open);
    if (fixed.empty()) break;
    for (const Assignment& pair : fixed) {
      additions[pair.row].push_back(pair.item);
      chosen.push_back(pair.item);
    }
    profits = paper_profits(problem, problem.region_shots(chosen));
    search.heartbeat();
  }
  return additions;
}

void refine_rows(const Search& search, StencilRows& rows, const ItemsByRow& additions) {
  ItemsByRow orders(additions.size());
  tbb::parallel_for(0, rows.frame().row_count, [&](int number) {
    const StencilRow row{number};
    orders[row] = search.should_stop()
                      ? rows[row].items()
                      : refined_order(rows.problem(), additions[row],
                                      search.options().paper.pruning_threshold, rows[row]);
  });
  for (const StencilRow row : rows.ids()) rows.assign(row, orders[row]);
  evict_overflow(rows, paper_profits(rows.problem(), rows.region_shots()));
}

}  // namespace eblow::osp::rows
