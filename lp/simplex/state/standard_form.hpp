#pragma once

#include <cstddef>

#include "lp/core/program.hpp"
#include "lp/simplex/state/scaling.hpp"

namespace eblow::lp {

// A program, scaled, as the simplex method sees it: minimise cost . x with [A I] x = 0 and bounds
// on x. After the program's own columns comes one slack for each row, equal to minus its activity.
struct StandardForm {
  StandardForm(const Program& program, Scaling factors);

  // These take unscaled figures.
  void set_cost(Col col, double unscaled) {
    cost[col] = unscaled * scaling.column[col] * scaling.objective;
  }
  void set_bounds(Col col, Bounds unscaled) {
    bounds[col] = scaled(unscaled, 1 / scaling.column[col]);
  }
  void set_bounds(Row row, Bounds unscaled) {
    bounds[slack(row)] = scaled(unscaled, -scaling.row[row]);
  }

  std::size_t row_count() const { return scaling.row.size(); }
  std::size_t structural_count() const { return scaling.column.size(); }
  std::size_t variable_count() const { return cost.size(); }
  IdRange<Row> rows() const { return scaling.row.ids(); }
  IdRange<Col> structurals() const { return scaling.column.ids(); }
  IdRange<Col> variables() const { return cost.ids(); }
  Col slack(Row row) const { return static_cast<Col>(structural_count() + index(row)); }
  bool is_slack(Col col) const { return static_cast<std::size_t>(col) >= structural_count(); }

  Scaling scaling;
  SparseMatrix<Col, Row> matrix;
  IndexedVector<Col, double> cost;
  IndexedVector<Col, Bounds> bounds;
  // The model's objective is sense * (constant + cost . x / scaling.objective).
  double constant = 0;
  double sense = 1;
};

}  // namespace eblow::lp
