#pragma once

#include "lp/interior/approach.hpp"
#include "lp/interior/barrier_form.hpp"
#include "lp/interior/equilibrated.hpp"
#include "lp/interior/normal_equations.hpp"

namespace eblow::lp {

// The primal-dual interior-point method, with Mehrotra's predictor and corrector (1992) and
// Gondzio's correctors (1996). It takes some tens of steps, each with one Cholesky factorization.
class Barrier final : public Approach {
 public:
  Barrier(const Program& program, const EliminationPlan& plan, Monitor& monitor);

  // About the work of all its steps.
  static double expected_work(const Program& program, const EliminationPlan& plan);

  bool advance(Monitor& monitor) override;
  double error() const override { return best_error_; }
  bool is_near() const override;
  Point point() const override { return scaled_.unscaled(best_); }

 private:
  // A point, or a direction.
  struct Vectors {
    IndexedVector<Col, double> values;
    IndexedVector<Row, double> duals;
    IndexedVector<Side, double> rooms;   // of the inequalities, kept positive
    IndexedVector<Side, double> prices;  // their duals, likewise
  };
  struct Lengths {
    double primal = 0;
    double dual = 0;
  };

  bool start(Monitor& monitor);
  void center_start(const IndexedVector<Col, double>& reduced_costs);
  void measure();
  void set_weights();
  Lengths find_direction();
  bool correct_centrality(double aim, Lengths& lengths);
  void solve_newton(Vectors& direction);
  void mend_equations(Vectors& direction);
  void follow_values(Vectors& direction) const;
  Lengths longest_steps(const Vectors& direction) const;
  double product_after(Side side, Lengths lengths) const;
  void move(Lengths lengths);

  Equilibrated scaled_;
  BarrierForm form_;
  NormalEquations equations_;
  int most_correctors_ = 0;

  Vectors now_;
  Vectors direction_;
  Vectors trial_;
  IndexedVector<Row, double> primal_residual_;
  IndexedVector<Col, double> dual_residual_;
  IndexedVector<Side, double> room_residual_;
  IndexedVector<Side, double> wanted_change_;  // in room times price
  IndexedVector<Col, double> weights_;
  double mean_product_ = 0;
  double objective_ = 0;
  double error_ = kInfinity;
  std::size_t work_ = 0;  // not yet told to the monitor

  int steps_ = 0;
  int steps_without_gain_ = 0;
  Point best_;
  double best_error_ = kInfinity;
};

}  // namespace eblow::lp
