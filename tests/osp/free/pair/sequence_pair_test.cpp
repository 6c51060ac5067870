#include "osp/free/pair/sequence_pair.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "osp/free/pair/pair_annealer.hpp"
#include "osp/free/paper/clustering.hpp"
#include "osp/free/paper/kd_tree.hpp"
#include "osp/placement/hole_filler.hpp"
#include "osp/placement/sliding.hpp"
#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::free {
namespace {

using namespace testing;

Problem random_problem(int seed, int candidates, int side) {
  const Table table = random_table(seed, {.candidates = candidates,
                                          .regions = 3,
                                          .rows = false,
                                          .stencil_width = side,
                                          .stencil_height = side,
                                          .blank_share = 0.5 * (seed % 3)});
  return {table, *table.stencil};
}

Blocks all_blocks(const Problem& problem) {
  return single_blocks(problem, problem.items().to_vector(), summed_profits(problem));
}

Arrangement greedy_arrangement(const Problem& problem) {
  return fill_holes(problem, {}, problem.items().to_vector(), Deadline({}));
}

Corners packed_pair_by_pair(const Blocks& blocks, const SequencePair& pair, Size stencil) {
  Corners corners(blocks.size());
  const auto rank = [&](BlockId id) { return std::ranges::find(pair.first, id); };
  for (const BlockId id : pair.second) {
    Point corner;
    for (const BlockId other : blocks.ids()) {
      const std::optional<Point> earlier = corners[other];
      if (!earlier) continue;
      const Axis axis = rank(other) < rank(id) ? Axis::x : Axis::y;
      corner[axis] = std::max(
          corner[axis],
          (*earlier)[axis] + pitch(extent(blocks[other].box, axis), extent(blocks[id].box, axis)));
    }
    if (corner.x + blocks[id].box.width <= stencil.width &&
        corner.y + blocks[id].box.height <= stencil.height) {
      corners[id] = corner;
    }
  }
  return corners;
}

TEST(PairPacker, MatchesTheQuadraticEvaluation) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed, 1 + seed % 50, 30 + 2 * seed);
    const Blocks blocks = all_blocks(problem);
    SequencePair pair{blocks.ids().to_vector(), blocks.ids().to_vector()};
    Random random(seed);
    random.shuffle(pair.first);
    random.shuffle(pair.second);
    Corners corners;
    PairPacker(blocks, problem.stencil()).pack(pair, corners);
    EXPECT_EQ(corners, packed_pair_by_pair(blocks, pair, problem.stencil()));
  }
}

TEST(SequencePair, OfALegalArrangementPacksItAtLeastAsTightly) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed, 60, 70);
    std::vector<Item> items;
    std::vector<Point> places;
    for (const Placed& placed : greedy_arrangement(problem)) {
      items.push_back(placed.item);
      places.push_back({placed.x, placed.y});
    }
    const Blocks blocks = single_blocks(problem, items, summed_profits(problem));
    Corners corners;
    PairPacker(blocks, problem.stencil()).pack(pair_of_corners(blocks, places), corners);
    for (const BlockId id : blocks.ids()) {
      EXPECT_LE(corners[id].value().x, places[index(id)].x);
      EXPECT_LE(corners[id].value().y, places[index(id)].y);
    }
  }
}

TEST(PairAnnealer, KeepsItsEnergyEqualToTheShots) {
  const Problem problem = random_problem(1, 40, 60);
  const Blocks blocks = all_blocks(problem);
  PairAnnealer annealer(problem, blocks, pair_of_rows(blocks, problem.stencil(), Deadline({})),
                        PairObjective::slowest_region);
  Random random(1);
  Heat heat;
  heat.temperature = 50;
  for (int step = 0; step < 500; ++step) {
    annealer.anneal(1, heat, random);
    ASSERT_EQ(annealer.energy(), problem.shots(annealer.arrangement()).to_double());
  }
  EXPECT_EQ(annealer.lowest_energy(), problem.shots(annealer.best_arrangement()).to_double());
}

TEST(Clustering, KeepsEveryItemOnceAndEveryPairLegal) {
  for (int seed = 0; seed < 3; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed, 500, 600);
    const Blocks blocks = cluster(all_blocks(problem), problem.stencil(), 0.5, Deadline({}));
    EXPECT_LT(blocks.size(), problem.size() * 3 / 4);
    const Arrangement arrangement =
        PairAnnealer(problem, blocks, pair_of_rows(blocks, problem.stencil(), Deadline({})),
                     PairObjective::slowest_region)
            .arrangement();
    EXPECT_EQ(arrangement.size(), problem.size());
    EXPECT_TRUE(is_legal(problem, arrangement));
  }
}

TEST(KdTree, MatchesALinearScanAsPointsAreErased) {
  Random random(1);
  std::vector<KdTree::Key> keys(300);
  for (KdTree::Key& key : keys) {
    // The first dimension is the same for all, and the others have many ties.
    for (std::size_t dimension = 1; dimension < key.size(); ++dimension)
      key[dimension] = random.below(6);
  }
  KdTree tree(keys);
  std::vector<std::size_t> present = IdRange<std::size_t>(keys.size()).to_vector();
  while (!present.empty()) {
    KdTree::Range range;
    for (std::size_t dimension = 1; dimension < range.low.size(); ++dimension) {
      range.low[dimension] = random.below(3);
      range.high[dimension] = random.between(2, 6);
    }
    std::vector<std::size_t> expected = present;
    std::erase_if(expected, [&](std::size_t point) { return !range.contains(keys[point]); });
    std::vector<std::size_t> found = tree.find(range, keys.size());
    std::ranges::sort(found);
    ASSERT_EQ(found, expected);
    EXPECT_EQ(tree.find(range, 2).size(), std::min<std::size_t>(2, expected.size()));

    const std::size_t erased = random.pick(present);
    tree.erase(erased);
    EXPECT_FALSE(tree.contains(erased));
    std::erase(present, erased);
  }
}

TEST(Sliding, LeavesNoItemThatCouldGoFurther) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = random_problem(seed, 60, 80);
    Arrangement thinned = greedy_arrangement(problem);
    std::erase_if(thinned, [](const Placed& placed) { return index(placed.item) % 3 == 0; });
    const Axis axis = kAxes.at(seed % 2);
    const Arrangement result = slid(problem, thinned, axis, Deadline(Options{}));
    ASSERT_EQ(result.size(), thinned.size());
    EXPECT_TRUE(is_legal(problem, result));
    for (Placed nudged : result) {
      Arrangement others = result;
      std::erase(others, nudged);
      position(nudged, axis) -= Length{1};
      EXPECT_FALSE(may_join(problem, others, nudged));
    }
  }
}

}  // namespace
}  // namespace eblow::osp::free
