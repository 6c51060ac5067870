#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "osp/shots/raster.hpp"
#include "osp/shots/route.hpp"

namespace eblow::osp::shots {

struct Backscatter {
  Length range{};
  double ratio = 0;

  // At a shot's centre, where `blurred` is the exposed area, weighted by dose and blurred.
  double energy(double dose, double blurred) const { return dose / 2 + ratio * blurred; }
  double wanted_energy() const { return energy(1, 1); }
  // The dose that gives it.
  double dose_for(double blurred) const { return 1 + 2 * ratio * (1 - blurred); }
};

// Absent if the writer has none, or turns it off by a 0. Throws InputError for a range without a
// ratio, and the reverse.
std::optional<Backscatter> backscatter_of(const WriterSettings& writer);

// Puts a job's shots on a raster over all of it, in steps of a part of the backscatter's range.
class Rasteriser {
 public:
  // Keeps a reference to the job, which has a shot. Throws InputError if the raster is too large.
  Rasteriser(const Job& job, Length range);

  Raster blank() const { return blank(job_.extent()); }
  // The shots' openings, each weighted. weight() is called for several shots at a time.
  Raster exposed_area(const Route& route, std::string_view phase,
                      const std::function<double(const Shot&)>& weight) const;

  // In steps of the raster.
  Spot spot_of(layout::Point point) const;
  Spot centre_of(const Shot& shot) const;
  // Places all over a character's openings and at their extremes, from their lower-left corner.
  const std::vector<Spot>& probes_of(int character) const { return probes_[character]; }

 private:
  Raster blank(const layout::Rect& area) const;
  void check_size(Length range) const;

  const Job& job_;
  layout::Point origin_;
  double pitch_;                             // in database units
  std::vector<std::vector<Patch>> patches_;  // of each character
  std::vector<std::vector<Spot>> probes_;
};

}  // namespace eblow::osp::shots
