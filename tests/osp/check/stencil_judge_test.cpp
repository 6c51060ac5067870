#include "osp/check/stencil_judge.hpp"

#include <gtest/gtest.h>

#include "lp/support/input_error.hpp"
#include "osp/check/overhang.hpp"
#include "osp/layout/hierarchy.hpp"
#include "tests/osp/check/planted.hpp"

namespace eblow::osp::layout::check {
namespace {

std::string stencil_faults(const std::vector<PlantedCharacter>& characters,
                           WriterSettings rules = {}, const Shapes& strays = {}) {
  rules.clearance = rules.clearance.value_or(nm(20));
  rules.min_opening = rules.min_opening.value_or(nm(50));
  rules.min_bridge = rules.min_bridge.value_or(nm(50));
  return faults_in(judge_stencil(planted_stencil(characters, strays), rules).findings);
}

PlantedCharacter openings_of(const Rects& rects, Point at = {}) { return {{rects}, at}; }

TEST(StencilJudge, KeepsOwnOpeningsInsideAndOthersOutside) {
  EXPECT_EQ(stencil_faults({openings_of({{{20, 20}, {980, 980}}})}), "none");
  EXPECT_EQ(stencil_faults({openings_of({{{20, 20}, {980, 981}}})}), "clearance 1");
  const Rects square{{{200, 200}, {800, 800}}};
  EXPECT_EQ(stencil_faults({openings_of(square), openings_of(square, {820, 0})}), "none");
  EXPECT_EQ(stencil_faults({openings_of(square), openings_of(square, {819, 0})}), "clearance 2");
  // A stray's slanted edge passes the box's corner.
  const auto wedge = [](Coord x) {
    return Shapes{.contours = {{{x, 800}, {x, 1240}, {x - 440, 1240}}}};
  };
  EXPECT_EQ(stencil_faults({openings_of(square)}, {}, wedge(1240)), "none");
  EXPECT_EQ(stencil_faults({openings_of(square)}, {}, wedge(1239)), "clearance 1");
}

TEST(StencilJudge, MeasuresOpenings) {
  EXPECT_EQ(stencil_faults({openings_of({{{100, 100}, {150, 900}}})}), "none");
  EXPECT_EQ(stencil_faults({openings_of({{{100, 100}, {149, 900}}})}), "min_opening 1");
  const auto neck = [](Coord x) {
    return openings_of({{{100, 100}, {500, 500}}, {{x, 460}, {900, 900}}});
  };
  EXPECT_EQ(stencil_faults({neck(470)}), "none");  // 30 by 40
  EXPECT_EQ(stencil_faults({neck(471)}), "min_opening 1");
  const auto tip = [](Coord y) {
    return PlantedCharacter{{.contours = {{{100, 100}, {900, 100}, {900, y}}}}};
  };
  EXPECT_EQ(stencil_faults({tip(562)}), "none");  // 800 tan 30 is 461.9
  EXPECT_EQ(stencil_faults({tip(561)}), "min_opening 1");
}

TEST(StencilJudge, MeasuresBridgesWithinAndBetweenCharacters) {
  const auto pair = [](Point at) {
    return openings_of({{{100, 100}, {400, 400}}, {at, {900, 900}}});
  };
  EXPECT_EQ(stencil_faults({pair({450, 100})}), "none");
  EXPECT_EQ(stencil_faults({pair({449, 100})}), "min_bridge 1");
  EXPECT_EQ(stencil_faults({pair({430, 440})}), "none");
  EXPECT_EQ(stencil_faults({pair({430, 439})}), "min_bridge 1");
  EXPECT_EQ(stencil_faults({pair({400, 400})}, {.min_opening = nm(0)}), "min_bridge 1");
  const Rects wide{{{20, 100}, {980, 900}}};
  EXPECT_EQ(stencil_faults({openings_of(wide), openings_of(wide, {1010, 0})}), "none");
  EXPECT_EQ(stencil_faults({openings_of(wide), openings_of(wide, {1009, 0})}), "min_bridge 2");
}

// A tongue of membrane, 700 long, that opens to the left.
const Rects kFork{{{100, 100}, {900, 400}}, {{100, 600}, {900, 900}}, {{800, 400}, {900, 600}}};

TEST(StencilJudge, MeasuresOverhangAlongTheMembrane) {
  EXPECT_EQ(stencil_faults({openings_of(kFork)}, {.max_overhang = nm(700)}), "none");
  EXPECT_EQ(stencil_faults({openings_of(kFork)}, {.max_overhang = nm(698)}), "max_overhang 1");
  EXPECT_EQ(stencil_faults({openings_of(kFork)}, {.max_overhang = nm(0)}), "none");
}

TEST(Overhang, IsNeverOverstatedWhateverThePitch) {
  const Geometry fork = planted_stencil({openings_of(kFork)}).characters.at(0).openings;
  Geometry turned = Pose(false, 90)(fork);
  for (int turns = 0; turns < 4; ++turns, turned = Pose(false, 90)(turned)) {
    const Point low = bounds(turned).low;
    turned = mapped(turned, [&](Point point) { return point - low; });
    for (Coord pitch = 1; pitch <= 33; pitch += 2) {
      const Coord length = measure_overhang(turned, pitch).length;
      EXPECT_TRUE(length <= 700 && length >= 700 - 3 * pitch) << length << " at " << pitch;
    }
  }
}

TEST(StencilJudge, MeasuresOpenArea) {
  const PlantedCharacter square = openings_of({{{100, 100}, {600, 600}}});
  EXPECT_EQ(stencil_faults({square}, {.max_open_area = 0.25}), "none");
  EXPECT_EQ(stencil_faults({square}, {.max_open_area = 0.249999}), "max_open_area 1");
}

TEST(StencilJudge, FindsWhatNoRuleAllows) {
  const WriterSettings off{.clearance = nm(0), .min_bridge = nm(0), .max_overhang = nm(0)};
  Rects ring = kFork;
  ring.push_back({{100, 400}, {200, 600}});
  EXPECT_EQ(stencil_faults({openings_of(ring)}, off), "island 1");
  const Rects square{{{200, 200}, {800, 800}}};
  EXPECT_EQ(stencil_faults({openings_of(square), openings_of(square, {800, 0})}, off), "none");
  EXPECT_EQ(stencil_faults({openings_of(square), openings_of(square, {799, 0})}, off),
            "foreign_opening 2");
  EXPECT_EQ(stencil_faults({openings_of({{{200, 200}, {1001, 800}}})}, off), "box 1");
  EXPECT_EQ(stencil_faults({openings_of(square, {4000, 0})}), "none");
  EXPECT_EQ(stencil_faults({openings_of(square, {4001, 0})}), "box 1");
  EXPECT_EQ(stencil_faults({openings_of(square)}, {.apertures = {nm(1001)}}), "box 1");
}

TEST(StencilJudge, GivesTheValuesThatAreReached) {
  const StencilFigures figures = judge_stencil(planted_stencil({openings_of(kFork)}), {}).figures;
  EXPECT_EQ(figures.least_clearance, nm(100));
  EXPECT_EQ(figures.least_opening, nm(100));
  EXPECT_EQ(figures.least_bridge, nm(200));
  EXPECT_EQ(figures.largest_overhang, nm(699));
  EXPECT_NEAR(figures.largest_open_area.value_or(0), 0.5, 1e-12);
}

TEST(StencilFile, CarriesItsRulesAndItsMaskIsEnlargedAndRefused) {
  const Table table{.characters = {{.name = "CP_RECT_1", .box = {nm(1000), nm(1000)}}}};
  const Plan plan{.stencil = {nm(3000), nm(2000)}, .placements = {{"CP_RECT_1", nm(7), nm(0)}}};
  const Artwork artwork = make_artwork(table, plan, nullptr);
  const WriterSettings rules{.min_bridge = nm(70), .shot_shapes = ShotShapes::triangles};
  for (const LayoutFormat format : {LayoutFormat::gds, LayoutFormat::oasis}) {
    const Stencil stencil =
        to_stencil(parse_layout(format_stencil(artwork, format, reach_note(nm(1001)), rules), "s"));
    EXPECT_EQ(stencil.rules, rules);
    EXPECT_EQ(stencil.reach, nm(1001));
    EXPECT_EQ(judge_stencil(stencil, {}).rules.min_bridge, nm(70));
    EXPECT_EQ(judge_stencil(stencil, {.min_bridge = nm(9)}).rules.min_bridge, nm(9));
    for (const auto& [reduction, width] : {std::pair(5.0, 15'000), {2.5, 7500}}) {
      const Library mask = parse_layout(format_mask(artwork, format, reduction), "mask");
      EXPECT_EQ(mask.unit * resolve_hierarchy(mask, find_top_cell(mask)).die.width(), nm(width));
      EXPECT_THROW(to_stencil(mask), InputError);
    }
  }
}

}  // namespace
}  // namespace eblow::osp::layout::check
