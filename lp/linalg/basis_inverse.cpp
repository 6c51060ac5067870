#include "lp/linalg/basis_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

namespace eblow::lp {
namespace {

constexpr std::size_t kUpdatesAlwaysAllowed = 500;
constexpr std::size_t kMostUpdates = 4000;
constexpr std::size_t kRowsPerUpdate = 8;
constexpr std::size_t kWorkPerUpdate = 6;  // what even an empty update adds to a dense sweep
// Entries in the long lines of updates cost half as much as those of the factors.
constexpr std::size_t kEntriesPerWork = 2;
template <Sweep kSweep>
constexpr std::size_t kEntryWork = kSweep == Sweep::sparse ? 3 : 1;
constexpr double kLargestPivotThreshold = 0.9;
constexpr double kPivotThresholdGrowth = 3;

// What the sweeps cost, relative to one entry in a dense one.
constexpr double kSparseWorkPerStep = 16;
constexpr double kDenseWorkPerStep = 2;
constexpr double kSparseWorkPerEntry = 2;
// Where the result will be dense, a sparse sweep of the updates needs a vector this much sparser.
constexpr double kSparserForUpdates = 8;
constexpr double kDensityMemory = 0.9;
constexpr double kCornerEntriesPerWork = 6;
constexpr double kSweepWorkShare = 0.7;  // an entry of a dense sweep, in the monitor's units

// Calls `solve` with the kind of sweep as a compile-time constant.
template <typename Solve>
void with_sweep(bool sparse, Solve solve) {
  if (sparse) {
    solve(std::integral_constant<Sweep, Sweep::sparse>{});
  } else {
    solve(std::integral_constant<Sweep, Sweep::dense>{});
  }
}

std::size_t leading_empty_lines(const SparseMatrix<Step, Step>& factor) {
  std::size_t count = 0;
  while (count < factor.line_count() && factor[static_cast<Step>(count)].empty()) ++count;
  return count;
}

void remember(double& typical_size, std::size_t size) {
  typical_size = kDensityMemory * typical_size + (1 - kDensityMemory) * size;
}

}  // namespace

bool BasisInverse::factorize(const SparseMatrix<Col, Row>& matrix,
                             const IndexedVector<Slot, Col>& basic, Monitor& monitor) {
  if (!factorizer_.factorize(matrix, basic, pivot_threshold_, monitor, lu_)) return false;
  lower_by_rows_.assign_transpose(lu_.lower, dimension());
  upper_by_rows_.assign_transpose(lu_.upper, dimension());
  prepare_sweeps();
  row_transformations_.clear();
  retired_.clear();
  indexed_updates_ = spike_nonzeros_ = work_lost_to_updates_ = 0;
  space_.resize(dimension());
  return true;
}

void BasisInverse::prepare_sweeps() {
  first_lower_step_ = leading_empty_lines(lu_.lower);
  first_upper_step_ = leading_empty_lines(lu_.upper);
  lower_sweep_.prepare(lu_.lower);
  upper_sweep_.prepare(lu_.upper);
  lower_rows_sweep_.prepare(lower_by_rows_);
  upper_rows_sweep_.prepare(upper_by_rows_);
  const double entries_per_step =
      (lu_.lower.nonzero_count() + lu_.upper.nonzero_count()) / (dimension() + 1.0);
  sparse_size_limit_ = dimension() * (kDenseWorkPerStep + entries_per_step) /
                       (kSparseWorkPerStep + kSparseWorkPerEntry * entries_per_step);
  half_sweep_work_ = dimension() * (kDenseWorkPerStep + entries_per_step) / 2;
}

std::size_t BasisInverse::take_work() {
  return static_cast<std::size_t>(kSweepWorkShare * std::exchange(work_, 0));
}

void BasisInverse::raise_pivot_threshold() {
  pivot_threshold_ = std::min(kLargestPivotThreshold, kPivotThresholdGrowth * pivot_threshold_);
}

void BasisInverse::solve(Nonzeros<Row> rhs, SparseVector<Slot>& result) {
  solve_whole(kPlain, rhs, result);
}

void BasisInverse::solve_entering(Nonzeros<Row> column, SparseVector<Slot>& result) {
  solve_whole(kEntering, column, result);
}

void BasisInverse::solve_whole(Kind kind, Nonzeros<Row> rhs, SparseVector<Slot>& result) {
  result.reset(dimension());
  const auto append = [&](Step step, double value) {
    result.push_if(std::abs(value) > kNoise, {lu_.slot[step], value});
  };
  solve_forward(kind, rhs, [&](auto sweep) {
    const std::size_t left = apply_upper<decltype(sweep)::value>(append);
    space_.harvest<decltype(sweep)::value>(left, [&](Step step, double remainder) {
      append(step, remainder * lu_.inverse_pivot[step]);
    });
    return result.size();
  });
}

void BasisInverse::solve_at(Nonzeros<Row> rhs, Nonzeros<Slot> wanted, std::vector<double>& result) {
  result.resize(wanted.size());
  selected_.resize(step_count());
  solve_forward(kSelective, rhs, [&](auto sweep) {
    constexpr Sweep kSweep = decltype(sweep)::value;
    if constexpr (kSweep == Sweep::sparse) {
      for (const auto& [slot, value] : wanted) selected_[lu_.step_of_slot[slot]] = 0;
    } else {
      std::fill(selected_.begin() + dimension(), selected_.end(), 0);
    }
    std::size_t size = 0;
    const std::size_t left = apply_upper<kSweep>([&](Step step, double value) {
      selected_[step] = value;
      ++size;
    });
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      const Step step = lu_.step_of_slot[wanted[i].id];
      result[i] = static_cast<std::size_t>(step) < left ? pivoted(step) : selected_[step];
    }
    return size + space_.discard<kSweep>(left);
  });
}

void BasisInverse::solve_transposed(Nonzeros<Slot> rhs, SparseVector<Row>& result) {
  solve_backward(kTransposed, rhs, result);
}

void BasisInverse::solve_leaving(Slot slot, SparseVector<Row>& row_of_inverse) {
  const Nonzero<Slot> unit{slot, 1};
  solve_backward(kLeaving, {&unit, 1}, row_of_inverse);
}

void BasisInverse::update(Slot slot, double pivot) {
  const Step old_step = lu_.step_of_slot[slot];
  const double old_pivot = 1 / lu_.inverse_pivot[old_step];
  for (const auto& [step, value] : leaving_row_) row_transformations_.push(step, value * old_pivot);
  row_transformations_.finish_line();
  retired_.push_back(old_step);
  lu_.inverse_pivot[old_step] = 0;

  lu_.upper.push(spike_);
  lu_.upper.finish_line();
  lu_.inverse_pivot.push_back(1 / (old_pivot * pivot));
  lu_.step_of_slot[slot] = lu_.slot.push_back(slot);
  space_.resize(step_count());
  spike_nonzeros_ += spike_.size();
}

std::size_t BasisInverse::most_updates() const {
  return std::clamp(dimension() / kRowsPerUpdate, kUpdatesAlwaysAllowed, kMostUpdates);
}

bool BasisInverse::is_worn(std::size_t extra_work) const {
  return update_count() >= most_updates() ||
         work_lost_to_updates_ / kEntriesPerWork > factorizer_.work() + extra_work;
}

void BasisInverse::index_updates() {
  if (indexed_updates_ == 0) {
    transformations_by_step_.reset(dimension());
    spikes_by_step_.reset(dimension());
  }
  transformations_by_step_.add_lists(step_count());
  spikes_by_step_.add_lists(step_count());
  for (; indexed_updates_ < update_count(); ++indexed_updates_) {
    const auto update = static_cast<Update>(indexed_updates_);
    for (const auto& [step, value] : row_transformations_[update]) {
      transformations_by_step_.push(step, {step_of(update), value});
    }
    for (const auto& [step, value] : lu_.upper[step_of(update)]) {
      spikes_by_step_.push(step, {step_of(update), value});
    }
  }
}

template <typename Upper>
void BasisInverse::solve_forward(Kind kind, Nonzeros<Row> rhs, Upper upper) {
  SparseVector<Step>* copy = kind == kEntering ? &spike_ : nullptr;
  solve_in_halves(
      kind, rhs.size(), [&](auto sweep) { apply_lower<decltype(sweep)::value>(rhs); },
      [&](auto sweep) { return apply_row_transformations<decltype(sweep)::value>(copy); }, upper);
}

void BasisInverse::solve_backward(Kind kind, Nonzeros<Slot> rhs, SparseVector<Row>& result) {
  SparseVector<Step>* copy = kind == kLeaving ? &leaving_row_ : nullptr;
  solve_in_halves(
      kind, rhs.size(), [&](auto sweep) { apply_upper_transposed<decltype(sweep)::value>(rhs); },
      [&](auto sweep) { return apply_spikes_transposed<decltype(sweep)::value>(copy); },
      [&](auto sweep) {
        apply_row_transformations_transposed<decltype(sweep)::value>();
        apply_lower_transposed<decltype(sweep)::value>(result);
        return result.size();
      });
}

// The vector fills up on the way, so each triangle gets the sweep that suited it of late.
template <typename First, typename Updates, typename Second>
void BasisInverse::solve_in_halves(Kind kind, std::size_t rhs_size, First first, Updates updates,
                                   Second second) {
  TypicalSizes& typical = typical_sizes_[kind];
  const std::size_t lost_before = work_lost_to_updates_;
  const bool starts_sparse = std::max<double>(typical.halfway, rhs_size) < sparse_size_limit_;
  with_sweep(starts_sparse, first);
  const bool stays_sparse =
      starts_sparse &&
      std::min(typical.result, kSparserForUpdates * typical.halfway) < sparse_size_limit_;
  std::size_t halfway = 0;
  with_sweep(stays_sparse, [&](auto sweep) { halfway = updates(sweep); });
  const double expected = halfway * (typical.result + 1) / (typical.halfway + 1);
  const bool ends_sparse = stays_sparse && expected < sparse_size_limit_;
  if (!ends_sparse) space_.forget_marks();
  std::size_t size = 0;
  with_sweep(ends_sparse, [&](auto sweep) { size = second(sweep); });
  remember(typical.result, size);
  remember(typical.halfway, halfway);

  const double limit = sparse_size_limit_ + 1;
  const double sweeps = (starts_sparse ? halfway / limit : 1) + (ends_sparse ? size / limit : 1);
  const double corner = lu_.corner.size() * std::min(lu_.corner.size(), size);
  work_ += sweeps * half_sweep_work_ + corner / kCornerEntriesPerWork +
           (work_lost_to_updates_ - lost_before);
}

template <Sweep kSweep>
void BasisInverse::apply_lower(Nonzeros<Row> rhs) {
  for (const auto& [row, value] : rhs) space_.add<kSweep>(lu_.step_of_row[row], value);
  if constexpr (kSweep == Sweep::dense) {
    lower_sweep_.ascend(lu_.lower, Step{}, space_.values(),
                        [&](Step step) { return space_[step]; });
  } else {
    space_.ascend(first_lower_step_, corner_start(), [&](Step step) {
      const double value = space_[step];
      if (std::abs(value) > kNoise) space_.subtract_multiple<kSweep>(lu_.lower[step], value);
    });
  }
  space_.solve_range<kSweep>(corner_start(), dimension(),
                             [&](double* x) { lu_.corner.solve_lower(x); });
}

template <Sweep kSweep>
std::size_t BasisInverse::apply_row_transformations(SparseVector<Step>* copy) {
  if constexpr (kSweep == Sweep::dense) {
    for (const Update update : retired_.ids()) {
      const double value = dot(row_transformations_[update], space_.values());
      space_[retired_[update]] = 0;
      if (std::abs(value) > kNoise) space_.add<kSweep>(step_of(update), value);
    }
    work_lost_to_updates_ += row_transformations_.nonzero_count() + kWorkPerUpdate * update_count();
    return measure_dense_space(copy);
  }
  return sweep_updates(transformations_by_step_, copy, [&](Step step) {
    const double value = space_[step];
    if (lu_.inverse_pivot[step] == 0) space_[step] = 0;
    return -value;
  });
}

template <Sweep kSweep>
std::size_t BasisInverse::apply_spikes_transposed(SparseVector<Step>* copy) {
  if constexpr (kSweep == Sweep::dense) {
    for (const Update update : retired_.ids()) {
      const Step step = step_of(update);
      if (lu_.inverse_pivot[step] == 0) continue;
      const double value =
          (space_[step] - dot(lu_.upper[step], space_.values())) * lu_.inverse_pivot[step];
      space_[step] = std::abs(value) > kNoise ? value : 0;
    }
    work_lost_to_updates_ += spike_nonzeros_ + kWorkPerUpdate * update_count();
    return measure_dense_space(copy);
  }
  return sweep_updates(spikes_by_step_, copy, [&](Step step) {
    if (static_cast<std::size_t>(step) >= dimension()) space_[step] = pivoted(step);
    return space_[step];
  });
}

// `settle` gives a step its final value, and returns the multiple of its line to subtract.
template <typename Settle>
std::size_t BasisInverse::sweep_updates(const UpdateIndex& lines, SparseVector<Step>* copy,
                                        Settle settle) {
  const bool has_updates = update_count() > 0;
  if (indexed_updates_ < update_count()) index_updates();
  if (copy != nullptr) copy->reset(step_count());
  std::size_t size = 0;
  space_.ascend(0, step_count(), [&](Step step) {
    ++size;
    const double multiple = settle(step);
    if (copy != nullptr) copy->push_if(std::abs(space_[step]) > kNoise, {step, space_[step]});
    if (!has_updates || std::abs(multiple) <= kNoise) return;
    space_.subtract_multiple<Sweep::sparse>(lines[step], multiple);
    work_lost_to_updates_ += kEntryWork<Sweep::sparse> * lines.size(step);
  });
  return size;
}

std::size_t BasisInverse::measure_dense_space(SparseVector<Step>* copy) {
  if (copy == nullptr) return space_.estimate_size();
  copy->reset(step_count());
  for (const Step step : lu_.slot.ids()) {
    copy->push_if(std::abs(space_[step]) > kNoise, {step, space_[step]});
  }
  return copy->size();
}

template <Sweep kSweep, typename Sink>
std::size_t BasisInverse::apply_upper(Sink sink) {
  const auto finish = [&](Step step, double remainder) {
    const double value = remainder * lu_.inverse_pivot[step];
    if (std::abs(value) <= kNoise) return;
    sink(step, value);
    space_.subtract_multiple<kSweep>(lu_.upper[step], value);
  };
  space_.descend<kSweep>(dimension(), [&](Step step, double remainder) {
    finish(step, remainder);
    if (remainder != 0) work_lost_to_updates_ += kEntryWork<kSweep> * lu_.upper[step].size();
  });
  space_.solve_range<kSweep>(corner_start(), dimension(),
                             [&](double* x) { lu_.corner.eliminate_upper(x, corner_pivots()); });
  if constexpr (kSweep == Sweep::dense) {
    upper_sweep_.descend(lu_.upper, space_.values(), [&](Step step) { return pivoted(step); });
  } else {
    space_.drain(first_upper_step_, finish);
  }
  return kSweep == Sweep::dense ? dimension() : first_upper_step_;
}

template <Sweep kSweep>
void BasisInverse::apply_upper_transposed(Nonzeros<Slot> rhs) {
  std::size_t first = step_count();
  for (const auto& [slot, value] : rhs) {
    space_.add<kSweep>(lu_.step_of_slot[slot], value);
    first = std::min(first, static_cast<std::size_t>(lu_.step_of_slot[slot]));
  }
  if constexpr (kSweep == Sweep::dense) {
    first = std::min(first, corner_start());
    upper_rows_sweep_.ascend(upper_by_rows_, static_cast<Step>(first), space_.values(),
                             [&](Step step) { return pivoted(step); });
    for (std::size_t position = first, end = corner_start(); position < end; ++position) {
      space_[static_cast<Step>(position)] = pivoted(static_cast<Step>(position));
    }
  } else {
    space_.ascend(first, corner_start(), [&](Step step) {
      const double value = pivoted(step);
      const bool counts = std::abs(value) > kNoise;
      space_[step] = counts ? value : 0;
      if (counts) space_.subtract_multiple<kSweep>(upper_by_rows_[step], value);
    });
  }
  space_.solve_range<kSweep>(corner_start(), dimension(), [&](double* x) {
    lu_.corner.solve_upper_transposed(x, corner_pivots());
  });
}

template <Sweep kSweep>
void BasisInverse::apply_row_transformations_transposed() {
  space_.descend<kSweep>(dimension(), [&](Step step, double value) {
    if (std::abs(value) <= kNoise) return;
    const Nonzeros<Step> line =
        row_transformations_[static_cast<Update>(index(step) - dimension())];
    space_.subtract_multiple<kSweep>(line, -value);
    work_lost_to_updates_ += kEntryWork<kSweep> * line.size();
  });
}

template <Sweep kSweep>
void BasisInverse::apply_lower_transposed(SparseVector<Row>& result) {
  result.reset(dimension());
  space_.solve_range<kSweep>(corner_start(), dimension(),
                             [&](double* x) { lu_.corner.solve_lower_transposed(x); });
  if constexpr (kSweep == Sweep::dense) {
    lower_rows_sweep_.descend(lower_by_rows_, space_.values(),
                              [&](Step step) { return space_[step]; });
  } else {
    space_.drain(first_lower_step_, [&](Step step, double value) {
      if (std::abs(value) <= kNoise) return;
      result.push({lu_.row[step], value});
      space_.subtract_multiple<kSweep>(lower_by_rows_[step], value);
    });
  }
  const std::size_t left = kSweep == Sweep::dense ? dimension() : first_lower_step_;
  space_.harvest<kSweep>(left, [&](Step step, double value) {
    result.push_if(std::abs(value) > kNoise, {lu_.row[step], value});
  });
}

}  // namespace eblow::lp
