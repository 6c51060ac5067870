// Looks inside the paper's method on one rows table. Prints one line of JSON: pivots and seconds of
// its LP over all rounds, warm and cold, and its shots with each stage left out in turn.
#include <fmt/core.h>

#include "osp/io/table_file.hpp"
#include "osp/rows/core/insertion.hpp"
#include "osp/rows/paper/integer_ending.hpp"
#include "osp/rows/paper/paper_order.hpp"
#include "osp/rows/paper/post_steps.hpp"
#include "osp/rows/paper/successive_rounding.hpp"

namespace {

using namespace eblow;
using namespace eblow::osp;
using namespace eblow::osp::rows;

struct LpEffort {
  std::int64_t pivots = 0;
  double seconds = 0;

  void add(const lp::Solution& solution) {
    pivots += solution.iterations;
    seconds += solution.seconds;
  }
};

// Each row in the order of Theorem 1, which is a shortest one where blanks are symmetric.
void seat_unrefined(StencilRows& rows, const ItemsByRow& additions) {
  for (const StencilRow row : rows.ids()) {
    rows.replace(row, {}, by_falling_blank(rows.problem(), additions[row]));
  }
  evict_overflow(rows, paper_profits(rows.problem(), rows.region_shots()));
}

// Without the integer program, the rounds go on until the rows are full.
Shots shots_without(Search& search, StencilRows rows, std::string_view stage) {
  if (stage != "round") {
    const ItemsByRow additions =
        round_successively(search, rows, stage == "fill" ? 0 : kOpenItemsPerRow);
    if (stage == "refine") {
      seat_unrefined(rows, additions);
    } else {
      refine_rows(search, rows, additions);
    }
  }
  if (stage != "fill") fill_by_integer_program(search, rows);
  if (stage != "swap") swap_for_better(search, rows);
  if (stage != "insert") insert_by_matching(search, rows);
  return rows.shots();
}

Shots shots_of_greedy_insertion(const Search& search, StencilRows rows) {
  const Problem& problem = search.problem();
  insert_greedily(rows, rank_by_density(problem, paper_profits(problem, rows.region_shots())),
                  Joints::all, search.deadline());
  return rows.shots();
}

void measure(const Table& table) {
  const Problem problem(table, table.stencil.value());
  const Options options;
  Search search(problem, options);
  const StencilRows empty(problem, RowFrame(problem));
  int rounds = 0;
  LpEffort warm;
  LpEffort cold;
  round_successively(search, empty, kOpenItemsPerRow,
                     [&](const lp::Model& model, const lp::Solution& solution) {
                       ++rounds;
                       warm.add(solution);
                       cold.add(lp::Solver(model).solve());
                     });
  fmt::print(R"({{"rounds": {}, "warm_pivots": {}, "warm_seconds": {}, "cold_pivots": {}, )"
             R"("cold_seconds": {}, "shots": {{)",
             rounds, warm.pivots, warm.seconds, cold.pivots, cold.seconds);
  for (const std::string_view stage : {"round", "refine", "fill", "swap", "insert"}) {
    fmt::print(R"("without {}": {}, )", stage, shots_without(search, empty, stage).count());
  }
  fmt::print("\"greedy insertion alone\": {}}}}}\n",
             shots_of_greedy_insertion(search, empty).count());
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::invalid_argument("usage: paper_rounds TABLE.csv");
    measure(read_table(argv[1]));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
