#include "osp/rows/pack/required_rows.hpp"

#include <fmt/core.h>

#include <cmath>

#include "osp/rows/core/insertion.hpp"
#include "osp/rows/flow/flow_lp.hpp"
#include "osp/rows/flow/level_profile.hpp"
#include "osp/rows/pack/exact_packing.hpp"
#include "osp/rows/pack/packing.hpp"

namespace eblow::osp::rows {
namespace {

// More work finds room for more sets of required items, and delays a refusal.
constexpr std::int64_t kRequiredPackingNodes = 500'000;
constexpr double kRequiredEveningSteps = 2e6;
constexpr double kRequiredEveningStepsPerItem = 2e3;

}  // namespace

void refuse_required_excess(Search& search, const RowFrame& frame) {
  const Problem& problem = search.problem();
  const std::vector<Item> required = root_choice(problem).chosen;
  if (required.empty()) return;

  // So that rounding never proves a set too long that fits.
  constexpr double kRelativeMargin = 1e-9;
  const double needed =
      profile_of(problem, frame, LevelBands(problem, 1).finest(), required).least_length();
  const double excess = needed * (1 - kRelativeMargin) - frame.total_capacity();
  const std::int64_t most_items = std::int64_t{frame.most_per_row} * frame.row_count;
  if (excess > 0) {
    const double grains =
        std::ceil(std::min(excess, kMaxLength.to_double()) / frame.grain.to_double());
    search.prove_impossible(fmt::format(
        "they need at least {} more row length ({:.2f}%) than the stencil's {} row{} of {}",
        to_string(frame.grain * static_cast<std::int64_t>(grains)),
        100 * excess / frame.total_capacity(), frame.row_count, frame.row_count == 1 ? "" : "s",
        to_string(frame.capacity)));
  } else if (std::ssize(required) > most_items) {
    search.prove_impossible(
        fmt::format("there are {} of them, {} more than the {} that the rows can hold",
                    required.size(), std::ssize(required) - most_items, most_items));
  }
}

std::optional<StencilRows> place_required(Search& search, const RowFrame& frame) {
  const Problem& problem = search.problem();
  std::vector<Item> required = root_choice(problem).chosen;
  std::ranges::stable_sort(required, std::greater{},
                           [&](Item item) { return problem.total_saving(item); });
  StencilRows rows(problem, frame);
  insert_greedily(rows, required, Joints::row_ends, search.deadline());
  if (rows.placed_items().size() == required.size()) return rows;
  if (search.best()) {
    Arrangement start = *search.best();
    std::erase_if(start, [&](const Placed& one) { return !problem.is_required(one.item); });
    return StencilRows(problem, frame, start);
  }

  search.enter_phase("require");
  PackingVerdict verdict = pack_exactly(problem, frame, required, kRequiredPackingNodes);
  if (verdict.impossible) {
    search.prove_impossible(
        fmt::format("however they are divided, they need more rows than the {} "
                    "that the stencil has",
                    frame.row_count));
  }
  if (verdict.rows || verdict.impossible) return std::move(verdict.rows);

  const double steps =
      kRequiredEveningSteps + kRequiredEveningStepsPerItem * static_cast<double>(required.size());
  for (const double share : {0.01, 0.1, 1.0}) {
    rows = pack_items(search, frame, required, share * steps);
    if (rows.fits()) return rows;
  }
  return std::nullopt;
}

}  // namespace eblow::osp::rows
