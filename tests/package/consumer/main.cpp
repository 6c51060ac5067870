// Uses each installed header as release 1.0 declared it. Later releases must still build this.
#include <iostream>

#include "lp/mps.hpp"
#include "lp/solver.hpp"
#include "lp/support/input_error.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/check.hpp"
#include "osp/planner.hpp"

namespace {

double solve_small_lp() {
  using namespace eblow::lp;
  Model model;
  const Col x = model.add_column(-1, {0, 4});
  const Col y = model.add_column(-2, {0, 4});
  model.add_row({-kInfinity, 6}, {{x, 1}, {y, 1}});
  return Solver(parse_mps(to_mps(model), "small.mps").model).solve().objective;
}

std::int64_t plan_small_table() {
  using namespace eblow::osp;
  const Table table = parse_table(
      "# stencil: 100 x 40\n"
      "name,width,height,vsb_shots,repeats\n"
      "a,40,40,10,1\nb,40,40,20,1\nc,40,40,30,1\n",
      "small.csv");
  const Plan plan = parse_plan(format_plan(plan_stencil(table).plan.value()), "small.json");
  return check_plan(table, plan).empty() ? plan.shots.count() : -1;
}

}  // namespace

int main() {
  try {
    std::cout << solve_small_lp() << ' ' << plan_small_table() << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
