#include "osp/shots/deviations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace eblow::osp::shots {
namespace {

constexpr std::size_t kMostUnevenCharacters = 10;

// The first shot with the largest share so far.
struct WorstShot {
  void offer(const WorstShot& other) {
    if (other.share > share) *this = other;
  }

  double share = -1;
  layout::Point doubled_centre{};
  int character = Shot::kShaped;
};

struct WorstShots {
  WorstShot error{};
  std::map<int, WorstShot> unevenness{};  // by character
};

double range_over(const Raster& blurred, Spot origin, const std::vector<Spot>& probes) {
  double least = std::numeric_limits<double>::max();
  double most = 0;
  for (const Spot probe : probes) {
    const double value = blurred.at({origin.x + probe.x, origin.y + probe.y});
    least = std::min(least, value);
    most = std::max(most, value);
  }
  return most - least;
}

ShotSummary::Deviation to_deviation(const Job& job, const WorstShot& worst) {
  return {worst.share, job.unit() * worst.doubled_centre.x / 2,
          job.unit() * worst.doubled_centre.y / 2,
          worst.character == Shot::kShaped ? "" : job.characters()[worst.character].name};
}

}  // namespace

Deviations find_deviations(const Route& route, const Rasteriser& rasteriser,
                           Backscatter backscatter, const Doses& doses) {
  Raster blurred = rasteriser.exposed_area(route, "dose classes",
                                           [&](const Shot& shot) { return doses.dose_of(shot); });
  blurred.blur(route.control().poll());

  const double wanted = backscatter.wanted_energy();
  const auto measure = [&](const Stretch& stretch) {
    WorstShots found;
    for (const Shot& shot : route.shots_of(stretch)) {
      const double energy =
          backscatter.energy(doses.dose_of(shot), blurred.at(rasteriser.centre_of(shot)));
      found.error.offer({std::abs(energy / wanted - 1), shot.doubled_centre(), shot.character});
      if (!shot.is_character()) continue;
      const double range = range_over(blurred, rasteriser.spot_of(shot.bounds.low),
                                      rasteriser.probes_of(shot.character));
      found.unevenness[shot.character].offer(
          {backscatter.ratio * range / wanted, shot.doubled_centre(), shot.character});
    }
    return found;
  };
  WorstShots worst;
  route.walk("energies", measure, [&](const WorstShots& found) {
    worst.error.offer(found.error);
    for (const auto& [character, shot] : found.unevenness) worst.unevenness[character].offer(shot);
  });

  Deviations deviations{to_deviation(route.job(), worst.error)};
  auto& uneven = deviations.uneven_characters;
  for (const auto& [character, shot] : worst.unevenness) {
    uneven.push_back(to_deviation(route.job(), shot));
  }
  std::ranges::stable_sort(uneven, std::greater{}, &ShotSummary::Deviation::share);
  uneven.resize(std::min(uneven.size(), kMostUnevenCharacters));
  return deviations;
}

}  // namespace eblow::osp::shots
