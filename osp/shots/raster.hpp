#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/model/control.hpp"
#include "osp/shots/patches.hpp"

namespace eblow::osp::shots {

// A raster has so many steps in the backscatter's range.
inline constexpr double kStepsInARange = 3;

// Values at the whole points of a part of the plane, in whose steps all lengths count.
//
// Area goes in, and values come out, through quadratic B-splines. These keep a patch's area and
// centroid wherever it lies, and add a fixed variance, which blur() leaves out. So a coarse raster
// is accurate, and a grating cannot beat with it.
class Raster {
 public:
  Raster() = default;
  // Zeros, for patches and readings between the two corners.
  Raster(Spot low, Spot high);
  // At most, for corners that lie so far apart.
  static double points_for(Spot size);

  std::span<float> values() { return values_; }
  std::span<const float> values() const { return values_; }

  void add(std::span<const Patch> patches, Spot origin, float weight);
  // Of one whose corners lie between this one's.
  void add(const Raster& part);

  // Afterwards at() gives the added area, blurred by exp(-r^2 / range^2) / (pi range^2).
  void blur(const Poll& poll);

  double at(Spot spot) const;

 private:
  std::int64_t left_ = 0;
  std::int64_t bottom_ = 0;
  std::int64_t columns_ = 0;
  std::int64_t rows_ = 0;
  std::vector<float> values_;
};

}  // namespace eblow::osp::shots
