#pragma once

#include <cstddef>
#include <cstdint>

#include "osp/free/shelves/pile.hpp"
#include "osp/search/tempering.hpp"

namespace eblow::osp::free {

// Leaves the shelves behind: each strip of a layout becomes a pile, whose rows are then reordered
// by annealing.
class alignas(64) Settling {
 public:
  // Shelves that are too long lose their least valuable items.
  explicit Settling(ShelfLayout layout);

  // A step is one attempt to exchange two stretches of a row. Temperatures are heights, in steps.
  void anneal(std::int64_t steps, const Heat& heat, Random& random);
  // The piles' heights, weighted by their widths.
  double energy() const;

  const IndexedVector<StripId, Pile>& piles() const { return piles_; }
  // All its items, also those that stick out of the stencil; without coordinates.
  Arrangement choice() const;
  // A legal arrangement. Piles that are too high lose some of their items.
  Arrangement arrangement(const Deadline& deadline) const;

 private:
  const ShelfItems* items_;
  IndexedVector<StripId, Pile> piles_;
  StripId next_pile_{};
  std::size_t next_row_ = 0;
};

}  // namespace eblow::osp::free
