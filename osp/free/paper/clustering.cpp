#include "osp/free/paper/clustering.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>

#include "osp/free/paper/kd_tree.hpp"

namespace eblow::osp::free {
namespace {

// The clustering threshold: a share of the candidates, but no fewer than anneal well as they are.
constexpr std::size_t kMembersPerBlock = 4;
constexpr std::size_t kFewestBlocks = 100;
// A longer block would leave too much unused at the stencil's edge.
constexpr int kBlocksPerSide = 8;
constexpr std::size_t kPartnersCompared = 32;

// A key holds size, blank before and blank after on x, the same on y, and the profit.
constexpr std::size_t kProfit = 6;
constexpr std::size_t size_dimension(Axis axis) { return axis == Axis::x ? 0 : 3; }

KdTree::Key key_of(const Block& block) {
  const Box& box = block.box;
  return {
      box.width.to_double(),  box.left.to_double(), box.right.to_double(), box.height.to_double(),
      box.bottom.to_double(), box.top.to_double(),  block.profit};
}

// The keys of blocks that may stand behind this one.
KdTree::Range partner_range(const Block& block, Axis axis, double similarity) {
  const KdTree::Key key = key_of(block);
  KdTree::Range range;
  range.high.fill(std::numeric_limits<double>::infinity());
  const auto require_near = [&](std::size_t dimension, double value) {
    range.low[dimension] = value * (1 - similarity);
    range.high[dimension] = value * (1 + similarity);
  };
  require_near(kProfit, block.profit);
  require_near(size_dimension(axis) + 1, key[size_dimension(axis) + 2]);
  for (std::size_t offset = 0; offset < 3; ++offset) {
    const std::size_t dimension = size_dimension(across(axis)) + offset;
    require_near(dimension, key[dimension]);
  }
  return range;
}

struct Pairing {
  std::size_t partner = 0;
  Block block;
  double waste = 0;
};

std::optional<Pairing> best_pairing(const Block& block, const std::vector<Block>& blocks,
                                    const KdTree& unclustered, Size stencil, double similarity) {
  std::optional<Pairing> best;
  for (const Axis axis : kAxes) {
    for (const std::size_t partner :
         unclustered.find(partner_range(block, axis, similarity), kPartnersCompared)) {
      if (block.is_required != blocks[partner].is_required) continue;
      Block pair = joined(block, blocks[partner], axis);
      if (extent(pair.box, axis).size > side(stencil, axis) / kBlocksPerSide) continue;
      const double waste =
          core_area(pair.box) - core_area(block.box) - core_area(blocks[partner].box);
      if (!best || waste < best->waste) best = Pairing{partner, std::move(pair), waste};
    }
  }
  return best;
}

std::vector<Block> pair_up(std::vector<Block> blocks, std::size_t threshold, Size stencil,
                           double similarity, const Deadline& deadline) {
  std::ranges::stable_sort(blocks, std::greater{}, &Block::profit);
  std::vector<KdTree::Key> keys(blocks.size());
  std::ranges::transform(blocks, keys.begin(), key_of);
  KdTree unclustered(keys);

  std::vector<Block> result;
  std::size_t count = blocks.size();
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (!unclustered.contains(i)) continue;
    unclustered.erase(i);
    std::optional<Pairing> pairing;
    if (count > threshold && !deadline.has_passed()) {
      pairing = best_pairing(blocks[i], blocks, unclustered, stencil, similarity);
    }
    if (pairing) {
      unclustered.erase(pairing->partner);
      --count;
    }
    result.push_back(std::move(pairing ? pairing->block : blocks[i]));
  }
  return result;
}

}  // namespace

Block joined(const Block& first, const Block& second, Axis axis) {
  const Extent front = extent(first.box, axis);
  const Extent back = extent(second.box, axis);
  const Length offset = pitch(front, back);
  const Extent a = extent(first.box, across(axis));
  const Extent b = extent(second.box, across(axis));
  const Length breadth = std::max(a.size, b.size);

  PerAxis<Extent> outline;
  outline[axis] = {offset + back.size, front.before, back.after};
  outline[across(axis)] = {breadth, std::min(a.before, b.before),
                           breadth - std::max(a.size - a.after, b.size - b.after)};
  Block block{.box = {outline.x.size, outline.y.size, outline.x.before, outline.x.after,
                      outline.y.before, outline.y.after},
              .members = first.members,
              .profit = first.profit + second.profit,
              .is_required = first.is_required || second.is_required};
  for (Placed member : second.members) {
    position(member, axis) += offset;
    block.members.push_back(member);
  }
  return block;
}

Blocks cluster(Blocks blocks, Size stencil, double similarity, const Deadline& deadline) {
  const std::size_t threshold = std::max(kFewestBlocks, blocks.size() / kMembersPerBlock);
  std::vector<Block> current(std::make_move_iterator(blocks.begin()),
                             std::make_move_iterator(blocks.end()));
  for (std::size_t earlier = 0;
       current.size() > threshold && current.size() != earlier && !deadline.has_passed();) {
    earlier = current.size();
    current = pair_up(std::move(current), threshold, stencil, similarity, deadline);
  }
  return {std::make_move_iterator(current.begin()), std::make_move_iterator(current.end())};
}

}  // namespace eblow::osp::free
