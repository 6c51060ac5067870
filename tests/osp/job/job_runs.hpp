#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "osp/exposure.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {

using osp::testing::layout_seeds;
using osp::testing::LayoutStyle;
using osp::testing::RandomLayout;

// Runs the library's doors on files in a folder of its own, and keeps the results in memory.
class JobRuns : public ::testing::Test {
 protected:
  struct Results {
    std::map<std::string, std::string> files{};
    JobSummary summary{};

    OpenResult opener() {
      return [this](const std::string& name) {
        return [&bytes = files[name]](std::string_view more) { bytes += more; };
      };
    }
    Shots shots() const { return std::ranges::max(summary.region_shots); }
  };

  JobRuns() : folder_(::testing::TempDir() + "eblow-test-XXXXXX") {
    EXPECT_NE(::mkdtemp(folder_.data()), nullptr);
  }
  ~JobRuns() override { std::filesystem::remove_all(folder_); }

  const std::string& folder() const { return folder_; }
  std::string save(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder_ + '/' + name, std::ios::binary) << bytes;
    return folder_ + '/' + name;
  }

  static Length steps(Coord count, double unit = 0.001) {
    return Length(count * std::llround(unit * kTicksPerUnit));
  }

  // For a character about as large as a cell, and tiles as small as they can be.
  static DesignOptions options_for(const LayoutStyle& style) {
    const Length aperture = steps(style.cell, style.unit);
    return {.job = {.layers = {{1, 0}}, .max_shot = aperture / 3, .tile = aperture, .threads = 1},
            .apertures = {aperture},
            .stencil = {aperture * 5, aperture * 4},
            .effort = 0.05};
  }

  Results design(const std::string& layout, const DesignOptions& options) const {
    Results results;
    results.summary = design_stencil({save("chip", layout)}, options, results.opener());
    return results;
  }

  Results expose(const std::string& layout, const std::string& stencil,
                 const JobOptions& options) const {
    Results results;
    results.summary =
        expose_layout(save("chip", layout), save("stencil", stencil), options, results.opener());
    return results;
  }

  // Judges the job of each layer, and expects the summary to give the shots that the judge counts.
  static void expect_right(const Results& results, const std::string& layout,
                           const std::string& stencil, const JobOptions& options) {
    const Chip source = chip_of(layout);
    const Stencil characters = to_stencil(parse_layout(stencil, "stencil"));
    ASSERT_EQ(results.summary.layers.size(), options.layers.size());
    for (const JobSummary::Layer& layer : results.summary.layers) {
      const std::string name = "job-" + std::to_string(layer.layer.number) + ".0" +
                               (options.format == JobFormat::oasis ? ".oas" : ".gds");
      const JudgedShots shots =
          judge_job(source, results.files.at(name), characters, {layer.layer.number, 0},
                    options.max_shot, {options.region_columns, options.region_rows});
      EXPECT_EQ(shots.regions, layer.region_shots);
      EXPECT_EQ(shots.characters, layer.character_shots);
    }
  }

 private:
  std::string folder_;
};

}  // namespace eblow::osp::layout
