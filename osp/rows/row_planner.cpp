#include "osp/rows/row_planner.hpp"

#include "osp/rows/best/best_method.hpp"
#include "osp/rows/core/insertion.hpp"
#include "osp/rows/core/interruption.hpp"
#include "osp/rows/flow/relaxation.hpp"
#include "osp/rows/pack/required_rows.hpp"
#include "osp/rows/paper/paper_method.hpp"
#include "osp/rows/paper/yuan_method.hpp"

namespace eblow::osp::rows {
namespace {

// Of a time limit, for a method that has no use for the relaxation itself.
constexpr TimeShares kBoundTimeShares{.first_solve = 0.4, .refining = 0.2};

StencilRows fill_greedily(Search& search, StencilRows rows) {
  search.enter_phase("greedy");
  insert_greedily(rows, rank_items(search.problem(), summed_profits(search.problem())),
                  Joints::row_ends, search.deadline());
  return rows;
}

void run_named_method(Search& search, const RowFrame& frame, const StencilRows& required,
                      const StencilRows& greedy) {
  const Method method = search.options().method;
  if (method != Method::best && !search.should_stop()) relax(search, frame, kBoundTimeShares);
  if (search.should_stop()) return;
  if (method == Method::best) run_best_method(search, frame);
  if (method == Method::eblow) run_paper_method(search, required);
  if (method == Method::yuan) run_yuan_method(search, greedy);
}

}  // namespace

void bound_rows(Search& search) {
  const RowFrame frame(search.problem());
  refuse_required_excess(search, frame);
  if (!search.should_stop()) until_abandoned([&] { relax(search, frame); });
}

void plan_rows(Search& search) {
  const RowFrame frame(search.problem());
  refuse_required_excess(search, frame);
  if (search.is_done()) return;
  std::optional<StencilRows> required;
  until_abandoned([&] { required = place_required(search, frame); });
  if (!required) return;

  // The paper's method stands on its own result, unless it is cut short.
  const StencilRows greedy = fill_greedily(search, *required);
  if (search.options().method != Method::eblow) search.offer(greedy.arrangement());
  until_abandoned([&] { run_named_method(search, frame, *required, greedy); });
  if (search.deadline().has_passed()) search.offer(greedy.arrangement());
}

}  // namespace eblow::osp::rows
