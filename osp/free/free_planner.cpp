#include "osp/free/free_planner.hpp"

#include "osp/free/greedy.hpp"

namespace eblow::osp {

void bound_free(Search& search) { search.enter_phase("bound"); }

void plan_free(Search& search) {
  search.enter_phase("greedy");
  offer_greedy(search, summed_profits(search.problem()));
}

}  // namespace eblow::osp
