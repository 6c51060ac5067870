#include <gtest/gtest.h>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/keyhole.hpp"
#include "osp/geometry/offset.hpp"
#include "osp/layout/layer_view.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {
namespace {

using osp::testing::layout_seeds;
using osp::testing::RandomLayout;

constexpr Coord kDerivedReach = 100;

LayerRecipe random_recipe(Random& random) {
  LayerRecipe recipe{{{.layer = {1, 0}}, {static_cast<LayerOperation>(random.below(3)), {2, 0}}},
                     random.between(-12, 12),
                     random.chance(0.4)};
  if (random.chance(0.4)) recipe.window = {{-2000, -1700}, {1900, 2100}};
  return recipe;
}

Rect random_square(Random& random, Coord side) {
  const Point low{random.between(-3000, 2000), random.between(-3000, 2000)};
  return {low, low + Point{side, side}};
}

Geometry merged_within(const Shapes& shapes, const Rect& window) {
  return intersect(merge(shapes), {{window.corners()}});
}

// From the window's corner: its Manhattan area, and the slanted contours that lie within it.
std::pair<Geometry, std::vector<Contour>> content_of(const Shapes& shapes, const Rect& window) {
  const auto shift = [&](Point point) { return point - window.low; };
  const Shapes sorted = sorted_by_slant(shapes, window);
  std::vector<Contour> slanted;
  for (const Contour& contour : sorted.contours) {
    const auto is_inside = [&](Point at) { return touches({at, at}, window); };
    if (std::ranges::any_of(contour, is_inside)) {
      slanted.push_back(mapped(Polygon{contour}, shift).outline);
    }
  }
  std::ranges::sort(slanted);
  return {mapped(merge({sorted.rects}), shift), slanted};
}

TEST(Offset, KeepsRightAnglesSquareAndCutsOffSharperTips) {
  const Geometry square{{Rect{{0, 0}, {10, 10}}.corners()}};
  EXPECT_EQ(bounds(offset(square, 3)), (Rect{{-3, -3}, {13, 13}}));
  EXPECT_EQ(area(offset(square, 3)), 256);
  EXPECT_EQ(area(offset(square, -4)), 4);
  EXPECT_TRUE(offset(square, -5).empty());
  EXPECT_TRUE(offset(square, -50).empty());
  const Geometry spike{{{{0, 0}, {1000, 0}, {0, 10}}}};
  EXPECT_EQ(bounds(offset(spike, 20)).high.x, 1020);
}

TEST(Keyhole, CoversExactlyThePolygon) {
  for (int seed = 0; seed < 50; ++seed) {
    Random random(seed);
    Shapes holes;
    const auto corner = [&] { return Point{random.between(0, 40), random.between(0, 40)}; };
    for (int i = 0; i < 20; ++i) {
      const Point at = corner() * 5;
      holes.add({at + corner(), at + corner(), at + corner()});
    }
    for (const Polygon& polygon : subtract({{Rect{{0, 0}, {230, 230}}.corners()}}, merge(holes))) {
      EXPECT_TRUE(merge({.contours = {to_keyhole(polygon)}}) == Geometry{polygon}) << seed;
    }
  }
}

TEST(Derivation, GivesOnRectanglesWhatWholePolygonsGive) {
  for (const int seed : layout_seeds(20)) {
    Random random(seed);
    const Chip chip = chip_of(RandomLayout(seed, {}).file().bytes());
    const LayerRecipe recipe = random_recipe(random);
    const LayerView view(chip, recipe, 30, kDerivedReach);
    const Rect window = random_square(random, 2000);
    const Geometry first = merge(view.drawn_layers()[0].gather(widened(window, 50)));
    Geometry second = merge(view.drawn_layers()[1].gather(widened(window, 50)));
    Geometry wanted = recipe.terms[1].operation == LayerOperation::subtract
                          ? subtract(first, second)
                          : intersect(first, second);
    if (recipe.terms[1].operation == LayerOperation::unite) {
      second.insert(second.end(), first.begin(), first.end());
      wanted = unite(second);
    }
    wanted = offset(wanted, recipe.bias);
    const Geometry die{{view.die().corners()}};
    if (recipe.invert) wanted = subtract(die, wanted);
    if (recipe.window) wanted = intersect(wanted, die);
    wanted = intersect(wanted, {{window.corners()}});
    EXPECT_TRUE(merged_within(view.gather(window), window) == wanted) << seed;
    EXPECT_TRUE(wanted.empty() || view.weigh(window) > 0) << seed;
  }
}

TEST(Derivation, LosesWhatABiasAndItsReverseDoNotRestore) {
  for (const int seed : layout_seeds(12)) {
    Random random(seed);
    const Chip chip = chip_of(RandomLayout(seed, {}).file().bytes());
    const Coord bias = Coord{random.between(5, 40)} * (seed % 2 == 0 ? 1 : -1);
    const LayerView view(chip, {{{.layer = {1, 0}}}, bias}, 30, kDerivedReach);
    const Rect window = random_square(random, 2000);
    const Geometry drawn = merge(view.drawn_layers()[0].gather(widened(window, 100)));
    const Geometry restored = offset(offset(drawn, bias), -bias);
    const Geometry lost = bias < 0 ? subtract(drawn, restored) : subtract(restored, drawn);
    EXPECT_TRUE(merged_within(view.gather_losses(window), window) ==
                intersect(lost, {{window.corners()}}))
        << seed;
  }
}

TEST(Derivation, ShowsEveryWindowTheSameSlantedContours) {
  std::size_t contours = 0;
  for (const int seed : layout_seeds(16)) {
    Random random(seed);
    const Chip chip = chip_of(RandomLayout(seed, {.slants = true}).file().bytes());
    const LayerView view(chip, random_recipe(random), 30, kDerivedReach);
    const Rect strip = random_square(random, 900);
    const auto left = content_of(view.gather({strip.low - Point{1500, 200}, strip.high}), strip);
    const auto right = content_of(view.gather({strip.low, strip.high + Point{1500, 0}}), strip);
    EXPECT_TRUE(left == right) << seed;
    contours += left.second.size();
  }
  EXPECT_GT(contours, 0U);
}

TEST(Derivation, KeepsTheWindowsOfAnArrayEqual) {
  osp::testing::GdsBuilder file;
  file.cell("BIT").rect(0, 0, 90, 20).rect(30, 10, 50, 70, 2);
  file.cell("TOP").array("BIT", 100, 100, {0, 0, 10'000, 0, 0, 10'000});
  const Chip chip = chip_of(file.bytes());
  const LayerView view(
      chip,
      {{{.layer = {1, 0}}, {LayerOperation::unite, {2, 0}}}, 4, true, Rect{{0, 0}, {5250, 9000}}},
      30, kDerivedReach);
  const Rect window{{1000, 1000}, {1500, 1500}};
  EXPECT_FALSE(view.signature(window).empty());
  EXPECT_EQ(view.signature(window), view.signature(window + Point{3000, 700}));
  EXPECT_NE(view.signature(window), view.signature(window + Point{4000, 700}));
}

}  // namespace
}  // namespace eblow::osp::layout
