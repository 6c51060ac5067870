#include "osp/shots/raster.hpp"

#include "tests/osp/shots/listed_job.hpp"

namespace eblow::osp::shots {
namespace {

// Thin rectangles along a trapezoid's height stand for it.
TEST(ShotRaster, BlursSlantedShapesAsTheErrorFunctionDoes) {
  constexpr double kPitch = 1000;
  constexpr int kStrips = 200;
  std::mt19937 random(1);
  const auto below = [&](int end) { return static_cast<layout::Coord>(random() % end); };
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const int size = trial % 2 == 0 ? 600 : 8000;
    const layout::Coord bottom = 1 + below(size);
    const layout::Coord left = below(size);
    const layout::Coord right = left + below(size);
    const layout::Coord height = 1 + below(size);
    std::vector<Patch> patches;
    const layout::Polygon shape{{{0, 0}, {bottom, 0}, {right, height}, {left, height}}};
    cut_into_patches(layout::Geometry{shape}, kPitch, patches);
    double patch_area = 0;
    for (const Patch& patch : patches) patch_area += patch.area * kPitch * kPitch;
    EXPECT_NEAR(patch_area / area(shape), 1, 1e-5);

    const Spot origin{below(1000) / 1e3, below(1000) / 1e3};
    Raster raster({-3, -3}, {20, 20});
    raster.add(patches, origin, 1);
    raster.blur([] {});
    const Spot at{below(size + 2000) / 1e3 - 1, below(size + 2000) / 1e3 - 1};
    double sum = 0;
    for (int strip = 0; strip < kStrips; ++strip) {
      const double up = (strip + 0.5) / kStrips;
      const double step = height / kPitch / kStrips;
      sum += testing::blurred_share({up * left / kPitch, strip * step,
                                     (bottom + up * (right - bottom)) / kPitch, (strip + 1) * step},
                                    at.x - origin.x, at.y - origin.y, kStepsInARange);
    }
    EXPECT_NEAR(raster.at(at), sum, 0.005 * sum + 1e-4);
  }
}

}  // namespace
}  // namespace eblow::osp::shots
