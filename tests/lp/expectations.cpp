#include "tests/lp/expectations.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace eblow::lp {
namespace {

constexpr double kTolerance = 1e-6;

IndexedVector<Row, double> times(const Model& model, const IndexedVector<Col, double>& x) {
  IndexedVector<Row, double> product(model.row_count(), 0.0);
  for (const Col col : model.columns()) {
    for (const Entry& entry : model.entries(col)) product[entry.row] += entry.value * x[col];
  }
  return product;
}

double priced(const Model& model, Col col, const IndexedVector<Row, double>& y) {
  double sum = 0;
  for (const Entry& entry : model.entries(col)) sum += entry.value * y[entry.row];
  return sum;
}

// The least of multiplier * x.
double least(double multiplier, Bounds bounds) {
  if (std::abs(multiplier) < 1e-9) return 0;
  return multiplier * (multiplier > 0 ? bounds.lower : bounds.upper);
}

void expect_within(double value, Bounds bounds) {
  EXPECT_GE(value, bounds.lower - kTolerance);
  EXPECT_LE(value, bounds.upper + kTolerance);
}

void expect_feasible(const Model& model, const Solution& solution) {
  const auto activities = times(model, solution.values);
  for (const Col col : model.columns()) expect_within(solution.values[col], model.bounds(col));
  for (const Row row : model.rows()) {
    expect_within(activities[row], model.bounds(row));
    EXPECT_NEAR(solution.activities[row], activities[row], kTolerance);
  }
}

void expect_no_gap(const Model& model, const Solution& solution, double sign) {
  double primal = model.constant();
  double dual = model.constant();
  for (const Row row : model.rows())
    dual += sign * least(sign * solution.duals[row], model.bounds(row));
  for (const Col col : model.columns()) {
    const double reduced_cost = model.cost(col) - priced(model, col, solution.duals);
    EXPECT_NEAR(solution.reduced_costs[col], reduced_cost, kTolerance);
    primal += model.cost(col) * solution.values[col];
    dual += sign * least(sign * reduced_cost, model.bounds(col));
  }
  EXPECT_NEAR(solution.objective, primal, kTolerance);
  EXPECT_NEAR(solution.objective, dual, kTolerance * (1 + std::abs(primal)));
}

void expect_farkas_ray(const Model& model, const IndexedVector<Row, double>& ray) {
  ASSERT_EQ(ray.size(), model.row_count());
  double gap = 0;
  for (const Row row : model.rows()) gap += least(ray[row], model.bounds(row));
  for (const Col col : model.columns()) gap += least(-priced(model, col, ray), model.bounds(col));
  EXPECT_GT(gap, 0);
}

void expect_improving_ray(const Model& model, const IndexedVector<Col, double>& ray, double sign) {
  ASSERT_EQ(ray.size(), model.column_count());
  const auto cone = [](Bounds bounds) {
    return Bounds{std::isinf(bounds.lower) ? -kInfinity : 0,
                  std::isinf(bounds.upper) ? kInfinity : 0};
  };
  double slope = 0;
  for (const Col col : model.columns()) {
    expect_within(ray[col], cone(model.bounds(col)));
    slope += sign * model.cost(col) * ray[col];
  }
  const auto changes = times(model, ray);
  for (const Row row : model.rows()) expect_within(changes[row], cone(model.bounds(row)));
  EXPECT_LT(slope, 0);
}

}  // namespace

std::array<Options, 3> all_modes() {
  return {Options{.algorithm = Algorithm::dual},
          Options{.algorithm = Algorithm::dual, .presolve = false},
          Options{.algorithm = Algorithm::primal}};
}

void expect_proved(const Model& model, const Solution& solution) {
  const double sign = model.sense() == Sense::maximize ? -1 : 1;
  if (solution.status == Status::infeasible) return expect_farkas_ray(model, solution.farkas_ray);
  expect_feasible(model, solution);
  if (solution.status == Status::unbounded) {
    return expect_improving_ray(model, solution.unbounded_ray, sign);
  }
  ASSERT_EQ(to_string(solution.status), "optimal");
  expect_no_gap(model, solution, sign);
}

ScratchFile::ScratchFile(const std::string& contents)
    : path_(::testing::TempDir() + "eblow-lp-XXXXXX") {
  close(mkstemp(path_.data()));
  std::ofstream(path_, std::ios::binary) << contents;
}

ScratchFile::~ScratchFile() { std::remove(path_.c_str()); }

bool is_installed(const std::string& program) {
  return !output_of("command -v " + program).empty();
}

std::string output_of(const std::string& command) {
  std::string output;
  FILE* pipe = popen((command + " 2>&1 </dev/null").c_str(), "r");
  if (pipe == nullptr) return output;
  for (int c = fgetc(pipe); c != EOF; c = fgetc(pipe)) output += static_cast<char>(c);
  pclose(pipe);
  return output;
}

std::optional<double> number_after(const std::string& text, const std::string& label) {
  const std::size_t place = text.rfind(label);
  if (place == std::string::npos) return std::nullopt;
  return std::strtod(text.c_str() + place + label.size(), nullptr);
}

}  // namespace eblow::lp
