#pragma once

#include "lp/core/program.hpp"

namespace eblow::lp {

// A copy of a program whose rows and columns are of like size, and whose bounds and costs are about
// 1 in norm or in the mean. Unlike the simplex method's, its factors need not be powers of two.
class Equilibrated {
 public:
  // The barrier method wants even entries. The first-order method also wants a matrix of norm about
  // 1, which the sums of the entries give (Pock and Chambolle, 2011).
  enum class By { largest_entries, sums };

  Equilibrated(Program original, By by);

  const Program& program() const { return program_; }
  Point unscaled(Point point) const;
  // In the model's own units and sense.
  double model_objective(double objective) const;
  // About what making it has cost.
  std::size_t work() const;

 private:
  template <typename Combine>
  void divide_by_roots(Combine combine);
  void scale_bounds_and_costs();

  Program program_;
  IndexedVector<Row, double> row_factor_;
  IndexedVector<Col, double> column_factor_;
  double bound_unit_ = 1;
  double cost_unit_ = 1;
};

}  // namespace eblow::lp
