#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "osp/search/search.hpp"

// Parallel tempering on a ladder that cools. Replicas anneal side by side as TBB tasks and meet
// after each epoch, a fixed number of steps, where neighbouring rungs may be exchanged by the
// Metropolis rule (see ladder.hpp). Each replica has its own random stream, so the thread count
// changes nothing.
namespace eblow::osp {

// The conditions of one replica during one epoch.
struct Heat {
  double temperature = 0;
  double progress = 0;  // of the whole schedule, from 0 to 1: for penalties that rise

  // The Metropolis rule, drawn ahead: accept a move that raises the energy by no more than this.
  double tolerance(Random& random) const {
    return temperature * kExponentialQuantiles[random.below(kExponentialQuantiles.size())];
  }

 private:
  static const std::array<float, 1024> kExponentialQuantiles;
};

struct Schedule {
  // In the state's energy units: a multiple of a scale read from the table, never a constant.
  double hot = 1;
  double cold = 1;
  double steps = 0;                         // of each replica, at effort 1 and without a time limit
  std::optional<double> time_share = 1;     // of the remaining time, under a time limit: see Budget
  std::int64_t epoch_steps = 20'000;        // a few milliseconds' worth
  Coupling coupling = Coupling::tempering;  // what Coupling::automatic stands for
  double rung_ratio = 1.15;                 // between neighbouring temperatures, until they adapt
  int selections = 30;                      // how often Coupling::selection culls
  std::function<bool()> is_solved{};        // asked between epochs; true ends the schedule early
  bool may_couple = true;  // false keeps the states apart, whatever the options ask for
};

template <typename State>
concept Annealable = std::copyable<State> &&
    requires(State state, std::int64_t steps, Heat heat, Random random) {
  state.anneal(steps, heat, random);
  { state.energy() } -> std::convertible_to<double>;
};

// The replicas as the driver sees them, by number.
struct Replicas {
  std::size_t count = 0;
  std::function<void(std::size_t, std::int64_t, const Heat&, Random&)> anneal;
  std::function<double(std::size_t)> energy;
  std::function<void(std::size_t from, std::size_t to)> copy;
  std::function<void(double progress)> after_epoch;
};

void temper(Search& search, const Replicas& replicas, const Schedule& schedule);

// Anneals the states in place. after_epoch(progress) runs on the calling thread: the place to
// offer what they have found. States are best aligned to cache lines.
template <Annealable State>
void temper(Search& search, std::vector<State>& states, const Schedule& schedule,
            const std::function<void(double)>& after_epoch = {}) {
  temper(search,
         Replicas{.count = states.size(),
                  .anneal = [&](std::size_t replica, std::int64_t steps, const Heat& heat,
                                Random& random) { states[replica].anneal(steps, heat, random); },
                  .energy = [&](std::size_t replica) { return states[replica].energy(); },
                  .copy = [&](std::size_t from, std::size_t to) { states[to] = states[from]; },
                  .after_epoch = after_epoch},
         schedule);
}

}  // namespace eblow::osp
