#include <algorithm>
#include <cmath>

#include "lp/presolve/rules.hpp"

namespace eblow::lp {
namespace {

constexpr Col kNoColumn{-1};

// What every dual feasible solution obeys in one row, and the columns that demand it.
struct DualRange {
  Bounds bounds;
  Col lower_source = kNoColumn;
  Col upper_source = kNoColumn;
};

Bounds dual_signs(Bounds row) {
  return {has_upper(row) ? -kInfinity : 0, has_lower(row) ? kInfinity : 0};
}

// Fixes the column if the range of its reduced cost lies on one side of zero.
template <typename DualsOf>
void fix_if_dominated(Reducer& reducer, Col col, DualsOf duals_of) {
  Workspace& work = reducer.work;
  Bounds reduced_cost{work.cost(col), work.cost(col)};
  for (const auto& [row, coefficient] : work.entries(col)) {
    const Bounds term = scaled(duals_of(row), -coefficient);
    reduced_cost = {reduced_cost.lower + term.lower, reduced_cost.upper + term.upper};
    if (reduced_cost.lower == -kInfinity && reduced_cost.upper == kInfinity) return;
  }
  const Bounds bounds = work.bounds(col);
  if (reduced_cost.lower >= 0 && has_lower(bounds)) {
    fix_column(reducer, col, bounds.lower);
  } else if (reduced_cost.upper <= 0 && has_upper(bounds)) {
    fix_column(reducer, col, bounds.upper);
  } else if (work.length(col) == 0 && work.cost(col) == 0) {
    fix_column(reducer, col, 0);
  }
}

// A column of one entry that lacks a bound limits its row's dual.
IndexedVector<Row, DualRange> dual_ranges(Workspace& work) {
  IndexedVector<Row, DualRange> ranges(work.row_count());
  for (const Row row : work.rows()) ranges[row].bounds = dual_signs(work.bounds(row));
  for (const Col col : work.columns()) {
    if (!work.has(col) || work.length(col) != 1) continue;
    const auto [row, coefficient] = work.entries(col)[0];
    const Bounds signs = dual_signs(work.bounds(col));
    const Bounds implied =
        scaled({work.cost(col) - signs.upper, work.cost(col) - signs.lower}, 1 / coefficient);
    DualRange& range = ranges[row];
    if (implied.lower > range.bounds.upper || implied.upper < range.bounds.lower) continue;
    if (implied.lower > range.bounds.lower) {
      range.bounds.lower = implied.lower;
      range.lower_source = col;
    }
    if (implied.upper < range.bounds.upper) {
      range.bounds.upper = implied.upper;
      range.upper_source = col;
    }
  }
  return ranges;
}

}  // namespace

void fix_column(Reducer& reducer, Col col, double value) {
  Workspace& work = reducer.work;
  reducer.stack.push(reduction::FixedColumn{col, value, work.cost(col), work.bounds(col),
                                            reducer.stack.save(work.entries(col))});
  work.remove(col, value);
}

void reduce_column(Reducer& reducer, Col col) {
  const Workspace& work = reducer.work;
  if (is_fixed(work.bounds(col))) {
    fix_column(reducer, col, work.bounds(col).lower);
  } else {
    fix_if_dominated(reducer, col, [&](Row row) { return dual_signs(work.bounds(row)); });
  }
}

void remove_dominated_columns(Reducer& reducer) {
  Workspace& work = reducer.work;
  const IndexedVector<Row, DualRange> ranges = dual_ranges(work);
  for (const Col col : work.columns()) {
    if (!work.has(col)) continue;
    if (reducer.monitor.should_stop(work.length(col))) return;
    fix_if_dominated(reducer, col, [&](Row row) {
      // A column that upholds a range must stay.
      const bool is_source = ranges[row].lower_source == col || ranges[row].upper_source == col;
      return is_source ? Bounds{-kInfinity, kInfinity} : ranges[row].bounds;
    });
  }
}

}  // namespace eblow::lp
