#include "lp/simplex/state/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

namespace eblow::lp {
namespace {

constexpr double kLargestFactor = 0x1p40;
// A matrix whose entries all lie within this factor of 1 is left alone.
constexpr double kWellScaled = 4;
// Geometric means must bring the entries nearer to 1 by this many doublings on average.
constexpr double kLeastGain = 0.25;
constexpr int kBalancingPasses = 8;
// The objective is scaled only as far as needed to bring its typical cost into this range.
constexpr Bounds kTypicalCost{1, 1024};

struct Spread {
  double smallest = kInfinity;
  double largest = 0;

  void include(double value) {
    smallest = std::min(smallest, std::abs(value));
    largest = std::max(largest, std::abs(value));
  }
  double geometric_factor() const {
    return largest > 0 ? 1 / (std::sqrt(smallest) * std::sqrt(largest)) : 1;
  }
  double equilibrating_factor() const { return largest > 0 ? 1 / largest : 1; }
};

double nearest_power_of_two(double factor) {
  constexpr std::uint64_t kExponentBits = 0x7ff0'0000'0000'0000;
  const double raised =
      std::clamp(factor, 1 / kLargestFactor, kLargestFactor) * std::numbers::sqrt2;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(raised) & kExponentBits);
}

// std::ilogb for normal numbers, without the call.
int exponent_of(double value) {
  return static_cast<int>(std::bit_cast<std::uint64_t>(value) >> 52 & 0x7ff) - 1023;
}

Spread column_spread(const Program& program, const Scaling& scaling, Col col) {
  Spread spread;
  for (const auto& [row, value] : program.matrix[col]) spread.include(value * scaling.row[row]);
  return spread;
}

// Over the columns that have a factor.
IndexedVector<Row, Spread> row_spreads(const Program& program, const Scaling& scaling) {
  IndexedVector<Row, Spread> spreads(program.row_count());
  for (const Col col : scaling.column.ids()) {
    for (const auto& [row, value] : program.matrix[col]) {
      spreads[row].include(value * scaling.column[col]);
    }
  }
  return spreads;
}

double final_column_factor(const Program& program, const Scaling& scaling, Col col) {
  return nearest_power_of_two(column_spread(program, scaling, col).equilibrating_factor());
}

bool is_well_scaled(const Program& program) {
  return std::ranges::all_of(program.matrix.nonzeros(), [](const Nonzero<Row>& entry) {
    return std::abs(entry.value) <= kWellScaled && std::abs(entry.value) >= 1 / kWellScaled;
  });
}

// Makes the largest entry of each row, and then of each column, about 1.
void equilibrate(const Program& program, Scaling& scaling) {
  const IndexedVector<Row, Spread> spreads = row_spreads(program, scaling);
  for (const Row row : program.rows()) {
    scaling.row[row] = nearest_power_of_two(spreads[row].equilibrating_factor());
  }
  for (const Col col : program.columns()) {
    scaling.column[col] = final_column_factor(program, scaling, col);
  }
}

void take_geometric_means(const Program& program, Scaling& scaling) {
  const IndexedVector<Row, Spread> spreads = row_spreads(program, scaling);
  for (const Row row : program.rows()) scaling.row[row] = spreads[row].geometric_factor();
  for (const Col col : program.columns()) {
    scaling.column[col] = column_spread(program, scaling, col).geometric_factor();
  }
}

Scaling geometric_scaling(const Program& program) {
  Scaling scaling = no_scaling(program);
  take_geometric_means(program, scaling);
  equilibrate(program, scaling);
  return scaling;
}

// By how many doublings the scaled entries exceed the program's, in all.
std::int64_t growth(const Program& program, const Scaling& scaling) {
  std::int64_t sum = 0;
  for (const Col col : program.columns()) {
    for (const auto& [row, value] : program.matrix[col]) {
      sum += exponent_of(scaling.row[row] * scaling.column[col]);
    }
  }
  return sum;
}

}  // namespace

Scaling no_scaling(const Program& program) {
  return {IndexedVector<Row, double>(program.row_count(), 1.0),
          IndexedVector<Col, double>(program.column_count(), 1.0)};
}

Scaling choose_scaling(const Program& program, Monitor& monitor) {
  Scaling scaling = no_scaling(program);
  if (!is_well_scaled(program)) {
    equilibrate(program, scaling);
    if (!monitor.should_stop(program.matrix.nonzero_count())) {
      Scaling geometric = geometric_scaling(program);
      const std::int64_t gain = growth(program, geometric) - growth(program, scaling);
      if (gain > kLeastGain * program.matrix.nonzero_count()) scaling = std::move(geometric);
    }
  }
  scaling.objective = choose_objective_scale(program, scaling);
  return scaling;
}

Scaling equilibrating_scaling(const Program& program) {
  Scaling scaling = no_scaling(program);
  equilibrate(program, scaling);
  scaling.objective = choose_objective_scale(program, scaling);
  return scaling;
}

Scaling balancing_scaling(const Program& program) {
  Scaling scaling = no_scaling(program);
  for (int pass = 0; pass < kBalancingPasses; ++pass) take_geometric_means(program, scaling);
  for (double& factor : scaling.row) factor = nearest_power_of_two(factor);
  for (double& factor : scaling.column) factor = nearest_power_of_two(factor);
  scaling.objective = choose_objective_scale(program, scaling);
  return scaling;
}

void extend_scaling(const Program& program, Scaling& scaling) {
  if (scaling.row.size() < program.row_count()) {
    const IndexedVector<Row, Spread> spreads = row_spreads(program, scaling);
    while (scaling.row.size() < program.row_count()) {
      const Spread spread = spreads[static_cast<Row>(scaling.row.size())];
      scaling.row.push_back(nearest_power_of_two(spread.equilibrating_factor()));
    }
  }
  while (scaling.column.size() < program.column_count()) {
    const auto col = static_cast<Col>(scaling.column.size());
    scaling.column.push_back(final_column_factor(program, scaling, col));
  }
}

// The typical cost is the geometric mean, which a few penalty terms do not sway.
double choose_objective_scale(const Program& program, const Scaling& scaling) {
  std::int64_t exponents = 0;
  std::int64_t count = 0;
  for (const Col col : program.columns()) {
    if (program.cost[col] == 0) continue;
    exponents += exponent_of(program.cost[col] * scaling.column[col]);
    ++count;
  }
  if (count == 0) return 1;
  const double typical = std::ldexp(1, static_cast<int>(exponents / count));
  return nearest_power_of_two(std::clamp(typical, kTypicalCost.lower, kTypicalCost.upper) /
                              typical);
}

}  // namespace eblow::lp
