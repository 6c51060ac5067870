#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "lp/presolve/rules.hpp"

namespace eblow::lp {
namespace {

constexpr double kParallelTolerance = 1e-12;

bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= kParallelTolerance * std::abs(a);
}

// Equal for parallel lines, whatever the order of their entries.
template <typename Id>
std::uint64_t direction_hash(Nonzeros<Id> entries) {
  Nonzero<Id> first = entries[0];
  for (const Nonzero<Id>& entry : entries) first = entry.id < first.id ? entry : first;
  const double scale = 1 / first.value;
  std::uint64_t hash = 0;
  for (const auto& [id, value] : entries) {
    const std::uint64_t rounded = std::bit_cast<std::uint32_t>(static_cast<float>(value * scale));
    const std::uint64_t mixed = (rounded << 32 | index(id)) * 0x9e3779b97f4a7c15;
    hash += (mixed ^ (mixed >> 32)) * 0xbf58476d1ce4e5b9;
  }
  return hash ^ (hash >> 32);
}

// The factor that turns `kept` into `other`, if there is one. `dense` is zero before and after.
template <typename Id>
std::optional<double> ratio_of(Nonzeros<Id> other, Nonzeros<Id> kept,
                               IndexedVector<Id, double>& dense) {
  if (other.size() != kept.size()) return std::nullopt;
  add_multiple(other, 1, dense);
  const double ratio = dense[kept[0].id] / kept[0].value;
  const bool parallel = ratio != 0 && std::ranges::all_of(kept, [&](const Nonzero<Id>& entry) {
                          return nearly_equal(ratio * entry.value, dense[entry.id]);
                        });
  for (const auto& [id, value] : other) dense[id] = 0;
  return parallel ? std::optional(ratio) : std::nullopt;
}

// Calls merge(kept, other, ratio) for each line and the last earlier one that is parallel to it.
template <typename Line, typename Id, typename Merge>
void for_parallel_lines(Reducer& reducer, std::size_t line_count, std::size_t width, Merge merge) {
  struct Cell {
    std::uint32_t hash = 0;
    Line line{-1};
  };
  Workspace& work = reducer.work;
  std::vector<Cell> table(std::bit_ceil(2 * line_count));
  IndexedVector<Id, double> dense(width, 0.0);
  for (const Line line : IdRange<Line>(line_count)) {
    if (!work.has(line) || work.length(line) == 0) continue;
    if (reducer.monitor.should_stop(work.length(line))) return;
    const auto hash = static_cast<std::uint32_t>(direction_hash(work.entries(line)));
    std::size_t place = hash & (table.size() - 1);
    while (index(table[place].line) >= 0 && table[place].hash != hash) {
      place = (place + 1) & (table.size() - 1);
    }
    const Line kept = table[place].line;
    if (index(kept) >= 0 && work.has(kept)) {
      const auto ratio = ratio_of(work.entries(line), work.entries(kept), dense);
      if (ratio) merge(kept, line, *ratio);
    }
    if (work.has(line)) table[place] = {hash, line};
  }
}

// If `better` can take over any amount from `worse` at a gain, `worse` rests at a bound.
bool fix_if_outdone(Reducer& reducer, Col worse, Col better, double ratio) {
  const Workspace& work = reducer.work;
  const double extra_cost = work.cost(worse) - ratio * work.cost(better);
  const double bound = extra_cost > 0 ? work.bounds(worse).lower : work.bounds(worse).upper;
  const bool better_rises = (extra_cost > 0) == (ratio > 0);
  const bool is_limited =
      better_rises ? has_upper(work.bounds(better)) : has_lower(work.bounds(better));
  if (is_limited || std::isinf(bound)) return false;
  fix_column(reducer, worse, bound);
  return true;
}

}  // namespace

void merge_parallel_rows(Reducer& reducer) {
  Workspace& work = reducer.work;
  const auto merge = [&](Row kept, Row other, double ratio) {
    const auto common = intersect(work.bounds(kept), scaled(work.bounds(other), 1 / ratio));
    if (!common) return;
    reducer.stack.push(reduction::ParallelRows{kept, other, ratio, common->tightened});
    work.remove(other);
    work.set_bounds(kept, common->bounds);
  };
  for_parallel_lines<Row, Col>(reducer, work.row_count(), work.column_count(), merge);
}

void merge_parallel_columns(Reducer& reducer) {
  Workspace& work = reducer.work;
  const auto merge = [&](Col kept, Col other, double ratio) {
    if (!nearly_equal(work.cost(other), ratio * work.cost(kept))) {
      if (!fix_if_outdone(reducer, other, kept, ratio))
        fix_if_outdone(reducer, kept, other, 1 / ratio);
      return;
    }
    const Bounds own = work.bounds(kept);
    const Bounds added = scaled(work.bounds(other), ratio);
    const Bounds both{own.lower + added.lower, own.upper + added.upper};
    // A free sum could end non-basic at zero, where neither part is at a bound.
    if (is_free(both)) return;
    reducer.stack.push(reduction::ParallelColumns{kept, other, ratio, own, work.bounds(other)});
    work.remove(other, 0);
    work.set_bounds(kept, both);
  };
  for_parallel_lines<Col, Row>(reducer, work.column_count(), work.row_count(), merge);
}

}  // namespace eblow::lp
