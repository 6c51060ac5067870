#include <algorithm>
#include <cmath>

#include "lp/presolve/rules.hpp"

namespace eblow::lp {
namespace {

// Dividing by a smaller coefficient would blow rounding errors up.
constexpr double kSmallestCoefficient = 1e-7;

void remove_singleton_row(Reducer& reducer, Row row) {
  Workspace& work = reducer.work;
  const auto [col, coefficient] = work.entries(row)[0];
  if (std::abs(coefficient) < kSmallestCoefficient) return;
  const auto common = intersect(work.bounds(col), scaled(work.bounds(row), 1 / coefficient));
  if (!common) return;
  reducer.stack.push(reduction::SingletonRow{row, col, coefficient, common->tightened});
  work.remove(row);
  work.set_bounds(col, common->bounds);
}

void remove_forcing_row(Reducer& reducer, Row row, BasisStatus side) {
  Workspace& work = reducer.work;
  const auto is_tiny = [](const Nonzero<Col>& entry) {
    return std::abs(entry.value) < kSmallestCoefficient;
  };
  if (std::ranges::any_of(work.entries(row), is_tiny)) return;
  const SavedRow entries = reducer.stack.save(work.entries(row));
  reducer.stack.push(reduction::ForcingRow{row, side, entries});
  work.remove(row);
  for (const auto& [col, coefficient] : reducer.stack[entries]) {
    const bool at_upper = (coefficient > 0) == (side == BasisStatus::at_lower);
    fix_column(reducer, col, at_upper ? work.bounds(col).upper : work.bounds(col).lower);
  }
}

}  // namespace

std::optional<Intersection> intersect(Bounds own, Bounds implied) {
  const Tightened tightened{implied.lower > own.lower, implied.upper < own.upper};
  Bounds bounds{std::max(own.lower, implied.lower), std::min(own.upper, implied.upper)};
  if (bounds.lower > bounds.upper + kPresolveTolerance) return std::nullopt;
  if (bounds.lower > bounds.upper) {
    bounds.lower = bounds.upper = tightened.lower ? bounds.upper : bounds.lower;
  }
  return Intersection{bounds, tightened};
}

void reduce_row(Reducer& reducer, Row row) {
  Workspace& work = reducer.work;
  const Bounds bounds = work.bounds(row);
  const Bounds reach = work.activity(row).total();
  if (reach.lower >= bounds.lower - kPresolveTolerance &&
      reach.upper <= bounds.upper + kPresolveTolerance) {
    work.remove(row);
  } else if (work.length(row) == 1) {
    remove_singleton_row(reducer, row);
  } else if (std::abs(reach.upper - bounds.lower) <= kPresolveTolerance) {
    remove_forcing_row(reducer, row, BasisStatus::at_lower);
  } else if (std::abs(reach.lower - bounds.upper) <= kPresolveTolerance) {
    remove_forcing_row(reducer, row, BasisStatus::at_upper);
  } else if (work.length(row) == 2 && is_fixed(bounds)) {
    substitute_doubleton_equation(reducer, row);
  }
}

}  // namespace eblow::lp
