#include "osp/rows/pack/row_annealer.hpp"

#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/core/sorting.hpp"

namespace eblow::osp::rows {
namespace {

// Of each 256 moves. The rest exchange stretches.
constexpr int kMovesPerMix = 256;
constexpr int kReorderings = 2;
constexpr int kTrades = 22;
constexpr int kSwaps = 96;
// Longer rows cost more to reorder, and take their turn less often.
constexpr int kLongestAlwaysReordered = 40;

// Aimed moves succeed more often; the blind ones keep every state within reach.
constexpr double kTroubledRowChance = 0.6;
constexpr double kLikeCoreChance = 0.7;
constexpr double kNearRowChance = 0.7;
// Low at first, so that items move freely, and high at the end, to even out the regions.
constexpr Ramp kBalanceWeight{0.02, 0.55};

constexpr double kSurchargeStart = 0.3;  // of the schedule
constexpr double kSurchargePerSquaredEpoch = 0.2;
constexpr int kStuckEpochs = 3;

std::vector<Item> items_in_play(const StencilRows& rows, const std::vector<Item>& marginal) {
  std::vector<Item> items = rows.placed_items();
  std::ranges::copy_if(marginal, std::back_inserter(items),
                       [&](Item item) { return !rows.holds(item); });
  return items;
}

std::optional<Item> item_or_none(const RowPacking& row, Random& random) {
  const int position = random.below(row.size() + 1 + row.size() / 8);
  if (position >= row.size()) return std::nullopt;
  return row.items()[position];
}

}  // namespace

LevelIndex::LevelIndex(const Problem& problem, std::span<const Item> items,
                       const std::function<Length(const Box&)>& level)
    : sorted_(sorted_by(items, [&](Item item) { return level(problem.box(item)); })),
      rank_(problem.size()) {
  for (int rank = 0; rank < std::ssize(sorted_); ++rank) rank_[sorted_[rank]] = rank;
}

Item LevelIndex::near(Item item, Random& random) const {
  // Most draws are near and so likely to fit; a few go far.
  constexpr int kDoublings = 7;
  const int reach = 2 << random.below(kDoublings);
  const int rank = std::abs(rank_[item] + random.between(-reach, reach));
  return rank < std::ssize(sorted_) ? sorted_[rank] : random.pick(sorted_);
}

AnnealingSetting::AnnealingSetting(const StencilRows& rows, std::vector<Item> swappable,
                                   Prices lp_prices)
    : marginal(std::move(swappable)),
      prices(std::move(lp_prices)),
      in_play(items_in_play(rows, marginal)),
      by_exit(rows.problem(), in_play, &Box::right),
      by_entry(rows.problem(), in_play, &Box::left),
      marginal_by_core(rows.problem(), marginal,
                       [](const Box& box) { return box.width * 2 - box.left - box.right; }) {
  // A temperature far below the lengths' grain would accept no worse move.
  constexpr double kGrainShare = 0.2;
  const auto count = static_cast<double>(in_play.size());
  for (const Item item : in_play) mean_core += core_width(rows.problem().box(item)) / count;
  resolution = std::max(mean_core / 2 / count, kGrainShare * rows.frame().grain.to_double());
}

void RowAnnealer::anneal(std::int64_t steps, const Heat& heat, Random& random) {
  cost_ = {rows_.frame().capacity, setting_->softness.at(heat.progress),
           setting_->firmness.at(heat.progress), setting_->overflow_slope.at(heat.progress)};
  balance_weight_ = kBalanceWeight.at(heat.progress);
  const bool swaps = !setting_->marginal.empty();
  if (swaps) count_overflows(heat.progress);
  for (std::int64_t step = 0; step < steps && (swaps || !rows_.fits()); ++step) {
    const int kind = random.below(kMovesPerMix);
    const double tolerance = heat.tolerance(random);
    if (kind < kReorderings) {
      reorder_row(random);
    } else if (kind < kReorderings + kTrades) {
      try_trade(tolerance, random);
    } else if (swaps && kind < kReorderings + kTrades + kSwaps) {
      try_swap(tolerance, random);
    } else {
      try_stretch_exchange(tolerance, random);
    }
    if (swaps && rows_.fits()) keep_if_best();
  }
}

double RowAnnealer::energy() const {
  double total = setting_->marginal.empty() ? 0 : shots_cost(std::nullopt, std::nullopt);
  for (const StencilRow row : rows_.ids()) total += cost_(rows_[row].length());
  return total;
}

void RowAnnealer::reorder_row(Random& random) {
  const StencilRow row = any_row(random);
  if (random.below(rows_[row].size() + 1) > kLongestAlwaysReordered) return;
  std::vector<Item> items = rows_[row].items();
  random.shuffle(items);  // so that equally short orders take turns
  rows_.assign(row, shortest_order(rows_.problem(), items));
}

// Cuts two rows beside two items of like blank.
void RowAnnealer::try_stretch_exchange(double tolerance, Random& random) {
  const bool at_exit = random.chance(0.5);
  const Item item = first_item(random);
  const Seat a = rows_.seat(item);
  const Seat b = rows_.seat((at_exit ? setting_->by_exit : setting_->by_entry).near(item, random));
  if (!a.is_taken() || !b.is_taken() || a.row == b.row) return;
  const StretchExchange move =
      best_stretch_exchange(rows_[a.row], a.position + at_exit, rows_[b.row], b.position + at_exit,
                            random.chance(0.5), cost_, tolerance);
  if (move.change > tolerance) return;
  // Or a stuck row would shed its surcharge by moving house.
  if ((is_stuck(a.row) || is_stuck(b.row)) && !rows_.fits(std::max(move.length_a, move.length_b))) {
    return;
  }
  rows_.exchange(a.row, move.from_a, b.row, move.from_b);
  assert(rows_[a.row].length() == move.length_a && rows_[b.row].length() == move.length_b);
}

// Two rows trade one item each, or one gives the other an item.
void RowAnnealer::try_trade(double tolerance, Random& random) {
  const Item from_a = first_item(random);
  const Seat a = rows_.seat(from_a);
  const Seat b = random.chance(kNearRowChance) ? rows_.seat(setting_->by_exit.near(from_a, random))
                                               : Seat{any_row(random)};
  if (!a.is_taken() || !b.is_taken() || a.row == b.row) return;
  const std::optional<Item> from_b = item_or_none(rows_[b.row], random);
  const Replacement in_a = best_replacement(rows_, a.row, from_a, from_b);
  const Replacement in_b = best_replacement(rows_, b.row, from_b, from_a);
  const double surcharge = surcharge_change(in_a) + surcharge_change(in_b);
  if (length_change(in_a) + length_change(in_b) + surcharge <= tolerance)
    apply(rows_, {in_a, in_b});
}

// A marginal item leaves the stencil, comes onto it, or takes another's place. Those of little
// regret are drawn most, and in a full row only one of like length can take the place.
void RowAnnealer::try_swap(double tolerance, Random& random) {
  std::optional<Item> leaving;
  std::optional<Item> coming;
  const auto draw = [&] {
    return setting_->marginal[random.below(1 + random.below(setting_->marginal.size()))];
  };
  const Item first = draw();
  const Item second =
      random.chance(kLikeCoreChance) ? setting_->marginal_by_core.near(first, random) : draw();
  for (const Item item : {first, second}) (rows_.holds(item) ? leaving : coming) = item;
  const StencilRow row = leaving ? rows_.seat(*leaving).row : any_row(random);
  const Replacement move = best_replacement(rows_, row, leaving, coming);
  const double shots_change = shots_cost(leaving, coming) - shots_cost(std::nullopt, std::nullopt);
  // The surcharge must not drive an item off for good: room for one is never found again.
  const double surcharge = coming ? surcharge_change(move) : 0;
  if (length_change(move) + surcharge + shots_change <= tolerance) apply(rows_, {move});
}

// Often one from a row that overflows, since late in the schedule few do. It may be left off.
Item RowAnnealer::first_item(Random& random) {
  // Longer stays mend a row sooner, and neglect the others.
  constexpr int kStepsPerTroubledRow = 16;
  if (rows_.fits(rows_[troubled_row_].length()) || random.below(kStepsPerTroubledRow) == 0) {
    troubled_row_ = StencilRow{(index(troubled_row_) + 1) % rows_.frame().row_count};
  } else if (random.chance(kTroubledRowChance)) {
    return random.pick(rows_[troubled_row_].items());
  }
  return random.pick(setting_->in_play);
}

StencilRow RowAnnealer::any_row(Random& random) const {
  return StencilRow{random.below(rows_.frame().row_count)};
}

// The shots after a swap, in ticks: at first the LP's weighted mean, at last the slowest region's.
double RowAnnealer::shots_cost(std::optional<Item> leaving, std::optional<Item> coming) const {
  const Problem& problem = rows_.problem();
  double mean = 0;
  Shots slowest;
  for (std::size_t region = 0; region < problem.region_count(); ++region) {
    Shots shots = rows_.region_shots()[region];
    if (leaving) shots += problem.savings(*leaving)[region];
    if (coming) shots -= problem.savings(*coming)[region];
    mean += setting_->prices.regions[region] * shots.to_double();
    slowest = std::max(slowest, shots);
  }
  return (mean + balance_weight_ * (slowest.to_double() - mean)) / setting_->prices.length;
}

double RowAnnealer::length_change(const Replacement& replacement) const {
  return cost_(replacement.insertion.length) - cost_(rows_[replacement.row].length());
}

double RowAnnealer::surcharge_change(const Replacement& replacement) const {
  const double epochs = overflowing_epochs_[replacement.row];
  const Length capacity = rows_.frame().capacity;
  const Length added = std::max(capacity, replacement.insertion.length) -
                       std::max(capacity, rows_[replacement.row].length());
  return kSurchargePerSquaredEpoch * epochs * epochs * added.to_double();
}

bool RowAnnealer::is_stuck(StencilRow row) const { return overflowing_epochs_[row] > kStuckEpochs; }

void RowAnnealer::count_overflows(double progress) {
  if (progress < kSurchargeStart) return;
  for (const StencilRow row : rows_.ids()) {
    int& epochs = overflowing_epochs_[row];
    epochs = rows_.fits(rows_[row].length()) ? std::max(0, epochs - 1) : epochs + 1;
  }
}

void RowAnnealer::keep_if_best() {
  if (rows_.shots() >= shots_to_beat_) return;
  shots_to_beat_ = rows_.shots();
  find_ = rows_.arrangement();
}

}  // namespace eblow::osp::rows
