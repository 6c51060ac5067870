#pragma once

#include <optional>
#include <vector>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Harris's two-pass ratio test (1973). In phase 1 it steps over infeasible variables that become
// feasible, for as long as the sum of infeasibilities still falls.
class PrimalRatioTest {
 public:
  struct Block {
    Slot slot{};
    BasisStatus bound = BasisStatus::at_lower;
    double step = 0;  // slightly negative if the variable is already beyond its bound
    double rate = 0;  // the size of the pivot
  };

  // The entering variable moves in `direction` (1 or -1), and the objective falls at `slope`.
  // Returns nothing if no basic variable ever blocks it.
  std::optional<Block> choose(const State& state, const SparseVector<Slot>& column,
                              double direction, double slope, bool phase_one);

 private:
  std::optional<Block> choose_mending(double limit, double slope);

  std::vector<Block> blocks_;    // where a variable would become infeasible
  std::vector<Block> mendings_;  // where one becomes feasible
};

}  // namespace eblow::lp
