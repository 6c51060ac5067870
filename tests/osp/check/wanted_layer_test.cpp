#include "osp/check/wanted_layer.hpp"

#include <gtest/gtest.h>

#include <set>

#include "osp/check/leeway.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/keyhole.hpp"
#include "osp/geometry/offset.hpp"
#include "tests/osp/check/planted.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr Rect kJudged{{-1000, -1000}, {1000, 1000}};

LayerView view_of(const Chip& chip, const LayerRecipe& recipe) { return {chip, recipe, 30, 100}; }

Geometry made_by(const Chip& chip, const LayerRecipe& recipe, const Rect& window = kJudged) {
  return merge(view_of(chip, recipe).gather(widened(window, 20)));
}

// The rules that a job breaks which writes just this area: "unexposed not_drawn", or "".
std::string flaws_of(const Geometry& written, const Chip& chip, const LayerRecipe& recipe,
                     const Rect& window = kJudged) {
  Shapes exposed;
  for (const Polygon& polygon : written) exposed.contours.push_back(to_keyhole(polygon));
  const LayerView view = view_of(chip, recipe);
  const WantedLayer wanted(view);
  const WantedShapes around = wanted.gather(widened(window, wanted.rounding() + 1));
  std::set<Rule> rules;
  const Coverage coverage = compare_within_tolerance(wanted, around, exposed, window, 0).coverage;
  for (const Coverage::Flaw& flaw : coverage.flaws) rules.insert(flaw.rule);
  std::string text;
  for (const Rule rule : rules) text.append(text.empty() ? "" : " ").append(text_of(rule).key);
  return text;
}

Chip chip_with(const Shapes& first, const Shapes& second = {}) {
  return chip_of(drawn_file([&](LayoutWriter& file) {
    file.begin_cell("TOP");
    draw_shapes(file, {1, 0}, first);
    draw_shapes(file, {2, 0}, second);
    file.add_rects({9, 0}, {{{-500, -500}, {900, 900}}});
    file.end_cell();
  }));
}

LayerRecipe biased_by(Coord bias) { return {{{.layer = {1, 0}}}, bias}; }

TEST(WantedLayer, AgreesWithTheMakerOnRandomLayouts) {
  for (const int seed : osp::testing::layout_seeds(60)) {
    Random random(seed);
    const Chip chip =
        chip_of(osp::testing::RandomLayout(seed, {.slants = seed % 3 > 0}).file().bytes());
    LayerRecipe recipe{{{.layer = {1, 0}}, {static_cast<LayerOperation>(random.below(3)), {2, 0}}},
                       random.between(-1, 1) * random.between(1, seed % 2 == 0 ? 12 : 60),
                       random.chance(0.4)};
    if (random.chance(0.4)) recipe.window = {{-2000, -1700}, {1900, 2100}};
    const Rect window = kJudged + Point{random.between(-2000, 2000), random.between(-2000, 2000)};
    EXPECT_EQ(flaws_of(made_by(chip, recipe, window), chip, recipe, window), "") << seed;
  }
}

TEST(WantedLayer, FindsEachStepOfARecipeThatWentWrong) {
  const Chip chip = chip_with({{{{0, 0}, {300, 100}}}}, {{{{200, 50}, {400, 300}}}});
  const LayerRecipe right{{{.layer = {1, 0}}, {LayerOperation::subtract, {2, 0}}},
                          10,
                          true,
                          Rect{{-50, -50}, {500, 500}}};
  const auto flaws_after = [&](const std::function<void(LayerRecipe&)>& spoil) {
    LayerRecipe wrong = right;
    spoil(wrong);
    return flaws_of(made_by(chip, wrong), chip, right);
  };
  EXPECT_EQ(flaws_after([](LayerRecipe&) {}), "");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { ++one.bias; }), "unexposed");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { --one.bias; }), "not_drawn");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { one.terms.pop_back(); }), "unexposed");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { one.invert = false; }), "unexposed not_drawn");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { ++one.window->high.x; }), "not_drawn");
  EXPECT_EQ(flaws_after([](LayerRecipe& one) { one.window.reset(); }), "not_drawn");
}

TEST(WantedLayer, FindsACrackWhereShapesWereShrunkBeforeTheyWereMerged) {
  const Rect left{{0, 0}, {100, 100}};
  const Rect right = left + Point{100, 0};
  const Chip chip = chip_with({{left, right}});
  EXPECT_EQ(flaws_of(merge({{{{1, 1}, {199, 99}}}}), chip, biased_by(-1)), "");
  EXPECT_EQ(flaws_of(merge({{widened(left, -1), widened(right, -1)}}), chip, biased_by(-1)),
            "unexposed");
}

TEST(WantedLayer, AllowsASlantedEdgeItsRoundingAndNoMore) {
  const Shapes diamond{.contours = {{{0, 300}, {400, 0}, {800, 300}, {400, 600}}}};
  const Chip chip = chip_with(diamond);
  for (const Coord bias : {40, -40}) {
    const auto flaws_at = [&](Coord error) {
      return flaws_of(offset(merge(diamond), bias + error), chip, biased_by(bias));
    };
    EXPECT_EQ(flaws_at(2) + flaws_at(-2), "");
    EXPECT_EQ(flaws_at(6), "not_drawn");
    EXPECT_EQ(flaws_at(-6), "unexposed");
  }
}

TEST(WantedLayer, FindsCornersOfTheWrongKind) {
  const Chip square = chip_with({{{{0, 0}, {100, 100}}}});
  const Contour nicked{{-9, -10}, {110, -10}, {110, 110}, {-10, 110}, {-10, -9}};
  EXPECT_EQ(flaws_of({{nicked}}, square, biased_by(10)), "unexposed");
  // Its sharp tips are cut off, and not drawn on until the edges meet.
  const Shapes wedge{.contours = {{{0, 0}, {400, 0}, {0, 300}}}};
  const Contour pointed{{-40, -40}, {520, -40}, {-40, 380}};
  EXPECT_EQ(flaws_of(offset(merge(wedge), 40), chip_with(wedge), biased_by(40)), "");
  EXPECT_EQ(flaws_of({{pointed}}, chip_with(wedge), biased_by(40)), "not_drawn");
}

TEST(WantedLayer, LeavesItOpenWhetherASliverThinnerThanTheGridIsWidened) {
  const Chip chip = chip_with({.contours = {{{0, 0}, {700, 0}, {700, 501}}}},
                              {.contours = {{{0, 0}, {700, 0}, {700, 500}}}});
  const LayerRecipe recipe{{{.layer = {1, 0}}, {LayerOperation::subtract, {2, 0}}}, 20};
  EXPECT_EQ(flaws_of({}, chip, recipe), "");
  EXPECT_EQ(flaws_of(made_by(chip, recipe), chip, recipe), "");
  EXPECT_EQ(flaws_of(made_by(chip, biased_by(20)), chip, recipe), "not_drawn");
}

}  // namespace
}  // namespace eblow::osp::layout::check
