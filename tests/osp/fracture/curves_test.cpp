#include <gtest/gtest.h>

#include "osp/design/learn/curved_patterns.hpp"
#include "osp/fracture/curves/curve_rules.hpp"
#include "osp/fracture/curves/rows.hpp"
#include "osp/fracture/models.hpp"
#include "osp/fracture/rect_cutter.hpp"
#include "tests/osp/fracture/curved_shapes.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {
namespace {

GridWriter usual_writer(Coord tolerance = 0, ShotShapes shapes = ShotShapes::trapezoids) {
  return {.reach = 3950,
          .max_shot = 1000,
          .min_shot = 50,
          .tolerance = tolerance,
          .shot_shapes = shapes,
          .min_opening = 50,
          .min_bridge = 50,
          .max_overhang = 4000};
}

Shapes shots_of(const Figures& figures, const GridWriter& writer) {
  Shapes shots;
  RectCutter cutter(writer.max_shot);
  for (const Rect& bar : figures.bars) {
    cutter.cut(bar, [&](const Rect& shot, int) { shots.rects.push_back(shot); });
  }
  for (const auto& [piece, at] : figures.pieces) {
    for (const Contour& shot : piece->shots) {
      for (Point& corner : shots.contours.emplace_back(shot)) corner = corner + at;
    }
  }
  return shots;
}

Shapes whole_shots(const Geometry& geometry, const GridWriter& writer) {
  const Leeway leeway(geometry, writer);
  Figures figures;
  for (const Polygon& polygon : geometry)
    figures.pieces.push_back(Dissector(writer).to_piece(polygon, leeway));
  return shots_of(figures, writer);
}

ShotCount count_all(const Shapes& shots, const GridWriter& writer) {
  ShotCount count;
  for (const Contour& shot : shots.contours) count += count_of(shot, writer);
  return count;
}

bool can_be_formed(const Contour& shot, const GridWriter& writer) {
  const Rect box = bounds(shot);
  if (std::max(box.width(), box.height()) > writer.max_shot || shot.size() > 4) return false;
  if (is_manhattan(shot) || writer.shot_shapes == ShotShapes::trapezoids) return true;
  return writer.shot_shapes == ShotShapes::triangles && box.width() == box.height() &&
         shot.size() == 3 && 2 * area(shot) == static_cast<double>(area_of(box));
}

TEST(CurveShots, StayWithinTheToleranceAndKeepTheArea) {
  for (const int seed : osp::testing::layout_seeds(45)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto shapes = static_cast<ShotShapes>(seed % 3);
    const GridWriter writer = usual_writer(
        shapes == ShotShapes::trapezoids ? random.pick(std::array{0, 1, 5, 20}) : 20, shapes);
    const Shapes drawn = random_curves(random, random.pick(std::array{1500, 7000}));
    const Geometry geometry = merge(drawn);
    check::Leeway allowed{.tolerance = writer.tolerance};
    for (const Polygon& polygon : geometry) {
      if (is_manhattan(polygon)) continue;
      for_each_edge(polygon, [&](Point from, Point to) { allowed.edges.emplace_back(from, to); });
    }
    Figures figures;
    Dissector(writer).dissect(geometry, figures);
    for (const Shapes& shots : {shots_of(figures, writer), whole_shots(geometry, writer)}) {
      for (const Contour& shot : shots.contours) EXPECT_TRUE(can_be_formed(shot, writer));
      const auto flaws =
          check::compare_coverage(drawn, shots, widened(bounds(geometry), 50), allowed).flaws;
      EXPECT_TRUE(flaws.empty()) << flaws[0].where.low.x << ", " << flaws[0].where.low.y;
      EXPECT_NEAR(summed_area(shots) / area(geometry), 1, 0.02);
    }
  }
}

TEST(CurveShots, WriteARingWithoutSliversOrBias) {
  const Geometry ring =
      merge({.contours = {bend({}, 10'000, 500, 0, 0.5, 400), bend({}, 10'000, 500, 0.5, 1, 400)}});
  const GridWriter writer = usual_writer(5);
  const Shapes shots = whole_shots(ring, writer);
  // A chord of 775 has a sagitta of 7.5, of which a line through the middle is off by 5.
  EXPECT_LE(count_all(shots, writer).shots, 62'832 / 775 * 5 / 4);
  EXPECT_EQ(count_all(shots, writer).slivers, 0);
  EXPECT_NEAR(summed_area(shots) / area(ring), 1, 0.001);
}

TEST(CurveShots, WriteADiagonalStripInSquaresAndTriangles) {
  const Geometry strip{{{{0, 0}, {10'000, 0}, {60'000, 50'000}, {50'000, 50'000}}}};
  for (const ShotShapes shapes : {ShotShapes::triangles, ShotShapes::trapezoids}) {
    const Shapes shots = whole_shots(strip, usual_writer(0, shapes));
    EXPECT_EQ(shots.contours.size(), 50U * 11);
    EXPECT_EQ(summed_area(shots), area(strip));
  }
}

TEST(CurveShots, NeitherJoinNorBreakShapes) {
  const Geometry wires =
      merge({.contours = {bend({}, 3000, 60, 0.02, 0.23, 80), bend({}, 3072, 60, 0.02, 0.23, 80)}});
  ASSERT_EQ(wires.size(), 2U);
  for (const ShotShapes shapes : {ShotShapes::rectangles, ShotShapes::trapezoids}) {
    EXPECT_EQ(merge(whole_shots(wires, usual_writer(20, shapes))).size(), 2U);
  }
}

TEST(CurveShots, CoverAPieceWhoseCornerTouchesItsCut) {
  const Polygon piece{{{0, 0}, {11, 0}, {11, 25}, {0, 25}, {0, 14}, {11, 15}}};
  for (const Polygon& one : {piece, flipped(piece)}) {
    const Shapes shots = whole_shots({one}, usual_writer());
    EXPECT_NEAR(summed_area(shots), area(one), 6);  // half a step along the edge of 11
  }
}

TEST(CurveShots, KeepATipBesideANarrowGap) {
  const GridWriter writer{.reach = 360,
                          .max_shot = 150,
                          .min_shot = 19,
                          .tolerance = 8,
                          .shot_shapes = ShotShapes::rectangles};
  const Polygon wedge{{{0, 0}, {773, 7}, {11, 743}}};
  const Polygon neighbour{Rect{{783, -100}, {850, 100}}.corners()};
  const Shapes shots = whole_shots({wedge, neighbour}, writer);
  check::Leeway allowed{.tolerance = writer.tolerance};
  for_each_edge(wedge, [&](Point from, Point to) { allowed.edges.emplace_back(from, to); });
  const Shapes drawn{.contours = {wedge.outline, neighbour.outline}};
  EXPECT_TRUE(
      check::compare_coverage(drawn, shots, {{-200, -200}, {900, 900}}, allowed).flaws.empty());
}

TEST(CurveShots, DoNotOverlapInANotchBesideACut) {
  const GridWriter writer{.reach = 380,
                          .max_shot = 150,
                          .min_shot = 8,
                          .tolerance = 6,
                          .shot_shapes = ShotShapes::rectangles};
  for (const Coord depth : {4, 6}) {
    for (const Coord end : {75, 140}) {
      for (const Coord rise : {0, 10, 40}) {
        const Polygon piece{
            {{0, 0}, {60, 0}, {57, depth}, {71, 0}, {end, 0}, {end, 30}, {0, 30 + rise}}};
        const Shapes shots = whole_shots({piece}, writer);
        EXPECT_EQ(summed_area(shots), area(merge(shots))) << depth << " " << end << " " << rise;
      }
    }
  }
}

TEST(Models, StandInForPillarsOfNearlyEqualRadius) {
  const GridWriter writer = usual_writer(5);
  Dissector dissector(writer);
  std::vector<PlacedPiece> drawn;
  for (const double radius : {200, 200, 200, 200, 197, 204, 215})
    drawn.push_back(dissector.to_piece({disc({1000, 1000}, radius)}));
  std::vector<PlacedPiece> pieces = drawn;
  unify_alike(pieces, writer);
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    EXPECT_TRUE(pieces[i] == drawn[i < 6 ? 0 : 6]) << i;
    EXPECT_TRUE(as_drawn(pieces[i]) == drawn[i]) << i;
  }
}

TEST(Models, MoveNoCut) {
  const GridWriter writer = usual_writer(5);
  const auto wire = [&](Coord length, Coord rise) {
    return Dissector(writer).to_piece({{{0, 0}, {length, rise}, {length, rise + 500}, {0, 500}}});
  };
  Models models(writer);
  models.add(wire(3000, 700).piece);
  EXPECT_TRUE(models.model_for(*wire(3000, 703).piece));
  EXPECT_FALSE(models.model_for(*wire(3001, 700).piece));
  EXPECT_FALSE(models.model_for(*wire(3000, 720).piece));
}

TEST(CurveRules, HoldJustInsideEachLimitAndNotJustOutside) {
  GridWriter writer = usual_writer();
  const auto bends = [](double width, double gap) {
    return merge({.contours = {bend({}, 2000, width, 0, 0.25, 90),
                               bend({}, 2000 + width + gap, width, 0, 0.25, 90)}});
  };
  EXPECT_TRUE(can_be_made(bends(55, 55), writer));
  EXPECT_FALSE(can_be_made(bends(46, 55), writer));
  EXPECT_FALSE(can_be_made(bends(55, 46), writer));
  EXPECT_TRUE(can_be_made({{{{0, 0}, {1000, 0}, {1000, 750}}}}, writer));
  EXPECT_FALSE(can_be_made({{{{0, 0}, {1000, 0}, {1000, 550}}}}, writer));

  // The middle of this triangle's long side is 1000 from its bounds.
  const Geometry triangle{{{{0, 0}, {2000, 0}, {2000, 2000}}}};
  for (const bool holds : {true, false}) {
    writer = usual_writer();
    writer.max_overhang = holds ? 1100 : 950;
    EXPECT_EQ(can_be_made(triangle, writer), holds);
    writer = usual_writer();
    writer.max_open_area = holds ? 2'000'000 : 1'999'999;
    EXPECT_EQ(can_be_made(triangle, writer), holds);
  }
}

TEST(CurveRules, SeeATipThatSmoothingWouldBlunt) {
  // The last edge meets the upright one at 27 degrees, and then at 45.
  EXPECT_FALSE(can_be_made({{{{0, 0}, {3, 6}, {300, 300}, {0, 300}}}}, usual_writer()));
  EXPECT_FALSE(can_be_made({{{{0, 0}, {2, 4}, {300, 300}, {0, 300}}}}, usual_writer()));
  EXPECT_TRUE(can_be_made({{{{0, 0}, {4, 4}, {300, 290}, {0, 290}}}}, usual_writer()));
}

TEST(CurveRules, SeeANeckThatCoarserSmoothingWouldMake) {
  // The short edge leans by 36 degrees against the upright one, and the chord past it by 27.
  const Geometry neck{{{{23, 0}, {45, 0}, {45, 100}, {-10, 100}, {0, 46}, {15, 11}}}};
  EXPECT_FALSE(can_be_made(neck, {.min_opening = 28}));
  EXPECT_TRUE(can_be_made(neck, {.min_opening = 20}));
}

TEST(CurveRules, AreMetByCuttingOffATip) {
  const GridWriter writer = usual_writer();
  const Geometry wedge{{{{0, 0}, {3000, 0}, {3000, 900}}}};
  const std::vector<Pattern> mended =
      design::makeable_curved_patterns(make_pattern(wedge, writer), writer);
  ASSERT_FALSE(mended.empty());
  EXPECT_TRUE(can_be_made(merged_geometry(mended[0].parts), writer));
  EXPECT_GE(area(merged_geometry(mended[0].parts)), 0.97 * area(wedge));
}

TEST(CurveRules, AreMetByTakingEveryOtherToothOfADenseGrating) {
  const GridWriter writer = usual_writer();
  Shapes teeth;
  for (int i = 0; i < 6; ++i) teeth.add(bend({}, 2000 + 130 * i, 100, 0.05, 0.2, 40));
  const std::vector<Pattern> mended =
      design::makeable_curved_patterns(make_pattern(merge(teeth), writer), writer);
  std::size_t pieces = 0;
  for (const Pattern& pattern : mended) {
    EXPECT_TRUE(can_be_made(merged_geometry(pattern.parts), writer));
    pieces += pattern.parts.pieces.size();
  }
  EXPECT_LE(mended.size(), 3U);
  EXPECT_EQ(pieces, 6U);
}

}  // namespace
}  // namespace eblow::osp::layout
