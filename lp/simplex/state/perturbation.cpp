#include "lp/simplex/state/perturbation.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// In multiples of the tolerance, and relative to 1 + the size of what is perturbed.
constexpr double kCostPerturbation = 10;
constexpr double kBoundPerturbation = 10;
constexpr int kDoublingsPerStall = 2;
constexpr int kMostDoublings = 10;

double random_amount(State& state, double base, double figure) {
  return base * (1 + std::abs(figure)) * (1 + state.random.uniform());
}

}  // namespace

void perturb_costs(State& state, int stalls) {
  const double base = std::ldexp(kCostPerturbation * state.tolerances.dual,
                                 std::min(kMostDoublings, kDoublingsPerStall * stalls));
  for (const Col col : state.form.variables()) {
    if (state.direction[col] == 0) continue;
    state.shift_cost(col, state.direction[col] * random_amount(state, base, state.cost[col]));
  }
}

void perturb_bounds(State& state) {
  const double base = kBoundPerturbation * state.tolerances.primal;
  for (const Col col : state.basic) {
    Bounds bounds = state.bounds[col];
    if (is_fixed(bounds)) continue;
    bounds.lower -= random_amount(state, base, bounds.lower);
    bounds.upper += random_amount(state, base, bounds.upper);
    state.set_bounds(col, bounds);
  }
}

}  // namespace eblow::lp
