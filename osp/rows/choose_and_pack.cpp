#include "osp/rows/choose_and_pack.hpp"

#include "osp/rows/dealing.hpp"
#include "osp/rows/exact_order.hpp"
#include "osp/rows/insertion.hpp"
#include "osp/rows/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

constexpr double kBalancingStepsPerWork = 32;
constexpr double kPackingStepsPerWork = 12;
constexpr double kLeastPackingStepsPerItem = 20;
constexpr int kPackingsPerTurn = 3;
constexpr double kReserveAfterSuccess = 0.85;
constexpr double kReserveGrowth = 0.35;
constexpr double kReservePerOverflow = 3;

}  // namespace

ChooseAndPack::ChooseAndPack(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                             const std::vector<Item>& start, double reserve)
    : search_(search),
      frame_(frame),
      relaxation_(relaxation),
      balancer_(search.problem(), frame, relaxation, start),
      reserve_(reserve) {}

double ChooseAndPack::packing_share() const {
  const double gap = std::max(1.0, search_.best_shots().to_double() - relaxation_.bound);
  return std::min(1.0, relaxation_.prices.length * reserve_ / gap);
}

// Each half gets work by its part in the gap.
void ChooseAndPack::take_turn(double work) {
  const double share = std::clamp(packing_share(), 0.25, 0.7);
  search_.enter_phase("balance");
  balancer_.improve(search_, frame_.total_capacity() - reserve_,
                    (1 - share) * work * kBalancingStepsPerWork);

  search_.enter_phase("pack");
  for (int packing = 0; packing < kPackingsPerTurn && !search_.should_stop(); ++packing) {
    const Selection* selection = balancer_.front().best_within(frame_.total_capacity() - reserve_);
    if (selection == nullptr || selection->shots >= search_.best_shots()) {
      reserve_ *= kReserveAfterSuccess;
      if (packing > 0) return;
    } else if (pack(*selection, share * work * kPackingStepsPerWork / 2)) {
      return;
    }
  }
}

bool ChooseAndPack::pack(const Selection& selection, double steps) {
  const std::vector<Item> items = balancer_.items(selection);
  const StencilRows rows =
      even_out(search_, deal(search_.problem(), items),
               std::max(steps, kLeastPackingStepsPerItem * static_cast<double>(items.size())));
  finish_rows(search_, rows, relaxation_.prices);

  const double slack = frame_.total_capacity() - selection.length;
  const double loss = std::max(0.0, rows.total_length() - selection.length);
  if (rows.fits()) {
    reserve_ = std::min(reserve_ * kReserveAfterSuccess, loss);
  } else {
    // Rows that are stuck uneven overflow by far more than they lack.
    const double lack = std::max(0.0, loss - slack) + kReserveGrowth * loss;
    reserve_ = slack + std::min(kReservePerOverflow * rows.total_overflow().to_double(), lack) +
               frame_.grain.to_double();
  }
  return rows.fits();
}

void finish_rows(Search& search, StencilRows rows, const Prices& prices) {
  const IndexedVector<Item, double> profits = weighted_profits(search.problem(), prices.regions);
  order_rows_exactly(rows);
  evict_overflow(rows, profits);
  if (!rows.fits()) return;
  insert_greedily(rows, rank_by_density(search.problem(), profits), Joints::all, search.deadline());
  search.offer(rows.arrangement());
}

}  // namespace eblow::osp::rows
