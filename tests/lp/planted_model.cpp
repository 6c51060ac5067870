#include "tests/lp/planted_model.hpp"

#include <cmath>
#include <vector>

namespace eblow::lp {
namespace {

double integer_up_to(Random& random, double decades) {
  return std::round(std::pow(10, decades * random.uniform()));
}

double any_sign(Random& random) { return random.chance(0.5) ? 1 : -1; }

// Bounds under which `value` is optimal with this multiplier.
Bounds fitted_bounds(Random& random, double value, double multiplier, double open_share) {
  const auto room = [&] { return random.chance(open_share) ? kInfinity : random.between(0, 20); };
  return {multiplier > 0 ? value : value - room(), multiplier < 0 ? value : value + room()};
}

}  // namespace

Planted planted_model(Random& random, int rows, int columns, Sizes sizes) {
  const double huge = 1e7 + random.below(90'000'000);
  const double open_share = random.pick(std::vector{0.0, 0.3, 0.7});
  const double dual_decades = random.pick(std::vector{1.0, 4.0});
  const auto coefficient = [&] {
    if (sizes == Sizes::spread) return any_sign(random) * integer_up_to(random, 8);
    return any_sign(random) * (random.chance(0.35) ? huge : 1);
  };
  const auto multiplier = [&](double decades) {
    return random.chance(0.4) ? 0 : any_sign(random) * integer_up_to(random, decades);
  };

  Planted planted;
  Model& model = planted.model;
  IndexedVector<Col, double> values;
  for (int j = 0; j < columns; ++j) {
    values.push_back(random.chance(0.4) ? 0 : random.between(1, 9));
    const double reduced_cost = multiplier(7);
    model.add_column(reduced_cost, fitted_bounds(random, values.back(), reduced_cost, open_share));
  }
  for (int i = 0; i < rows; ++i) {
    const double dual = multiplier(dual_decades);
    std::vector<Term> terms;
    double activity = 0;
    for (int count = random.between(2, 6); count > 0; --count) {
      const Term term{static_cast<Col>(random.below(columns)), coefficient()};
      terms.push_back(term);
      activity += term.value * values[term.col];
      model.set_cost(term.col, model.cost(term.col) + dual * term.value);
    }
    model.add_row(random.chance(0.3) ? Bounds{activity, activity}
                                     : fitted_bounds(random, activity, dual, 0.7),
                  terms);
  }
  for (const Col col : model.columns()) planted.optimum += model.cost(col) * values[col];
  return planted;
}

}  // namespace eblow::lp
