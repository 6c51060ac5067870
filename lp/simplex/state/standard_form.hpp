#pragma once

#include <cstddef>

#include "lp/core/program.hpp"
#include "lp/simplex/state/scaling.hpp"

namespace eblow::lp {

// A program, scaled, as the simplex method sees it: minimise cost . x with [A I] x = 0 and bounds
// on x. After the program's own columns comes one slack for each row, equal to minus its activity.
// Columns that are appended later come after the slacks, so that no variable is ever renumbered.
struct StandardForm {
  StandardForm(const Program& program, Scaling factors);

  // Takes the program's next column, for which the scaling must have a factor. Returns its
  // variable.
  Col append_column(const Program& program);

  // These take the program's columns and rows, and unscaled figures.
  void set_cost(Col col, double unscaled) {
    cost[variable(col)] = unscaled * scaling.column[col] * scaling.objective;
  }
  void set_bounds(Col col, Bounds unscaled) {
    bounds[variable(col)] = scaled(unscaled, 1 / scaling.column[col]);
  }
  void set_bounds(Row row, Bounds unscaled) {
    bounds[slack(row)] = scaled(unscaled, -scaling.row[row]);
  }

  // Makes the program's point from value_of(variable) and dual_of(row).
  template <typename ValueOf, typename DualOf>
  void unscale(ValueOf value_of, DualOf dual_of, Point& point) const {
    point.values.resize(structural_count());
    point.duals.resize(row_count());
    for (const Col col : structurals()) {
      point.values[col] = value_of(variable(col)) * scaling.column[col];
    }
    for (const Row row : rows())
      point.duals[row] = dual_of(row) * scaling.row[row] / scaling.objective;
  }

  std::size_t row_count() const { return scaling.row.size(); }
  std::size_t structural_count() const { return variable_count() - row_count(); }
  std::size_t variable_count() const { return cost.size(); }
  IdRange<Row> rows() const { return scaling.row.ids(); }
  // The program's columns. They are their own variables unless some were appended.
  IdRange<Col> structurals() const { return IdRange<Col>(structural_count()); }
  IdRange<Col> variables() const { return cost.ids(); }
  Col variable(Col col) const {
    return col < first_slack ? col : static_cast<Col>(index(col) + row_count());
  }
  Col slack(Row row) const { return Col{index(first_slack) + index(row)}; }
  bool is_slack(Col col) const {
    return col >= first_slack && static_cast<std::size_t>(col) < index(first_slack) + row_count();
  }

  Scaling scaling;
  SparseMatrix<Col, Row> matrix;
  IndexedVector<Col, double> cost;
  IndexedVector<Col, Bounds> bounds;
  // The model's objective is sense * (constant + cost . x / scaling.objective).
  double constant = 0;
  double sense = 1;
  Col first_slack{};
};

}  // namespace eblow::lp
