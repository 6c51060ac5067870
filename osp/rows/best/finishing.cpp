#include "osp/rows/best/finishing.hpp"

#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/core/insertion.hpp"
#include "osp/rows/core/interruption.hpp"
#include "osp/rows/pack/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

// Turns a unit of work into steps: more gives better plans, and takes longer.
constexpr double kSwappingStepsPerWork = 10;
// They share the steps: more get out of more dead ends, but each cools faster.
constexpr int kAnnealingCycles = 3;
// Those that may be swapped. More offer more choice, and each is tried less often.
constexpr std::size_t kMarginalItems = 400;

}  // namespace

StencilRows refine(Search& search, StencilRows rows, const Prices& prices) {
  abandon_if_interrupted(search.deadline());
  const IndexedVector<Item, double> profits = weighted_profits(search.problem(), prices.regions);
  order_rows_exactly(rows);
  abandon_if_interrupted(search.deadline());
  evict_overflow(rows, profits);
  if (!rows.fits()) return rows;
  insert_greedily(rows, rank_by_density(search.problem(), profits), Joints::all, search.deadline());
  search.offer(rows.arrangement());
  return rows;
}

// An anneal freezes early, and may end with a row that overflows. Several short ones do better.
void anneal(Search& search, StencilRows rows, const Relaxation& relaxation, double work) {
  for (int cycle = 0; cycle < kAnnealingCycles && !search.should_stop(); ++cycle) {
    search.enter_phase("anneal");
    rows = anneal_with_swaps(search, rows, relaxation.core(kMarginalItems).open, relaxation.prices,
                             work * kSwappingStepsPerWork / kAnnealingCycles);
    refine(search, rows, relaxation.prices);
  }
}

}  // namespace eblow::osp::rows
