#pragma once

#include <cmath>

namespace eblow::lp {

// A number of about 32 digits, as the sum of two doubles (Dekker, 1971). Unlike long double, it is
// the same on every processor. It must stay finite.
class DoubleDouble {
 public:
  DoubleDouble() = default;
  explicit DoubleDouble(double value) : high_(value) {}

  double rounded() const { return high_; }

  void add(double term) {
    const DoubleDouble sum = exact_sum(high_, term);
    *this = exact_sum(sum.high_, sum.low_ + low_);
  }
  void add_product(double factor, DoubleDouble other) {
    const double product = factor * other.high_;
    add(product);
    add(std::fma(factor, other.high_, -product) + factor * other.low_);
  }
  // bound - this, for a bound that may be infinite.
  double distance_to(double bound) const { return (bound - high_) - low_; }

 private:
  static DoubleDouble exact_sum(double a, double b) {
    DoubleDouble sum(a + b);
    const double part_of_b = sum.high_ - a;
    sum.low_ = (a - (sum.high_ - part_of_b)) + (b - part_of_b);
    return sum;
  }

  double high_ = 0;
  double low_ = 0;
};

}  // namespace eblow::lp
