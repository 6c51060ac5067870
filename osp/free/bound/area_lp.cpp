#include "osp/free/bound/area_lp.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "osp/search/region_model.hpp"

namespace eblow::osp::free {
namespace {

// Finer groups and more splittings come nearer to the LP over single items, and take longer.
constexpr double kRangesPerOctave = 16;
constexpr int kMostSplittings = 30;
// Groups are split no further once the LP over them is this near to its bound.
constexpr double kNearEnough = 1e-6;

template <typename GroupOf>
std::vector<lp::Term> knapsack_terms(const PerItem& areas, double scale, std::size_t groups,
                                     const GroupOf& group_of) {
  std::vector<lp::Term> terms;
  terms.reserve(groups);
  for (const lp::Col col : IdRange<lp::Col>(groups)) terms.push_back({col, 0});
  for (const Item item : areas.ids()) terms[index(group_of(item))].value += areas[item] * scale;
  return terms;
}

}  // namespace

AreaLp::AreaLp(const Problem& problem, Knapsack first, std::size_t most_single_items)
    : problem_(problem),
      area_scale_(std::exp2(std::ceil(std::log2(static_cast<double>(problem.size() + 1))))) {
  constexpr std::int64_t kRequired = std::numeric_limits<std::int64_t>::max();
  const auto key_of = [&](Item item) -> std::int64_t {
    if (problem.size() <= most_single_items) return index(item);
    if (problem.is_required(item)) return kRequired;
    return std::llround(kRangesPerOctave *
                        std::log2(problem.total_saving(item).to_double() / first.areas[item]));
  };
  std::map<std::int64_t, lp::Col> columns;
  for (const Item item : problem.items()) {
    const auto next = static_cast<lp::Col>(columns.size());
    group_of_.push_back(columns.try_emplace(key_of(item), next).first->second);
  }
  groups_ = columns.size();
  knapsacks_.push_back(std::move(first));
}

void AreaLp::add(Knapsack knapsack) {
  if (solver_) add_row(knapsack);
  knapsacks_.push_back(std::move(knapsack));
}

void AreaLp::set_first_capacity(double capacity) {
  knapsacks_.front().capacity = capacity;
  if (solver_) solver_->set_bounds(row_of(0), {-lp::kInfinity, capacity * area_scale_});
}

AreaLp::Answer AreaLp::solve(const lp::Options& options) {
  const auto should_stop = [&] { return options.should_stop && options.should_stop(); };
  double best_bound = 0;
  for (int splittings = 0;; ++splittings) {
    if (!solver_) build();
    const lp::Solution& solution = solver_->solve(options);
    Answer answer = read(solution);
    const PerItem surpluses = price_items(answer);
    answer.bound = best_bound = std::max(best_bound, answer.bound);
    if (!answer.is_optimal || answer.bound >= (1 - kNearEnough) * solution.objective ||
        splittings == kMostSplittings || should_stop() || !split_groups(surpluses)) {
      return answer;
    }
    solver_.reset();
  }
}

lp::Model AreaLp::whole_model() const {
  lp::Model model = region_model(problem_);
  for (const Knapsack& knapsack : knapsacks_) {
    model.add_row({-lp::kInfinity, knapsack.capacity * area_scale_},
                  knapsack_terms(knapsack.areas, area_scale_, problem_.size(),
                                 [](Item item) { return item; }));
  }
  return model;
}

void AreaLp::build() {
  solver_.emplace(region_model(problem_, group_of_, groups_));
  for (const Knapsack& knapsack : knapsacks_) add_row(knapsack);
}

lp::Row AreaLp::row_of(std::size_t knapsack) const {
  return static_cast<lp::Row>(problem_.region_count() + knapsack);
}

void AreaLp::add_row(const Knapsack& knapsack) {
  solver_.value().add_row({-lp::kInfinity, knapsack.capacity * area_scale_},
                          knapsack_terms(knapsack.areas, area_scale_, groups_,
                                         [&](Item item) { return group_of_[item]; }));
}

AreaLp::Answer AreaLp::read(const lp::Solution& solution) const {
  Answer answer{.is_optimal = solution.status == lp::Status::optimal};
  const auto dual = [&](lp::Row row, double sign) {
    const bool is_given = static_cast<std::size_t>(row) < solution.duals.size();
    return is_given && std::isfinite(solution.duals[row])
               ? std::max(0.0, sign * solution.duals[row])
               : 0;
  };
  for (const lp::Row row : IdRange<lp::Row>(problem_.region_count())) {
    answer.region_weights.push_back(dual(row, 1));
  }
  const double sum = std::max(
      1.0, std::accumulate(answer.region_weights.begin(), answer.region_weights.end(), 0.0));
  for (double& weight : answer.region_weights) weight /= sum;
  for (std::size_t knapsack = 0; knapsack < knapsacks_.size(); ++knapsack) {
    answer.area_prices.push_back(dual(row_of(knapsack), -1) * area_scale_ / sum);
  }
  answer.choice.resize(problem_.size());
  if (!answer.is_optimal) return answer;
  for (const Item item : problem_.items()) {
    answer.choice[item] = std::clamp(solution.values[group_of_[item]], 0.0, 1.0);
  }
  return answer;
}

// The slowest region is no faster than the weighted sum of all. At these prices a legal choice
// costs no more than the capacities do, and it gains at most every surplus.
PerItem AreaLp::price_items(Answer& answer) const {
  long double gross = 0;
  for (std::size_t region = 0; region < answer.region_weights.size(); ++region) {
    gross += answer.region_weights[region] * problem_.vsb_shots()[region].to_double();
  }
  PerItem surpluses = weighted_profits(problem_, answer.region_weights);
  long double capacities = 0;
  for (std::size_t knapsack = 0; knapsack < knapsacks_.size(); ++knapsack) {
    const double price = answer.area_prices[knapsack];
    if (price == 0) continue;
    capacities += price * knapsacks_[knapsack].capacity;
    for (const Item item : problem_.items()) {
      surpluses[item] -= price * knapsacks_[knapsack].areas[item];
    }
  }
  long double gains = 0;
  for (const Item item : problem_.items()) {
    gains += problem_.is_required(item) ? surpluses[item] : std::max(0.0, surpluses[item]);
  }
  // Each sum is of terms that `gross` or `capacities` outweighs, and each term was rounded at most
  // once for every row.
  const long double roundings =
      static_cast<long double>(answer.region_weights.size() + knapsacks_.size() + 4) *
          std::numeric_limits<double>::epsilon() +
      static_cast<long double>(problem_.size()) * std::numeric_limits<long double>::epsilon();
  answer.bound =
      static_cast<double>(gross - capacities - gains - 4 * roundings * (gross + capacities));
  return surpluses;
}

// False if every group is of one mind.
bool AreaLp::split_groups(const PerItem& surpluses) {
  constexpr lp::Col kNone{-1};
  std::vector<lp::Col> halves(2 * groups_, kNone);
  std::int32_t count = 0;
  for (const Item item : problem_.items()) {
    const bool is_wanted = problem_.is_required(item) || surpluses[item] > 0;
    lp::Col& half = halves[2 * static_cast<std::size_t>(group_of_[item]) + (is_wanted ? 1 : 0)];
    if (half == kNone) half = lp::Col{count++};
    group_of_[item] = half;
  }
  // Groups are numbered by their first items, so without a split none has a new number.
  return std::exchange(groups_, count) != static_cast<std::size_t>(count);
}

}  // namespace eblow::osp::free
