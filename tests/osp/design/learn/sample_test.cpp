#include "osp/design/learn/sample.hpp"

#include <gtest/gtest.h>

#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::design {
namespace {

// The squares that the sample takes each region to have.
std::vector<double> squares_by_region(const Sample& sample, std::size_t regions) {
  std::vector<double> squares(regions);
  for (const Patch& patch : sample.patches) {
    for (const Rect& square : patch.field.bars) {
      for (const auto& [region, share] : patch.regions_at(square.low)) {
        squares[region] += patch.count * share;
      }
    }
  }
  return squares;
}

TEST(Sample, StandsForEveryRegionOfALayerOfManyEqualTiles) {
  constexpr int kSide = 400;
  GdsBuilder file;
  file.cell("SQUARE").rect(0, 0, 100, 100);
  file.cell("TOP").array("SQUARE", kSide, kSide, {0, 0, kSide * 400, 0, 0, kSide * 400});
  const Chip chip = chip_of(file.bytes());

  constexpr Length kAperture(kTicksPerUnit);
  const DesignOptions options{
      .job = {.max_shot = kAperture, .region_rows = 2, .tile = kAperture * 8},
      .apertures = {kAperture},
      .stencil = {kAperture * 4, kAperture * 4}};
  Housing housing(options);
  housing.set_unit(chip.library.unit);
  std::vector<LayerWork> layers;
  layers.emplace_back(chip, Layer{1, 0}, housing.reach(), options.job);

  for (const double weight : {1e9, 1500.0}) {
    SCOPED_TRACE(weight);
    const Sample sample = take_sample(layers, housing, weight, 1, [] {});
    for (const double squares : squares_by_region(sample, 2)) {
      EXPECT_NEAR(squares, kSide * kSide / 2.0, 0.1 * kSide * kSide / 2);
    }
  }
}

}  // namespace
}  // namespace eblow::osp::design
