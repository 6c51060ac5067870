#include "osp/fracture/recutting.hpp"

#include <gtest/gtest.h>

#include "tests/osp/design/learn/hand_sample.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {
namespace {

using design::are_one_area;
using design::hand_writer;

bool has_thin_part(const Rects& parts, Coord min_shot) {
  return std::ranges::any_of(
      parts, [&](const Rect& part) { return std::min(part.width(), part.height()) < min_shot; });
}

TEST(Recutting, MendsTwoJogsThatNearlyFaceEachOther) {
  const Rects jogs{{{0, 0}, {100, 40}}, {{100, 0}, {103, 60}}, {{103, 20}, {200, 60}}};
  RectCutter cutter(hand_writer());
  const Rects mended = recut_around_slivers(jogs, cutter);
  EXPECT_TRUE(are_one_area(mended, jogs));
  EXPECT_EQ(mended.size(), 3);
  EXPECT_FALSE(has_thin_part(mended, cutter.min_shot()));
}

TEST(Recutting, KeepsTheAreaAndNeverCostsMore) {
  int cheaper = 0;
  for (const int seed : osp::testing::layout_seeds(200)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Rects drawn;
    for (int i = 0; i <= seed % 12; ++i) {
      const Point low{random.below(200), random.below(200)};
      drawn.push_back({low, low + Point{random.between(5, 250), random.between(5, 80)}});
    }
    Rects bars;
    add_slabs(drawn, bars);
    RectCutter cutter(hand_writer());
    const Rects recut = recut_around_slivers(bars, cutter);
    EXPECT_TRUE(are_one_area(recut, bars));
    std::int64_t saved = 0;
    for (const Rect& bar : bars) saved += cutter.cost(bar);
    for (const Rect& bar : recut) saved -= cutter.cost(bar);
    EXPECT_GE(saved, 0);
    cheaper += saved > 0 ? 1 : 0;
  }
  EXPECT_GT(cheaper, 20);
}

TEST(Recutting, HangsAThinBarOnTheNeighbourThatItSharesMostWith) {
  const Rects bars{
      {{0, 0}, {30, 50}}, {{0, 50}, {100, 53}}, {{0, 53}, {80, 99}}, {{0, 200}, {99, 203}}};
  const std::vector<Hanging> hanging = find_hanging_bars(bars, RectGrid(bars), 10);
  ASSERT_EQ(hanging.size(), 1);
  EXPECT_EQ(hanging[0].bar, 1);
  EXPECT_EQ(hanging[0].support, 2);
}

TEST(Recutting, ChargesASliverOnlyWhereNothingMendsIt) {
  const Rects bars{{{0, 0}, {100, 50}}, {{0, 50}, {60, 53}}, {{0, 200}, {100, 203}}};
  RectCutter cutter(hand_writer());
  const std::vector<float> costs = costs_of_bars(bars, cutter);
  EXPECT_EQ(costs.at(0), 1);
  EXPECT_LT(costs.at(1), 1 + kSliverCost);
  EXPECT_GE(costs.at(2), 1 + kSliverCost);
}

TEST(RectCutter, LeavesNoThinRestAfterRectCharacters) {
  RectCutter for_wires(hand_writer(), {{800, 50}});
  EXPECT_EQ(for_wires.shots(Point{1610, 50}), 2 + 1);
  EXPECT_EQ(for_wires.shots(Point{1609, 50}), 1 + 5);

  for (const int seed : osp::testing::layout_seeds(200)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Point one{random.between(201, 900), random.between(10, 900)};
    RectCutter cutter(hand_writer(), {one, {random.between(10, 900), random.between(201, 900)}});
    const Rect bar{{}, one * random.between(1, 3) + Point{random.below(15), random.below(15)}};
    Rects parts;
    cutter.cut(bar, [&](const Rect& part, int) { parts.push_back(part); });
    EXPECT_TRUE(are_one_area(parts, {bar}));
    EXPECT_FALSE(has_thin_part(parts, cutter.min_shot()));
  }
}

}  // namespace
}  // namespace eblow::osp::layout
