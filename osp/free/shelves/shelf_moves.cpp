// The moves of ShelfAnnealer. Each tests its cheap terms first.

#include <algorithm>
#include <array>
#include <utility>

#include "osp/free/shelves/shelf_annealer.hpp"

namespace eblow::osp::free {
namespace {

// Out of kDraws moves. The others exchange items.
constexpr int kDraws = 4096;
constexpr int kSeamDraws = 25;
constexpr int kNewHeightDraws = 350;

// The largest shift of a band's or a seam's edge, in mean items per unevenness.
constexpr double kLargestShift = 12;
constexpr int kShiftScales = 8;

// What the costly parts of a move count as, in steps.
constexpr std::int64_t kProposalsPerStep = 6;
constexpr std::size_t kItemsPerEstimateStep = 24;
constexpr std::size_t kItemsPerTourStep = 2;
constexpr std::size_t kRegionsPerStep = 4;

// Of either sign, and about evenly spread over the scales up to `largest`.
Steps random_shift(double largest, Random& random) {
  const double scale = largest / static_cast<double>(1 << random.below(kShiftScales));
  const Steps size = 1 + static_cast<Steps>(scale * random.uniform());
  return random.below(2) == 0 ? size : -size;
}

// Widens a band, and takes `from_clear` off the clear height. False if the height is then invalid.
bool widen(BandedLength& height, Level Blanks::*band, Steps shift, Steps from_clear) {
  const Steps level = height.bands.*band + shift;
  height.bands.*band = static_cast<Level>(level);
  height.clear -= from_clear;
  return level >= 0 && level <= kTopLevel && height.clear >= 0;
}

enum class HeightChange : std::uint8_t { clear, bottom, top, trade_clear, shared_band };
constexpr std::array kHeightChanges{HeightChange::clear,       HeightChange::bottom,
                                    HeightChange::top,         HeightChange::trade_clear,
                                    HeightChange::shared_band, HeightChange::shared_band};

// False if a height is then invalid.
bool change_height(std::array<BandedLength, 2>& heights, HeightChange kind, Steps shift,
                   Random& random) {
  const auto maybe = [&] { return random.below(2) * shift; };
  switch (kind) {
    case HeightChange::clear:
      return widen(heights[0], &Blanks::before, 0, shift);
    case HeightChange::bottom:
      return widen(heights[0], &Blanks::before, shift, maybe());
    case HeightChange::top:
      return widen(heights[0], &Blanks::after, shift, maybe());
    case HeightChange::trade_clear:
      return widen(heights[0], &Blanks::before, 0, shift) &&
             widen(heights[1], &Blanks::before, 0, -shift);
    case HeightChange::shared_band:
      return widen(heights[0], &Blanks::after, shift, maybe()) &&
             widen(heights[1], &Blanks::before, shift, maybe());
  }
  return false;
}

}  // namespace

inline double ShelfAnnealer::change_before_length(const Party& party) const {
  const Shelf& shelf = layout_[party.shelf];
  return excess_price(party.shelf) * ((party.joining ? excess(shelf.height, *party.joining) : 0) -
                                      (party.leaving ? excess(shelf.height, *party.leaving) : 0)) -
         length_cost(party.shelf, shelf.length());
}

inline double ShelfAnnealer::estimate_length(Party& party) {
  const Shelf& shelf = layout_[party.shelf];
  steps_left_ -= static_cast<std::int64_t>(shelf.members.size() / kItemsPerEstimateStep);
  party.length = layout_.least_length_after(shelf, party.leaving, party.joining);
  return length_cost(party.shelf, party.length);
}

double ShelfAnnealer::measure_length(Party& party) {
  if (has_exact_lengths_) {
    const Shelf& shelf = layout_[party.shelf];
    steps_left_ -= static_cast<std::int64_t>(shelf.members.size() / kItemsPerTourStep);
    party.length = layout_.exact_length_after(shelf, party.leaving, party.joining);
  }
  return length_cost(party.shelf, party.length);
}

void ShelfAnnealer::commit(const Party& party) {
  --steps_left_;
  layout_.exchange(party.shelf, party.leaving, party.joining, party.length);
  tell_sieve(party.shelf);
}

inline double ShelfAnnealer::try_between_shelves(Party first, Party second, double tolerance) {
  double change = change_before_length(first) + change_before_length(second);
  const double second_estimate = estimate_length(second);
  if (change + estimate_length(first) + second_estimate > tolerance) return 0;
  change += measure_length(first);
  if (change + second_estimate > tolerance) return 0;
  change += measure_length(second);
  if (change > tolerance) return 0;
  commit(first);
  commit(second);
  return change;
}

inline double ShelfAnnealer::try_with_pool(Party party, double tolerance) {
  const ShelfItems& items = layout_.items();
  if (party.leaving && items[*party.leaving].is_required) return 0;
  if (!party.joining && evictions_left_ <= 0) return 0;
  const auto item_of = [&](std::optional<ShelfItemId> id) {
    return id ? std::optional(items[*id].item) : std::nullopt;
  };
  const std::optional<Item> leaving = item_of(party.leaving);
  const std::optional<Item> joining = item_of(party.joining);

  double change = change_before_length(party);
  const double estimate = estimate_length(party);
  if (change + estimate + balance_.least_change(leaving, joining) > tolerance) return 0;
  steps_left_ -= static_cast<std::int64_t>(items.problem().region_count() / kRegionsPerStep);
  change += balance_.change(leaving, joining);
  if (change + estimate > tolerance) return 0;
  change += measure_length(party);
  if (change > tolerance) return 0;
  commit(party);
  if (party.leaving) sieve_.seat(*party.leaving, kOffStencil);
  balance_.exchange(leaving, joining);
  evictions_left_ += (joining ? 1 : 0) - (leaving ? 1 : 0);
  return change;
}

inline double ShelfAnnealer::try_exchange(double tolerance, Random& random) {
  const ShelfItems& items = layout_.items();
  if (sieve_.is_empty()) {
    sieve_.refill(sieve_mesh_, random);
    steps_left_ -= static_cast<std::int64_t>(std::min(ExchangeSieve::kBatch, items.all().size())) /
                   kProposalsPerStep;
    return 0;
  }
  const auto [mover, host, is_swap] = sieve_.take();
  const ShelfId from = layout_.shelf_of(mover);
  const ShelfId to = layout_.shelf_of(host);
  if (from == to) return 0;

  const std::optional<ShelfItemId> back = is_swap ? std::optional(host) : std::nullopt;
  if (to == kOffStencil) return try_with_pool({from, mover, back}, tolerance);
  if (from == kOffStencil) return try_with_pool({to, back, mover}, tolerance);
  if (is_swap && items[mover].is_shaped_like(items[host])) return 0;
  return try_between_shelves({from, mover, back}, {to, back, mover}, tolerance);
}

// Changes the heights of one or two shelves of a stack.
double ShelfAnnealer::try_new_height(double tolerance, Random& random) {
  const ShelfItems& items = layout_.items();
  const StripId strip{random.below(layout_.strips().size())};
  const std::vector<ShelfId>& stack = layout_[strip].stack;
  const HeightChange kind = random.pick(kHeightChanges);
  const std::size_t first = random.below(stack.size());
  const std::size_t second =
      kind == HeightChange::trade_clear ? random.below(stack.size()) : (first + 1) % stack.size();
  const std::array places{first, second};
  const std::size_t changed = kind >= HeightChange::trade_clear ? 2 : 1;

  if (is_pinned(stack[first]) || is_pinned(stack[places.at(changed - 1)])) return 0;

  const std::array before{layout_[stack[first]].height, layout_[stack[second]].height};
  std::array after = before;
  const Steps shift =
      random_shift(kLargestShift * items.unevenness() * items.mean_core_height(), random);
  if ((changed == 2 && first == second) || !change_height(after, kind, shift, random)) return 0;

  double change = -stack_cost(strip);
  for (std::size_t i = 0; i < changed; ++i) {
    const Shelf& shelf = layout_[stack[places[i]]];
    change += stacks_[strip].excess_price * (excess(after[i], shelf) - excess(before[i], shelf));
    layout_.set_shelf_height(strip, places[i], after[i]);
  }
  change += stack_cost(strip);
  const bool is_accepted = change <= tolerance;
  for (std::size_t i = 0; i < changed; ++i) {
    if (is_accepted) {
      tell_sieve(stack[places[i]]);
    } else {
      layout_.set_shelf_height(strip, places[i], before[i]);
    }
  }
  return is_accepted ? change : 0;
}

// Shifts a seam, or, while lengths are only estimated, changes its breadth.
double ShelfAnnealer::try_move_seam(double tolerance, Random& random) {
  const ShelfItems& items = layout_.items();
  if (layout_.strips().size() < 2) return 0;
  const StripId left{random.below(layout_.strips().size() - 1)};
  const StripId right{index(left) + 1};
  const Steps shift =
      random_shift(kLargestShift * items.unevenness() * items.mean_core_width(), random);
  const Steps widening = has_exact_lengths_ || random.below(4) != 0 ? 0 : shift;
  const Steps from_left = widening == 0 ? shift : widening / 2;
  const std::array before{layout_[left].width, layout_[right].width};
  std::array after = before;
  if (!widen(after[0], &Blanks::after, widening, from_left) ||
      !widen(after[1], &Blanks::before, widening, widening - from_left)) {
    return 0;
  }

  const auto set_widths = [&](const std::array<BandedLength, 2>& widths) {
    layout_.set_strip_width(left, widths[0]);
    layout_.set_strip_width(right, widths[1]);
  };
  const double cost_before = length_cost(left) + length_cost(right);
  set_widths(after);
  const double change = length_cost(left) + length_cost(right) - cost_before;
  if (change <= tolerance) return change;
  set_widths(before);
  return 0;
}

double ShelfAnnealer::try_move(double tolerance, Random& random) {
  const int draw = random.below(kDraws);
  if (draw < kSeamDraws) return try_move_seam(tolerance, random);
  if (draw < kSeamDraws + kNewHeightDraws) return try_new_height(tolerance, random);
  return try_exchange(tolerance, random);
}

}  // namespace eblow::osp::free
