#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/free/shelves/shelf_layout.hpp"

namespace eblow::osp::free {

// One item goes to the shelf of another, or off the stencil if that one is.
struct Proposal {
  ShelfItemId mover{};
  ShelfItemId host{};
  bool is_swap = false;  // the host takes the mover's place
};

// Walks along the kinships, and pairs each item with one near it. Most such exchanges are
// hopeless, and telling so by branches costs more in wrong predictions than in arithmetic. So the
// sieve rates a whole batch without a branch, from rough figures, and keeps the rest. A figure that
// is out of date only costs a wasted or a missed move.
class ExchangeSieve {
 public:
  // Larger batches spread the overhead, and are sifted by staler prices.
  static constexpr std::size_t kBatch = 128;

  // What a place charges an item, in shots.
  struct Tariff {
    double per_excess = 0;  // square step that sticks out of the height
    double per_width = 0;   // step of its core
    double relief = 0;      // what any exchange may gain there besides
  };

  explicit ExchangeSieve(const ShelfItems& items);

  // What it costs to leave the item off.
  void set_profit(ShelfItemId id, double profit) {
    sketches_[id].profit = static_cast<float>(profit);
  }
  void set_pool_relief(double relief) { places_.front().relief = static_cast<float>(relief); }
  void set_shelf(ShelfId id, const BandedLength& height, const Tariff& tariff);
  // After its place, or that place's figures, have changed.
  void seat(ShelfItemId id, ShelfId shelf);

  bool is_empty() const { return next_ == count_; }
  Proposal take() { return kept_[next_++]; }
  // Keeps those of the next batch that seem to cost no more than this.
  void refill(double most_cost, Random& random);

 private:
  struct Sketch {
    float height = 0;
    float bottom = 0;
    float top = 0;
    float width = 0;
    float profit = 0;
    float cost = 0;  // where it is
    std::int32_t place = 0;
  };
  struct Place {
    float clear = 0;
    float bottom = 0;
    float top = 0;
    float per_excess = 0;
    float per_width = 0;
    float per_profit = 0;
    float relief = 0;

    float charge(const Sketch& item) const;
  };

  const ShelfItems* items_;
  IndexedVector<ShelfItemId, Sketch> sketches_;
  std::vector<Place> places_;  // the pool, then the shelves
  std::size_t kinship_ = 0;
  std::size_t cursor_ = 0;
  std::array<Proposal, kBatch> kept_{};
  std::size_t count_ = 0;
  std::size_t next_ = 0;
};

}  // namespace eblow::osp::free
