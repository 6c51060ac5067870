#include "osp/rows/flow/level_profile.hpp"

#include <algorithm>

namespace eblow::osp::rows {

LevelProfile::LevelProfile(const LevelBands& bands, const RowFrame& frame)
    : row_count_(frame.row_count) {
  for (int band = 0; band < bands.size(); ++band) {
    bands_.push_back(
        {.height = bands.height(band),
         .climbs_per_volume = 1 / (frame.capacity - bands.first_level(band)).to_double()});
  }
}

template <typename Visit>
double LevelProfile::sweep_down(const Visit& visit) const {
  std::array<double, kDemands.size()> demands{};
  demands[index(Demand::reaching)] = row_count_ - count_;
  double climbing = 0;
  for (std::size_t number = bands_.size(); number-- > 0;) {
    const Band& band = bands_[number];
    for (std::size_t i = 0; i < demands.size(); ++i) demands[i] += band.steps[i];
    const double by_count =
        std::max({demands[index(Demand::rising)], demands[index(Demand::falling)],
                  demands[index(Demand::reaching)]});
    const double by_volume = (demands[index(Demand::volume)] + climbing) * band.climbs_per_volume;
    const double length = band.height * std::max(by_count, by_volume);
    visit(number, length);
    climbing += length;
  }
  return climbing;
}

double LevelProfile::least_length() const {
  return base_length_ + sweep_down([](std::size_t, double) {});
}

std::vector<double> LevelProfile::climbing_lengths() const {
  std::vector<double> lengths(bands_.size());
  sweep_down([&](std::size_t band, double length) { lengths[band] = length; });
  return lengths;
}

LevelProfile profile_of(const Problem& problem, const RowFrame& frame, const LevelBands& bands,
                        std::span<const Item> items) {
  LevelProfile profile(bands, frame);
  for (const Item item : items) profile.add(bands.flow_item(problem.box(item)));
  return profile;
}

}  // namespace eblow::osp::rows
