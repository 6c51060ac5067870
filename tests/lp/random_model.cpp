#include "tests/lp/random_model.hpp"

#include <cmath>

namespace eblow::lp {

double random_coefficient(Random& random) {
  return random.between(1, 4) * (random.chance(0.4) ? -1 : 1);
}

Bounds random_bounds(Random& random, double inside, double boxed_share) {
  Bounds bounds{inside - random.between(0, 3), inside + random.between(0, 3)};
  if (random.chance(boxed_share)) return bounds;
  const int kind = random.below(7);
  if (kind < 5) bounds.upper = kInfinity;
  if (kind > 3) bounds.lower = -kInfinity;
  return bounds;
}

std::vector<Entry> random_entries(Random& random, const Model& model, double density) {
  std::vector<Entry> entries;
  for (const Row row : model.rows()) {
    if (random.chance(density)) entries.push_back({row, random_coefficient(random)});
  }
  return entries;
}

std::vector<Term> random_terms(Random& random, const Model& model, double density) {
  std::vector<Term> terms;
  for (const Col col : model.columns()) {
    if (random.chance(density)) terms.push_back({col, random_coefficient(random)});
  }
  return terms;
}

Model random_model(Random& random, const Shape& shape) {
  Model model;
  model.set_sense(random.chance(0.3) ? Sense::maximize : Sense::minimize);
  model.set_constant(random.between(-2, 2));
  IndexedVector<Col, double> point;
  for (int j = 0; j < shape.columns; ++j) {
    point.push_back(random.between(-2, 3));
    const double cost = random.chance(0.25) ? 0 : random_coefficient(random);
    model.add_column(cost, random_bounds(random, point.back(), shape.boxed_share));
  }
  for (int i = 0; i < shape.rows; ++i) {
    const std::vector<Term> terms = random_terms(random, model, shape.density);
    double activity = shape.feasible ? 0 : random.between(-6, 6);
    for (const Term& term : terms) activity += term.value * point[term.col];
    const bool equation = random.chance(0.3);
    model.add_row(equation ? Bounds{activity, activity} : random_bounds(random, activity, 0.3),
                  terms);
  }
  return model;
}

Model badly_scaled(Random& random, const Model& model, double decades) {
  const auto factor = [&] { return std::pow(10, decades * (2 * random.uniform() - 1)); };
  Model result;
  result.set_sense(model.sense());
  result.set_constant(model.constant());
  IndexedVector<Row, double> row_factors;
  for (const Row row : model.rows()) {
    const double scale = factor();
    row_factors.push_back(scale);
    result.add_row({model.bounds(row).lower * scale, model.bounds(row).upper * scale});
  }
  for (const Col col : model.columns()) {
    const double scale = factor();
    std::vector<Entry> entries;
    for (const Entry& entry : model.entries(col)) {
      entries.push_back({entry.row, entry.value * row_factors[entry.row] * scale});
    }
    result.add_column(model.cost(col) * scale,
                      {model.bounds(col).lower / scale, model.bounds(col).upper / scale}, entries);
  }
  return result;
}

}  // namespace eblow::lp
