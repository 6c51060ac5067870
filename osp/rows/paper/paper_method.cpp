#include "osp/rows/paper/paper_method.hpp"

#include "osp/rows/paper/integer_ending.hpp"
#include "osp/rows/paper/post_steps.hpp"
#include "osp/rows/paper/successive_rounding.hpp"

namespace eblow::osp::rows {

void run_paper_method(Search& search, StencilRows rows) {
  search.enter_phase("round");
  const ItemsByRow additions = round_successively(search, rows);
  search.enter_phase("refine");
  refine_rows(search, rows, additions);
  search.enter_phase("fill");
  fill_by_integer_program(search, rows);
  search.enter_phase("swap");
  swap_for_better(search, rows);
  search.enter_phase("insert");
  insert_by_matching(search, rows);
  search.offer(rows.arrangement());
}

}  // namespace eblow::osp::rows
