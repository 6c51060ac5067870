#include "osp/planning/methods.hpp"

#include "osp/free/free_planner.hpp"
#include "osp/rows/row_planner.hpp"

namespace eblow::osp::planning {

void find_bound(Search& search) {
  if (search.is_done()) return;
  if (search.problem().is_rows()) {
    rows::bound_rows(search);
  } else {
    free::bound_free(search);
  }
}

void run_method(Search& search) {
  if (search.is_done()) return;
  if (search.problem().is_rows()) {
    rows::plan_rows(search);
  } else {
    free::plan_free(search);
  }
}

}  // namespace eblow::osp::planning
