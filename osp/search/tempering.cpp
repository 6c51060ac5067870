#include "osp/search/tempering.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eblow::osp {
namespace {

class Ladder {
 public:
  Ladder(const Replicas& replicas, const Schedule& schedule, Coupling coupling)
      : replicas_(replicas),
        schedule_(schedule),
        ratio_(coupling == Coupling::tempering ? schedule.rung_ratio : 1),
        replica_on_(replicas.count) {
    std::iota(replica_on_.begin(), replica_on_.end(), 0);
  }

  std::size_t replica_on(std::size_t rung) const { return replica_on_[rung]; }

  // Rung 0 is the coldest, and follows the schedule itself.
  Heat heat(std::size_t rung, double progress) const {
    Heat heat;
    heat.temperature = schedule_.hot * std::pow(schedule_.cold / schedule_.hot, progress) *
                       std::pow(ratio_, static_cast<double>(rung));
    heat.progress = progress;
    return heat;
  }

  void exchange_rungs(double progress, Random& random) {
    for (std::size_t rung = replica_on_.size() - 1; rung > 0; --rung) {
      const double coldness_gap =
          1 / heat(rung - 1, progress).temperature - 1 / heat(rung, progress).temperature;
      const double energy_gap =
          replicas_.energy(replica_on_[rung - 1]) - replicas_.energy(replica_on_[rung]);
      if (random.chance(std::exp(std::min(0.0, coldness_gap * energy_gap)))) {
        std::swap(replica_on_[rung - 1], replica_on_[rung]);
      }
    }
  }

  void replace_worse_half() const {
    std::vector<std::size_t> ranking = replica_on_;
    std::ranges::stable_sort(ranking, {}, replicas_.energy);
    for (std::size_t rank = 0; rank < ranking.size() / 2; ++rank) {
      replicas_.copy(ranking[rank], ranking[ranking.size() - 1 - rank]);
    }
  }

 private:
  const Replicas& replicas_;
  const Schedule& schedule_;
  double ratio_;
  std::vector<std::size_t> replica_on_;
};

}  // namespace

const std::array<float, 1024> Heat::kExponentialQuantiles = [] {
  std::array<float, 1024> quantiles{};
  for (std::size_t i = 0; i < quantiles.size(); ++i) {
    quantiles[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / quantiles.size()));
  }
  return quantiles;
}();

void temper(Search& search, const Replicas& replicas, const Schedule& schedule) {
  const Coupling asked = search.options().coupling;
  const Coupling coupling = asked == Coupling::automatic ? schedule.coupling : asked;
  const Budget budget = search.budget(schedule.steps, schedule.time_share);
  Ladder ladder(replicas, schedule, coupling);
  Random random = search.random();

  double progress = 0;
  double steps_done = 0;
  int selections_done = 0;
  while (progress < 1 && !search.should_stop()) {
    const std::uint64_t epoch_seed = random.next();
    tbb::parallel_for(std::size_t{0}, replicas.count, [&](std::size_t rung) {
      Random stream(epoch_seed + rung);
      replicas.anneal(ladder.replica_on(rung), schedule.epoch_steps, ladder.heat(rung, progress),
                      stream);
    });
    steps_done += static_cast<double>(schedule.epoch_steps);
    progress = budget.progress(steps_done);
    if (replicas.after_epoch) replicas.after_epoch(progress);
    if (schedule.is_solved && schedule.is_solved()) return;

    if (coupling == Coupling::tempering) ladder.exchange_rungs(progress, random);
    if (coupling == Coupling::selection && progress < 1 &&
        progress * schedule.selections >= selections_done + 1) {
      ladder.replace_worse_half();
      ++selections_done;
    }
    search.heartbeat();
  }
}

}  // namespace eblow::osp
