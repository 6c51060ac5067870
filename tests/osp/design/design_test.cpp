#include <gtest/gtest.h>

#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/check.hpp"
#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::layout {
namespace {

class Design : public JobRuns {
 protected:
  static DesignOptions random_options(const LayoutStyle& style, Random& random) {
    DesignOptions options = options_for(style);
    const Length aperture = options.apertures[0];
    options.job.max_shot = aperture * random.pick(std::array{2, 3, 5, 12}) / 8;
    if (random.chance(0.3)) options.job.layers.push_back({2, 0});
    if (random.chance(0.3)) options.job.format = JobFormat::oasis;
    if (random.chance(0.2)) options.job.tile.reset();
    if (random.chance(0.3)) options.apertures.push_back(aperture * 5 / 8);
    if (random.chance(0.3)) options.margin = aperture / random.between(7, 20);
    options.job.region_columns = random.between(1, 3);
    options.job.region_rows = random.between(1, 2);
    options.rows = random.chance(0.3);
    options.seed = random.below(100);
    return options;
  }

  static void expect_ordinary_plan(const Results& results, const DesignOptions& options) {
    const Table table = parse_table(results.files.at("table.csv"));
    const Plan plan = parse_plan(results.files.at("plan.json"));
    EXPECT_EQ(check_plan(table, plan), std::vector<std::string>{});
    EXPECT_EQ(plan.region_shots, results.summary.region_shots);
    EXPECT_EQ(plan.placements.size(), results.summary.characters);
    for (const Character& character : table.characters) {
      const Box& box = character.box;
      EXPECT_EQ(std::ranges::count(options.apertures, box.width), 1);
      if (character.vsb_shots == Shots(1)) continue;
      EXPECT_GE(std::min({box.left, box.right, box.bottom, box.top}), options.margin);
    }
  }

  void design_random_layouts(int count, bool slants) {
    for (const int seed : layout_seeds(count)) {
      SCOPED_TRACE(seed);
      Random random(seed);
      const LayoutStyle style{random.pick(std::array{40, 400, 4000}), slants, random.chance(0.5),
                              random.pick(std::array{0.001, 0.005, 0.00025})};
      const std::string layout = RandomLayout(seed, style).file().bytes();
      const DesignOptions options = random_options(style, random);
      Results results;
      EXPECT_NO_THROW(results = design(layout, options));
      if (results.summary.layers.empty()) continue;
      const bool is_oasis = options.job.format == JobFormat::oasis;
      expect_right(results, layout, results.files.at(is_oasis ? "stencil.oas" : "stencil.gds"),
                   options.job);
      expect_ordinary_plan(results, options);
    }
  }
};

using SlowDesign = Design;

TEST_F(Design, WritesRandomManhattanLayoutsExactly) { design_random_layouts(4, false); }
TEST_F(Design, WritesRandomSlantedLayoutsWithinTheTolerance) { design_random_layouts(2, true); }
TEST_F(SlowDesign, WritesManyManhattanLayouts) { design_random_layouts(20, false); }
TEST_F(SlowDesign, WritesManySlantedLayouts) { design_random_layouts(10, true); }

TEST_F(Design, GivesTheSameBytesOnAnyNumberOfThreads) {
  for (const int seed : layout_seeds(2)) {
    SCOPED_TRACE(seed);
    const LayoutStyle style{.slants = seed % 2 == 1};
    const std::string layout = RandomLayout(seed, style).file().bytes();
    DesignOptions options = options_for(style);
    const Results alone = design(layout, options);
    options.job.threads = 2;
    EXPECT_TRUE(design(layout, options).files == alone.files);
  }
}

TEST_F(Design, ServesLayoutsOfDifferentUnitsWithOneStencil) {
  for (const int seed : layout_seeds(2)) {
    SCOPED_TRACE(seed);
    const bool slants = seed % 2 == 1;
    const std::map<std::string, std::string> layouts{
        {"fine", RandomLayout(seed, {200, slants, false, 0.002}).file().bytes()},
        {"coarse", RandomLayout(seed + 500, {80, slants, false, 0.005}).file().bytes()}};
    DesignOptions options = options_for({});
    options.job.region_columns = 2;
    Results results;
    results.summary = design_stencil(
        {save("fine.gds", layouts.at("fine")), save("coarse.gds", layouts.at("coarse"))}, options,
        results.opener());

    const Stencil stencil = to_stencil(parse_layout(results.files.at("stencil.gds"), "stencil"));
    std::vector<Shots> sums(2);
    for (const auto& [name, bytes] : layouts) {
      const JudgedShots shots = judge_job(chip_of(bytes), results.files.at(name + "/job-1.0.gds"),
                                          stencil, {1, 0}, options.job.max_shot, {2, 1});
      std::ranges::transform(sums, shots.regions, sums.begin(), std::plus());
    }
    EXPECT_EQ(sums, results.summary.region_shots);
    expect_ordinary_plan(results, options);
  }
}

TEST_F(Design, SplitsRingsIntoCharactersWithoutIslands) {
  GdsBuilder file;
  file.cell("RING").rect(0, 0, 300, 30).rect(0, 270, 300, 300).rect(0, 0, 30, 300);
  file.rect(270, 0, 300, 300).cell("TOP").array("RING", 10, 10, {0, 0, 9000, 0, 0, 9000});
  DesignOptions options = options_for({});
  options.job.tile.reset();
  const Results results = design(file.bytes(), options);
  expect_right(results, file.bytes(), results.files.at("stencil.gds"), options.job);
  EXPECT_EQ(results.shots(), Shots(200));
}

}  // namespace
}  // namespace eblow::osp::layout
