#pragma once

#include <cstdint>
#include <vector>

#include "lp/interior/approach.hpp"
#include "lp/interior/equilibrated.hpp"
#include "lp/interior/sliced_matrix.hpp"

namespace eblow::lp {

// The primal-dual hybrid gradient method, restarted, with reflection and Halpern's anchor (Lu and
// Yang, 2024). A step needs two products with the matrix and no factorization.
class FirstOrder final : public Approach {
 public:
  FirstOrder(const Program& program, Monitor& monitor);

  // About the work of all its steps, where it suits the program.
  static double expected_work(const Program& program);

  bool advance(Monitor& monitor) override;
  double error() const override { return error_; }
  bool is_near() const override;
  Point point() const override;

 private:
  // The values or the duals, in order of their lines' lengths, and padded with zeros.
  struct Half {
    explicit Half(std::size_t count);

    std::vector<double> lower;  // the bounds of the columns, or of the rows
    std::vector<double> upper;
    std::vector<double> current;
    std::vector<double> anchor;
    std::vector<double> stepped;  // where the plain method would go from `current`
    std::vector<double> product;  // the matrix times the other half
  };

  void load();
  double estimate_norm();
  void step();
  double step_and_measure_movement();
  void measure_error();
  void restart();
  std::size_t work_per_step() const;

  Equilibrated scaled_;
  std::vector<Col> column_order_;
  std::vector<Row> row_order_;
  SlicedMatrix by_columns_;
  SlicedMatrix by_rows_;
  Half primal_;
  Half dual_;
  std::vector<double> cost_;
  std::vector<double> reflected_;

  double step_size_ = 1;
  double primal_weight_ = 1;  // the primal step is divided by it, and the dual one multiplied
  std::int64_t steps_ = 0;
  std::int64_t steps_since_restart_ = 0;
  double first_movement_ = 0;  // since the restart
  double last_movement_ = 0;
  double objective_ = 0;
  double error_ = kInfinity;
};

}  // namespace eblow::lp
