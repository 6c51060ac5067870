#pragma once

#include "lp/core/double_double.hpp"
#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Iterative refinement of an optimum (Gleixner, Steffy and Wolter, 2016). The point and its
// residuals are held to about 32 digits. Each round moves the origin to the point and magnifies the
// program, so that the simplex method, with its usual tolerances, sees and mends what was too
// small for it. That may change the basis.
class Refinement {
 public:
  // Starts from the state's basic solution.
  explicit Refinement(State& state);

  // False once no error is left, or none that another round could see.
  bool can_go_on() const;
  // Gives the state the magnified costs and bounds, for the caller to solve.
  void zoom_in();
  // Gives it back its own. If `is_solved`, the point moves to the state's solution. Otherwise the
  // state returns to the point's basis.
  void zoom_out(bool is_solved);

  // Unscaled.
  void read_point(Point& point) const;

 private:
  void measure();

  State& state_;
  IndexedVector<Col, DoubleDouble> values_;
  IndexedVector<Row, DoubleDouble> duals_;
  IndexedVector<Col, double> reduced_costs_;
  double primal_error_ = 0;
  double dual_error_ = 0;
  double primal_zoom_ = 1;
  double dual_zoom_ = 1;
  int rounds_ = 0;

  IndexedVector<Col, BasisStatus> statuses_;
  IndexedVector<Col, double> true_costs_;
  IndexedVector<Col, Bounds> true_bounds_;
};

}  // namespace eblow::lp
