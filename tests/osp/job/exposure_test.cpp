#include <gtest/gtest.h>

#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::layout {
namespace {

class Exposure : public JobRuns {
 protected:
  static std::string flat_shuffled_and_shifted(const std::string& layout, Random random) {
    Shapes shapes = flat_shapes(chip_of(layout));
    for (const Rect& rect : shapes.rects) shapes.contours.push_back(rect.corners());
    random.shuffle(shapes.contours);
    const Point shift{random.between(-99'999, 99'999), random.between(-99'999, 99'999)};
    GdsBuilder file;
    file.cell("FLAT");
    for (const Contour& contour : shapes.contours) {
      GdsBuilder::Numbers xy;
      for (const Point point : contour) xy.insert(xy.end(), {point.x + shift.x, point.y + shift.y});
      file.polygon(xy);
    }
    return file.bytes();
  }

  static std::string empty_stencil() {
    return GdsBuilder().cell("STENCIL").rect(0, 0, 9000, 9000, 100).bytes();
  }

  // The tiles are then measured in shots, and nothing is matched.
  void expose_without_characters(int count) {
    for (const int seed : layout_seeds(count)) {
      SCOPED_TRACE(seed);
      Random random(seed);
      const LayoutStyle style{random.pick(std::array{12, 40, 400}), seed % 4 > 0, seed % 2 == 0};
      const std::string layout = RandomLayout(seed, style).file().bytes();
      JobOptions options = options_for(style).job;
      options.max_shot = steps(style.cell * random.between(1, 4) / 6);
      Results results;
      EXPECT_NO_THROW(results = expose(layout, empty_stencil(), options));
      if (results.summary.layers.empty()) continue;
      expect_right(results, layout, empty_stencil(), options);
    }
  }
};

using SlowExposure = Exposure;

TEST_F(Exposure, WritesRandomLayoutsWithAnEmptyStencil) { expose_without_characters(4); }
TEST_F(SlowExposure, WritesManyLayoutsWithAnEmptyStencil) { expose_without_characters(20); }

TEST_F(SlowExposure, NeedsTheDesignsShotsWithItsStencilAlsoOnAFlatCopy) {
  for (const int seed : layout_seeds(6)) {
    SCOPED_TRACE(seed);
    const LayoutStyle style{.slants = seed % 3 == 2};
    const std::string layout = RandomLayout(seed, style).file().bytes();
    DesignOptions options = options_for(style);
    options.job.tile.reset();
    if (seed % 2 == 1) options.margin = steps(20);
    const Results designed = design(layout, options);
    const std::string& stencil = designed.files.at("stencil.gds");
    for (const std::string& copy : {layout, flat_shuffled_and_shifted(layout, Random(seed))}) {
      const Results results = expose(copy, stencil, options.job);
      expect_right(results, copy, stencil, options.job);
      EXPECT_LE(results.shots().to_double(), 1.02 * designed.shots().to_double());
    }
  }
}

TEST_F(Exposure, JoinsPartsIntoTheBytesOfASingleRun) {
  for (const int seed : layout_seeds(2)) {
    SCOPED_TRACE(seed);
    const LayoutStyle style{.slants = seed % 2 == 1};
    const std::string layout = RandomLayout(seed, style).file().bytes();
    const std::string stencil = design(layout, options_for(style)).files.at("stencil.gds");
    JobOptions options = options_for(style).job;
    options.layers.push_back({2, 0});
    options.region_rows = 2;
    options.format = seed % 2 == 1 ? JobFormat::oasis : JobFormat::gds;
    const Results single = expose(layout, stencil, options);
    expect_right(single, layout, stencil, options);

    const int count = seed % 2 == 1 ? 3 : 50;  // then some have nothing to do
    Results parts;
    for (int part = count; part > 0; --part) {
      options.threads = 1 + part % 2;
      expose_part(folder() + "/chip", folder() + "/stencil", options, part, count, parts.opener());
    }
    for (const auto& [name, bytes] : parts.files) save(name, bytes);
    Results joined;
    joined.summary = expose_from_parts(folder() + "/chip", folder() + "/stencil", options, folder(),
                                       count, joined.opener());
    EXPECT_TRUE(joined.files == single.files);
    EXPECT_EQ(joined.summary.vsb_only_region_shots, single.summary.vsb_only_region_shots);
  }
}

// Halves are rounded away from zero, so such a cell is not the same on both sides of an axis.
TEST_F(Exposure, TellsApartTilesThatDifferOnlyByRounding) {
  GdsBuilder file;
  file.cell("DOT").rect(1, 1, 14, 22).cell("LARGER").place("DOT", 0, 0, {.magnification = 1.5});
  file.cell("TOP").array("LARGER", 60, 60, {-3000, -3000, 3000, -3000, -3000, 3000});
  const JobOptions options{
      .layers = {{1, 0}}, .max_shot = steps(25), .tile = steps(1), .threads = 1};
  expect_right(expose(file.bytes(), empty_stencil(), options), file.bytes(), empty_stencil(),
               options);
}

TEST_F(Exposure, SharesTheEqualTilesOfAnArrayWithinASealRing) {
  for (const int seed : layout_seeds(2)) {
    SCOPED_TRACE(seed);
    GdsBuilder file;
    file.cell("BIT").rect(0, 0, 200, 20).rect(30, 0, 50, 130).rect(90, 50, 120, 170);
    if (seed % 2 == 1) file.polygon({140, 40, 190, 90, 130, 120});
    file.cell("TOP").array("BIT", 70, 60, {-700, 0, 13'300, 0, -700, 12'000}, {seed % 2 == 1, 0});
    const int chamfer = seed % 2 * 100;
    file.path(2, 40,
              {-900, -900, 13'500, -900, 13'500, 12'200 - chamfer, 13'500 - chamfer, 12'200, -900,
               12'200, -900, -900});
    const DesignOptions options = options_for({.cell = 200});
    const Results results = design(file.bytes(), options);
    expect_right(results, file.bytes(), results.files.at("stencil.gds"), options.job);
    const Chip job = chip_of(results.files.at("job-1.0.gds"));
    EXPECT_LE(job.library.cells.size(), 50 + results.summary.characters);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
