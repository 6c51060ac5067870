#include "osp/rows/best/choice.hpp"

#include "osp/rows/best/finishing.hpp"
#include "osp/rows/core/interruption.hpp"
#include "osp/rows/pack/packing.hpp"

namespace eblow::osp::rows {
namespace {

// These turn a unit of work into steps, so they divide the time between the two stages.
constexpr double kBalancingStepsPerWork = 32;
constexpr double kPackingStepsPerWork = 18;
// So that every item is moved, however little work is left.
constexpr double kLeastPackingStepsPerItem = 20;
constexpr double kReserveOptimism = 0.7;  // each pass is longer than the last, and needs less
constexpr double kReserveOverLoss = 1.5;
constexpr double kReserveGrowth = 0.35;
constexpr double kReservePerOverflow = 6;

}  // namespace

Choice::Choice(Search& search, const RowFrame& frame, const Relaxation& relaxation, double reserve)
    : search_(search),
      frame_(frame),
      relaxation_(relaxation),
      diver_(search.problem(), frame, relaxation),
      balancer_(search.problem(), frame, relaxation),
      reserve_(reserve) {}

double Choice::packing_share() const {
  const double gap = std::max(1.0, search_.best_shots().to_double() - relaxation_.bound);
  return std::clamp(relaxation_.prices.length * reserve_ / gap, 0.25, 0.75);
}

void Choice::dive() {
  abandon_if_interrupted(search_.deadline());
  search_.enter_phase("dive");
  reserve_ *= kReserveOptimism;
  balancer_.start_from(diver_.dive(search_, reserve_));
}

void Choice::balance(double work) {
  if (search_.should_stop()) return;
  search_.enter_phase("balance");
  balancer_.improve(search_, length(), work * kBalancingStepsPerWork);
}

void Choice::pack_and_refine(double work, int attempts) {
  for (int attempt = 0; attempt < attempts && !search_.should_stop(); ++attempt) {
    const Selection* selection = balancer_.front().best_within(length());
    if (selection == nullptr) selection = &balancer_.front().selections().front();
    if (selection->shots >= search_.best_shots()) return;

    search_.enter_phase("pack");
    const std::vector<Item> items = balancer_.items(*selection);
    const double steps = std::max(work * kPackingStepsPerWork,
                                  kLeastPackingStepsPerItem * static_cast<double>(items.size()));
    const StencilRows rows = pack_items(search_, frame_, items, steps);
    refine(search_, rows, relaxation_.prices);
    correct_reserve(*selection, rows);
    if (rows.fits()) return;
  }
}

void Choice::correct_reserve(const Selection& selection, const StencilRows& rows) {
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

}  // namespace eblow::osp::rows
