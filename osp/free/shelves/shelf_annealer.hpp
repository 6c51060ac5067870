#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "osp/free/shelves/exchange_sieve.hpp"
#include "osp/free/shelves/region_balance.hpp"
#include "osp/free/shelves/shelf_layout.hpp"
#include "osp/search/tempering.hpp"

namespace eblow::osp::free {

// Anneals a shelf layout. The cost, in shots, is the soft maximum over the regions, plus a price
// for each step of length and height in use, plus penalties for what is overfull.
//
// In the first part of its course the penalties are so mild that items move freely, and the prices
// adapt until the layout is just full. In the second, walls rise until no shelf is too long. A
// item may stay a little higher than its shelf, since the strips will settle (see settling.hpp).
// The price of each stack's height is steered throughout, toward the height that it is allowed.
class alignas(64) ShelfAnnealer {
 public:
  // With an elastic height, stacks pay the price of area for their height, and are not steered.
  enum class Height : std::uint8_t { fixed, elastic };

  ShelfAnnealer(ShelfLayout layout, Height height);

  // A step is one move; costly ones count as several.
  void anneal(std::int64_t steps, const Heat& heat, Random& random);
  // The shots, with what is overfull or unused at the LP's price: comparable between replicas.
  double energy() const;

  const ShelfLayout& layout() const { return layout_; }
  bool is_elastic() const { return height_ == Height::elastic; }
  // With what sticks out of its shelves.
  double expected_height(StripId strip) const {
    return static_cast<double>(layout_[strip].height) + stacks_[strip].bulge;
  }
  void allow_height(StripId strip, Steps height) { layout_.allow_height(strip, height); }
  // Where items come in a few heights, no price turns a shelf of high ones into one of low ones:
  // nothing is gained until most have gone. So this pins one shelf of the strip to the most similar
  // height that is lower by so many steps, and drives out what does not fit that.
  void pin_lower_shelf(StripId strip, double steps);
  // The next schedule runs from this point of the course to its end.
  void rewind_to(double progress);

  // Makes a random move if it adds no more than `tolerance` to the cost. Returns what it added.
  double try_move(double tolerance, Random& random);
  // From scratch.
  double cost() const;

 private:
  // The augmented Lagrangian of one overhang: a price, a spring, and at last a wall.
  struct Limit {
    double relative_price = 1;  // to the LP's
    double insistence = 1;      // the wall's factor
    double price = 0;
    double stiffness = 0;
    double wall = 0;
    double slack_from = 0;  // more space than this to spare earns nothing

    double cost(Steps overhang) const {
      const double stretch = std::max(static_cast<double>(overhang), slack_from);
      return stretch * (price + stiffness * stretch) +
             wall * static_cast<double>(std::max<Steps>(overhang, 0));
    }
  };

  // A stack has no wall, since only settling shows how high it is. Its price is steered instead.
  struct Stack {
    double tilt = 1;          // the lasting part of its price, relative to that of length
    double price = 0;         // of a step of height
    double excess_price = 0;  // of a square step by which an item sticks out of its shelf
    double bulge = 0;         // what such items are expected to add to the height
  };

  // What one shelf, or the pool of items that are off the stencil, does in an exchange.
  struct Party {
    ShelfId shelf{};
    std::optional<ShelfItemId> leaving{};
    std::optional<ShelfItemId> joining{};
    Steps length = 0;  // afterwards
  };

  void set_conditions(double progress);
  void set_limits(double progress);
  void steer_stacks(double rate);
  void set_sieve();
  void tell_sieve(ShelfId id);
  void adapt_prices(double rate);
  void adapt_walls(double rate);

  double try_exchange(double tolerance, Random& random);
  double try_between_shelves(Party first, Party second, double tolerance);
  double try_with_pool(Party party, double tolerance);
  double try_new_height(double tolerance, Random& random);
  double try_move_seam(double tolerance, Random& random);

  // All of a party's change but the cost of its new length.
  double change_before_length(const Party& party) const;
  // These set the party's length, and return its cost.
  double estimate_length(Party& party);
  double measure_length(Party& party);
  void commit(const Party& party);

  double length_cost(ShelfId id, Steps length) const {
    return length_limits_[id].cost(length - layout_[layout_[id].strip].width.clear);
  }
  double length_cost(StripId id) const;
  double excess_price(ShelfId id) const {
    return stacks_[layout_[id].strip].excess_price * strictness_[id];
  }
  bool is_pinned(ShelfId id) const { return strictness_[id] > 1; }
  // The area by which items stick out of a shelf of this height. Deep excesses count more.
  double excess(const BandedLength& height, ShelfItemId id) const {
    const ShelfItem& item = layout_.items()[id];
    const auto depth = static_cast<double>(height.excess_of(item));
    return depth * (1 + depth * per_deep_excess_) * item.core_width();
  }
  double excess(const BandedLength& height, const Shelf& shelf) const;
  double stack_cost(StripId id) const {
    return stacks_[id].price * static_cast<double>(layout_[id].overhang());
  }

  ShelfLayout layout_;
  RegionBalance balance_;
  Height height_;

  double start_ = 0;
  double progress_ = 0;
  IndexedVector<ShelfId, Limit> length_limits_;
  IndexedVector<StripId, Stack> stacks_;
  IndexedVector<ShelfId, double> strictness_;  // the factor on the price of excess
  double relative_price_ = 1;                  // of area, to the LP's
  double per_deep_excess_ = 0;
  double evictions_left_ = 0;
  bool has_exact_lengths_ = false;

  std::int64_t steps_left_ = 0;
  ExchangeSieve sieve_;
  double sieve_mesh_ = 0;  // the most that an exchange may seem to cost
};

}  // namespace eblow::osp::free
