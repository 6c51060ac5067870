#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/linalg/lu_factors.hpp"

namespace eblow::lp {

// How a triangular solve finds the nonzeros of its vector.
enum class Sweep {
  dense,  // it looks at every step
  sparse  // it marks what it touches in a bitmap, and skips 64 unmarked steps at a time
};

// The vector that a triangular solve works on. The steps are in topological order already, so a
// bitmap gives hyper-sparse solves without the depth-first search of Gilbert and Peierls.
// Invariant: between solves, all values are zero and nothing is marked.
class SolveSpace {
 public:
  void resize(std::size_t size) {
    values_.resize(size);
    marks_.resize(size / kWordBits + 1);
  }

  double& operator[](Step step) { return values_[step]; }
  const IndexedVector<Step, double>& values() const { return values_; }

  template <Sweep kSweep>
  void add(Step step, double value) {
    values_[step] += value;
    if constexpr (kSweep == Sweep::sparse) mark(static_cast<std::uint32_t>(step));
  }

  // Lets `solve` work on the values in [first, end) as a plain array, unless they are all zero.
  template <Sweep kSweep, typename Solve>
  void solve_range(std::size_t first, std::size_t end, Solve solve) {
    double* values = values_.data();
    if (std::all_of(values + first, values + end, [](double value) { return value == 0; })) return;
    solve(values + first);
    if constexpr (kSweep == Sweep::sparse) {
      for (std::size_t position = first; position < end; ++position) {
        if (values[position] != 0) mark(position);
      }
    }
  }

  template <Sweep kSweep>
  void subtract_multiple(Nonzeros<Step> line, double factor) {
    for (const auto& [step, value] : line) add<kSweep>(step, -factor * value);
  }

  // Visits every step in [first, end) that may be nonzero, in rising order; a sparse sweep may
  // start a little earlier. A visit may add to later steps.
  template <Sweep kSweep, typename Visit>
  void ascend(std::size_t first, std::size_t end, Visit visit) {
    if constexpr (kSweep == Sweep::dense) {
      for (std::size_t position = first; position < end; ++position) {
        if (values_[static_cast<Step>(position)] != 0) visit(static_cast<Step>(position));
      }
    } else {
      for (std::size_t word = first / kWordBits; word * kWordBits < end; ++word) {
        for (std::uint64_t ahead = marks_[word]; ahead != 0;) {
          const int bit = std::countr_zero(ahead);
          const std::size_t position = word * kWordBits + bit;
          if (position >= end) return;
          visit(static_cast<Step>(position));
          ahead = marks_[word] & (~std::uint64_t{1} << bit);
        }
      }
    }
  }

  // Takes every nonzero out of [0, end), in falling order. A visit may add to earlier steps.
  template <Sweep kSweep, typename Visit>
  void drain(std::size_t end, Visit visit) {
    const auto take = [&](std::size_t position) {
      const auto step = static_cast<Step>(position);
      const double value = values_[step];
      if (value == 0) return;
      values_[step] = 0;
      visit(step, value);
    };
    if constexpr (kSweep == Sweep::dense) {
      for (std::size_t position = end; position-- > 0;) take(position);
    } else {
      for (std::size_t word = end / kWordBits + 1; word-- > 0;) {
        while (marks_[word] != 0) {
          const int bit = static_cast<int>(kWordBits) - 1 - std::countl_zero(marks_[word]);
          marks_[word] ^= std::uint64_t{1} << bit;
          take(word * kWordBits + bit);
        }
      }
    }
  }

 private:
  static constexpr std::uint32_t kWordBits = 64;

  void mark(std::size_t position) {
    marks_[position / kWordBits] |= std::uint64_t{1} << (position % kWordBits);
  }

  IndexedVector<Step, double> values_;
  std::vector<std::uint64_t> marks_;
};

}  // namespace eblow::lp
