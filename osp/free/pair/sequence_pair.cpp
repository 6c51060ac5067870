#include "osp/free/pair/sequence_pair.hpp"

#include <algorithm>
#include <bit>
#include <functional>

namespace eblow::osp::free {
namespace {

using Row = std::vector<BlockId>;

std::vector<Row> rows_of(const Blocks& blocks, std::span<const BlockId> ids, Size stencil) {
  std::vector<BlockId> chosen(ids.begin(), ids.end());
  std::ranges::stable_sort(chosen, std::greater{},
                           [&](BlockId id) { return extent(blocks[id].box, Axis::y).core(); });
  std::vector<Row> rows;
  Length x;
  for (const BlockId id : chosen) {
    const Extent wide = extent(blocks[id].box, Axis::x);
    if (!rows.empty()) x += pitch(extent(blocks[rows.back().back()].box, Axis::x), wide);
    if (rows.empty() || x + wide.size > stencil.width) {
      rows.emplace_back();
      x = Length{};
    }
    rows.back().push_back(id);
  }
  return rows;
}

SequencePair pair_of(const std::vector<Row>& rows, std::span<const BlockId> others) {
  SequencePair pair;
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    pair.first.insert(pair.first.end(), row->begin(), row->end());
  }
  for (const Row& row : rows) pair.second.insert(pair.second.end(), row.begin(), row.end());
  // They lie above all rows.
  pair.first.insert(pair.first.begin(), others.begin(), others.end());
  pair.second.insert(pair.second.end(), others.begin(), others.end());
  return pair;
}

// Lists each block after all that must precede it.
template <typename MustPrecede>
std::vector<BlockId> sorted_topologically(std::size_t count, const MustPrecede& must_precede) {
  const IdRange<BlockId> ids(count);
  IndexedVector<BlockId, int> waiting_for(count);
  std::vector<BlockId> order;
  for (const BlockId id : ids) {
    for (const BlockId other : ids) waiting_for[id] += must_precede(other, id) ? 1 : 0;
    if (waiting_for[id] == 0) order.push_back(id);
  }
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const BlockId id : ids) {
      if (must_precede(order[done], id) && --waiting_for[id] == 0) order.push_back(id);
    }
  }
  return order;
}

}  // namespace

Blocks single_blocks(const Problem& problem, std::span<const Item> items,
                     const IndexedVector<Item, double>& profits) {
  Blocks blocks;
  blocks.reserve(items.size());
  for (const Item item : items) {
    blocks.push_back(
        {problem.box(item), {{.item = item}}, profits[item], problem.is_required(item)});
  }
  return blocks;
}

SequencePair pair_of_rows(const Blocks& blocks, Size stencil, const Deadline& deadline) {
  std::vector<BlockId> ranking = blocks.ids().to_vector();
  std::ranges::stable_sort(ranking, std::greater{}, [&](BlockId id) {
    return std::pair(blocks[id].is_required, blocks[id].profit / core_area(blocks[id].box));
  });
  const auto pair_with = [&](std::size_t count) {
    const std::span<const BlockId> all(ranking);
    return pair_of(rows_of(blocks, all.first(count), stencil), all.subspan(count));
  };

  PairPacker packer(blocks, stencil);
  Corners corners;
  std::size_t fitting = 0;
  std::size_t too_many = blocks.size() + 1;
  while (fitting + 1 < too_many && !deadline.has_passed()) {
    const std::size_t count = (fitting + too_many) / 2;
    packer.pack(pair_with(count), corners);
    const bool all_fit = std::ranges::all_of(std::span(ranking).first(count),
                                             [&](BlockId id) { return corners[id].has_value(); });
    (all_fit ? fitting : too_many) = count;
  }
  return pair_with(fitting);
}

SequencePair pair_of_corners(const Blocks& blocks, std::span<const Point> corners) {
  const auto lies_before = [&](BlockId a, BlockId b, Axis axis) {
    return corners[index(a)][axis] +
               pitch(extent(blocks[a].box, axis), extent(blocks[b].box, axis)) <=
           corners[index(b)][axis];
  };
  // A pair that is apart both ways leaves one of the two orders free.
  SequencePair pair{sorted_topologically(corners.size(),
                                         [&](BlockId a, BlockId b) {
                                           return !lies_before(a, b, Axis::y) &&
                                                  !lies_before(b, a, Axis::x) && a != b;
                                         }),
                    sorted_topologically(corners.size(), [&](BlockId a, BlockId b) {
                      return !lies_before(b, a, Axis::y) && !lies_before(b, a, Axis::x) && a != b;
                    })};
  for (std::size_t other = corners.size(); other < blocks.size(); ++other) {
    pair.first.push_back(static_cast<BlockId>(other));
    pair.second.push_back(static_cast<BlockId>(other));
  }
  return pair;
}

PairPacker::PairPacker(const Blocks& blocks, Size stencil)
    : blocks_(&blocks),
      stencil_(stencil),
      leaf_of_(blocks.size()),
      tree_(2 * std::bit_ceil(blocks.size())) {}

void PairPacker::pack(const SequencePair& pair, Corners& corners) {
  corners.resize(blocks_->size());
  std::ranges::fill(tree_, Reach{});
  std::size_t leaf = tree_.size() / 2;
  for (const BlockId id : pair.first) leaf_of_[id] = leaf++;

  for (const BlockId id : pair.second) {
    // Node 0 is unused, and stays at zero.
    Reach left;
    Reach below;
    for (std::size_t node = leaf_of_[id]; node > 1; node /= 2) {
      left.extend(tree_[(node ^ 1) * (node & 1)]);
      below.extend(tree_[(node ^ 1) * (~node & 1)]);
    }
    const Extent wide = extent((*blocks_)[id].box, Axis::x);
    const Extent high = extent((*blocks_)[id].box, Axis::y);
    const Point corner{left.first_place(wide), below.first_place(high)};
    const std::array reaches{Reach::of(wide, corner.x), Reach::of(high, corner.y)};
    if (reaches[0].box > stencil_.width || reaches[1].box > stencil_.height) {
      corners[id].reset();
      continue;
    }
    corners[id] = corner;
    for (std::size_t node = leaf_of_[id]; node > 1; node /= 2)
      tree_[node].extend(reaches[node & 1]);
  }
}

}  // namespace eblow::osp::free
