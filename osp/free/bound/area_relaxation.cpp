#include "osp/free/bound/area_relaxation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "osp/free/bound/area_lp.hpp"
#include "osp/free/bound/line_shares.hpp"

namespace eblow::osp::free {
namespace {

// Of a time limit. More gives a tighter bound and truer prices, and leaves less for the plan.
constexpr double kBoundTimeShare = 0.15;
constexpr double kPricingTimeShare = 0.1;
// Each tightens the bound, and is a dense row of the LP.
constexpr double kMostCuts = 24;
constexpr double kCutEntries = 4e5;     // larger tables get fewer cuts, and gain less from them
constexpr double kCapacity = 1 + 1e-9;  // with a margin for rounding in the shares
// A cut that is violated by less would gain next to nothing.
constexpr double kLeastViolation = 1e-5;
constexpr double kLeastRegionWeight = 1e-3;  // of an even share
// Each halves the doubt about the fill, and costs an LP.
constexpr int kScarcityBisections = 8;
constexpr double kLeastAreaPrice = 1e-3;  // in shots for the whole stencil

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
  AreaSeparator(const Problem& problem, const Deadline& deadline)
      : problem_(problem), deadline_(deadline), height_shares_(problem.size(), 1) {}

  // Absent at the deadline.
  std::optional<PerItem> heaviest(const PerItem& choice) {
    const auto improve = [&](Axis axis, PerItem& shares, const PerItem& others) {
      if (!lines_[axis] && !deadline_.has_passed()) lines_[axis].emplace(problem_, axis);
      if (!lines_[axis] || deadline_.has_passed()) return false;
      shares = lines_[axis]->heaviest(product(others, choice));
      return true;
    };
    PerItem width_shares;
    if (improve(Axis::x, width_shares, height_shares_) &&
        improve(Axis::y, height_shares_, width_shares) &&
        improve(Axis::x, width_shares, height_shares_)) {
      return product(std::move(width_shares), height_shares_);
    }
    return std::nullopt;
  }

 private:
  const Problem& problem_;
  const Deadline& deadline_;
  PerAxis<std::optional<LineShares>> lines_;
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

std::vector<double> positive_weights(std::vector<double> weights) {
  const auto regions = static_cast<double>(weights.size());
  for (double& weight : weights) weight = std::max(weight, kLeastRegionWeight / regions);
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
void add_cuts(Search& search, AreaLp& relaxation, AreaSeparator& separator) {
  const Problem& problem = search.problem();
  const lp::Options options = search.lp_options(kBoundTimeShare);
  const PerItem required = required_items(problem);
  const double cuts =
      std::clamp(kCutEntries / static_cast<double>(problem.size() + 1), 1.0, kMostCuts);
  for (int cut = 0; !search.should_stop(); ++cut) {
    const AreaLp::Answer answer = relaxation.solve(options);
    search.raise_bound(answer.bound);
    if (!answer.is_optimal || cut >= cuts || options.should_stop()) return;

    std::optional<PerItem> areas = separator.heaviest(answer.choice);
    if (!areas || total(*areas, answer.choice) < 1 + kLeastViolation) return;
    const bool is_impossible = rules_out_required(search, *areas, required);
    relaxation.add({std::move(*areas), kCapacity});
    if (is_impossible) return;
  }
}

// Where one region has all its items and is still the slowest, area costs nothing, and the duals
// weigh that region alone. They then say nothing of the others, which bind again as soon as a real
// placement holds less than the LP. So the LP is solved for the largest fill at which area is
// scarce.
AreaLp::Answer solve_with_scarce_area(const Search& search, const PerItem& areas, double fill) {
  const Problem& problem = search.problem();
  const lp::Options options = search.lp_options(kPricingTimeShare);
  const auto is_scarce = [](const AreaLp::Answer& answer) {
    return answer.area_prices.front() > kLeastAreaPrice;
  };
  double scarce = total(areas, required_items(problem)) * kCapacity;
  double ample = std::max(fill, scarce);
  AreaLp relaxation(problem, {areas, ample});
  AreaLp::Answer answer = relaxation.solve(options);
  if (is_scarce(answer)) return answer;
  for (int step = 0; step < kScarcityBisections && !options.should_stop(); ++step) {
    const double capacity = (scarce + ample) / 2;
    relaxation.set_first_capacity(capacity);
    AreaLp::Answer tighter = relaxation.solve(options);
    if (!tighter.is_optimal) break;
    (is_scarce(tighter) ? scarce : ample) = capacity;
    if (is_scarce(tighter)) answer = std::move(tighter);
  }
  return answer;
}

}  // namespace

void bound_by_area(Search& search) {
  const Problem& problem = search.problem();
  const PerItem required = required_items(problem);
  AreaSeparator separator(problem, search.deadline());
  if (!search.best()) {
    const std::optional<PerItem> areas = separator.heaviest(required);
    if (areas && rules_out_required(search, *areas, required)) return;
  }
  PerItem cores = core_areas(problem);
  if (rules_out_required(search, cores, required) || search.should_stop()) return;
  AreaLp relaxation(problem, {std::move(cores), kCapacity});
  add_cuts(search, relaxation, separator);
}

lp::Model area_model(const Problem& problem) {
  const Options options;
  Search search(problem, options);
  AreaSeparator separator(problem, search.deadline());
  AreaLp relaxation(problem, {core_areas(problem), kCapacity});
  add_cuts(search, relaxation, separator);
  return relaxation.whole_model();
}

AreaPrices price_area(const Search& search, double fill) {
  const Problem& problem = search.problem();
  const PerItem areas = core_areas(problem);
  const AreaLp::Answer answer = solve_with_scarce_area(search, areas, fill);
  AreaPrices prices;
  if (search.deadline().has_passed()) return prices;
  prices.region_weights = positive_weights(answer.region_weights);
  prices.profits = weighted_profits(problem, prices.region_weights);
  PerItem densities = prices.profits;
  for (const Item item : problem.items()) densities[item] /= areas[item];
  prices.ranking = rank_items(problem, densities);
  std::stable_partition(prices.ranking.begin(), prices.ranking.end(),
                        [&](Item item) { return answer.choice[item] > 0.5; });
  if (search.deadline().has_passed()) return prices;
  prices.by_profit = rank_items(problem, prices.profits);
  find_margin(problem, fill, prices);
  return prices;
}

}  // namespace eblow::osp::free
