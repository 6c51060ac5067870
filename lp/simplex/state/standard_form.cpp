#include "lp/simplex/state/standard_form.hpp"

#include <utility>

namespace eblow::lp {

namespace {

void load_column(const Program& program, Col col, StandardForm& form) {
  for (const auto& [row, value] : program.matrix[col]) {
    form.matrix.push(row, value * form.scaling.row[row] * form.scaling.column[col]);
  }
  form.matrix.finish_line();
  form.set_cost(col, program.cost[col]);
  form.set_bounds(col, program.column_bounds[col]);
}

}  // namespace

StandardForm::StandardForm(const Program& program, Scaling factors)
    : scaling(std::move(factors)),
      cost(program.column_count() + program.row_count(), 0.0),
      bounds(cost.size()),
      constant(program.constant),
      sense(program.sense),
      first_slack(static_cast<Col>(program.column_count())) {
  matrix.reserve(variable_count(), program.matrix.nonzero_count() + row_count());
  for (const Col col : structurals()) load_column(program, col, *this);
  for (const Row row : rows()) {
    matrix.push(row, 1);
    matrix.finish_line();
    set_bounds(row, program.row_bounds[row]);
  }
}

Col StandardForm::append_column(const Program& program) {
  const auto col = static_cast<Col>(structural_count());
  cost.push_back(0);
  bounds.push_back({});
  load_column(program, col, *this);
  return variable(col);
}

}  // namespace eblow::lp
