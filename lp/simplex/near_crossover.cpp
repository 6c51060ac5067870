#include "lp/simplex/near_crossover.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "lp/simplex/state/pivot_guard.hpp"

namespace eblow::lp {
namespace {

// A push takes no smaller pivot. What the smaller entries spoil, the simplex method mends.
constexpr double kLeastPushPivot = 1e-5;
// A loose column replaces a variable at a bound only with a pivot of this share of its largest
// entry.
constexpr double kLeastEntryShare = 1e-4;
constexpr double kPushTolerance = 1e-9;
constexpr std::size_t kWorkPerPush = 500;

// One candidate of a ratio test: it allows a step of room / rate.
template <typename Id>
struct Blocker {
  Id id{};
  double room = 0;
  double rate = 0;
};

// Harris's test: the largest rate among those that block within the tolerance of the first.
template <typename Id>
std::optional<Blocker<Id>> steadiest(const std::vector<Blocker<Id>>& blockers, double way) {
  double limit = way;
  for (const auto& [id, room, rate] : blockers)
    limit = std::min(limit, (room + kPushTolerance) / rate);
  std::optional<Blocker<Id>> best;
  if (limit == way) return best;
  for (const Blocker<Id>& blocker : blockers) {
    if (blocker.room <= limit * blocker.rate && (!best || blocker.rate > best->rate))
      best = blocker;
  }
  return best;
}

class NearCrossover {
 public:
  NearCrossover(State& state, Monitor& monitor)
      : state_(state), form_(state.form), monitor_(monitor) {}

  void run(const Point& point) {
    take_point(point);
    const std::vector<Col> loose = separate();
    if (state_.refresh(monitor_)) {
      for (const Col col : loose) {
        if (!prepare_push()) break;
        push_value(col);
      }
      for (const Slot slot : state_.basic.ids()) {
        if (std::abs(reduced_costs_[state_.basic[slot]]) <= kPushTolerance) continue;
        if (!prepare_push()) break;
        push_reduced_cost(slot);
      }
    }
    state_.mark_values_stale();
  }

 private:
  void take_point(const Point& point) {
    values_.assign(form_.variable_count(), 0);
    for (const Col col : form_.structurals())
      values_[col] = point.values[col] / form_.scaling.column[col];
    IndexedVector<Row, double> duals = point.duals;
    IndexedVector<Row, double> slacks(form_.row_count(), 0.0);
    for (const Col col : form_.structurals())
      add_multiple(form_.matrix[col], -values_[col], slacks);
    for (const Row row : form_.rows()) {
      duals[row] *= form_.scaling.objective / form_.scaling.row[row];
      values_[form_.slack(row)] = slacks[row];
    }
    for (const Col col : form_.variables()) {
      reduced_costs_.push_back(form_.cost[col] - dot(form_.matrix[col], duals));
    }
  }

  BasisStatus side_of(Col col) const {
    return resting_status(form_.bounds[col], nearer_side(form_.bounds[col], values_[col]));
  }
  double room_of(Col col) const {
    const Bounds bounds = form_.bounds[col];
    return std::max(0.0, std::min(values_[col] - bounds.lower, bounds.upper - values_[col]));
  }
  // The part of the reduced cost that presses on the nearer bound.
  double pressure_of(Col col) const {
    return std::max(0.0, (side_of(col) == BasisStatus::at_upper ? -1 : 1) * reduced_costs_[col]);
  }

  // What one unit of room is worth in pressure: the ratio of their typical sizes.
  double exchange_rate() const {
    double rooms = 0;
    double pressures = 0;
    double loose_count = 1;
    double pressed_count = 1;
    for (const Col col : form_.variables()) {
      if (is_free(form_.bounds[col]) || is_fixed(form_.bounds[col])) continue;
      const bool seems_loose = room_of(col) > pressure_of(col);
      (seems_loose ? rooms : pressures) += std::sqrt(std::max(room_of(col), pressure_of(col)));
      ++(seems_loose ? loose_count : pressed_count);
    }
    const double ratio = ((1 + pressures) / pressed_count) / ((1 + rooms) / loose_count);
    return ratio * ratio;
  }

  // Keeps of each variable's room and pressure only the weightier. Returns the loose columns, the
  // short ones first, so that the basis stays sparse for as long as it can.
  std::vector<Col> separate() {
    const double rate = exchange_rate();
    std::vector<Col> loose;
    is_loose_.assign(form_.variable_count(), false);
    for (const Col col : form_.variables()) {
      const Bounds bounds = form_.bounds[col];
      const BasisStatus side = side_of(col);
      is_loose_[col] = room_of(col) > kPushTolerance && rate * room_of(col) > pressure_of(col);
      if (is_loose_[col] || (!is_fixed(bounds) && pressure_of(col) == 0)) reduced_costs_[col] = 0;
      if (!is_loose_[col]) values_[col] = resting_value(bounds, side);
      if (form_.is_slack(col)) continue;
      state_.rest(col, side);
      if (is_loose_[col]) loose.push_back(col);
    }
    std::ranges::stable_sort(loose, {}, [&](Col col) { return form_.matrix[col].size(); });
    return loose;
  }

  // Returns false if the monitor calls a stop.
  bool prepare_push() {
    if (monitor_.wants_progress()) monitor_.report("crossover", objective(), 0);
    if (state_.wants_refactorization() && !state_.refactorize(monitor_)) return false;
    return !monitor_.forbids_pivot(state_.take_work() + kWorkPerPush + std::exchange(work_, 0));
  }

  double objective() const {
    double sum = 0;
    for (const Col col : form_.variables()) sum += form_.cost[col] * values_[col];
    return form_.sense * (form_.constant + sum / form_.scaling.objective);
  }

  void push_value(Col col) {
    state_.inverse.solve_entering(form_.matrix[col], column_);
    work_ += 6 * column_.size();
    double largest = 0;
    double reduced_cost = form_.cost[col];
    Nonzero<Slot> best{};
    for (const Nonzero<Slot>& entry : column_) {
      const Col basic = state_.basic[entry.id];
      largest = std::max(largest, std::abs(entry.value));
      reduced_cost -= form_.cost[basic] * entry.value;
      if (!is_loose_[basic] && std::abs(entry.value) > std::abs(best.value)) best = entry;
    }
    if (std::abs(best.value) >= std::max(kLeastPushPivot, kLeastEntryShare * largest)) {
      return enter(col, best.id);
    }
    // Downhill if there is a slope, which the point's errors may leave, and if the way has an end.
    const bool is_sloped = std::abs(reduced_cost) > state_.tolerances.dual;
    if (is_sloped && move_value(col, reduced_cost < 0 ? 1 : -1)) return;
    const double direction = state_.value[col] > values_[col] ? 1 : -1;
    if (move_value(col, direction) || move_value(col, -direction)) return;
    move_basic_values(-values_[col]);  // a free column that nothing blocks rests at zero
  }

  // Returns false, with nothing changed, if no bound is in the way.
  bool move_value(Col col, double direction) {
    slot_blockers_.clear();
    for (const auto& [slot, entry] : column_) {
      const Col basic = state_.basic[slot];
      if (std::abs(entry) < kLeastPushPivot || !is_loose_[basic]) continue;
      const double room = room_towards(basic, -direction * entry);
      if (room < kInfinity) slot_blockers_.push_back({slot, room, std::abs(entry)});
    }
    const double way = room_towards(col, direction);
    const std::optional<Blocker<Slot>> blocker = steadiest(slot_blockers_, way);
    if (!blocker && way == kInfinity) return false;
    const double step = direction * (blocker ? blocker->room / blocker->rate : way);
    move_basic_values(step);
    values_[col] += step;
    if (blocker) {
      enter(col, blocker->id);
    } else {
      state_.rest(col, side_of(col));
      is_loose_[col] = false;
    }
    return true;
  }

  double room_towards(Col col, double direction) const {
    const Bounds bounds = form_.bounds[col];
    return std::max(0.0, direction > 0 ? bounds.upper - values_[col] : values_[col] - bounds.lower);
  }

  void move_basic_values(double step) {
    for (const auto& [slot, entry] : column_) values_[state_.basic[slot]] -= step * entry;
  }

  void enter(Col col, Slot slot) {
    state_.inverse.solve_leaving(slot, row_of_inverse_);
    exchange(slot, col, dot_with_row(col));
  }

  double dot_with_row(Col col) {
    dense_row_.resize(form_.row_count());
    for (const auto& [row, entry] : form_.matrix[col]) dense_row_[row] = entry;
    const double product = dot<Row>(row_of_inverse_, dense_row_);
    for (const auto& [row, entry] : form_.matrix[col]) dense_row_[row] = 0;
    return product;
  }

  // Both solves must be done. A pivot on which they disagree is left out.
  void exchange(Slot slot, Col entering, double pivot_in_row) {
    const double pivot = value_at(column_, slot);
    if (!pivots_agree(pivot_in_row, pivot, true)) return;
    const Col leaving = state_.basic[slot];
    is_loose_[leaving] = false;
    state_.exchange(slot, entering, values_[entering], side_of(leaving), pivot);
    monitor_.count_pivot();
  }

  // The duals move along the slot's row of the inverse until its reduced cost is zero, or that of a
  // non-basic variable is, which then takes its place.
  void push_reduced_cost(Slot slot) {
    const Col col = state_.basic[slot];
    const double direction = reduced_costs_[col] > 0 ? 1 : -1;
    state_.inverse.solve_leaving(slot, row_of_inverse_);
    state_.price(row_of_inverse_, pivot_row_);
    work_ += 6 * pivot_row_.size();
    column_blockers_.clear();
    for (const auto& [other, entry] : pivot_row_) {
      const double sign = state_.direction[other];
      const double rate = sign == 0 ? std::abs(entry) : sign * direction * entry;
      if (rate < kLeastPushPivot) continue;
      column_blockers_.push_back({other, std::max(0.0, sign * reduced_costs_[other]), rate});
    }
    const double way = std::abs(reduced_costs_[col]);
    const std::optional<Blocker<Col>> blocker = steadiest(column_blockers_, way);
    const double step = direction * (blocker ? blocker->room / blocker->rate : way);
    add_multiple<Col>(pivot_row_, -step, reduced_costs_);
    reduced_costs_[col] -= step;
    if (!blocker) return;
    reduced_costs_[blocker->id] = 0;
    state_.inverse.solve_entering(form_.matrix[blocker->id], column_);
    exchange(slot, blocker->id, value_at(pivot_row_, blocker->id));
  }

  State& state_;
  const StandardForm& form_;
  Monitor& monitor_;
  // Of the slightly different program, so the state's own are of no use until the end.
  IndexedVector<Col, double> values_;
  IndexedVector<Col, double> reduced_costs_;
  IndexedVector<Col, bool> is_loose_;

  SparseVector<Slot> column_;
  SparseVector<Row> row_of_inverse_;
  SparseVector<Col> pivot_row_;
  IndexedVector<Row, double> dense_row_;  // zero between pivots
  std::vector<Blocker<Slot>> slot_blockers_;
  std::vector<Blocker<Col>> column_blockers_;
  std::size_t work_ = 0;
};

}  // namespace

void cross_over_from_near(State& state, const Point& point, Monitor& monitor) {
  NearCrossover(state, monitor).run(point);
}

}  // namespace eblow::lp
