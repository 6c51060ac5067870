#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "osp/placement/axes.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::free {

enum class BlockId : std::int32_t {};

// One item, or a rigid cluster of them.
struct Block {
  Box box{};
  Arrangement members{};  // relative to the box's corner
  double profit = 0;
  bool is_required = false;
};

using Blocks = IndexedVector<BlockId, Block>;

Blocks single_blocks(const Problem& problem, std::span<const Item> items,
                     const IndexedVector<Item, double>& profits);

// Two orders of the blocks (Murata et al., 1996). A block is left of those that follow it in both,
// and below those that precede it in the first and follow it in the second.
struct SequencePair {
  std::vector<BlockId> first;
  std::vector<BlockId> second;
};

// Rows of the densest blocks, by falling height. The others come last.
SequencePair pair_of_rows(const Blocks& blocks, Size stencil, const Deadline& deadline);

// A pair that packs the first blocks no further right or up than these legal corners. The blocks
// without a corner come last. O(n^2).
SequencePair pair_of_corners(const Blocks& blocks, std::span<const Point> corners);

using Corners = IndexedVector<BlockId, std::optional<Point>>;

// Packs a pair toward the lower left in O(n log n), with blanks shared. Blocks come in the second
// order; one that would cross the outline is left off, and takes no room.
class PairPacker {
 public:
  // Keeps a pointer to the blocks.
  PairPacker(const Blocks& blocks, Size stencil);

  void pack(const SequencePair& pair, Corners& corners);

 private:
  const Blocks* blocks_;
  Size stencil_;
  IndexedVector<BlockId, std::size_t> leaf_of_;
  // A binary tree over the first order. A left child holds the reach of its blocks on x, and a
  // right child on y: all that the blocks below its sibling need.
  std::vector<Reach> tree_;
};

}  // namespace eblow::osp::free
