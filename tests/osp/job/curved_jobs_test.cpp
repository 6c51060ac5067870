#include <gtest/gtest.h>

#include "lp/support/input_error.hpp"
#include "osp/fracture/contours.hpp"
#include "tests/osp/fracture/curved_shapes.hpp"
#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::layout {
namespace {

// Every run checks its own job against the layout, and throws if that is wrong.
class CurvedJobs : public JobRuns {
 protected:
  static std::string file_of(const Shapes& shapes) {
    GdsBuilder file;
    file.cell("TOP");
    for (const Rect& rect : shapes.rects)
      file.rect(rect.low.x, rect.low.y, rect.high.x, rect.high.y);
    for (const Contour& contour : shapes.contours) {
      GdsBuilder::Numbers xy;
      for (const Point point : contour) xy.insert(xy.end(), {point.x, point.y});
      file.polygon(xy);
    }
    return file.bytes();
  }

  static DesignOptions usual_options(Coord aperture = 1200) {
    return {.job = {.layers = {{1, 0}}, .max_shot = steps(300), .threads = 1},
            .apertures = {steps(aperture)},
            .stencil = {steps(6000), steps(6000)},
            .effort = 0.05};
  }

  static Shots plain_shots(const Results& results) {
    return results.summary.vsb_only_region_shots.front();
  }
};

TEST_F(CurvedJobs, DoNotDependOnHowAnAreaWasDrawn) {
  for (const int seed : layout_seeds(3)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Shapes drawn = random_curves(random, 3000);
    // The cuts move an edge by half a step at most.
    Shapes in_strips;
    Shapes merged;
    for (const Polygon& polygon : merge(drawn)) {
      std::vector<Coord> lines;
      for (const Contour& hole : polygon.holes)
        lines.push_back((bounds(hole).low.x + bounds(hole).high.x) / 2);
      std::sort(lines.begin(), lines.end());
      lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
      for (const Polygon& part : cut_across(polygon, &Point::x, lines)) {
        merged.add(part.outline);
        for (const Polygon& strip : cut_across(part, &Point::y, {-500, 700, 1500, 2900}))
          in_strips.add(strip.outline);
      }
    }
    DesignOptions options = usual_options();
    options.job.writer.tolerance = steps(3);
    const Results first = design(file_of(drawn), options);
    EXPECT_LE(first.shots(), plain_shots(first));
    for (const Shapes& copy : {merged, in_strips}) {
      const Results other = design(file_of(copy), options);
      EXPECT_NEAR(plain_shots(other).to_double(), plain_shots(first).to_double(),
                  2 + 0.05 * plain_shots(first).to_double());
      EXPECT_NEAR(other.shots().to_double(), first.shots().to_double(),
                  3 + 0.2 * first.shots().to_double());
    }
  }
}

TEST_F(CurvedJobs, CountTheSameWithoutAStencilAtAnyAperture) {
  const std::string layout = file_of(
      {.contours = {disc({}, 2500), disc({4000, 0}, 400, 12), bend({}, 3000, 150, 0.1, 0.6, 100)}});
  const Shots plain = plain_shots(design(layout, usual_options()));
  for (const Coord aperture : {200, 3000}) {
    const Results results = design(layout, usual_options(aperture));
    EXPECT_EQ(plain_shots(results), plain);
    EXPECT_LE(results.shots(), plain);
  }
}

TEST_F(CurvedJobs, KeepSmallShapesWholeAcrossSeamsAndCornersWithinASealRing) {
  Shapes shapes;
  constexpr Coord kSide = 21'000;
  const Contour outer{{500, 0}, {kSide, 0}, {kSide, kSide}, {0, kSide}, {0, 500}, {500, 0}};
  const Contour inner{{540, 100},         {100, 540},
                      {100, kSide - 100}, {kSide - 100, kSide - 100},
                      {kSide - 100, 100}, {540, 100}};
  shapes.contours.push_back(outer);
  shapes.contours[0].insert(shapes.contours[0].end(), inner.begin(), inner.end());
  const Rect inside{{1000, 1000}, {kSide - 500, kSide - 500}};
  std::int64_t small_shapes = 0;
  for (Coord y = inside.low.y; y + 280 < inside.high.y; y += 290) {
    for (Coord x = inside.low.x; x + 280 < inside.high.x; x += 290) {
      shapes.add(
          {{x, y}, {x + 280, y}, {x + 280 - ++small_shapes % 2 * 80, y + 280}, {x, y + 280}});
    }
  }
  JobOptions options = usual_options().job;
  options.tile = steps(1);
  const std::string empty = GdsBuilder().cell("STENCIL").rect(0, 0, 9000, 9000, 100).bytes();
  const Results results = expose(file_of(shapes), empty, options);
  EXPECT_EQ(results.shots(), plain_shots(results));
  const Shapes shots = flat_shapes(chip_of(results.files.at("job-1.0.gds")));
  const auto is_inside = [&](const Rect& box) { return holds(inside, box); };
  EXPECT_EQ(std::ranges::count_if(shots.rects, is_inside) +
                std::ranges::count_if(shots.contours,
                                      [&](const Contour& one) { return is_inside(bounds(one)); }),
            small_shapes);
}

TEST_F(CurvedJobs, WritePillarsOfNearlyEqualRadiusAlike) {
  Random random(1);
  Shapes pillars;
  for (Coord i = 0; i < 400; ++i) {
    pillars.add(
        disc(Point{i % 20, i / 20} * 700, 200 + 3 * random.uniform(), 32 + random.below(30)));
  }
  DesignOptions options = usual_options();
  options.job.tile = steps(1);
  options.job.writer.tolerance = steps(6);
  const Results results = design(file_of(pillars), options);
  EXPECT_EQ(results.summary.layers[0].character_shots, results.shots());
  EXPECT_LE(results.shots(), Shots(400));
}

TEST_F(CurvedJobs, NameAToleranceForStairs) {
  const std::string layout = file_of({.contours = {disc({}, 900)}});
  DesignOptions options = usual_options();
  options.job.writer.shot_shapes = ShotShapes::rectangles;
  EXPECT_THROW(design(layout, options), InputError);
  options.job.writer.tolerance = steps(6);
  const Results results = design(layout, options);
  EXPECT_LE(results.shots().to_double(), plain_shots(results).to_double() / 10);
}

}  // namespace
}  // namespace eblow::osp::layout
