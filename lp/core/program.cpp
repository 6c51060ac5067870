#include "lp/core/program.hpp"

namespace eblow::lp {

Program to_program(const Model& model) {
  const double sign = sense_sign(model);
  Program program;
  program.constant = sign * model.constant();
  program.sense = sign;
  program.matrix.reserve(model.column_count(), model.nonzero_count());
  program.cost.reserve(model.column_count());
  program.column_bounds.reserve(model.column_count());
  for (const Col col : model.columns()) {
    for (const Entry& entry : model.entries(col)) program.matrix.push(entry.row, entry.value);
    program.matrix.finish_line();
    program.cost.push_back(sign * model.cost(col));
    program.column_bounds.push_back(model.bounds(col));
  }
  for (const Row row : model.rows()) program.row_bounds.push_back(model.bounds(row));
  return program;
}

}  // namespace eblow::lp
