#include "lp/simplex/state/standard_form.hpp"

#include <utility>

namespace eblow::lp {

StandardForm::StandardForm(const Program& program, Scaling factors)
    : scaling(std::move(factors)),
      cost(program.column_count() + program.row_count(), 0.0),
      bounds(cost.size()),
      constant(program.constant),
      sense(program.sense) {
  matrix.reserve(variable_count(), program.matrix.nonzero_count() + row_count());
  for (const Col col : structurals()) {
    for (const auto& [row, value] : program.matrix[col]) {
      matrix.push(row, value * scaling.row[row] * scaling.column[col]);
    }
    matrix.finish_line();
    set_cost(col, program.cost[col]);
    set_bounds(col, program.column_bounds[col]);
  }
  for (const Row row : rows()) {
    matrix.push(row, 1);
    matrix.finish_line();
    set_bounds(row, program.row_bounds[row]);
  }
}

}  // namespace eblow::lp
