// The course of ShelfAnnealer: its prices and penalties over time.

#include "osp/free/shelves/shelf_annealer.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

namespace eblow::osp::free {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

// Points of the course.
constexpr double kWallsAppear = 0.4;
constexpr double kPricesFreeze = 0.5;
constexpr double kLengthsExact = 0.75;

// A figure that changes geometrically between knots, and is zero before the first.
struct Knot {
  double progress = 0;
  double value = 0;
};

// In units of the price of area, with lengths in mean pieces. The first two are also per
// unevenness.
constexpr std::array<Knot, 4> kLengthStiffness{{{0, 3}, {kWallsAppear, 7}, {0.9, 30}, {1, 30}}};
// What a shelf may have to spare, on average, before no more pieces are taken off the stencil. An
// eviction frees far more than the overhang that caused it, and the rest is rarely used again.
constexpr std::array<Knot, 4> kSpareAllowed{{{kWallsAppear, 1.5}, {0.9, 4}, {0.97, 20}, {1, 1e4}}};
constexpr std::array<Knot, 4> kStackStiffness{{{0, 2}, {kWallsAppear, 10}, {0.9, 100}, {1, 1000}}};
constexpr std::array<Knot, 4> kWall{{{kWallsAppear, 0.03}, {0.9, 0.1}, {0.97, 3}, {1, 1e5}}};
constexpr std::array<Knot, 3> kHeightPenalty{{{0, 2}, {0.9, 3}, {1, 4}}};
// In units of a marginal piece's profit.
constexpr std::array<Knot, 4> kRegionSoftness{{{0, 30}, {kWallsAppear, 10}, {0.9, 1.5}, {1, 0.05}}};

// How fast things adapt: per whole course, and at most in one epoch.
struct Rate {
  double per_course = 0;
  double most = 0;
  double over(double advance) const { return std::min(most, per_course * advance); }
};

constexpr Rate kPriceRate{200, 0.6};
constexpr Rate kWallRate{200, 0.5};
constexpr Rate kRegionRate{20, 0.1};
constexpr double kStackRateShare = 0.2;
constexpr double kWallDecayShare = 0.2;
constexpr double kMostInsistence = 1000;
constexpr double kMostPush = 0.25;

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

template <typename Limits>
double mean_relative_price(const Limits& limits) {
  double sum = 0;
  for (const auto& limit : limits) sum += limit.relative_price;
  return sum / static_cast<double>(limits.size());
}

// Per step of overhang.
double length_stiffness(const ShelfStock& stock, double progress) {
  return value_at(kLengthStiffness, progress) * stock.unevenness() / stock.mean_core_width();
}

double stack_stiffness(const ShelfStock& stock, double progress) {
  return value_at(kStackStiffness, progress) / stock.mean_core_height();
}

}  // namespace

ShelfAnnealer::ShelfAnnealer(ShelfLayout layout, Height height)
    : layout_(std::move(layout)),
      balance_(layout_.stock().problem(), layout_.stock().prices().region_weights),
      height_(height),
      length_limits_(layout_.shelves().size()),
      stack_limits_(layout_.strips().size()) {
  for (const Shelf& shelf : layout_.shelves()) {
    for (const PieceId id : shelf.pieces) balance_.exchange({}, layout_.stock()[id].item);
  }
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
  set_conditions(progress);

  // The temperature is set for the LP's price of area, and follows the real one.
  const double price = mean_price();
  for (steps_left_ = steps; steps_left_ > 0; --steps_left_) {
    try_move(price * heat.tolerance(random), random);
  }
}

void ShelfAnnealer::rewind_to(double progress) {
  start_ = progress;
  progress_ = progress;
  has_exact_lengths_ = false;
  for (Limit& limit : length_limits_) limit.insistence = 1;
  for (Limit& limit : stack_limits_) limit.insistence = 1;
}

void ShelfAnnealer::set_conditions(double progress) {
  const ShelfStock& stock = layout_.stock();
  const double price = stock.area_price() * mean_price();
  progress_ = progress;
  set_limits(progress);
  height_penalty_ = price * value_at(kHeightPenalty, progress);
  balance_.set_softness(price * stock.mean_core_width() * stock.mean_core_height() *
                        value_at(kRegionSoftness, progress));
  if (progress >= kLengthsExact && !std::exchange(has_exact_lengths_, true)) {
    layout_.make_lengths_exact();
  }

  const double spare_allowed = value_at(kSpareAllowed, progress) * stock.unevenness();
  evictions_left_ = progress < kWallsAppear ? kUnlimited : 0;
  for (const Shelf& shelf : layout_.shelves()) {
    evictions_left_ +=
        spare_allowed + static_cast<double>(layout_.overhang(shelf)) / stock.mean_core_width();
  }
}

void ShelfAnnealer::set_limits(double progress) {
  const ShelfStock& stock = layout_.stock();
  const double price = stock.area_price() * mean_price();
  const auto set = [&](Limit& limit, double breadth, double stiffness, double wall) {
    limit.price = breadth * stock.area_price() * limit.relative_price;
    limit.stiffness = breadth * price * stiffness;
    limit.wall = breadth * price * wall * limit.insistence;
    limit.slack_from = limit.stiffness > 0 ? -limit.price / (2 * limit.stiffness) : -kUnlimited;
  };
  const double wall = value_at(kWall, progress);
  const double stiffness = length_stiffness(stock, progress);
  for (const ShelfId id : length_limits_.ids()) {
    set(length_limits_[id],
        std::max(layout_[id].frame.core(), kLeastShelfHeight * stock.mean_core_height()), stiffness,
        wall);
  }
  const double firmness = height_ == Height::fixed ? 1 : 0;
  for (const StripId id : stack_limits_.ids()) {
    set(stack_limits_[id], layout_[id].frame.core(), firmness * stack_stiffness(stock, progress),
        firmness * wall);
  }
}

// The method of multipliers: a price moves toward the slope at which its overhang stands.
void ShelfAnnealer::adapt_prices(double rate) {
  const double price = mean_price();
  const double length_price = mean_relative_price(length_limits_);
  const double least = std::max(1 / kPriceRange, kLeastPriceShare * price);
  const auto adapt = [&](Limit& limit, double stiffness, Steps overhang, double most) {
    const double push =
        std::clamp(stiffness * static_cast<double>(overhang), -kMostPush, kMostPush);
    limit.relative_price =
        std::max(least, std::min(most, limit.relative_price + price * push * rate));
  };
  const double stiffness = length_stiffness(layout_.stock(), progress_);
  for (const ShelfId id : length_limits_.ids()) {
    adapt(length_limits_[id], stiffness, layout_.overhang(layout_[id]), kPriceRange);
  }
  for (const StripId id : stack_limits_.ids()) {
    if (height_ == Height::elastic) {
      stack_limits_[id].relative_price = length_price;
    } else {
      adapt(stack_limits_[id], kStackRateShare * stack_stiffness(layout_.stock(), progress_),
            layout_[id].overhang(), kMostTilt * length_price);
    }
  }
}

// Guided local search: a wall rises where an overhang persists, and so passes it on to others.
void ShelfAnnealer::adapt_walls(double rate) {
  const double rise = std::exp(rate);
  const double decay = std::exp(-rate * kWallDecayShare);
  const auto adapt = [&](Limit& limit, Steps overhang) {
    limit.insistence =
        std::clamp(limit.insistence * (overhang > 0 ? rise : decay), 1.0, kMostInsistence);
  };
  for (const ShelfId id : length_limits_.ids()) {
    adapt(length_limits_[id], layout_.overhang(layout_[id]));
  }
  for (const StripId id : stack_limits_.ids()) adapt(stack_limits_[id], layout_[id].overhang());
}

double ShelfAnnealer::mean_price() const {
  return (mean_relative_price(length_limits_) + mean_relative_price(stack_limits_)) / 2;
}

double ShelfAnnealer::energy() const {
  const ShelfStock& stock = layout_.stock();
  // Once the walls stand, space to spare counts for less and less.
  const double spare_worth = 1 / (1 + value_at(kWall, progress_));
  const auto priced = [&](Steps overhang) {
    return static_cast<double>(overhang) * (overhang > 0 ? 2 - spare_worth : spare_worth);
  };
  double area = 0;
  double excess = 0;
  for (const Shelf& shelf : layout_.shelves()) {
    area += shelf.frame.core() * priced(layout_.overhang(shelf));
    excess += height_cost(shelf.frame, shelf);
  }
  for (const Strip& strip : layout_.strips()) area += strip.frame.core() * priced(strip.overhang());
  return balance_.slowest() + stock.area_price() * area + excess / mean_price();
}

double ShelfAnnealer::cost() const {
  double sum = balance_.value();
  for (const Shelf& shelf : layout_.shelves()) sum += height_cost(shelf.frame, shelf);
  for (const StripId id : layout_.strips().ids()) sum += stack_cost(id) + length_cost(id);
  return sum;
}

double ShelfAnnealer::length_cost(StripId id) const {
  double sum = 0;
  for (const ShelfId shelf : layout_[id].stack) sum += length_cost(shelf, layout_[shelf].length());
  return sum;
}

double ShelfAnnealer::height_cost(const Frame& frame, const Shelf& shelf) const {
  double sum = 0;
  for (const PieceId id : shelf.pieces) sum += height_cost(frame, id);
  return sum;
}

}  // namespace eblow::osp::free
