#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// The bound-flipping ratio test with Harris's tolerance (Koberstein, 2005, chapter 6).
//
// The dual objective rises along the step with a slope that starts as the leaving variable's
// infeasibility. At each breakpoint a reduced cost changes sign; a boxed variable may then flip to
// its other bound, which lowers the slope. The step ends where the slope runs out. That point is
// found by weighted selection, without sorting, in expected linear time.
class DualRatioTest {
 public:
  struct Choice {
    Col entering{};
    double pivot = 0;  // its entry in the pivot row
  };

  // `excess` is the leaving variable's violation(). Returns nothing if the dual is unbounded.
  std::optional<Choice> choose(const State& state, const SparseVector<Col>& pivot_row,
                               double excess);
  // The variables that the last choice steps over.
  std::span<const Col> flips() const { return flips_; }

 private:
  struct Breakpoint {
    double ratio = 0;
    double rate = 0;  // at which the step uses up the reduced cost; positive
    double drop = 0;  // in the slope, when it is passed
    Col col{};
  };

  void collect(const State& state, const SparseVector<Col>& pivot_row, double sign, double slope);
  std::size_t partition_at_crossing(double slope);
  double harris_limit(std::size_t passed) const;
  double prune(double slope);
  Breakpoint choose_stable(std::size_t passed) const;

  std::vector<Breakpoint> breakpoints_;
  std::vector<Col> flips_;
  double tolerance_ = 0;
};

}  // namespace eblow::lp
