#include "osp/stencil/stencil_gds.hpp"

#include <gtest/gtest.h>

#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "tests/support/flatten.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::layout {
namespace {

using osp::testing::units;

// Boxes of 4 x 4 with windows of 2 x 3, in a row.
class StencilGds : public ::testing::Test {
 protected:
  void add(const std::string& name, Length y = {}) {
    const Box box{units(4), units(4), units(1), units(1), units(0), units(1)};
    plan_.placements.push_back({name, units(3) * plan_.placements.size(), y});
    table_.characters.push_back({.name = name, .box = box, .vsb_shots = Shots(2), .repeats = {1}});
  }

  Chip written(const PatternSet* patterns = nullptr) const {
    const std::string bytes =
        format_stencil(make_artwork(table_, plan_, patterns), LayoutFormat::gds);
    return std::move(to_chips({parse_layout(bytes, "stencil.gds")}, {}).front());
  }

  static PatternSet triangle_named(const std::string& name, Coord side) {
    const Geometry triangle{{{{0, 0}, {side, 0}, {0, side}}}};
    return {.patterns = {{name, LayerPattern({7, 0}, triangle, Length(100))}}};
  }

  Table table_{.regions = {"1"}};
  Plan plan_{.stencil = {units(100), units(10)}};
};

TEST_F(StencilGds, HoldsOneReferenceForEachCharacter) {
  add("a");
  add("b");
  const Chip chip = written();
  EXPECT_EQ(chip.library.unit, Length(1000));
  EXPECT_EQ(chip.top().name, "STENCIL");
  EXPECT_EQ(chip.hierarchy.placements, 2);
  EXPECT_EQ(bounds(flatten(chip, kOutlineLayer)), (Rect{{0, 0}, {100'000, 10'000}}));
  EXPECT_EQ(bounds(flatten(chip, kBoxLayer)), (Rect{{0, 0}, {7000, 4000}}));
  EXPECT_EQ(bounds(flatten(chip, kOpeningLayer)), (Rect{{1000, 0}, {6000, 3000}}));
  EXPECT_EQ(area(flatten(chip, kOpeningLayer)), 12e6);
}

TEST_F(StencilGds, NamesAreLegalAndUniqueAndKeptAsTexts) {
  const std::string long_end(40, 'x');
  const std::vector<std::string> names{"STENCIL",      "a/b",         "a.b",  "A_B",
                                       "a_b$2",        "加算",        "減算", "$$$CONTEXT_INFO$$$",
                                       '1' + long_end, '2' + long_end};
  for (const std::string& name : names) add(name);
  const Chip chip = written();
  std::set<std::string> seen{"stencil"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Cell& cell = chip.library.cells[chip.top().references.at(i).cell];
    const std::string name = to_lower(cell.name);
    EXPECT_EQ(cell.label, names[i]);
    EXPECT_LE(name.size(), 32U);
    EXPECT_EQ(name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_$"), std::string::npos);
    EXPECT_TRUE(seen.insert(name).second) << name;
  }
}

TEST_F(StencilGds, ChoosesAUnitThatRoundsNothing) {
  add("a", Length(1'000'250));
  EXPECT_EQ(written().library.unit, Length(250));
  EXPECT_EQ(written().top().references[0].y, 4001);

  table_.unit = Unit::mm;
  EXPECT_EQ(written().library.unit, Length(1000));
  plan_.stencil.width = units(10'000);
  EXPECT_EQ(written().library.unit, Length(10'000));
}

TEST_F(StencilGds, RefusesWhat32BitsCannotHold) {
  add("a", Length(1));
  plan_.stencil.width = Length(2'147'483'647);
  EXPECT_EQ(written().library.unit, Length(1));
  plan_.stencil.width += Length(1);
  EXPECT_THROW(written(), InputError);
}

TEST_F(StencilGds, CentresARealPatternInItsWindow) {
  add("a");
  const PatternSet patterns = triangle_named("a", 19'999);
  const Chip chip = written(&patterns);
  EXPECT_EQ(chip.library.unit, Length(100));
  EXPECT_EQ(bounds(flatten(chip, kOpeningLayer)), (Rect{{10'000, 5000}, {29'999, 24'999}}));
}

TEST_F(StencilGds, RefusesPatternsThatAreMissingOrTooLarge) {
  add("a");
  for (const PatternSet& patterns : {triangle_named("b", 100), triangle_named("a", 20'001)}) {
    EXPECT_THROW(written(&patterns), InputError);
    EXPECT_THROW(check_patterns(table_, plan_.stencil, patterns), InputError);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
