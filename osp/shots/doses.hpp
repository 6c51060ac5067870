#pragma once

#include <optional>

#include "osp/shots/backscatter.hpp"
#include "osp/shots/dose_classes.hpp"

namespace eblow::osp::shots {

// The dose class of each shot of a job.
//
// The dose that gives the wanted energy depends only on the backscatter at the shot's centre. So
// all doses are one smooth function of the place, which a raster holds, and no shot is stored.
class Doses {
 public:
  // Every dose is 1.
  Doses() = default;
  // Walks the route a few times. Keeps a reference to the rasteriser.
  Doses(const Route& route, const Rasteriser& rasteriser, Backscatter backscatter, int classes);

  const DoseClasses& classes() const { return classes_; }
  std::size_t class_of(const Shot& shot) const {
    return rasteriser_ == nullptr ? 0 : classes_.nearest(exact_dose(shot));
  }
  double dose_of(const Shot& shot) const { return classes_.dose(class_of(shot)); }

 private:
  double exact_dose(const Shot& shot) const { return map_.at(rasteriser_->centre_of(shot)); }

  const Rasteriser* rasteriser_ = nullptr;
  Raster map_;
  DoseClasses classes_;
};

}  // namespace eblow::osp::shots
