// Looks inside the paper's method on one rows table. Prints one line of JSON: pivots and seconds of
// its LP over all rounds, warm and cold, and its rows' lengths by Algorithm 2 and in exact order.
#include <fmt/core.h>

#include "osp/io/table_file.hpp"
#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/paper/paper_method.hpp"

namespace {

using namespace eblow;
using namespace eblow::osp;

struct LpEffort {
  std::int64_t pivots = 0;
  double seconds = 0;

  void add(const lp::Solution& solution) {
    pivots += solution.iterations;
    seconds += solution.seconds;
  }
};

void measure(const Table& table) {
  const Problem problem(table, table.stencil.value());
  const Options options;
  Search search(problem, options);
  rows::StencilRows rows(problem, rows::RowFrame(problem));
  int rounds = 0;
  LpEffort warm;
  LpEffort cold;
  round_successively(search, rows, [&](const lp::Model& model, const lp::Solution& solution) {
    ++rounds;
    warm.add(solution);
    cold.add(lp::Solver(model).solve());
  });

  const double by_algorithm_2 = rows.total_length();
  order_rows_exactly(rows);
  fmt::print(R"({{"rounds": {}, "warm_pivots": {}, "warm_seconds": {}, "cold_pivots": {}, )"
             R"("cold_seconds": {}, "length_ratio": {}}})"
             "\n",
             rounds, warm.pivots, warm.seconds, cold.pivots, cold.seconds,
             by_algorithm_2 / rows.total_length());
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
