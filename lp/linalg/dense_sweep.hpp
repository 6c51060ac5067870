#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "lp/linalg/lu_factors.hpp"

namespace eblow::lp {

// Eliminates with a triangular factor in a vector that has many nonzeros. Short lines are run
// together into one loop over all entries, which leaves the processor no branch to mispredict.
class DenseSweep {
 public:
  using Factor = SparseMatrix<Step, Step>;
  using Values = IndexedVector<Step, double>;

  // Later calls must be given the same factor. Lines that are appended to it are ignored.
  void prepare(const Factor& factor) {
    long_lines_.clear();
    line_of_entry_.clear();
    std::size_t used_lines = 0;
    for (const Step line : factor.lines()) used_lines += factor[line].empty() ? 0 : 1;
    if (factor.nonzero_count() < kLongLine * used_lines) return factor.list_lines(line_of_entry_);
    for (const Step line : factor.lines()) {
      if (!factor[line].empty()) long_lines_.push_back(line);
    }
  }

  // For each line from `first` on: x -= multiple(line) * the line.
  template <typename Multiple>
  void ascend(const Factor& factor, Step first, Values& x, Multiple multiple) const {
    for (const Step line : long_lines_) subtract(factor[line], multiple(line), x);
    const Nonzeros<Step> entries = factor.nonzeros();
    for (std::size_t k = factor.offset(first); k < line_of_entry_.size(); ++k) {
      x[entries[k].id] -= multiple(line_of_entry_[k]) * entries[k].value;
    }
  }

  // The same, from the last line to the first.
  template <typename Multiple>
  void descend(const Factor& factor, Values& x, Multiple multiple) const {
    for (auto line = long_lines_.rbegin(); line != long_lines_.rend(); ++line) {
      subtract(factor[*line], multiple(*line), x);
    }
    const Nonzeros<Step> entries = factor.nonzeros();
    for (std::size_t k = line_of_entry_.size(); k-- > 0;) {
      x[entries[k].id] -= multiple(line_of_entry_[k]) * entries[k].value;
    }
  }

 private:
  static constexpr std::size_t kLongLine = 12;

  static void subtract(Nonzeros<Step> line, double multiple, Values& x) {
    if (std::abs(multiple) > kNoise) add_multiple(line, -multiple, x);
  }

  // Only one of these is in use.
  std::vector<Step> long_lines_;
  std::vector<Step> line_of_entry_;
};

}  // namespace eblow::lp
