#include "lp/core/program.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {

Program to_program(const Model& model) {
  const double sign = sense_sign(model);
  Program program;
  program.constant = sign * model.constant();
  program.sense = sign;
  program.entry_sizes = {1, 1};
  program.matrix.reserve(model.column_count(), model.nonzero_count());
  program.cost.reserve(model.column_count());
  program.column_bounds.reserve(model.column_count());
  for (const Row row : model.rows()) program.row_bounds.push_back(model.bounds(row));
  append_new_columns(model, program);
  return program;
}

void append_new_columns(const Model& model, Program& program) {
  Bounds sizes = program.entry_sizes;
  while (program.column_count() < model.column_count()) {
    const auto col = static_cast<Col>(program.column_count());
    for (const Entry& entry : model.entries(col)) {
      program.matrix.push(entry.row, entry.value);
      if (std::abs(entry.value) <= kNoise) continue;
      sizes = {std::min(sizes.lower, std::abs(entry.value)),
               std::max(sizes.upper, std::abs(entry.value))};
    }
    program.matrix.finish_line();
    program.cost.push_back(program.sense * model.cost(col));
    program.column_bounds.push_back(model.bounds(col));
  }
  program.entry_sizes = sizes;
}

}  // namespace eblow::lp
