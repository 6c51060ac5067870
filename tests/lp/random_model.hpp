#pragma once

#include <vector>

#include "lp/model.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {

// Small integers make ties, and so degeneracy, common.
struct Shape {
  int rows = 5;
  int columns = 8;
  double density = 0.5;
  double boxed_share = 0.5;  // the other columns have one bound or none
  bool feasible = true;      // otherwise it is left to chance
};

double random_coefficient(Random& random);
// Of any kind, containing `inside`.
Bounds random_bounds(Random& random, double inside, double boxed_share);
std::vector<Entry> random_entries(Random& random, const Model& model, double density);
std::vector<Term> random_terms(Random& random, const Model& model, double density);

Model random_model(Random& random, const Shape& shape);

// The same problem, with rows and columns multiplied by up to 10^decades either way.
Model badly_scaled(Random& random, const Model& model, double decades);

}  // namespace eblow::lp
