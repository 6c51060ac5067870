#pragma once

#include <cstdint>

#include "lp/core/program.hpp"

namespace eblow::lp {

enum class Side : std::int32_t {};

// A program as the barrier method sees it: minimise cost . x with A x = rhs, and one inequality for
// each finite bound. After the program's own columns comes one for each row that is no equation.
// A fixed column is moved into the right-hand side, and is left empty.
struct BarrierForm {
  // sign * (x[col] - bound) >= 0
  struct Inequality {
    Col col{};
    float sign = 1;
    double bound = 0;
  };

  explicit BarrierForm(const Program& program) : rhs(program.row_count(), 0.0) {
    for (const Col col : program.columns()) {
      const Bounds limits = program.column_bounds[col];
      if (is_fixed(limits)) add_multiple(program.matrix[col], -limits.lower, rhs);
      if (!is_fixed(limits)) matrix.push(program.matrix[col]);
      finish_column(is_fixed(limits) ? 0 : program.cost[col], limits);
    }
    for (const Row row : program.rows()) {
      const Bounds limits = program.row_bounds[row];
      const double side = resting_value(limits, resting_status(limits, BasisStatus::at_lower));
      rhs[row] += side;
      if (is_fixed(limits)) continue;
      matrix.push(row, -1);
      finish_column(0, {limits.lower - side, limits.upper - side});
    }
  }

  SparseMatrix<Col, Row> matrix;
  IndexedVector<Row, double> rhs;
  IndexedVector<Col, double> cost;
  IndexedVector<Col, Bounds> bounds;
  IndexedVector<Side, Inequality> sides;

 private:
  void finish_column(double column_cost, Bounds limits) {
    matrix.finish_line();
    cost.push_back(column_cost);
    const Col col = bounds.push_back(limits);
    if (is_fixed(limits)) return;
    if (has_lower(limits)) sides.push_back({col, 1, limits.lower});
    if (has_upper(limits)) sides.push_back({col, -1, limits.upper});
  }
};

}  // namespace eblow::lp
