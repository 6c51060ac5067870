#include <gtest/gtest.h>

#include "osp/job/periodic/elements.hpp"
#include "tests/osp/job/job_runs.hpp"
#include "tests/osp/job/periodic/random_array.hpp"

namespace eblow::osp::layout::periodic {
namespace {

class Arrays : public JobRuns {
 protected:
  static constexpr Coord kAperture = 800;
  static constexpr Coord kReach = 790;  // less the default clearance

  // With the smallest tiles, so that seams run through the arrays.
  static DesignOptions small_writer() {
    return {.job = {.layers = {{1, 0}}, .max_shot = steps(200), .tile = steps(1), .threads = 1},
            .apertures = {steps(kAperture)},
            .stencil = {steps(10 * kAperture), steps(10 * kAperture)},
            .effort = 0.02};
  }

  Results judged_design(const std::string& layout, const DesignOptions& options) const {
    Results results = design(layout, options);
    expect_right(results, layout, results.files.at("stencil.gds"), options.job);
    return results;
  }

  static DrawnArray dots(Point count, Coord pitch = 100) {
    return {{{pitch, 0}, {0, pitch}}, count, {square_at({}, 50)}};
  }
};

TEST_F(Arrays, RandomLatticesTakeNoMoreShotsThanTheJobByConstruction) {
  for (const int seed : layout_seeds(6)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const DrawnArray array = random_array(random, 24, 56);
    const Results results = judged_design(array.file(seed % 2 == 0).bytes(), small_writer());
    EXPECT_LE(results.shots(), Shots(array.fewest_blocks(kReach)));
  }
}

TEST_F(Arrays, AStencilOfAnyBlockAndItsRimsTilesAnArrayPerfectly) {
  for (const int seed : layout_seeds(6)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const DrawnArray array = random_array(random, 30, 64);
    Point block{random.between(3, 5), random.between(2, 4)};
    while (!fits_reach(array.box_of(block), kAperture - 20))
      --(block.x > block.y ? block.x : block.y);
    const Point rim{(array.count.x - 1) % block.x + 1, (array.count.y - 1) % block.y + 1};
    const std::string stencil =
        array.stencil({block, {rim.x, block.y}, {block.x, rim.y}, rim}, kAperture);
    const std::string layout = array.file(seed % 2 == 0).bytes();
    const Results results = expose(layout, stencil, small_writer().job);
    expect_right(results, layout, stencil, small_writer().job);
    EXPECT_LE(results.shots(), Shots(array.blocks(block)));
  }
}

TEST_F(Arrays, StripsOfSeveralWidthsAreCombined) {
  const DrawnArray array = dots({3 * 7 + 4 * 6, 12});
  const Results results = expose(array.file(false).bytes(),
                                 array.stencil({{7, 6}, {6, 6}}, kAperture), small_writer().job);
  EXPECT_EQ(results.shots(), Shots(7 * 2));
}

TEST_F(Arrays, HolesAndNeighboursCostNoMoreThanTheirOwnShots) {
  for (const int seed : layout_seeds(3)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const DrawnArray array = random_array(random, 30, 50);
    const Point middle = array.count / 2;
    const auto has_site = [&](Point site) {
      return std::abs(site.x - middle.x) + std::abs(site.y - middle.y) > 3 && !random.chance(0.003);
    };
    GdsBuilder file;
    array.draw_flat(file.cell("TOP"), has_site);
    const Point in_hole = array.origin + array.lattice.at(middle);
    const Point beside = array.origin + array.box_of(array.count).low - Point{60, 60};
    for (const Point at : {in_hole, beside}) file.rect(at.x, at.y, at.x + 33, at.y + 44);
    EXPECT_LE(judged_design(file.bytes(), small_writer()).shots(),
              Shots(array.fewest_blocks(kReach) + 2));
  }
}

TEST_F(Arrays, ShapesThatTouchOrCoverElementsAreWrittenOnce) {
  GdsBuilder file = dots({70, 70}).file(false);
  file.rect(-500, 1020, 8000, 1030).rect(3025, 3025, 3075, 3075).rect(500, 500, 550, 550);
  file.polygon({4000, 4000, 6900, 4400, 5000, 6700});
  EXPECT_LT(judged_design(file.bytes(), small_writer()).shots(), Shots(70 * 70 / 5));
}

TEST_F(Arrays, ADiscOfDotsMakesDoWithASmallStencil) {
  GdsBuilder file;
  dots({81, 81}).draw_flat(file.cell("TOP"),
                           [](Point site) { return std::hypot(site.x - 40, site.y - 40) < 40.5; });
  DesignOptions options = small_writer();
  options.stencil = {steps(3 * kAperture), steps(3 * kAperture)};
  EXPECT_LT(judged_design(file.bytes(), options).shots(), Shots(3 * 11 * 11));
}

TEST_F(Arrays, ExposeGivesDesignsJobWithAnyThreads) {
  const std::string layout = dots({300, 230}).file(false).bytes();
  DesignOptions options = small_writer();
  const Results designed = design(layout, options);
  EXPECT_EQ(designed.shots(), Shots(38 * 29));
  options.job.threads = 2;
  EXPECT_EQ(expose(layout, designed.files.at("stencil.gds"), options.job).files.at("job-1.0.gds"),
            designed.files.at("job-1.0.gds"));
}

TEST_F(Arrays, AHundredMillionElementsAreCounted) {
  DesignOptions options = small_writer();
  options.job.tile.reset();
  const DrawnArray array = dots({10'003, 10'001}, 160);
  EXPECT_EQ(design(array.file(false).bytes(), options).shots(), Shots(array.blocks({5, 5})));
}

TEST_F(Arrays, BlocksShrinkOrAreDealtAmongCharactersWhereARuleNeedsIt) {
  const std::string layout = dots({32, 32}).file(false).bytes();
  DesignOptions options = small_writer();
  EXPECT_EQ(design(layout, options).shots(), Shots(16));
  options.job.writer.max_open_area = 16 * 0.05 * 0.05;
  EXPECT_EQ(judged_design(layout, options).shots(), Shots(64));
  options.job.writer.max_open_area.reset();
  options.job.writer.min_bridge = steps(51);  // a block of 7 x 7 in four shots
  EXPECT_LE(judged_design(layout, options).shots(), Shots(4 * 25));
}

TEST_F(Arrays, APlateTakesAShotForEachReachThoughSeamsCrossIt) {
  const std::string layout =
      GdsBuilder().cell("TOP").rect(0, 0, 20 * kReach + 500, 19 * kReach + 700).bytes();
  EXPECT_EQ(judged_design(layout, small_writer()).shots(), Shots(21 * 20));
}

}  // namespace
}  // namespace eblow::osp::layout::periodic
