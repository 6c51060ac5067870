#include "osp/rows/best/choose_and_pack.hpp"

#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/core/insertion.hpp"
#include "osp/rows/pack/packing.hpp"

namespace eblow::osp::rows {
namespace {

constexpr double kBalancingStepsPerWork = 32;
constexpr double kPackingStepsPerWork = 12;
constexpr double kLeastPackingStepsPerItem = 20;
constexpr double kSwappingStepsPerWork = 10;
constexpr double kPolishShare = 0.25;  // of a packing's work
constexpr std::size_t kMarginalItems = 400;
constexpr double kReserveOptimism = 0.7;  // a longer turn needs less
constexpr double kReserveOverLoss = 1.5;
constexpr double kReserveGrowth = 0.35;
constexpr double kReservePerOverflow = 6;

}  // namespace

ChooseAndPack::ChooseAndPack(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                             const std::vector<Item>& start, double reserve)
    : search_(search),
      frame_(frame),
      relaxation_(relaxation),
      balancer_(search.problem(), frame, relaxation, start),
      reserve_(reserve) {}

// How much of the gap is due to the reserve.
double ChooseAndPack::packing_share() const {
  const double gap = std::max(1.0, search_.best_shots().to_double() - relaxation_.bound);
  return std::clamp(relaxation_.prices.length * reserve_ / gap, 0.25, 0.75);
}

// Choosing and packing get work by their parts in the gap. A short choice comes first, to try the
// reserve out before the long choice relies on it.
void ChooseAndPack::take_turn(double work) {
  constexpr double kTrialShare = 0.1;
  constexpr int kMostPackings = 3;
  const double choosing = (1 - packing_share()) * work;
  const double packing = packing_share() * work / kMostPackings;

  reserve_ *= kReserveOptimism;
  choose(kTrialShare * choosing);
  pack_best_choice(packing);
  choose((1 - kTrialShare) * choosing);
  for (int attempt = 0; attempt < kMostPackings && !search_.should_stop(); ++attempt) {
    if (pack_best_choice(packing)) return;
  }
}

void ChooseAndPack::choose(double work) {
  search_.enter_phase("balance");
  balancer_.improve(search_, frame_.total_capacity() - reserve_, work * kBalancingStepsPerWork);
}

// False if a choice that would have been better did not fit.
bool ChooseAndPack::pack_best_choice(double work) {
  const Selection* selection = balancer_.front().best_within(frame_.total_capacity() - reserve_);
  if (selection == nullptr) selection = &balancer_.front().selections().front();
  if (selection->shots >= search_.best_shots()) return true;

  search_.enter_phase("pack");
  const std::vector<Item> items = balancer_.items(*selection);
  const double steps = std::max(work * kPackingStepsPerWork,
                                kLeastPackingStepsPerItem * static_cast<double>(items.size()));
  const StencilRows rows = pack_items(search_, frame_, items, steps);
  finish_rows(search_, rows, relaxation_.prices);
  correct_reserve(*selection, rows);
  swap_in_rows(search_, rows, relaxation_, Start::cold, kPolishShare * work);
  return rows.fits();
}

void ChooseAndPack::correct_reserve(const Selection& selection, const StencilRows& rows) {
  const double slack = frame_.total_capacity() - selection.length;
  const double loss = std::max(0.0, rows.total_length() - selection.length);
  if (rows.fits()) {
    reserve_ = std::min(reserve_, kReserveOverLoss * loss);
    return;
  }
  // Rows that are stuck uneven overflow by far more than they lack.
  const double lack = std::max(0.0, loss - slack) + kReserveGrowth * loss;
  reserve_ = slack + std::min(kReservePerOverflow * rows.total_overflow().to_double(), lack) +
             frame_.grain.to_double();
}

void swap_in_rows(Search& search, const StencilRows& rows, const Relaxation& relaxation,
                  Start start, double work) {
  if (search.should_stop()) return;
  search.enter_phase("anneal");
  for (const StencilRows& last :
       anneal_with_swaps(search, rows, relaxation.core(kMarginalItems).open, relaxation.prices,
                         work * kSwappingStepsPerWork, start)) {
    finish_rows(search, last, relaxation.prices);
  }
}

StencilRows finish_rows(Search& search, StencilRows rows, const Prices& prices) {
  const IndexedVector<Item, double> profits = weighted_profits(search.problem(), prices.regions);
  order_rows_exactly(rows);
  evict_overflow(rows, profits);
  if (!rows.fits()) return rows;
  insert_greedily(rows, rank_by_density(search.problem(), profits), Joints::all, search.deadline());
  search.offer(rows.arrangement());
  return rows;
}

}  // namespace eblow::osp::rows
