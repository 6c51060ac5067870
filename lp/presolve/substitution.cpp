#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "lp/presolve/rules.hpp"

namespace eblow::lp {
namespace {

// A pivot is at least this share of the largest entry in its row.
constexpr double kPivotShare = 0.01;
constexpr double kDoubletonPivotShare = 0.001;
// How many nonzeros a substitution may add, if none of its entries coincide.
constexpr std::int64_t kMostFill = 10;
// Longer rows are not summed anew for each column that might use them.
constexpr std::int32_t kLongRow = 100;

template <typename Id>
std::vector<Nonzero<Id>> all_but(Nonzeros<Id> entries, Id left_out) {
  std::vector<Nonzero<Id>> others(entries.begin(), entries.end());
  std::erase_if(others, [&](const Nonzero<Id>& entry) { return entry.id == left_out; });
  return others;
}

double largest_in(Nonzeros<Col> entries) {
  double largest = 0;
  for (const auto& [col, value] : entries) largest = std::max(largest, std::abs(value));
  return largest;
}

// The values of x that satisfy coefficient * x + rest in `row`, for some `rest` in its range.
Bounds solve_for(double coefficient, Bounds rest, Bounds row) {
  return scaled({row.lower - rest.upper, row.upper - rest.lower}, 1 / coefficient);
}

void substitute(Reducer& reducer, Row row, Nonzero<Col> pivot, double right_hand_side) {
  Workspace& work = reducer.work;
  PostsolveStack& stack = reducer.stack;
  const Col col = pivot.id;
  const SavedRow equation = stack.save(all_but(work.entries(row), col));
  const SavedColumn targets = stack.save(all_but(work.entries(col), row));
  stack.push(reduction::Substitution{row, pivot, right_hand_side, work.bounds(row), work.cost(col),
                                     equation, targets});
  work.remove(row);
  work.remove(col, 0);
  work.subtract_from_objective(stack[equation], right_hand_side, work.cost(col) / pivot.value);
  for (const auto& [target, coefficient] : stack[targets]) {
    work.subtract_from_row(target, stack[equation], right_hand_side, coefficient / pivot.value);
  }
}

// True if the column's rows keep it within its bounds anyway.
bool is_implied_free(Workspace& work, Col col) {
  const Bounds bounds = work.bounds(col);
  bool lower_is_implied = !has_lower(bounds);
  bool upper_is_implied = !has_upper(bounds);
  for (const auto& [row, coefficient] : work.entries(col)) {
    if (lower_is_implied && upper_is_implied) break;
    if (work.length(row) > kLongRow && !work.knows_activity(row)) continue;
    const Bounds rest = work.activity(row).without(coefficient, bounds);
    const Bounds implied = solve_for(coefficient, rest, work.bounds(row));
    lower_is_implied = lower_is_implied || implied.lower >= bounds.lower - kPresolveTolerance;
    upper_is_implied = upper_is_implied || implied.upper <= bounds.upper + kPresolveTolerance;
  }
  return lower_is_implied && upper_is_implied;
}

// The column's cost settles the row's dual, and so the bound at which the row rests.
void substitute_singleton(Reducer& reducer, Col col) {
  Workspace& work = reducer.work;
  const auto [row, coefficient] = work.entries(col)[0];
  const Bounds bounds = work.bounds(row);
  const double dual = work.cost(col) / coefficient;
  const double side = dual > 0 || (dual == 0 && has_lower(bounds)) ? bounds.lower : bounds.upper;
  if (std::isinf(side) || !is_implied_free(work, col)) return;
  if (std::abs(coefficient) < kDoubletonPivotShare * largest_in(work.entries(row))) return;
  substitute(reducer, row, {col, coefficient}, side);
}

void substitute_through_shortest_equation(Reducer& reducer, Col col) {
  Workspace& work = reducer.work;
  std::optional<Nonzero<Row>> best;
  for (const Nonzero<Row>& entry : work.entries(col)) {
    const std::int64_t length = work.length(entry.id);
    const std::int64_t fill = (length - 2) * (work.length(col) - 2) - 2;
    if (fill > kMostFill || !is_fixed(work.bounds(entry.id)) || length > kLongRow) continue;
    if (best && length >= work.length(best->id)) continue;
    if (std::abs(entry.value) >= kPivotShare * largest_in(work.entries(entry.id))) best = entry;
  }
  if (best && is_implied_free(work, col)) {
    substitute(reducer, best->id, {col, best->value}, work.bounds(best->id).lower);
  }
}

}  // namespace

void substitute_doubleton_equation(Reducer& reducer, Row row) {
  Workspace& work = reducer.work;
  Nonzero<Col> from = work.entries(row)[0];
  Nonzero<Col> to = work.entries(row)[1];
  if (work.length(from.id) > work.length(to.id)) std::swap(from, to);
  if (std::abs(from.value) < kPivotShare * std::abs(to.value)) std::swap(from, to);
  if (std::abs(to.value) < kDoubletonPivotShare * kDoubletonPivotShare * std::abs(from.value))
    return;

  const Bounds rest = scaled(work.bounds(from.id), from.value);
  const auto common = intersect(work.bounds(to.id), solve_for(to.value, rest, work.bounds(row)));
  if (!common) return;
  if (common->tightened.lower || common->tightened.upper) {
    reducer.stack.push(reduction::MovedBounds{row, from, to, common->tightened});
    work.set_bounds(to.id, common->bounds);
  }
  substitute(reducer, row, from, work.bounds(row).lower);
}

void substitute_implied_free_columns(Reducer& reducer) {
  Workspace& work = reducer.work;
  for (const Col col : work.columns()) {
    if (!work.has(col)) continue;
    if (reducer.monitor.should_stop(work.length(col))) return;
    if (work.length(col) == 1) {
      substitute_singleton(reducer, col);
    } else {
      substitute_through_shortest_equation(reducer, col);
    }
  }
}

void turn_singletons_into_slacks(Reducer& reducer) {
  Workspace& work = reducer.work;
  for (const Row row : work.rows()) {
    if (!work.has(row) || !is_fixed(work.bounds(row))) continue;
    if (reducer.monitor.should_stop(work.length(row))) return;
    const Nonzeros<Col> entries = work.entries(row);
    const double least = kDoubletonPivotShare * largest_in(entries);
    const auto slack = std::ranges::find_if(entries, [&](const Nonzero<Col>& entry) {
      return work.length(entry.id) == 1 && std::abs(entry.value) >= least &&
             work.cost(entry.id) == 0;
    });
    if (slack == entries.end()) continue;

    const auto [col, coefficient] = Nonzero<Col>(*slack);
    const double side = work.bounds(row).lower;
    const SavedRow others = reducer.stack.save(all_but(entries, col));
    reducer.stack.push(reduction::SlackColumn{row, *slack, side, work.cost(col), others});
    work.remove(col, 0);
    work.subtract_from_objective(reducer.stack[others], side, work.cost(col) / coefficient);
    work.set_bounds(row, solve_for(1, scaled(work.bounds(col), coefficient), {side, side}));
  }
}

}  // namespace eblow::lp
