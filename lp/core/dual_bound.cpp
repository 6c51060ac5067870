#include <algorithm>
#include <cmath>
#include <limits>

#include "lp/core/program.hpp"
#include "lp/core/solution.hpp"

namespace eblow::lp {
namespace {

// Extended precision keeps the margin for rounding far below anything that a caller could notice.
using Wide = long double;
constexpr Wide kEpsilon = std::numeric_limits<Wide>::epsilon();

// The least of multiplier * x over the bounds.
Wide least_product(Wide multiplier, Bounds bounds) {
  if (multiplier == 0) return 0;
  return multiplier * (multiplier > 0 ? bounds.lower : bounds.upper);
}

}  // namespace

double dual_bound(const Model& model, const IndexedVector<Row, double>& duals) {
  const double sign = sense_sign(model);
  Wide bound = sign * model.constant();
  Wide size = std::abs(bound);
  const auto add = [&](Wide term) {
    bound += term;
    size += std::abs(term);
  };

  IndexedVector<Row, double> usable(model.row_count(), 0.0);
  for (const Row row : duals.ids()) {
    const Wide term = least_product(sign * duals[row], model.bounds(row));
    if (!std::isfinite(term)) continue;
    usable[row] = sign * duals[row];
    add(term);
  }
  for (const Col col : model.columns()) {
    Wide reduced_cost = sign * model.cost(col);
    Wide terms = 0;
    for (const Entry& entry : model.entries(col)) {
      const Wide term = static_cast<Wide>(entry.value) * usable[entry.row];
      reduced_cost -= term;
      terms += std::abs(term);
    }
    const Wide error =
        kEpsilon * (model.entries(col).size() + 1) * (terms + std::abs(reduced_cost));
    const Wide term = std::min(least_product(reduced_cost - error, model.bounds(col)),
                               least_product(reduced_cost + error, model.bounds(col)));
    if (!std::isfinite(term)) return -sign * kInfinity;
    add(term);
  }
  bound -= kEpsilon * (model.row_count() + model.column_count() + 2) * size;
  const auto rounded = static_cast<double>(bound);
  return sign * (rounded > bound ? std::nextafter(rounded, -kInfinity) : rounded);
}

}  // namespace eblow::lp
