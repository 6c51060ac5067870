#include "osp/planning/methods.hpp"

#include "osp/free/free_planner.hpp"
#include "osp/rows/row_planner.hpp"

namespace eblow::osp::planning {
namespace {

// A method makes a first plan even when it is interrupted, unless ranking the items takes too long.
bool is_over(const Search& search) {
  // Up to this many, a first plan is quick enough to be made even after Ctrl-C.
  constexpr std::size_t kQuicklyRanked = 100'000;
  return search.is_done() ||
         (search.problem().size() > kQuicklyRanked && search.deadline().is_interrupted());
}

}  // namespace

void find_bound(Search& search) {
  if (is_over(search)) return;
  if (search.problem().is_rows()) {
    rows::bound_rows(search);
  } else {
    free::bound_free(search);
  }
}

void run_method(Search& search) {
  if (is_over(search)) return;
  if (search.problem().is_rows()) {
    rows::plan_rows(search);
  } else {
    free::plan_free(search);
  }
}

}  // namespace eblow::osp::planning
