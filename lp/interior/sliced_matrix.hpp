#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/core/sparse.hpp"

namespace eblow::lp {

// A matrix for many products with dense vectors. Lines are taken in slices of eight, whose entries
// are interleaved, so that eight sums grow side by side. A slice is as long as its longest line, so
// the lines should come in order of length.
class SlicedMatrix {
 public:
  static constexpr std::size_t kSlice = 8;
  static std::size_t padded(std::size_t count) { return (count + kSlice - 1) / kSlice * kSlice; }

  // Takes the lines in the given order, for vectors whose entries come in `other_order`.
  template <typename Line, typename Id>
  void assign(const SparseMatrix<Line, Id>& matrix, const std::vector<Line>& order,
              const std::vector<Id>& other_order) {
    *this = {};
    IndexedVector<Id, std::int32_t> place(other_order.size());
    for (std::size_t i = 0; i < other_order.size(); ++i) place[other_order[i]] = i;
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i % kSlice == 0) starts_.push_back(values_.size());
      const Nonzeros<Id> line = matrix[order[i]];
      values_.resize(std::max(values_.size(), starts_.back() + kSlice * line.size()));
      places_.resize(values_.size());
      for (std::size_t k = 0; k < line.size(); ++k) {
        values_[starts_.back() + kSlice * k + i % kSlice] = line[k].value;
        places_[starts_.back() + kSlice * k + i % kSlice] = place[line[k].id];
      }
    }
    starts_.push_back(values_.size());
  }

  // Each line times `vector`. `result` has the padded number of lines.
  void multiply(std::span<const double> vector, std::span<double> result) const;
  std::size_t entry_count() const { return values_.size(); }

 private:
  std::vector<std::size_t> starts_;
  std::vector<double> values_;
  std::vector<std::int32_t> places_;
};

}  // namespace eblow::lp
