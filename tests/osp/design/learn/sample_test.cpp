#include "osp/design/learn/sample.hpp"

#include <gtest/gtest.h>

#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::design {
namespace {

// The squares that the sample takes each region to have.
std::vector<double> squares_by_region(const Sample& sample, std::size_t regions) {
  std::vector<double> squares(regions);
  for (const Clip& clip : sample.clips) {
    for (const Rect& square : clip.figures.bars) {
      for (const auto& [region, share] : clip.regions_at(square.low)) {
        squares[region] += clip.count * share;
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
  const Writer writer(settings_of(options));
  const StencilSpace space(writer, writer.stencil(), chip.library.unit);
  std::vector<LayerWork> layers;
  layers.emplace_back(LayerView(chip, {1, 0}, space.writer().max_shot), writer, options.job.tile);

  for (const double weight : {1e9, 1500.0}) {
    SCOPED_TRACE(weight);
    const Sample sample = take_sample(layers, space, weight, 1, [] {});
    for (const double squares : squares_by_region(sample, 2)) {
      EXPECT_NEAR(squares, kSide * kSide / 2.0, 0.1 * kSide * kSide / 2);
    }
  }
}

}  // namespace
}  // namespace eblow::osp::design
