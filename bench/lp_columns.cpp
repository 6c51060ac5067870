// Column generation: 2,000 rounds of adding one column and solving again. It uses only what release
// 1.1.0 has, so that it can be linked with either.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <utility>
#include <vector>

#include "lp/solver.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {
namespace {

constexpr int kRounds = 2000;

std::vector<Entry> random_cover(Random& random, int rows) {
  std::vector<Entry> entries(random.between(3, 9));
  for (Entry& entry : entries) entry = {static_cast<Row>(random.below(rows)), 1};
  return entries;
}

// A covering problem. Each round adds the column with the least reduced cost among `offers`.
void generate_columns(int rows, int first_columns, int offers) {
  Random random(1);
  Model model;
  for (int i = 0; i < rows; ++i) model.add_column(100, {}, {{model.add_row({1, kInfinity}), 1}});
  for (int j = 0; j < first_columns; ++j) {
    model.add_column(random.between(20, 120), {}, random_cover(random, rows));
  }
  Solver solver(std::move(model));
  const Solution& solution = solver.solve();
  std::int64_t pivots = 0;
  std::clock_t spent = 0;
  for (int round = 0; round < kRounds; ++round) {
    double least = kInfinity;
    std::pair<double, std::vector<Entry>> best;
    for (int offer = 0; offer < offers; ++offer) {
      std::pair column(1.0 * random.between(20, 120), random_cover(random, rows));
      double reduced_cost = column.first;
      for (const Entry& entry : column.second) reduced_cost -= solution.duals[entry.row];
      if (reduced_cost >= least) continue;
      least = reduced_cost;
      best = std::move(column);
    }
    const std::clock_t start = std::clock();
    solver.add_column(best.first, {}, best.second);
    pivots += solver.solve().iterations;
    spent += std::clock() - start;
  }
  fmt::print("| {} | {} | {} | {} | {:.3f} | {:.6f} |\n", rows, first_columns, offers, pivots,
             1.0 * spent / CLOCKS_PER_SEC, solution.objective);
}

}  // namespace
}  // namespace eblow::lp

int main() {
  fmt::print("| rows | first columns | offers | pivots | seconds | optimum |\n");
  fmt::print("|---:|---:|---:|---:|---:|---:|\n");
  eblow::lp::generate_columns(200, 0, 1);
  eblow::lp::generate_columns(200, 0, 20);
  eblow::lp::generate_columns(300, 5000, 20);
}
