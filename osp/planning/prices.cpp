#include "osp/planning/prices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/solver.hpp"
#include "osp/search/region_model.hpp"

namespace eblow::osp::planning {

Prices price_table(const Table& table, const std::vector<double>& areas, double capacity) {
  const Problem problem(table, table.stencil.value());
  lp::Model model = region_model(problem);
  std::vector<lp::Term> shares;
  for (const Item item : problem.items()) {
    shares.push_back({lp::Col{index(item)}, areas[index(problem.origin(item))] / capacity});
  }
  const lp::Row area = model.add_row({-lp::kInfinity, 1}, shares);
  lp::Solver solver(std::move(model));
  const lp::Solution& solution = solver.solve({.presolve = false});

  Prices prices{std::abs(solution.duals[area]) / capacity};
  for (std::size_t region = 0; region < problem.region_count(); ++region) {
    prices.regions.push_back(std::max(solution.duals[static_cast<lp::Row>(region)], 0.0));
  }
  const double sum = std::accumulate(prices.regions.begin(), prices.regions.end(), 0.0);
  for (double& price : prices.regions) {
    price = sum > 0 ? price / sum : 1 / static_cast<double>(problem.region_count());
  }
  return prices;
}

}  // namespace eblow::osp::planning
