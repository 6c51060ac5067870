#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Partial pricing for a short run of the primal method among many columns, as after one has been
// added. Few pivots move the duals little, so only columns with the least reduced costs come into
// play. Those of the others go stale, and the caller must recompute them and go on if need be.
class Shortlist {
 public:
  // Stays empty if it would leave out too few columns. The state must be fresh.
  void select(const State& state);
  void clear() { columns_.clear(); }
  bool is_in_use() const { return !columns_.empty(); }

  std::span<const Col> columns() const { return columns_; }
  void exchange(Col entering, Col leaving);
  // As State::price(), over the listed columns.
  void price(const State& state, Nonzeros<Row> multipliers, SparseVector<Col>& result);

 private:
  std::vector<Col> columns_;
  std::vector<float> sample_;
  IndexedVector<Row, double> dense_multipliers_;  // zero between products
};

}  // namespace eblow::lp
