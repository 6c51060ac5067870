#include "lp/presolve/workspace.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eblow::lp {
namespace {

// A sum below this share of its terms has cancelled.
constexpr double kCancellation = 1e-11;

double sum_or_zero(double a, double b) {
  return std::abs(a + b) <= kCancellation * std::abs(a) ? 0 : a + b;
}

Bounds shifted(Bounds bounds, double amount) {
  return {bounds.lower + amount, bounds.upper + amount};
}

}  // namespace

Workspace::Workspace(const Program& program)
    : rows_(program.row_count()),
      columns_(program.column_count()),
      cost_(program.cost),
      activities_(program.row_count()),
      row_queue_(program.rows().to_vector()),
      column_queue_(program.columns().to_vector()),
      lines_left_(program.row_count() + program.column_count()),
      constant_(program.constant),
      sense_(program.sense) {
  by_row_.reset(row_count(), program.matrix.nonzero_count());
  by_column_.reset(column_count(), program.matrix.nonzero_count());
  for (const auto& [row, value] : program.matrix.nonzeros()) ++rows_[row].length;
  for (const Row row : rows()) {
    rows_[row].bounds = program.row_bounds[row];
    by_row_.reserve(row, length(row));
  }
  for (const Col col : columns()) {
    columns_[col].bounds = program.column_bounds[col];
    columns_[col].length = static_cast<std::int32_t>(program.matrix[col].size());
    by_column_.reserve(col, length(col));
    for (const Nonzero<Row>& entry : program.matrix[col]) {
      by_column_.push(col, entry);
      by_row_.push(entry.id, {col, entry.value});
    }
  }
}

Nonzeros<Col> Workspace::entries(Row row) {
  if (by_row_.size(row) != length(row)) {
    by_row_.erase_if(row, [&](const Nonzero<Col>& entry) { return !has(entry.id); });
  }
  return by_row_[row];
}

Nonzeros<Row> Workspace::entries(Col col) {
  if (by_column_.size(col) != length(col)) {
    by_column_.erase_if(col, [&](const Nonzero<Row>& entry) { return !has(entry.id); });
  }
  return by_column_[col];
}

const ActivityRange& Workspace::activity(Row row) {
  if (!std::exchange(rows_[row].activity_is_known, true)) {
    ActivityRange range;
    for (const auto& [col, value] : entries(row)) range.add(value, bounds(col));
    activities_[row] = range;
  }
  return activities_[row];
}

void Workspace::set_bounds(Row row, Bounds bounds) {
  rows_[row].bounds = bounds;
  touch(row);
  for (const auto& [col, value] : entries(row)) touch(col);
}

void Workspace::set_bounds(Col col, Bounds bounds) {
  columns_[col].bounds = bounds;
  touch(col);
  for (const auto& [row, value] : entries(col)) touch(row);
}

void Workspace::remove(Row row) {
  for (const auto& [col, value] : entries(row)) {
    --columns_[col].length;
    touch(col);
  }
  rows_[row].present = false;
  --lines_left_;
}

void Workspace::remove(Col col, double value) {
  for (const auto& [row, coefficient] : entries(col)) {
    rows_[row].bounds = shifted(bounds(row), -coefficient * value);
    --rows_[row].length;
    touch(row);
  }
  constant_ += cost_[col] * value;
  columns_[col].present = false;
  --lines_left_;
}

void Workspace::subtract_from_objective(Nonzeros<Col> equation, double right_hand_side,
                                        double factor) {
  if (factor == 0) return;
  for (const auto& [col, value] : equation) {
    cost_[col] = sum_or_zero(cost_[col], -factor * value);
    touch(col);
  }
  constant_ += factor * right_hand_side;
}

void Workspace::subtract_from_row(Row target, Nonzeros<Col> equation, double right_hand_side,
                                  double factor) {
  for (const auto& [col, value] : equation) add_to_coefficient(target, col, -factor * value);
  rows_[target].bounds = shifted(bounds(target), -factor * right_hand_side);
  touch(target);
}

void Workspace::add_to_coefficient(Row row, Col col, double amount) {
  const auto in_row = [&](const Nonzero<Row>& entry) { return entry.id == row; };
  const auto in_column = [&](const Nonzero<Col>& entry) { return entry.id == col; };
  const bool exists = by_row_.size(row) < by_column_.size(col)
                          ? std::ranges::any_of(by_row_[row], in_column)
                          : std::ranges::any_of(by_column_[col], in_row);
  double sum = amount;
  if (exists) {
    sum = sum_or_zero(by_column_.extract(col, in_row).value, amount);
    by_row_.extract(row, in_column);
  }
  if (sum != 0) {
    by_column_.push(col, {row, sum});
    by_row_.push(row, {col, sum});
  }
  const std::int32_t growth = (sum != 0 ? 1 : 0) - (exists ? 1 : 0);
  rows_[row].length += growth;
  columns_[col].length += growth;
  touch(col);
}

void Workspace::touch(Row row) {
  rows_[row].activity_is_known = false;
  if (!std::exchange(rows_[row].queued, true)) row_queue_.push_back(row);
}

void Workspace::touch(Col col) {
  if (!std::exchange(columns_[col].queued, true)) column_queue_.push_back(col);
}

std::vector<Row> Workspace::take_queued_rows() {
  for (const Row row : row_queue_) rows_[row].queued = false;
  return std::exchange(row_queue_, {});
}

std::vector<Col> Workspace::take_queued_columns() {
  for (const Col col : column_queue_) columns_[col].queued = false;
  return std::exchange(column_queue_, {});
}

ReducedProgram Workspace::extract() {
  ReducedProgram reduced;
  Program& program = reduced.program;
  program.constant = constant_;
  program.sense = sense_;
  IndexedVector<Row, Row> new_row(row_count());
  std::size_t nonzeros = 0;
  for (const Row row : rows()) {
    if (!has(row)) continue;
    new_row[row] = reduced.original_row.push_back(row);
    program.row_bounds.push_back(bounds(row));
    nonzeros += length(row);
  }
  program.matrix.reserve(lines_left_, nonzeros);
  for (const Col col : columns()) {
    if (!has(col)) continue;
    reduced.original_column.push_back(col);
    program.cost.push_back(cost_[col]);
    program.column_bounds.push_back(bounds(col));
    for (const auto& [row, value] : entries(col)) program.matrix.push(new_row[row], value);
    program.matrix.finish_line();
  }
  return reduced;
}

}  // namespace eblow::lp
