#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/support/random.hpp"
#include "osp/model/options.hpp"

namespace eblow::osp {

// The rungs of parallel tempering, and the replica on each. Rung 0 is the coldest.
// Each gap between two rungs widens or narrows until about a quarter of the exchanges across it are
// accepted. So the rungs follow the energies' spread, which differs by table and shrinks with
// cooling.
class Ladder {
 public:
  // Replica i starts on rung i, each rung `ratio` times as hot as the last.
  Ladder(std::size_t rungs, double ratio);

  std::size_t rung_of(std::size_t replica) const { return rung_of_[replica]; }
  // The temperature of a rung, relative to the coldest.
  double warmth(std::size_t rung) const;

  // Tries the Metropolis rule across the even gaps, or, at every other call, across the odd ones.
  // In that order a replica tends to keep its direction. `energies` are by replica.
  void exchange(std::span<const double> energies, double coldest_temperature, Random& random);

  LadderReport report() const;

 private:
  // Where a replica is bound, since it was last on the coldest rung.
  enum class Leg : std::uint8_t { not_begun, up, down };

  void count_round_trips();

  std::vector<double> gaps_;  // logarithms of the ratios
  std::vector<std::size_t> replica_on_;
  std::vector<std::size_t> rung_of_;
  std::vector<Leg> legs_;
  std::size_t first_gap_ = 0;
  LadderReport report_;
};

}  // namespace eblow::osp
