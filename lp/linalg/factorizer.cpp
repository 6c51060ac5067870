#include "lp/linalg/factorizer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eblow::lp {
namespace {

// The kernel is finished as a dense matrix once this share of it is nonzero.
constexpr double kDenseShare = 0.25;
constexpr std::size_t kLeastDenseSize = 16;

// Costs relative to one nonzero in a triangular solve.
constexpr std::size_t kWorkPerRow = 30;
constexpr std::size_t kWorkPerNonzero = 12;
constexpr std::size_t kWorkPerKernelPivot = 250;
constexpr std::size_t kWorkPerKernelUpdate = 3;
constexpr std::size_t kDenseUpdatesPerWork = 6;

}  // namespace

bool Factorizer::factorize(const SparseMatrix<Col, Row>& matrix,
                           const IndexedVector<Slot, Col>& basic, double threshold,
                           Monitor& monitor, LuFactors& factors) {
  start(matrix, basic);
  index_open_rows();
  pivot_on_column_singletons();
  pivot_on_row_singletons();
  drop_closed_lines();
  if (!open_slots_.empty()) {
    load_kernel();
    eliminate_sparse(threshold, monitor);
    eliminate_dense(monitor);
    if (monitor.stopped()) return false;
    replace_dependent_columns();
  }
  renumber_lower();
  const std::size_t copying =
      kWorkPerRow * basic.size() +
      kWorkPerNonzero * (factors_.lower.nonzero_count() + factors_.upper.nonzero_count());
  work_ += copying;
  monitor.should_stop(copying);  // a stop now is left to the next pivot
  std::swap(factors, factors_);
  return true;
}

// Unit columns, which are most of a typical basis, are pivoted on straight away.
void Factorizer::start(const SparseMatrix<Col, Row>& matrix,
                       const IndexedVector<Slot, Col>& basic) {
  factors_.row.clear();
  factors_.slot.clear();
  factors_.inverse_pivot.clear();
  factors_.step_of_row.assign(basic.size(), kNoStep);
  factors_.step_of_slot.assign(basic.size(), kNoStep);
  factors_.lower.clear();
  factors_.upper.clear();
  factors_.corner.reset(0);
  factors_.replacements.clear();
  columns_.resize(basic.size());
  open_slots_.clear();
  work_ = 0;
  for (const Slot slot : basic.ids()) {
    const Nonzeros<Row> column = columns_[slot] = matrix[basic[slot]];
    if (column.size() == 1 && is_open(column[0].id) &&
        std::abs(column[0].value) >= kSmallestLuPivot) {
      finish_step(column[0].id, slot, column[0].value);
    } else {
      open_slots_.push_back(slot);
    }
  }
}

void Factorizer::index_open_rows() {
  const std::size_t dimension = columns_.size();
  column_count_.resize(dimension);
  row_count_.resize(dimension);
  scratch_.reset(dimension);
  open_by_column_.clear();
  for (const Slot slot : columns_.ids()) {
    if (is_open(slot)) {
      scratch_.clear();
      for (const Nonzero<Row>& entry : columns_[slot]) scratch_.push_if(is_open(entry.id), entry);
      open_by_column_.push(scratch_);
      column_count_[slot] = static_cast<std::int32_t>(scratch_.size());
    }
    open_by_column_.finish_line();
  }
  open_by_row_.assign_transpose(open_by_column_, dimension);
  open_rows_.clear();
  for (const Row row : open_by_row_.lines()) {
    row_count_[row] = static_cast<std::int32_t>(open_by_row_[row].size());
    if (is_open(row)) open_rows_.push_back(row);
  }
}

void Factorizer::pivot_on_column_singletons() {
  std::vector<Slot> queue;
  for (const Slot slot : open_slots_) {
    if (column_count_[slot] == 1) queue.push_back(slot);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Slot slot = queue[next];
    if (column_count_[slot] != 1) continue;
    const Nonzero<Row>* pivot = open_by_column_[slot].data();
    while (!is_open(pivot->id)) ++pivot;
    if (std::abs(pivot->value) < kSmallestLuPivot) continue;
    push_upper(columns_[slot]);
    finish_step(pivot->id, slot, pivot->value);
    for (const auto& [other, value] : open_by_row_[pivot->id]) {
      if (--column_count_[other] == 1) queue.push_back(other);
    }
  }
}

void Factorizer::pivot_on_row_singletons() {
  std::vector<Row> queue;
  for (const Row row : open_rows_) {
    if (row_count_[row] == 1 && is_open(row)) queue.push_back(row);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Row row = queue[next];
    if (row_count_[row] != 1) continue;
    const Nonzero<Slot>* pivot = open_by_row_[row].data();
    while (!is_open(pivot->id)) ++pivot;
    if (std::abs(pivot->value) < kSmallestLuPivot) continue;
    push_upper(columns_[pivot->id]);
    for (const auto& [other, value] : open_by_column_[pivot->id]) {
      if (other == row || !is_open(other)) continue;
      push_lower(other, value / pivot->value);
      if (--row_count_[other] == 1) queue.push_back(other);
    }
    finish_step(row, pivot->id, pivot->value);
  }
}

void Factorizer::load_kernel() {
  first_kernel_step_ = static_cast<Step>(factors_.row.size());
  kernel_.reset(columns_.size());
  for (const Row row : open_rows_) kernel_.add_row(row, row_count_[row]);
  for (const Slot slot : open_slots_) {
    scratch_.clear();
    for (const Nonzero<Row>& entry : open_by_column_[slot]) {
      scratch_.push_if(is_open(entry.id), entry);
    }
    kernel_.add_column(slot, scratch_);
  }
  kernel_.finish_loading(open_rows_);
}

bool Factorizer::kernel_is_dense() const {
  const std::size_t size = kernel_.size();
  return size >= kLeastDenseSize && size % DenseLu::kSizeMultiple == 0 &&
         kernel_.nonzero_count() > kDenseShare * size * size;
}

void Factorizer::eliminate_sparse(double threshold, Monitor& monitor) {
  while (kernel_.size() > 0 && !kernel_is_dense()) {
    const auto pivot = kernel_.choose_pivot(threshold);
    if (!pivot) break;
    const std::size_t work_before = kernel_.work();
    const double value = kernel_.eliminate(*pivot);
    push_kernel_upper(pivot->slot);
    for (const auto& [row, multiplier] : kernel_.multipliers()) push_lower(row, multiplier);
    finish_step(pivot->row, pivot->slot, value);
    const std::size_t work =
        kWorkPerKernelPivot + kWorkPerKernelUpdate * (kernel_.work() - work_before);
    work_ += work;
    if (monitor.should_stop(work)) break;
  }
  drop_closed_lines();
}

void Factorizer::eliminate_dense(Monitor& monitor) {
  if (monitor.stopped() || !kernel_is_dense()) return;
  const std::size_t size = kernel_.size();
  std::ranges::stable_sort(open_slots_, {},
                           [&](Slot slot) { return kernel_.active_part(slot).size(); });
  DenseLu& corner = factors_.corner;
  corner.reset(size);
  dense_place_.resize(columns_.size());
  for (std::size_t i = 0; i < size; ++i) dense_place_[open_rows_[i]] = static_cast<std::int32_t>(i);
  for (std::size_t j = 0; j < size; ++j) {
    for (const auto& [row, value] : kernel_.active_part(open_slots_[j])) {
      corner.column(j)[dense_place_[row]] = value;
    }
  }

  while (!corner.is_factorized()) {
    const std::size_t work = size * (1 + corner.rank() / kDenseUpdatesPerWork);
    work_ += work;
    if (monitor.should_stop(work)) return;
    corner.eliminate_next();
  }
  for (std::size_t i = 0; i < size; ++i) {
    const Row row = open_rows_[corner.row_at(i)];
    const Slot slot = open_slots_[corner.column_at(i)];
    if (i < corner.rank()) {
      push_kernel_upper(slot);
    } else {
      factors_.replacements.push_back({slot, row});
    }
    finish_step(row, slot, corner.pivot(i));
  }
  drop_closed_lines();
}

void Factorizer::replace_dependent_columns() {
  for (std::size_t i = 0; i < open_slots_.size(); ++i) {
    factors_.replacements.push_back({open_slots_[i], open_rows_[i]});
    finish_step(open_rows_[i], open_slots_[i], 1);
  }
}

// A multiplier is stored before its row has a step, so until renumber_lower() it holds the row.
void Factorizer::push_lower(Row row, double multiplier) {
  if (std::abs(multiplier) > kNoise) factors_.lower.push(Step{index(row)}, multiplier);
}

void Factorizer::renumber_lower() {
  for (Nonzero<Step>& entry : factors_.lower.edit_nonzeros()) {
    entry.id = factors_.step_of_row[Row{index(entry.id)}];
  }
}

void Factorizer::push_upper(Nonzeros<Row> entries) {
  for (const auto& [row, value] : entries) {
    if (!is_open(row)) factors_.upper.push(factors_.step_of_row[row], value);
  }
}

// In the singletons' rows a kernel column is as it was; in the kernel's own it has been updated.
void Factorizer::push_kernel_upper(Slot slot) {
  for (const auto& [row, value] : columns_[slot]) {
    const Step step = factors_.step_of_row[row];
    if (step != kNoStep && step < first_kernel_step_) factors_.upper.push(step, value);
  }
  push_upper(kernel_.finished_part(slot));
}

void Factorizer::finish_step(Row row, Slot slot, double pivot) {
  factors_.step_of_row[row] = factors_.row.push_back(row);
  factors_.step_of_slot[slot] = factors_.slot.push_back(slot);
  factors_.inverse_pivot.push_back(1 / pivot);
  factors_.lower.finish_line();
  factors_.upper.finish_line();
}

void Factorizer::drop_closed_lines() {
  std::erase_if(open_slots_, [&](Slot slot) { return !is_open(slot); });
  std::erase_if(open_rows_, [&](Row row) { return !is_open(row); });
}

}  // namespace eblow::lp
