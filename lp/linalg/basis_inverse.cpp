#include "lp/linalg/basis_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace eblow::lp {
namespace {

constexpr std::size_t kMostUpdates = 500;
constexpr std::size_t kWorkPerUpdate = 6;  // what even an empty update adds to a solve
constexpr std::size_t kSolvesPerPivot = 3;
constexpr double kLargestPivotThreshold = 0.9;
constexpr double kPivotThresholdGrowth = 3;

// Sparse sweeps pay while the result fills less than this share of the vector.
constexpr double kSparseShare = 0.25;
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

}  // namespace

bool BasisInverse::factorize(const SparseMatrix<Col, Row>& matrix,
                             const IndexedVector<Slot, Col>& basic, Monitor& monitor) {
  if (!factorizer_.factorize(matrix, basic, pivot_threshold_, monitor, lu_)) return false;
  lower_by_rows_.assign_transpose(lu_.lower, dimension());
  upper_by_rows_.assign_transpose(lu_.upper, dimension());
  first_lower_step_ = 0;
  while (first_lower_step_ < dimension() &&
         lu_.lower[static_cast<Step>(first_lower_step_)].empty()) {
    ++first_lower_step_;
  }
  row_transformations_.clear();
  retired_.clear();
  update_nonzeros_ = work_lost_to_updates_ = 0;
  space_.resize(dimension());
  return true;
}

void BasisInverse::raise_pivot_threshold() {
  pivot_threshold_ = std::min(kLargestPivotThreshold, kPivotThresholdGrowth * pivot_threshold_);
}

void BasisInverse::solve(Nonzeros<Row> rhs, SparseVector<Slot>& result) {
  result.reset(dimension());
  solve_forward(kPlain, rhs, [&](Slot slot, double value) { result.push({slot, value}); });
}

void BasisInverse::solve_scattered(Nonzeros<Row> rhs, IndexedVector<Slot, double>& result) {
  solve_forward(kScattered, rhs, [&](Slot slot, double value) { result[slot] = value; });
}

void BasisInverse::solve_entering(Nonzeros<Row> column, SparseVector<Slot>& result) {
  result.reset(dimension());
  solve_forward(kEntering, column, [&](Slot slot, double value) { result.push({slot, value}); });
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
  work_lost_to_updates_ += kSolvesPerPivot * update_nonzeros_;
}

bool BasisInverse::is_worn(std::size_t extra_work) const {
  return update_count() >= kMostUpdates || work_lost_to_updates_ > factorizer_.work() + extra_work;
}

template <typename Sink>
void BasisInverse::solve_forward(Kind kind, Nonzeros<Row> rhs, Sink sink) {
  with_sweep(expects_sparse(kind, rhs.size()), [&](auto sweep) {
    constexpr Sweep kSweep = decltype(sweep)::value;
    apply_lower<kSweep>(rhs);
    apply_row_transformations<kSweep>();
    if (kind == kEntering) copy_space_to<kSweep>(spike_);
    record_density(kind, apply_upper<kSweep>(sink));
  });
}

void BasisInverse::solve_backward(Kind kind, Nonzeros<Slot> rhs, SparseVector<Row>& result) {
  with_sweep(expects_sparse(kind, rhs.size()), [&](auto sweep) {
    constexpr Sweep kSweep = decltype(sweep)::value;
    apply_upper_transposed<kSweep>(rhs);
    if (kind == kLeaving) copy_space_to<kSweep>(leaving_row_);
    apply_row_transformations_transposed<kSweep>();
    apply_lower_transposed<kSweep>(result);
  });
  record_density(kind, result.size());
}

bool BasisInverse::expects_sparse(Kind kind, std::size_t rhs_size) const {
  return std::max(typical_size_[kind], static_cast<double>(rhs_size)) < kSparseShare * dimension();
}

void BasisInverse::record_density(Kind kind, std::size_t result_size) {
  typical_size_[kind] = kDensityMemory * typical_size_[kind] + (1 - kDensityMemory) * result_size;
}

template <Sweep kSweep>
void BasisInverse::apply_lower(Nonzeros<Row> rhs) {
  for (const auto& [row, value] : rhs) space_.add<kSweep>(lu_.step_of_row[row], value);
  space_.ascend<kSweep>(first_lower_step_, corner_start(), [&](Step step) {
    const double value = space_[step];
    if (std::abs(value) > kNoise) space_.subtract_multiple<kSweep>(lu_.lower[step], value);
  });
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
  space_.drain<kSweep>(step_count(), finish);
  return count;
}

template <Sweep kSweep>
void BasisInverse::apply_upper_transposed(Nonzeros<Slot> rhs) {
  std::size_t first = step_count();
  for (const auto& [slot, value] : rhs) {
    space_.add<kSweep>(lu_.step_of_slot[slot], value);
    first = std::min(first, static_cast<std::size_t>(lu_.step_of_slot[slot]));
  }
  space_.ascend<kSweep>(first, corner_start(), [&](Step step) {
    const double value = space_[step] * lu_.inverse_pivot[step];
    const bool counts = std::abs(value) > kNoise;
    space_[step] = counts ? value : 0;
    if (counts) space_.subtract_multiple<kSweep>(upper_by_rows_[step], value);
  });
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
  space_.drain<kSweep>(step_count(), [&](Step step, double value) {
    if (std::abs(value) <= kNoise) return;
    result.push({lu_.row[step], value});
    space_.subtract_multiple<kSweep>(lower_by_rows_[step], value);
  });
}

template <Sweep kSweep>
void BasisInverse::copy_space_to(SparseVector<Step>& copy) {
  copy.reset(step_count());
  const auto keep = [&](Step step) {
    copy.push_if(std::abs(space_[step]) > kNoise, {step, space_[step]});
  };
  if constexpr (kSweep == Sweep::sparse) {
    space_.ascend<kSweep>(0, step_count(), keep);
  } else {
    for (const Step step : lu_.slot.ids()) keep(step);
  }
}

}  // namespace eblow::lp
