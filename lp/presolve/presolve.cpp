#include "lp/presolve/presolve.hpp"

#include <utility>

#include "lp/presolve/rules.hpp"

namespace eblow::lp {
namespace {

// Rounds go on while each removes at least this share of the rows and columns.
constexpr double kWorthAnotherRound = 0.01;
// Chains of reductions may cost this many visits to each nonzero in a round. Without a limit, a
// long chain through a dense row would take quadratic time.
constexpr std::size_t kVisitsPerNonzero = 20;

// Applies the rules that look at one row or column, until they find no more.
void reduce_queued_lines(Reducer& reducer, std::size_t work_allowed) {
  Workspace& work = reducer.work;
  std::size_t work_done = 0;
  const auto may_visit = [&](auto line) {
    work_done += work.length(line);
    return work.has(line) && !reducer.monitor.should_stop(work.length(line) + 1);
  };
  std::size_t lines_before = 0;
  while (std::exchange(lines_before, work.lines_left()) != work.lines_left() &&
         work_done <= work_allowed) {
    for (const Col col : work.take_queued_columns()) {
      if (may_visit(col)) reduce_column(reducer, col);
    }
    for (const Row row : work.take_queued_rows()) {
      if (may_visit(row)) reduce_row(reducer, row);
    }
  }
}

}  // namespace

std::optional<Presolved> presolve(const Program& program, Monitor& monitor) {
  if (monitor.should_stop(program.matrix.nonzero_count())) return std::nullopt;
  Workspace work(program);
  PostsolveStack stack;
  Reducer reducer{work, stack, monitor};
  const std::size_t all_lines = work.lines_left();
  const auto apply = [&](void (*rule)(Reducer&)) {
    if (!monitor.stopped()) rule(reducer);
    reduce_queued_lines(reducer, kVisitsPerNonzero * program.matrix.nonzero_count());
  };

  reduce_queued_lines(reducer, kVisitsPerNonzero * program.matrix.nonzero_count());
  std::size_t lines_before = 0;
  do {
    lines_before = work.lines_left();
    apply(substitute_implied_free_columns);
    apply(remove_dominated_columns);
    apply(merge_parallel_rows);
    apply(merge_parallel_columns);
    apply(turn_singletons_into_slacks);
  } while (work.lines_left() < (1 - kWorthAnotherRound) * lines_before);

  if (monitor.stopped() || work.lines_left() == all_lines) return std::nullopt;
  return Presolved{work.extract(), std::move(stack)};
}

}  // namespace eblow::lp
