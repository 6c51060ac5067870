#include "lp/linalg/basis_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace eblow::lp {
namespace {

constexpr std::size_t kMostUpdates = 500;
constexpr std::size_t kWorkPerUpdate = 6;  // what even an empty update adds to a solve
// A pivot makes three solves, but entries in the long lines of updates cost half as much as others.
constexpr double kLossPerUpdateEntry = 1.5;
constexpr double kLargestPivotThreshold = 0.9;
constexpr double kPivotThresholdGrowth = 3;

// What the sweeps cost, relative to one entry in a dense one.
constexpr double kSparseWorkPerStep = 16;
constexpr double kDenseWorkPerStep = 2;
constexpr double kSparseWorkPerEntry = 2;
constexpr double kDensityMemory = 0.9;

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

auto appending_to(SparseVector<Slot>& result) {
  return [&](Slot slot, double value) { result.push_if(std::abs(value) > kNoise, {slot, value}); };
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
  update_nonzeros_ = work_lost_to_updates_ = 0;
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
}

void BasisInverse::raise_pivot_threshold() {
  pivot_threshold_ = std::min(kLargestPivotThreshold, kPivotThresholdGrowth * pivot_threshold_);
}

void BasisInverse::solve(Nonzeros<Row> rhs, SparseVector<Slot>& result) {
  result.reset(dimension());
  solve_forward(kPlain, rhs, appending_to(result));
}

void BasisInverse::solve_scattered(Nonzeros<Row> rhs, IndexedVector<Slot, double>& result) {
  solve_forward(kScattered, rhs, [&](Slot slot, double value) { result[slot] += value; });
}

void BasisInverse::solve_entering(Nonzeros<Row> column, SparseVector<Slot>& result) {
  result.reset(dimension());
  solve_forward(kEntering, column, appending_to(result));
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

  update_nonzeros_ += kWorkPerUpdate + leaving_row_.size() + spike_.size();
  work_lost_to_updates_ += static_cast<std::size_t>(kLossPerUpdateEntry * update_nonzeros_);
}

bool BasisInverse::is_worn(std::size_t extra_work) const {
  return update_count() >= kMostUpdates || work_lost_to_updates_ > factorizer_.work() + extra_work;
}

template <typename Sink>
void BasisInverse::solve_forward(Kind kind, Nonzeros<Row> rhs, Sink sink) {
  solve_in_halves(
      kind, rhs.size(),
      [&](auto sweep) {
        apply_lower<decltype(sweep)::value>(rhs);
        apply_row_transformations<decltype(sweep)::value>();
        if (kind == kEntering) copy_space_to<decltype(sweep)::value>(spike_);
      },
      [&](auto sweep) { return apply_upper<decltype(sweep)::value>(sink); });
}

void BasisInverse::solve_backward(Kind kind, Nonzeros<Slot> rhs, SparseVector<Row>& result) {
  solve_in_halves(
      kind, rhs.size(),
      [&](auto sweep) {
        apply_upper_transposed<decltype(sweep)::value>(rhs);
        if (kind == kLeaving) copy_space_to<decltype(sweep)::value>(leaving_row_);
        apply_row_transformations_transposed<decltype(sweep)::value>();
      },
      [&](auto sweep) {
        apply_lower_transposed<decltype(sweep)::value>(result);
        return result.size();
      });
}

// The vector fills up on the way, so each triangle gets the sweep that suited it of late.
template <typename First, typename Second>
void BasisInverse::solve_in_halves(Kind kind, std::size_t rhs_size, First first, Second second) {
  TypicalSizes& typical = typical_sizes_[kind];
  const bool starts_sparse = std::max<double>(typical.halfway, rhs_size) < sparse_size_limit_;
  std::size_t halfway = 0;
  with_sweep(starts_sparse, [&](auto sweep) {
    first(sweep);
    halfway = space_.estimate_size<decltype(sweep)::value>();
  });
  const double expected = halfway * (typical.result + 1) / (typical.halfway + 1);
  const bool ends_sparse = starts_sparse && expected < sparse_size_limit_;
  if (!ends_sparse) space_.forget_marks();
  with_sweep(ends_sparse, [&](auto sweep) { remember(typical.result, second(sweep)); });
  remember(typical.halfway, halfway);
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
void BasisInverse::apply_row_transformations() {
  for (const Update update : retired_.ids()) {
    const double value = dot(row_transformations_[update], space_.values());
    space_[retired_[update]] = 0;
    if (std::abs(value) > kNoise) space_.add<kSweep>(step_of(update), value);
  }
}

template <Sweep kSweep, typename Sink>
std::size_t BasisInverse::apply_upper(Sink sink) {
  std::size_t count = 0;
  const auto finish = [&](Step step, double remainder) {
    const double value = remainder * lu_.inverse_pivot[step];
    if (std::abs(value) <= kNoise) return;
    sink(lu_.slot[step], value);
    ++count;
    space_.subtract_multiple<kSweep>(lu_.upper[step], value);
  };
  for (std::size_t position = step_count(); position-- > dimension();) {
    const auto step = static_cast<Step>(position);
    finish(step, std::exchange(space_[step], 0));
  }
  space_.solve_range<kSweep>(corner_start(), dimension(),
                             [&](double* x) { lu_.corner.eliminate_upper(x, corner_pivots()); });
  if constexpr (kSweep == Sweep::dense) {
    upper_sweep_.descend(lu_.upper, space_.values(), [&](Step step) { return pivoted(step); });
  } else {
    space_.drain(first_upper_step_, finish);
  }
  const std::size_t left = kSweep == Sweep::dense ? dimension() : first_upper_step_;
  space_.harvest<kSweep>(left, [&](Step step, double remainder) {
    const double value = remainder * lu_.inverse_pivot[step];
    sink(lu_.slot[step], value);
    count += std::abs(value) > kNoise ? 1 : 0;
  });
  return count;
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
  for (std::size_t position = std::max(first, dimension()); position < step_count(); ++position) {
    const auto step = static_cast<Step>(position);
    if (lu_.inverse_pivot[step] == 0) continue;
    const double value =
        (space_[step] - dot(lu_.upper[step], space_.values())) * lu_.inverse_pivot[step];
    space_[step] = 0;
    if (std::abs(value) > kNoise) space_.add<kSweep>(step, value);
  }
}

template <Sweep kSweep>
void BasisInverse::apply_row_transformations_transposed() {
  for (std::size_t position = update_count(); position-- > 0;) {
    const auto update = static_cast<Update>(position);
    const double value = std::exchange(space_[step_of(update)], 0);
    if (std::abs(value) > kNoise) {
      space_.subtract_multiple<kSweep>(row_transformations_[update], -value);
    }
  }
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

template <Sweep kSweep>
void BasisInverse::copy_space_to(SparseVector<Step>& copy) {
  copy.reset(step_count());
  const auto keep = [&](Step step) {
    copy.push_if(std::abs(space_[step]) > kNoise, {step, space_[step]});
  };
  if constexpr (kSweep == Sweep::sparse) {
    space_.ascend(0, step_count(), keep);
  } else {
    for (const Step step : lu_.slot.ids()) keep(step);
  }
}

}  // namespace eblow::lp
