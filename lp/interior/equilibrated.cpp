#include "lp/interior/equilibrated.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace eblow::lp {
namespace {

// Each pass halves the distance from 1 of the largest entries, in the exponent (Ruiz, 2001).
constexpr int kRuizPasses = 5;
constexpr std::size_t kWorkPerScaledNonzero = 25;

// The root of the mean square of the figures that are finite and not zero; 1 if there are none.
class TypicalSize {
 public:
  void include(double figure) {
    if (figure == 0 || std::isinf(figure)) return;
    squares_ += figure * figure;
    ++count_;
  }
  double value() const { return squares_ > 0 ? std::sqrt(squares_ / count_) : 1; }

 private:
  double squares_ = 0;
  double count_ = 0;
};

}  // namespace

Equilibrated::Equilibrated(Program original, By by)
    : program_(std::move(original)),
      row_factor_(program_.row_count(), 1.0),
      column_factor_(program_.column_count(), 1.0) {
  for (int pass = 0; pass < kRuizPasses; ++pass) {
    divide_by_roots([](double a, double b) { return std::max(a, b); });
  }
  if (by == By::sums) divide_by_roots(std::plus<>());
  scale_bounds_and_costs();
}

// Divides each row and column by the root of the combined sizes of its entries.
template <typename Combine>
void Equilibrated::divide_by_roots(Combine combine) {
  IndexedVector<Row, double> by_row(program_.row_count(), 0.0);
  const auto factor_for = [](double size) { return size > 0 ? 1 / std::sqrt(size) : 1; };
  for (const auto& [row, entry] : program_.matrix.nonzeros()) {
    by_row[row] = combine(by_row[row], std::abs(entry));
  }
  for (const Row row : program_.rows()) row_factor_[row] *= by_row[row] = factor_for(by_row[row]);
  for (const Col col : program_.columns()) {
    double size = 0;
    for (const auto& [row, entry] : program_.matrix[col]) size = combine(size, std::abs(entry));
    const double factor = factor_for(size);
    column_factor_[col] *= factor;
    for (Nonzero<Row>& entry : program_.matrix.edit(col)) entry.value *= factor * by_row[entry.id];
  }
}

void Equilibrated::scale_bounds_and_costs() {
  TypicalSize side;
  TypicalSize cost;
  for (const Row row : program_.rows()) {
    const Bounds bounds = program_.row_bounds[row];
    side.include(row_factor_[row] * (has_lower(bounds) ? bounds.lower : bounds.upper));
  }
  for (const Col col : program_.columns()) cost.include(program_.cost[col] * column_factor_[col]);
  bound_unit_ = side.value();
  cost_unit_ = cost.value();
  for (const Row row : program_.rows()) {
    program_.row_bounds[row] = scaled(program_.row_bounds[row], row_factor_[row] / bound_unit_);
  }
  for (const Col col : program_.columns()) {
    program_.cost[col] *= column_factor_[col] / cost_unit_;
    program_.column_bounds[col] =
        scaled(program_.column_bounds[col], 1 / (column_factor_[col] * bound_unit_));
  }
}

Point Equilibrated::unscaled(Point point) const {
  for (const Col col : program_.columns()) point.values[col] *= column_factor_[col] * bound_unit_;
  for (const Row row : program_.rows()) point.duals[row] *= row_factor_[row] * cost_unit_;
  return point;
}

double Equilibrated::model_objective(double objective) const {
  return program_.sense * (program_.constant + objective * bound_unit_ * cost_unit_);
}

std::size_t Equilibrated::work() const {
  return kWorkPerScaledNonzero *
         (program_.matrix.nonzero_count() + program_.row_count() + program_.column_count());
}

}  // namespace eblow::lp
