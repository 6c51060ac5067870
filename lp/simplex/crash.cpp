#include "lp/simplex/crash.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <vector>

namespace eblow::lp {
namespace {

// A pivot is at least this share of the largest entry in its column.
constexpr double kPivotShare = 0.4;

// Those with the fewest bounds come first, then the shortest, then the cheapest.
std::vector<Col> ranked_candidates(const StandardForm& form, bool for_primal) {
  std::vector<Col> candidates;
  for (const Col col : form.structurals()) {
    const Bounds bounds = form.bounds[col];
    if (is_fixed(bounds)) continue;
    if (for_primal || is_free(bounds) || form.cost[col] == 0) candidates.push_back(col);
  }
  std::ranges::sort(candidates, {}, [&](Col col) {
    return std::tuple(!is_free(form.bounds[col]), form.matrix[col].size(), form.cost[col], col);
  });
  return candidates;
}

}  // namespace

IndexedVector<Col, BasisStatus> crash_basis(const State& state, bool for_primal) {
  const StandardForm& form = state.form;
  IndexedVector<Col, BasisStatus> statuses = state.status;
  IndexedVector<Row, bool> is_touched(form.row_count(), false);
  for (const Col col : ranked_candidates(form, for_primal)) {
    double largest = 0;
    for (const auto& [row, value] : form.matrix[col]) largest = std::max(largest, std::abs(value));
    const auto pivot = std::ranges::find_if(form.matrix[col], [&](const Nonzero<Row>& entry) {
      return !is_touched[entry.id] && is_fixed(form.bounds[form.slack(entry.id)]) &&
             std::abs(entry.value) >= kPivotShare * largest;
    });
    if (pivot == form.matrix[col].end()) continue;
    statuses[col] = BasisStatus::basic;
    statuses[form.slack(pivot->id)] = BasisStatus::at_lower;
    for (const auto& [row, value] : form.matrix[col]) is_touched[row] = true;
  }
  return statuses;
}

}  // namespace eblow::lp
