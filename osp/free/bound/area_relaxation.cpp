#include "osp/free/bound/area_relaxation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "osp/free/bound/line_shares.hpp"
#include "osp/search/region_model.hpp"

namespace eblow::osp::free {
namespace {

using PerItem = IndexedVector<Item, double>;

constexpr double kBoundTimeShare = 0.15;
constexpr double kPricingTimeShare = 0.1;
constexpr double kMostCuts = 24;
constexpr double kCutEntries = 4e5;     // larger tables get fewer cuts, and gain less from them
constexpr double kCapacity = 1 + 1e-9;  // with a margin for rounding in the shares
constexpr double kLeastViolation = 1e-5;
constexpr double kLeastRegionWeight = 1e-3;  // of an even share

void add_knapsack(lp::Solver& solver, const PerItem& areas, double capacity) {
  // An item's area is scaled to about 1, which suits the solver's tolerances.
  const double scale = std::exp2(std::ceil(std::log2(static_cast<double>(areas.size() + 1))));
  std::vector<lp::Term> terms;
  terms.reserve(areas.size());
  for (const Item item : areas.ids()) terms.push_back({lp::Col{index(item)}, areas[item] * scale});
  solver.add_row({-lp::kInfinity, capacity * scale}, terms);
}

PerItem core_areas(const Problem& problem) {
  const Size stencil = problem.stencil();
  PerItem areas(problem.size());
  for (const Item item : problem.items()) {
    areas[item] =
        core_area(problem.box(item)) / (stencil.width.to_double() * stencil.height.to_double());
  }
  return areas;
}

PerItem required_items(const Problem& problem) {
  PerItem choice(problem.size());
  for (const Item item : problem.items()) choice[item] = problem.is_required(item) ? 1 : 0;
  return choice;
}

PerItem choice_of(const Problem& problem, const lp::Solution& solution) {
  PerItem choice(problem.size());
  for (const Item item : problem.items()) {
    choice[item] = std::clamp(solution.values[lp::Col{index(item)}], 0.0, 1.0);
  }
  return choice;
}

PerItem product(PerItem first, const PerItem& second) {
  for (const Item item : first.ids()) first[item] *= second[item];
  return first;
}

double total(const PerItem& areas, const PerItem& choice) {
  return std::inner_product(areas.begin(), areas.end(), choice.begin(), 0.0);
}

// Finds the areas u_i v_i that weigh most on a choice, by improving u and v in turn.
class AreaSeparator {
 public:
  explicit AreaSeparator(const Problem& problem)
      : widths_(problem, Axis::x), heights_(problem, Axis::y), height_shares_(problem.size(), 1) {}

  PerItem heaviest(const PerItem& choice) {
    height_shares_ =
        heights_.heaviest(product(widths_.heaviest(product(height_shares_, choice)), choice));
    return product(widths_.heaviest(product(height_shares_, choice)), height_shares_);
  }

 private:
  LineShares widths_;
  LineShares heights_;
  PerItem height_shares_;
};

// Whether the required items alone exceed these areas.
bool rules_out_required(Search& search, const PerItem& areas, const PerItem& required) {
  const double needed = total(areas, required);
  if (needed <= kCapacity) return false;
  search.prove_impossible(
      fmt::format("they need at least {:.4g}% more area than the stencil has", 100 * (needed - 1)));
  return true;
}

std::vector<double> region_weights(const Problem& problem, const lp::Solution& solution) {
  const auto regions = static_cast<double>(problem.region_count());
  std::vector<double> weights(problem.region_count());
  for (std::size_t region = 0; region < weights.size(); ++region) {
    const bool is_solved = solution.status == lp::Status::optimal;
    const double dual = is_solved ? solution.duals[static_cast<lp::Row>(region)] : 0;
    weights[region] = std::max(dual, kLeastRegionWeight / regions);
  }
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return weights;
}

// Sets the density, the mean core area and the count of the items that fit.
void find_margin(const Problem& problem, double fill, AreaPrices& prices) {
  const Size stencil = problem.stencil();
  const double capacity = fill * stencil.width.to_double() * stencil.height.to_double();
  double used = 0;
  for (const Item item : prices.ranking) {
    const double area = core_area(problem.box(item));
    if (!problem.is_required(item)) {
      const double density = prices.profits[item] / area;
      prices.density = prices.density > 0 ? std::min(prices.density, density) : density;
      if (used + area > capacity && prices.fitting > 0) break;
    }
    used += area;
    ++prices.fitting;
  }
  prices.core_area = used / static_cast<double>(prices.fitting);
  if (prices.density <= 0) prices.density = 1 / prices.core_area;  // all items are required
}

// Solves, adds the most violated row, and so on.
void add_cuts(Search& search, lp::Solver& solver, AreaSeparator& separator) {
  const Problem& problem = search.problem();
  const lp::Options options = search.lp_options(kBoundTimeShare);
  const PerItem required = required_items(problem);
  const double cuts =
      std::clamp(kCutEntries / static_cast<double>(problem.size() + 1), 1.0, kMostCuts);
  PerItem areas = core_areas(problem);
  for (int cut = 0;; ++cut) {
    add_knapsack(solver, areas, kCapacity);
    if (rules_out_required(search, areas, required) || search.should_stop()) return;
    const lp::Solution& solution = solver.solve(options);
    search.raise_bound(lp::dual_bound(solver.model(), solution.duals));
    if (solution.status != lp::Status::optimal || cut >= cuts || options.should_stop()) return;

    const PerItem choice = choice_of(problem, solution);
    areas = separator.heaviest(choice);
    if (total(areas, choice) < 1 + kLeastViolation) return;
  }
}

}  // namespace

void bound_by_area(Search& search) {
  const Problem& problem = search.problem();
  const PerItem required = required_items(problem);
  if (search.should_stop()) {
    rules_out_required(search, core_areas(problem), required);
    return;
  }
  AreaSeparator separator(problem);
  if (!search.best() && rules_out_required(search, separator.heaviest(required), required)) return;
  if (search.should_stop()) return;
  lp::Solver solver(region_model(problem));
  add_cuts(search, solver, separator);
}

lp::Model area_model(const Problem& problem) {
  const Options options;
  Search search(problem, options);
  AreaSeparator separator(problem);
  lp::Solver solver(region_model(problem));
  add_cuts(search, solver, separator);
  return solver.model();
}

AreaPrices price_area(const Search& search, double fill) {
  const Problem& problem = search.problem();
  const PerItem areas = core_areas(problem);
  lp::Solver solver(region_model(problem));
  add_knapsack(solver, areas, std::max(fill, total(areas, required_items(problem)) * kCapacity));
  const lp::Solution& solution = solver.solve(search.lp_options(kPricingTimeShare));

  AreaPrices prices;
  prices.region_weights = region_weights(problem, solution);
  prices.profits = weighted_profits(problem, prices.region_weights);
  PerItem densities = prices.profits;
  for (const Item item : problem.items()) densities[item] /= areas[item];
  prices.ranking = rank_items(problem, densities);
  if (solution.status == lp::Status::optimal) {
    const PerItem choice = choice_of(problem, solution);
    std::stable_partition(prices.ranking.begin(), prices.ranking.end(),
                          [&](Item item) { return choice[item] > 0.5; });
  }
  find_margin(problem, fill, prices);
  return prices;
}

}  // namespace eblow::osp::free
