#include "osp/rows/row_planner.hpp"

#include "osp/rows/insertion.hpp"
#include "osp/rows/yuan_method.hpp"

namespace eblow::osp::rows {

void bound_rows(Search& search) { search.enter_phase("bound"); }

void plan_rows(Search& search) {
  const Problem& problem = search.problem();
  search.enter_phase("greedy");
  StencilRows rows(problem);
  insert_greedily(rows, rank_items(problem, summed_profits(problem)), Joints::row_ends,
                  search.deadline());
  search.offer(rows.arrangement());
  if (search.options().method != Method::greedy) run_yuan_method(search, rows);
}

}  // namespace eblow::osp::rows
