#include "osp/search/tempering.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "osp/search/ladder.hpp"

namespace eblow::osp {
namespace {

std::vector<double> energies_of(const Replicas& replicas) {
  std::vector<double> energies(replicas.count);
  for (std::size_t replica = 0; replica < replicas.count; ++replica) {
    energies[replica] = replicas.energy(replica);
  }
  return energies;
}

void replace_worse_half(const Replicas& replicas) {
  const std::vector<double> energies = energies_of(replicas);
  std::vector<std::size_t> ranking = IdRange<std::size_t>(replicas.count).to_vector();
  std::ranges::stable_sort(ranking, {}, [&](std::size_t replica) { return energies[replica]; });
  for (std::size_t rank = 0; rank < ranking.size() / 2; ++rank) {
    replicas.copy(ranking[rank], ranking[ranking.size() - 1 - rank]);
  }
}

Coupling coupling_of(const Schedule& schedule, const Options& options) {
  if (!schedule.may_couple) return Coupling::independent;
  return options.coupling == Coupling::automatic ? schedule.coupling : options.coupling;
}

}  // namespace

const std::array<float, 1024> Heat::kExponentialQuantiles = [] {
  std::array<float, 1024> quantiles{};
  for (std::size_t i = 0; i < quantiles.size(); ++i) {
    quantiles[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / quantiles.size()));
  }
  return quantiles;
}();

void temper(Search& search, const Replicas& replicas, const Schedule& schedule) {
  const Coupling coupling = coupling_of(schedule, search.options());
  const Budget budget = search.budget(schedule.steps, schedule.time_share);
  const auto coldest_at = [&](double progress) {
    return schedule.hot * std::pow(schedule.cold / schedule.hot, progress);
  };
  Ladder ladder(replicas.count, coupling == Coupling::tempering ? schedule.rung_ratio : 1);
  Random random = search.random();

  double progress = 0;
  double steps_done = 0;
  int selections_done = 0;
  while (progress < 1 && !search.should_stop()) {
    const std::uint64_t epoch_seed = random.next();
    tbb::parallel_for(std::size_t{0}, replicas.count, [&](std::size_t replica) {
      if (search.deadline().has_passed()) return;
      const std::size_t rung = ladder.rung_of(replica);
      Random stream(epoch_seed + rung);
      Heat heat;
      heat.temperature = coldest_at(progress) * ladder.warmth(rung);
      heat.progress = progress;
      replicas.anneal(replica, schedule.epoch_steps, heat, stream);
    });
    steps_done += static_cast<double>(schedule.epoch_steps);
    progress = budget.progress(steps_done);
    if (replicas.after_epoch) replicas.after_epoch(progress);
    if (schedule.is_solved && schedule.is_solved()) break;

    if (coupling == Coupling::tempering) {
      ladder.exchange(energies_of(replicas), coldest_at(progress), random);
    }
    if (coupling == Coupling::selection && progress < 1 &&
        progress * schedule.selections >= selections_done + 1) {
      replace_worse_half(replicas);
      ++selections_done;
    }
    search.heartbeat();
  }
  const LadderReport report = ladder.report();
  if (report.exchanges_tried > 0) search.report(report);
}

}  // namespace eblow::osp
