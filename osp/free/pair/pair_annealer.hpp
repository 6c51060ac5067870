#pragma once

#include <cstdint>
#include <vector>

#include "osp/free/pair/sequence_pair.hpp"
#include "osp/search/tempering.hpp"

namespace eblow::osp::free {

enum class PairObjective : std::uint8_t { slowest_region, mean_region };

// Anneals a sequence pair inside the stencil's outline. The energy is the objective's shots, plus
// a penalty for each required block that is left off.
class alignas(64) PairAnnealer {
 public:
  // Keeps pointers to the problem and the blocks, of which there must be at least one.
  PairAnnealer(const Problem& problem, const Blocks& blocks, SequencePair pair,
               PairObjective objective);

  void anneal(std::int64_t steps, const Heat& heat, Random& random);
  double energy() const { return energy_; }

  Arrangement arrangement() const { return arrangement_of(corners_); }
  double lowest_energy() const { return lowest_energy_; }
  Arrangement best_arrangement() const { return arrangement_of(best_corners_); }

 private:
  void perturb(Random& random);
  // Packs the trial pair, and returns its energy.
  double evaluate_trial();
  void accept_trial(double energy);
  Arrangement arrangement_of(const Corners& corners) const;

  const Problem* problem_;
  const Blocks* blocks_;
  PairObjective objective_;
  PairPacker packer_;
  double missing_penalty_ = 0;

  SequencePair pair_;
  Corners corners_;
  std::vector<Shots> shots_;
  double energy_ = 0;

  SequencePair trial_pair_;
  Corners trial_corners_;
  std::vector<Shots> trial_shots_;

  double lowest_energy_;
  Corners best_corners_;
};

struct PairSchedule {
  PairObjective objective = PairObjective::slowest_region;
  Coupling coupling = Coupling::tempering;
  double hot = 0;  // in units of the shots that the least profitable placed blocks save
  double cold = 0;
  double blocks_packed = 0;  // the work of each replica
  double time_share = 1;
};

// Anneals replicas of the pair, and offers their arrangements as they improve.
void anneal_pair(Search& search, const Blocks& blocks, const SequencePair& start,
                 const PairSchedule& schedule);

}  // namespace eblow::osp::free
