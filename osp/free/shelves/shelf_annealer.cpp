// The course of ShelfAnnealer: its prices and penalties over time.

#include "osp/free/shelves/shelf_annealer.hpp"

#include <array>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <span>
#include <utility>

namespace eblow::osp::free {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

// Points of the course.
constexpr double kWallsAppear = 0.4;
constexpr double kPricesFreeze = 0.5;
constexpr double kLengthsExact = 0.7;

// A figure that changes geometrically between knots, and is zero before the first.
struct Knot {
  double progress = 0;
  double value = 0;
};

// In units of the price of area, with lengths in mean items. The first two are also per
// unevenness.
constexpr std::array<Knot, 4> kLengthStiffness{{{0, 3}, {kWallsAppear, 7}, {0.9, 75}, {1, 75}}};
// What a shelf may have to spare, on average, before no more items are taken off the stencil. An
// eviction frees far more than the overhang that caused it, and the rest is rarely used again.
constexpr std::array<Knot, 4> kSpareAllowed{{{kWallsAppear, 1.5}, {0.9, 4}, {0.97, 20}, {1, 1e4}}};
constexpr std::array<Knot, 4> kWall{{{kWallsAppear, 0.03}, {0.9, 0.1}, {0.97, 3}, {1, 1e5}}};
// What sticks out of its shelves adds about so many times its area to a pile.
constexpr std::array<Knot, 2> kExcessWeight{{{0, 2}, {1, 2.25}}};
// In units of a marginal item's profit.
constexpr std::array<Knot, 4> kRegionSoftness{{{0, 30}, {kWallsAppear, 10}, {0.9, 1.5}, {1, 0.05}}};
// An excess of this depth counts twice: in mean heights per unevenness.
constexpr double kDeepExcess = 10;
constexpr double kPinnedStrictness = 8;

// An exchange is tried if it seems to cost no more than this, in temperatures; and one with the
// pool if it seems to lose no more than this share of a marginal item's profit besides.
constexpr double kSieveMesh = 3;
constexpr double kPoolRelief = 0.2;

// How fast things adapt: per whole course, and at most in one epoch.
struct Rate {
  double per_course = 0;
  double most = 0;
  double over(double advance) const { return std::min(most, per_course * advance); }
};

// Faster rates follow the state more closely, and overshoot more.
constexpr Rate kPriceRate{140, 0.6};
constexpr Rate kWallRate{200, 0.5};
constexpr Rate kRegionRate{20, 0.1};
constexpr Rate kStackRate{25, 0.2};
// A wall falls more slowly than it rises, so that a shelf does not overflow again at once.
constexpr double kWallDecayShare = 0.2;
// These keep one shelf's trouble from swamping all other costs.
constexpr double kMostInsistence = 1000;
constexpr double kMostPush = 0.25;
// A stack's price rises by this many times the share by which it is too high. Once the prices of
// length are frozen, errors are smaller, and the factor is the second figure over the unevenness.
constexpr double kStackGain = 18;
constexpr double kLateStackGain = 0.3;

// The ranges of prices: relative to the LP's, to their mean, and of height to length.
constexpr double kPriceRange = 1e4;
constexpr double kLeastPriceShare = 0.05;
constexpr double kMostTilt = 3;
constexpr double kLeastShelfHeight = 0.1;  // of the mean, so that an empty shelf has a price too

double value_at(std::span<const Knot> knots, double progress) {
  if (progress < knots.front().progress) return 0;
  std::size_t next = 1;
  while (next + 1 < knots.size() && knots[next].progress < progress) ++next;
  const Knot& from = knots[next - 1];
  const Knot& to = knots[next];
  return from.value * std::pow(to.value / from.value,
                               (progress - from.progress) / (to.progress - from.progress));
}

// Per step of overhang.
double length_stiffness(const ShelfItems& items, double progress) {
  return value_at(kLengthStiffness, progress) * items.unevenness() / items.mean_core_width();
}

}  // namespace

ShelfAnnealer::ShelfAnnealer(ShelfLayout layout, Height height)
    : layout_(std::move(layout)),
      balance_(layout_.items().problem(), layout_.items().prices().region_weights),
      height_(height),
      length_limits_(layout_.shelves().size()),
      stacks_(layout_.strips().size()),
      strictness_(layout_.shelves().size(), 1),
      per_deep_excess_(
          1 / (kDeepExcess * layout_.items().unevenness() * layout_.items().mean_core_height())),
      sieve_(layout_.items()) {
  std::vector<Item> placed;
  for (const Shelf& shelf : layout_.shelves()) {
    for (const ShelfItemId id : shelf.members) placed.push_back(layout_.items()[id].item);
  }
  balance_.reset(placed);
  steer_stacks(0);
  set_conditions(0);
}

void ShelfAnnealer::anneal(std::int64_t steps, const Heat& heat, Random& random) {
  const double progress = std::lerp(start_, 1.0, heat.progress);
  const double advance = progress - progress_;
  if (progress < kPricesFreeze) {
    adapt_prices(kPriceRate.over(advance));
  } else {
    adapt_walls(kWallRate.over(advance));
  }
  balance_.learn(kRegionRate.over(advance));
  layout_.restack();
  steer_stacks(kStackRate.over(advance));
  set_conditions(progress);

  // The temperature is set for the LP's price of area, and follows the real one.
  sieve_mesh_ = kSieveMesh * relative_price_ * heat.temperature;
  for (steps_left_ = steps; steps_left_ > 0; --steps_left_) {
    try_move(relative_price_ * heat.tolerance(random), random);
  }
}

void ShelfAnnealer::rewind_to(double progress) {
  start_ = progress;
  progress_ = progress;
  has_exact_lengths_ = false;
  for (Limit& limit : length_limits_) limit.insistence = 1;
}

void ShelfAnnealer::pin_lower_shelf(StripId strip, double steps) {
  const std::vector<ShelfId>& stack = layout_[strip].stack;
  std::optional<std::pair<std::size_t, BandedLength>> best;
  Steps least_distance = 0;
  for (std::size_t place = 0; place < stack.size(); ++place) {
    const BandedLength& own = layout_[stack[place]].height;
    for (const Shelf& other : layout_.shelves()) {
      if (other.members.empty() || other.height.core() > own.core() - steps) continue;
      const Steps distance = std::abs(own.size() - other.height.size()) +
                             std::abs(own.bands.before - other.height.bands.before) +
                             std::abs(own.bands.after - other.height.bands.after);
      if (best && distance >= least_distance) continue;
      best = {place, other.height};
      least_distance = distance;
    }
  }
  if (!best) return;
  strictness_[stack[best->first]] = kPinnedStrictness;
  layout_.set_shelf_height(strip, best->first, best->second);
}

void ShelfAnnealer::set_conditions(double progress) {
  const ShelfItems& items = layout_.items();
  const double price = items.area_price() * relative_price_;
  progress_ = progress;
  set_limits(progress);
  balance_.set_softness(price * items.mean_core_width() * items.mean_core_height() *
                        value_at(kRegionSoftness, progress));
  if (progress >= kLengthsExact && !std::exchange(has_exact_lengths_, true)) {
    layout_.make_lengths_exact();
  }

  const double spare_allowed = value_at(kSpareAllowed, progress) * items.unevenness();
  evictions_left_ = progress < kWallsAppear ? kUnlimited : 0;
  for (const Shelf& shelf : layout_.shelves()) {
    evictions_left_ +=
        spare_allowed + static_cast<double>(layout_.overhang(shelf)) / items.mean_core_width();
  }
  set_sieve();
}

void ShelfAnnealer::set_sieve() {
  const ShelfItems& items = layout_.items();
  sieve_.set_pool_relief(kPoolRelief * relative_price_ * items.area_price() *
                         items.mean_core_width() * items.mean_core_height());
  for (const ShelfItemId id : items.all().ids()) {
    sieve_.set_profit(id,
                      items[id].is_required ? items.value(id) : balance_.profit(items[id].item));
    sieve_.seat(id, kOffStencil);
  }
  for (const ShelfId id : layout_.shelves().ids()) tell_sieve(id);
}

void ShelfAnnealer::tell_sieve(ShelfId id) {
  const Shelf& shelf = layout_[id];
  const Limit& limit = length_limits_[id];
  const double stretch = std::max(static_cast<double>(layout_.overhang(shelf)), limit.slack_from);
  sieve_.set_shelf(id, shelf.height,
                   {.per_excess = excess_price(id),
                    .per_width = limit.price + 2 * limit.stiffness * stretch,
                    .relief = limit.wall * std::max(0.0, stretch)});
  for (const ShelfItemId item : shelf.members) sieve_.seat(item, id);
}

void ShelfAnnealer::set_limits(double progress) {
  const ShelfItems& items = layout_.items();
  const double wall = relative_price_ * value_at(kWall, progress);
  const double stiffness = relative_price_ * length_stiffness(items, progress);
  for (const ShelfId id : length_limits_.ids()) {
    const double unit = items.area_price() * std::max(layout_[id].height.core(),
                                                      kLeastShelfHeight * items.mean_core_height());
    Limit& limit = length_limits_[id];
    limit.price = unit * limit.relative_price;
    limit.stiffness = unit * stiffness;
    limit.wall = unit * wall * limit.insistence;
    limit.slack_from = -limit.price / (2 * limit.stiffness);
  }
}

// Raises the price of height where a stack is expected to be too high, at once and over time.
void ShelfAnnealer::steer_stacks(double rate) {
  const ShelfItems& items = layout_.items();
  const double weight = value_at(kExcessWeight, progress_);
  const double gain = progress_ < kPricesFreeze ? kStackGain : kLateStackGain / items.unevenness();
  for (const StripId id : stacks_.ids()) {
    const Strip& strip = layout_[id];
    Stack& stack = stacks_[id];
    stack.bulge = 0;
    for (const ShelfId shelf : strip.stack) {
      stack.bulge += weight * excess(layout_[shelf].height, layout_[shelf]) /
                     std::max(1.0, strip.width.core());
    }
    const double error =
        (static_cast<double>(strip.overhang()) + stack.bulge) / static_cast<double>(items.height());
    const double push = height_ == Height::fixed ? std::clamp(gain * error, -1.0, 1.0) : 0;
    stack.tilt = std::clamp(stack.tilt * std::exp(rate * push), 1 / kMostTilt, kMostTilt);
    const double price = items.area_price() * relative_price_ * stack.tilt * std::exp(push);
    stack.price = price * strip.width.core();
    stack.excess_price = price * weight;
  }
}

// The method of multipliers: a price moves toward the slope at which its overhang stands.
void ShelfAnnealer::adapt_prices(double rate) {
  const double least = std::max(1 / kPriceRange, kLeastPriceShare * relative_price_);
  const double stiffness = length_stiffness(layout_.items(), progress_);
  double sum = 0;
  for (const ShelfId id : length_limits_.ids()) {
    const double push = std::clamp(stiffness * static_cast<double>(layout_.overhang(layout_[id])),
                                   -kMostPush, kMostPush);
    double& price = length_limits_[id].relative_price;
    price = std::clamp(price + relative_price_ * push * rate, least, kPriceRange);
    sum += price;
  }
  relative_price_ = sum / static_cast<double>(length_limits_.size());
}

// Guided local search: a wall rises where an overhang persists, and so passes it on to others.
void ShelfAnnealer::adapt_walls(double rate) {
  const double rise = std::exp(rate);
  const double decay = std::exp(-rate * kWallDecayShare);
  for (const ShelfId id : length_limits_.ids()) {
    double& insistence = length_limits_[id].insistence;
    insistence = std::clamp(insistence * (layout_.overhang(layout_[id]) > 0 ? rise : decay), 1.0,
                            kMostInsistence);
  }
}

double ShelfAnnealer::energy() const {
  const ShelfItems& items = layout_.items();
  // Once the walls stand, space to spare counts for less and less.
  const double spare_worth = 1 / (1 + value_at(kWall, progress_));
  double area = 0;
  for (const Shelf& shelf : layout_.shelves()) {
    const auto overhang = static_cast<double>(layout_.overhang(shelf));
    area += shelf.height.core() * overhang * (overhang > 0 ? 2 - spare_worth : spare_worth) +
            value_at(kExcessWeight, progress_) * excess(shelf.height, shelf);
  }
  for (const Strip& strip : layout_.strips()) {
    area += strip.width.core() * static_cast<double>(strip.overhang());
  }
  return balance_.slowest() + items.area_price() * area;
}

double ShelfAnnealer::cost() const {
  double sum = balance_.value();
  for (const ShelfId id : layout_.shelves().ids()) {
    sum += excess_price(id) * excess(layout_[id].height, layout_[id]);
  }
  for (const StripId id : layout_.strips().ids()) sum += stack_cost(id) + length_cost(id);
  return sum;
}

double ShelfAnnealer::length_cost(StripId id) const {
  double sum = 0;
  for (const ShelfId shelf : layout_[id].stack) sum += length_cost(shelf, layout_[shelf].length());
  return sum;
}

double ShelfAnnealer::excess(const BandedLength& height, const Shelf& shelf) const {
  double sum = 0;
  for (const ShelfItemId id : shelf.members) sum += excess(height, id);
  return sum;
}

}  // namespace eblow::osp::free
