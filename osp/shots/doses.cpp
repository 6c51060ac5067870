#include "osp/shots/doses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace eblow::osp::shots {
namespace {

// Of the wanted energy. The raster itself is about as accurate.
constexpr double kSettledError = 5e-4;
// Two or three do, unless characters are wider than the range.
constexpr int kMostDoseWalks = 20;
// About ten do at a ratio of 1, and their number grows with it.
constexpr int kMostMapSteps = 300;
// With a very high ratio, a shot can get too much from its neighbours alone.
constexpr double kLeastDose = 0.05;

// Solves for the doses on the raster alone. It takes the dosed area to be the density times the
// map, plus a remainder: a shot has one dose, where the map varies across it.
class DoseMapSolver {
 public:
  // Starts the map at the usual first guess.
  DoseMapSolver(Raster density, Backscatter backscatter, Poll poll, Raster& map)
      : backscatter_(backscatter), poll_(std::move(poll)), density_(std::move(density)), map_(map) {
    map_ = density_;
    map_.blur(poll_);
    // A change of dose changes the right one by up to 2 ratio density times as much, the other way.
    // This damping is the best for all of that span, and converges for any ratio.
    damping_ = 1 / (1 + backscatter.ratio * std::ranges::max(map_.values()));
    for (float& value : map_.values()) {
      value = static_cast<float>(backscatter.wanted_energy() / backscatter.energy(1, value));
    }
  }

  // Without a remainder.
  void settle() { settle(nullptr); }

  // Takes the true dosed area under the present map. Returns false if that leaves nothing to mend.
  bool correct(Raster dosed) {
    if (error_of(dosed) < kSettledError) return false;
    const std::span<float> remainder = dosed.values();
    for (std::size_t i = 0; i < remainder.size(); ++i) remainder[i] -= modelled(i);
    settle(&dosed);
    return true;
  }

 private:
  float modelled(std::size_t i) const { return density_.values()[i] * map_.values()[i]; }

  // From the map's dose at a point to the right one.
  double shortfall(std::size_t i, const Raster& blurred) const {
    return std::max(backscatter_.dose_for(blurred.values()[i]), kLeastDose) - map_.values()[i];
  }

  double error_of(Raster dosed) const {
    dosed.blur(poll_);
    double most = 0;
    for (std::size_t i = 0; i < dosed.values().size(); ++i) {
      most = std::max(most, std::abs(shortfall(i, dosed)));
    }
    return most / backscatter_.dose_for(0);
  }

  void settle(const Raster* remainder) {
    Raster dosed = density_;
    const std::size_t size = dosed.values().size();
    for (int step = 0; step < kMostMapSteps; ++step) {
      for (std::size_t i = 0; i < size; ++i) {
        dosed.values()[i] = modelled(i) + (remainder == nullptr ? 0 : remainder->values()[i]);
      }
      dosed.blur(poll_);
      double most = 0;
      for (std::size_t i = 0; i < size; ++i) {
        const double change = shortfall(i, dosed);
        map_.values()[i] += static_cast<float>(damping_ * change);
        most = std::max(most, std::abs(change));
      }
      if (most < kSettledError / 2 * backscatter_.dose_for(0)) return;
    }
  }

  Backscatter backscatter_;
  Poll poll_;
  Raster density_;
  Raster& map_;
  double damping_;
};

// Safe to widen from several threads, and the same in any order.
class DoseSpan {
 public:
  void include(double dose) {
    for (double old = least_; dose < old && !least_.compare_exchange_weak(old, dose);) continue;
    for (double old = most_; dose > old && !most_.compare_exchange_weak(old, dose);) continue;
  }
  DoseClasses classes(int count) const { return {least_, most_, count}; }

 private:
  std::atomic<double> least_ = std::numeric_limits<double>::max();
  std::atomic<double> most_ = 0;
};

}  // namespace

Doses::Doses(const Route& route, const Rasteriser& rasteriser, Backscatter backscatter, int classes)
    : rasteriser_(&rasteriser) {
  Raster density = rasteriser.exposed_area(route, "density", [](const Shot&) { return 1; });
  DoseMapSolver solver(std::move(density), backscatter, route.control().poll(), map_);
  solver.settle();
  for (int walk = 1;; ++walk) {
    DoseSpan span;
    const auto weight = [&](const Shot& shot) {
      const double dose = exact_dose(shot);
      span.include(dose);
      return dose;
    };
    Raster dosed = rasteriser.exposed_area(route, fmt::format("doses, round {}", walk), weight);
    if (walk < kMostDoseWalks && solver.correct(std::move(dosed))) continue;
    classes_ = span.classes(classes);
    return;
  }
}

}  // namespace eblow::osp::shots
