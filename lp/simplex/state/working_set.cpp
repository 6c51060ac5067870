#include "lp/simplex/state/working_set.hpp"

#include <algorithm>
#include <cmath>

namespace eblow::lp {
namespace {

// Pricing is costly beyond this many entries for each pivot and each nonzero of its solves.
constexpr std::size_t kWorkPerPivot = 8000;
constexpr std::size_t kWorkPerSolvedNonzero = 20;
// A short solve would not repay the setting up.
constexpr std::size_t kPivotsBeforeTracking = 150;
// A review is due after pricing has done the work of this many passes over the matrix.
constexpr std::size_t kPassesPerReview = 12;
// Fewer pivots say little about how reduced costs move.
constexpr std::size_t kTellingPivots = 20;

constexpr float kMovementMemory = 0.6;
// Of the mean movement, which even a column that has not moved is expected to make.
constexpr double kLeastMovementShare = 0.15;
// Keeps columns from going in and out at every review.
constexpr double kParkingMargin = 1.3;
// Of the distance at which a typical column is parked. The share grows with the work of recalls
// that find nothing.
constexpr Bounds kLongStepShare{0.3, 5};
constexpr double kShareGrowthPerPass = 0.3;
constexpr double kShareDecay = 0.95;
// A parked column is taken to have at least this share of its room at the last review.
constexpr double kLeastRoomShare = 0.2;

constexpr double kFirstCaution = 3;
constexpr Bounds kCaution{1, 8};
constexpr double kCautionGrowth = 1.3;
constexpr double kCautionDecay = 0.85;
constexpr double kMissesPerPivot = 0.15;

constexpr Bounds kMadeUpWidth{1, 1e6};

// Twice the typical basic value, so that a column is seldom held back by such a bound.
double made_up_width(const State& state) {
  double sum = 0;
  std::size_t count = 1;
  for (const State::BasicVariable& variable : state.in_slot) {
    sum += std::abs(variable.value);
    count += variable.value != 0 ? 1 : 0;
  }
  return std::clamp(2 * sum / count, kMadeUpWidth.lower, kMadeUpWidth.upper);
}

}  // namespace

void WorkingSet::review() {
  if (pivots_ == 0) return;
  if (!tracks_.empty()) {
    take_back_boxes();
    adjust_caution(box_misses());
    measure_movements();
    park_distant_columns();
  } else if (all_pivots_ >= kPivotsBeforeTracking && pricing_is_costly()) {
    start_tracking();
  }
  pivots_ = pricing_work_ = solved_nonzeros_ = 0;
}

bool WorkingSet::wants_review() const {
  return pivots_ >= kTellingPivots && all_pivots_ >= kPivotsBeforeTracking &&
         pricing_work_ > kPassesPerReview * state_.form.matrix.nonzero_count() &&
         pricing_is_costly();
}

bool WorkingSet::pricing_is_costly() const {
  return pricing_work_ >
         kWorkPerSolvedNonzero * solved_nonzeros_ + (is_parking_ ? 0 : kWorkPerPivot * pivots_);
}

void WorkingSet::start_tracking() {
  for (const Col col : state_.form.variables()) {
    tracks_.push_back({static_cast<float>(state_.reduced_cost[col])});
  }
  caution_ = kFirstCaution;
  long_step_share_ = kLongStepShare.lower;
}

// A bound stays while its column rests on it, or is about to flip to it.
void WorkingSet::take_back_boxes() {
  std::erase_if(true_bounds_, [&](const std::pair<Col, Bounds>& entry) {
    const auto [col, bounds] = entry;
    const BasisStatus status = state_.status[col];
    const bool is_needed = status != resting_status(bounds, status) ||
                           state_.dual_violation(col) > state_.tolerances.dual;
    if (is_needed && !state_.is_basic(col)) return false;
    state_.set_bounds(col, bounds);
    return true;
  });
}

// Returns how many misses there are.
std::size_t WorkingSet::box_misses() {
  const double width = made_up_width(state_);
  std::size_t misses = 0;
  for (const Col col : tracks_.ids()) {
    if (state_.dual_violation(col) <= state_.tolerances.dual || !is_parked(col)) continue;
    ++misses;
    const Bounds bounds = state_.bounds[col];
    if (is_boxed(bounds)) continue;
    true_bounds_.emplace_back(col, bounds);
    state_.set_bounds(col, has_lower(bounds) ? Bounds{bounds.lower, bounds.lower + width}
                                             : Bounds{bounds.upper - width, bounds.upper});
  }
  return misses;
}

// Once pricing is cheap, more parking could gain little.
void WorkingSet::adjust_caution(std::size_t misses) {
  if (misses > kMissesPerPivot * pivots_ || !pricing_is_costly()) {
    caution_ = std::min(kCaution.upper, kCautionGrowth * caution_);
  } else if (pivots_ >= kTellingPivots) {
    caution_ = std::max(kCaution.lower, kCautionDecay * caution_);
  }
}

void WorkingSet::measure_movements() {
  const float kept = pivots_ < kTellingPivots ? 1 : kMovementMemory;
  const float added = is_parking_ ? 1 - kMovementMemory : 1;
  double sum = 0;
  for (const Col col : tracks_.ids()) {
    Track& track = tracks_[col];
    const auto now = static_cast<float>(state_.reduced_cost[col]);
    track = {now, kept * track.movement + added * std::abs(now - track.last_reduced_cost)};
    sum += track.movement;
  }
  mean_movement_ = sum / tracks_.size();
}

void WorkingSet::park_distant_columns() {
  if (!is_parking_) state_.expect_many_pricing_changes();
  is_parking_ = true;
  duals_ = state_.duals;
  const double least_movement = kLeastMovementShare * mean_movement_ + state_.tolerances.dual;
  for (const Col col : tracks_.ids()) {
    if (state_.direction[col] == 0) continue;
    const double distance = caution_ * (tracks_[col].movement + least_movement);
    const double room = state_.direction[col] * state_.reduced_cost[col];
    const bool is_distant = room > (state_.is_priced(col) ? kParkingMargin : 1) * distance;
    state_.set_priced(col, !is_distant);
  }
}

bool WorkingSet::recall_blockers(Nonzeros<Row> row_of_inverse, double step,
                                 SparseVector<Col>& pivot_row) {
  if (!is_parking_) return false;
  const double long_step = long_step_share_ * caution_ * mean_movement_;
  const auto is_long = [&](const Nonzero<Row>& entry) {
    return std::abs(step * entry.value) > long_step;
  };
  if (std::ranges::none_of(row_of_inverse, is_long)) return false;

  const double work = state_.price_others(row_of_inverse, parked_row_);
  const std::size_t size_before = pivot_row.size();
  for (const auto& [col, value] : parked_row_) {
    const double room_needed = state_.direction[col] * value * step;
    if (!(room_needed > 0) ||
        room_needed < kLeastRoomShare * std::abs(tracks_[col].last_reduced_cost))
      continue;
    const double reduced_cost = state_.cost[col] - dot(state_.form.matrix[col], duals_);
    const double room = state_.direction[col] * reduced_cost;
    // A miss is left to the next review, unless the step would prove infeasibility without it.
    if (room > room_needed || (room < 0 && std::isfinite(step))) continue;
    state_.reduced_cost[col] = reduced_cost;
    state_.set_priced(col, true);
    pivot_row.push({col, value});
  }
  const bool found = pivot_row.size() > size_before;
  const double passes = work / state_.form.matrix.nonzero_count();
  long_step_share_ *= found ? kShareDecay : 1 + kShareGrowthPerPass * passes;
  long_step_share_ = std::clamp(long_step_share_, kLongStepShare.lower, kLongStepShare.upper);
  return found;
}

void WorkingSet::count_pivot(Nonzeros<Row> row_of_inverse, double step, std::size_t column_size,
                             std::size_t pricing_work) {
  ++pivots_;
  ++all_pivots_;
  pricing_work_ += pricing_work;
  solved_nonzeros_ += row_of_inverse.size() + column_size;
  if (is_parking_) add_multiple(row_of_inverse, step, duals_);
}

void WorkingSet::release() {
  if (is_parking_) state_.expect_many_pricing_changes();
  for (const Col col : tracks_.ids()) {
    if (is_parked(col)) state_.set_priced(col, true);
  }
  tracks_.clear();
  true_bounds_.clear();
  is_parking_ = false;
  all_pivots_ = pivots_ = pricing_work_ = solved_nonzeros_ = 0;
}

}  // namespace eblow::lp
