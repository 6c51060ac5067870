#include "osp/shots/raster.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace eblow::osp::shots {
namespace {

constexpr float kSplineVariance = 0.25F;
// One point for the spline, and one for rounding.
constexpr std::int64_t kRasterRim = 2;
// Four standard deviations: 0.002% of the blur lies beyond.
constexpr std::int64_t kBlurRadius = 8;
// The lines that are blurred side by side: a cache line of them.
constexpr std::int64_t kBlurLanes = 16;

using Kernel = std::array<float, kBlurRadius + 1>;
using Lanes = std::array<float, kBlurLanes>;

// From the middle outwards.
Kernel blur_kernel() {
  const double variance = kStepsInARange * kStepsInARange / 2 - 2 * kSplineVariance;
  const auto bell = [&](std::int64_t i) {
    return std::exp(static_cast<double>(-i * i) / (2 * variance));
  };
  double sum = 0;
  for (std::int64_t i = -kBlurRadius; i <= kBlurRadius; ++i) sum += bell(i);
  Kernel kernel{};
  for (std::int64_t i = 0; i <= kBlurRadius; ++i) kernel[i] = static_cast<float>(bell(i) / sum);
  return kernel;
}

// How a spread about a position is shared among the three nearest points.
struct Shares {
  // The position is above 0.
  Shares(double position, float variance)
      : middle((static_cast<std::int64_t>(2 * position) + 1) / 2) {
    const auto offset = static_cast<float>(position - static_cast<double>(middle));
    const float second = offset * offset + variance + kSplineVariance;
    of = {(second - offset) / 2, 1 - second, (second + offset) / 2};
  }

  std::int64_t middle;
  std::array<float, 3> of{};
};

// The rows or the columns of a raster.
struct RasterLines {
  std::int64_t count;
  std::int64_t stride;  // from one to the next
};

void blur_along(float* values, RasterLines lines, RasterLines points, const Poll& poll) {
  static const Kernel kernel = blur_kernel();
  tbb::parallel_for(std::int64_t{0}, lines.count, kBlurLanes, [&](std::int64_t first) {
    poll();
    float* const start = values + first * lines.stride;
    const std::int64_t lanes = std::min(kBlurLanes, lines.count - first);
    std::vector<Lanes> padded(points.count + 2 * kBlurRadius);
    Lanes* const old = padded.data() + kBlurRadius;
    for (std::int64_t i = 0; i < points.count; ++i) {
      for (std::int64_t lane = 0; lane < lanes; ++lane) {
        old[i][lane] = start[i * points.stride + lane * lines.stride];
      }
    }
    for (std::int64_t i = 0; i < points.count; ++i) {
      Lanes sum;
      for (std::int64_t lane = 0; lane < kBlurLanes; ++lane) {
        sum[lane] = kernel[0] * old[i][lane];
        for (std::int64_t k = 1; k <= kBlurRadius; ++k) {
          sum[lane] += kernel[k] * (old[i - k][lane] + old[i + k][lane]);
        }
      }
      for (std::int64_t lane = 0; lane < lanes; ++lane) {
        start[i * points.stride + lane * lines.stride] = sum[lane];
      }
    }
  });
}

}  // namespace

Raster::Raster(Spot low, Spot high)
    : left_(std::llround(low.x) - kRasterRim),
      bottom_(std::llround(low.y) - kRasterRim),
      columns_(std::llround(high.x) + kRasterRim + 1 - left_),
      rows_(std::llround(high.y) + kRasterRim + 1 - bottom_),
      values_(columns_ * rows_) {}

double Raster::points_for(Spot size) {
  constexpr double kMore = 2 * kRasterRim + 2;
  return (size.x + kMore) * (size.y + kMore);
}

void Raster::add(std::span<const Patch> patches, Spot origin, float weight) {
  const Spot own{origin.x - static_cast<double>(left_), origin.y - static_cast<double>(bottom_)};
  for (const Patch& patch : patches) {
    const Shares x(own.x + patch.x, patch.xx);
    const Shares y(own.y + patch.y, patch.yy);
    const float mass = weight * patch.area;
    float* row = &values_[(y.middle - 1) * columns_ + x.middle - 1];
    for (int j = 0; j < 3; ++j, row += columns_) {
      const float row_mass = mass * y.of[j];
      const float skew = mass * patch.xy * static_cast<float>(j - 1) / 4;
      row[0] += row_mass * x.of[0] - skew;
      row[1] += row_mass * x.of[1];
      row[2] += row_mass * x.of[2] + skew;
    }
  }
}

void Raster::add(const Raster& part) {
  for (std::int64_t row = 0; row < part.rows_; ++row) {
    const float* from = &part.values_[row * part.columns_];
    float* to = &values_[(part.bottom_ + row - bottom_) * columns_ + part.left_ - left_];
    for (std::int64_t column = 0; column < part.columns_; ++column) to[column] += from[column];
  }
}

void Raster::blur(const Poll& poll) {
  const RasterLines rows{rows_, columns_};
  const RasterLines columns{columns_, 1};
  blur_along(values_.data(), rows, columns, poll);
  blur_along(values_.data(), columns, rows, poll);
}

double Raster::at(Spot spot) const {
  const Shares x(spot.x - static_cast<double>(left_), 0);
  const Shares y(spot.y - static_cast<double>(bottom_), 0);
  const float* row = &values_[(y.middle - 1) * columns_ + x.middle - 1];
  float sum = 0;
  for (int j = 0; j < 3; ++j, row += columns_) {
    sum += y.of[j] * (row[0] * x.of[0] + row[1] * x.of[1] + row[2] * x.of[2]);
  }
  return sum;
}

}  // namespace eblow::osp::shots
