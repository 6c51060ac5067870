#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lp/linalg/lu_factors.hpp"

namespace eblow::lp {

// How a triangular solve goes through its factor.
enum class Sweep {
  dense,  // through all of it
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
  IndexedVector<Step, double>& values() { return values_; }

  // About the number of nonzeros, from a sample.
  std::size_t estimate_size() const {
    std::size_t size = 0;
    for (std::size_t position = 0; position < values_.size(); position += kSampleStride) {
      size += std::abs(values_[static_cast<Step>(position)]) > kNoise ? kSampleStride : 0;
    }
    return size;
  }
  // For a solve that goes on with a dense sweep.
  void forget_marks() { std::ranges::fill(marks_, 0); }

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

  // Visits the marked steps in [first, end) in rising order. A visit may add to later steps.
  template <typename Visit>
  void ascend(std::size_t first, std::size_t end, Visit visit) {
    for (std::size_t word = next_marked(first / kWordBits); word * kWordBits < end;
         word = next_marked(word + 1)) {
      for (std::uint64_t ahead = marks_[word] & bits_from(first, word); ahead != 0;) {
        const int bit = std::countr_zero(ahead);
        const std::size_t position = word * kWordBits + bit;
        if (position >= end) return;
        visit(static_cast<Step>(position));
        ahead = marks_[word] & (~std::uint64_t{1} << bit);
      }
    }
  }

  // Takes the marked values from `first` on out, in falling order. A visit may add to
  // earlier steps.
  template <typename Visit>
  void drain(std::size_t first, Visit visit) {
    for (std::size_t word = marks_.size();
         (word = end_of_marks(word, first / kWordBits)) > first / kWordBits;) {
      const std::uint64_t wanted = bits_from(first, --word);
      while ((marks_[word] & wanted) != 0) {
        const int bit = static_cast<int>(kWordBits) - 1 - std::countl_zero(marks_[word]);
        marks_[word] ^= std::uint64_t{1} << bit;
        const auto step = static_cast<Step>(word * kWordBits + bit);
        visit(step, std::exchange(values_[step], 0));
      }
    }
  }

  // As drain(), for either sweep.
  template <Sweep kSweep, typename Visit>
  void descend(std::size_t first, Visit visit) {
    if constexpr (kSweep == Sweep::sparse) return drain(first, visit);
    for (std::size_t position = values_.size(); position-- > first;) {
      const auto step = static_cast<Step>(position);
      visit(step, std::exchange(values_[step], 0));
    }
  }

  // Takes the values before `end` out. It is quicker than drain(), as a visit may add nothing.
  template <Sweep kSweep, typename Visit>
  void harvest(std::size_t end, Visit visit) {
    const auto take = [&](Step step) { visit(step, std::exchange(values_[step], 0)); };
    if constexpr (kSweep == Sweep::dense) {
      for (const Step step : IdRange<Step>(end)) take(step);
    } else {
      for (std::size_t word = next_marked(0); word * kWordBits < end;
           word = next_marked(word + 1)) {
        for (std::uint64_t left = std::exchange(marks_[word], 0); left != 0; left &= left - 1) {
          take(static_cast<Step>(word * kWordBits + std::countr_zero(left)));
        }
      }
    }
  }

  // Clears the values before `end`, and returns about how many there were.
  template <Sweep kSweep>
  std::size_t discard(std::size_t end) {
    std::size_t size = 0;
    if constexpr (kSweep == Sweep::dense) {
      size = estimate_size();
      std::fill_n(values_.begin(), end, 0);
    } else {
      harvest<kSweep>(end, [&](Step, double) { ++size; });
    }
    return size;
  }

 private:
  static constexpr std::uint32_t kWordBits = 64;
  static constexpr std::size_t kSampleStride = 16;

  static std::uint64_t bits_from(std::size_t first, std::size_t word) {
    return ~std::uint64_t{0} << (word == first / kWordBits ? first % kWordBits : 0);
  }
  bool has_four_blanks_at(std::size_t word) const {
    return (marks_[word] | marks_[word + 1] | marks_[word + 2] | marks_[word + 3]) == 0;
  }
  // The first word from this one on that has a mark, or the number of words.
  std::size_t next_marked(std::size_t word) const {
    while (word + 4 <= marks_.size() && has_four_blanks_at(word)) word += 4;
    while (word < marks_.size() && marks_[word] == 0) ++word;
    return word;
  }
  // Just behind the last word in [first, end) that has a mark, or `first`.
  std::size_t end_of_marks(std::size_t end, std::size_t first) const {
    while (end >= first + 4 && has_four_blanks_at(end - 4)) end -= 4;
    while (end > first && marks_[end - 1] == 0) --end;
    return end;
  }

  void mark(std::size_t position) {
    marks_[position / kWordBits] |= std::uint64_t{1} << (position % kWordBits);
  }

  IndexedVector<Step, double> values_;
  std::vector<std::uint64_t> marks_;
};

}  // namespace eblow::lp
