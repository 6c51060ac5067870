#include "osp/rows/flow/flow_lp.hpp"

#include <algorithm>
#include <numeric>

#include "osp/rows/core/interruption.hpp"
#include "osp/rows/flow/level_profile.hpp"

namespace eblow::osp::rows {
namespace {

// Of the shots without a stencil: covers the rounding of the LP's own coefficients.
constexpr double kFlowMargin = 1e-11;
// Below this many shots for the length of an item, length counts as free.
constexpr double kLeastPerUnit = 0.01;
// So that the optimum stays feasible, whatever the rounding.
constexpr double kSpareShots = 0.01;

// The columns, in order: the open items, the count, the slowest region's shots, each band's, then
// the bundles.
class FlowModelBuilder {
 public:
  FlowModelBuilder(const FlowRows& rows, const RowFrame& frame)
      : rows_(rows), problem_(rows.problem()), frame_(frame), bands_(rows.bands()) {}

  lp::Model build(const OpenChoice& choice, const Deadline* deadline) && {
    add_rows(choice.chosen);
    for (const Item item : choice.open) {
      if (deadline != nullptr) abandon_if_interrupted(*deadline);
      add_item(item);
    }
    const std::size_t items =
        choice.bundles.empty() ? choice.open.size() + choice.chosen.size() : problem_.size();
    const double most_items = std::min(static_cast<double>(items),
                                       static_cast<double>(frame_.most_per_row) * frame_.row_count);
    add_count(most_items);
    add_slowest_shots();
    for (int band = 0; band < bands_.size(); ++band) add_band(band, most_items + frame_.row_count);
    for (const std::vector<Item>& bundle : choice.bundles) {
      if (deadline != nullptr) abandon_if_interrupted(*deadline);
      add_bundle(bundle);
    }
    return std::move(model_);
  }

 private:
  // How much of a demand one climb through the band meets.
  double supply(Demand demand, int band) const {
    if (demand != Demand::volume) return 1;
    return (frame_.capacity - bands_.first_level(band)).to_double() / rows_.unit();
  }

  void add_rows(const std::vector<Item>& chosen) {
    for (const Shots shots : problem_.region_shots(chosen)) {
      model_.add_row({shots.to_double(), lp::kInfinity});
    }
    const LevelProfile fixed = profile_of(problem_, frame_, bands_, chosen);
    model_.add_row(
        {-lp::kInfinity, (frame_.total_capacity() - fixed.base_length()) / rows_.unit()});
    model_.add_row({-fixed.count(), -fixed.count()});
    for (int band = 0; band < bands_.size(); ++band) {
      for (const Demand demand : kDemands) {
        double given = fixed.step(demand, band) * rows_.scale(demand);
        if (demand == Demand::reaching && band + 1 == bands_.size()) given += frame_.row_count;
        model_.add_row({-given, -given});
      }
    }
  }

  void add_item(Item item) {
    std::vector<lp::Entry> entries;
    entries.reserve(problem_.region_count() + 2 + FlowItem{}.step_store.size());
    rows_.for_each_entry(item, [&](lp::Row row, double value) { entries.push_back({row, value}); });
    model_.add_column(0, {0, 1}, entries);
  }

  // The column is the mean item, and counts how many are taken.
  void add_bundle(const std::vector<Item>& bundle) {
    const auto size = static_cast<double>(bundle.size());
    IndexedVector<lp::Row, double> sums(model_.row_count());
    for (const Item item : bundle) {
      rows_.for_each_entry(item, [&](lp::Row row, double value) { sums[row] += value; });
    }
    std::vector<lp::Entry> entries;
    for (const lp::Row row : sums.ids()) {
      if (sums[row] != 0) entries.push_back({row, sums[row] / size});
    }
    model_.add_column(0, {0, size}, entries);
  }

  void add_count(double most_items) {
    std::vector<lp::Entry> entries{{rows_.count(), -1}};
    if (bands_.size() > 0)
      entries.push_back({rows_.demand(Demand::reaching, bands_.size() - 1), -1});
    model_.add_column(0, {0, most_items}, entries);
  }

  void add_slowest_shots() {
    std::vector<lp::Entry> entries;
    for (const lp::Row region : IdRange<lp::Row>(problem_.region_count())) {
      entries.push_back({region, 1});
    }
    model_.add_column(1, {0, std::ranges::max(problem_.vsb_shots()).to_double()}, entries);
  }

  // The band's mean climbs U, and by how much they exceed each demand.
  void add_band(int band, double most_climbs) {
    const double length = bands_.height(band) / rows_.unit();
    std::vector<lp::Entry> climbs{{rows_.length(), length}};
    if (band > 0) climbs.push_back({rows_.demand(Demand::volume, band - 1), length});
    for (const Demand demand : kDemands) {
      std::vector<lp::Entry> surplus{{rows_.demand(demand, band), 1}};
      climbs.push_back({rows_.demand(demand, band), -supply(demand, band)});
      if (band > 0) {
        surplus.push_back({rows_.demand(demand, band - 1), -1});
        climbs.push_back({rows_.demand(demand, band - 1), supply(demand, band)});
      }
      model_.add_column(0, {0, 2 * most_climbs * supply(demand, band)}, surplus);
    }
    model_.add_column(0, {0, most_climbs}, climbs);
  }

  const FlowRows& rows_;
  const Problem& problem_;
  const RowFrame& frame_;
  const LevelBands& bands_;
  lp::Model model_;
};

}  // namespace

FlowLp::FlowLp(const Problem& problem, const RowFrame& frame, const LevelBands& bands,
               OpenChoice choice, const Deadline* deadline)
    : rows_(problem, frame, bands),
      deadline_(deadline),
      choice_(std::move(choice)),
      region_count_(problem.region_count()),
      rounding_margin_(kFlowMargin * std::ranges::max(problem.vsb_shots()).to_double()),
      solver_(FlowModelBuilder(rows_, frame).build(choice_, deadline)),
      open_length_(solver_.model().bounds(length_row()).upper) {}

void FlowLp::set_reserve(double reserve) {
  solver_.set_bounds(length_row(), {-lp::kInfinity, open_length_ - reserve / rows_.unit()});
}

std::optional<FlowLp::Shortest> FlowLp::solve_for_length(double shots, const lp::Options& options) {
  const lp::Model& model = solver_.model();
  for (const lp::Col column : model.columns()) {
    const std::span<const lp::Entry> entries = model.entries(column);
    const auto length = std::ranges::find(entries, length_row(), &lp::Entry::row);
    solver_.set_cost(column, length == entries.end() ? 0 : length->value);
  }
  solver_.set_bounds(lp::Col{index(count_column()) + 1}, {0, shots + kSpareShots});
  Shortest shortest{solver_.solve(options)};
  lp::Solution& solution = shortest.solution;
  const double units_per_shot =
      std::reduce(solution.duals.begin(), solution.duals.begin() + region_count_);
  if (solution.status != lp::Status::optimal || !(units_per_shot > 0)) return std::nullopt;

  shortest.spare_length = (open_length_ - solution.objective) * rows_.unit();
  solution.duals[length_row()] -= 1;
  for (double& dual : solution.duals) dual /= units_per_shot;
  for (double& cost : solution.reduced_costs) cost /= units_per_shot;
  return shortest;
}

// Where the count is what binds, a place in a row stands for the length that it takes.
double FlowLp::price_per_unit(const lp::Solution& solution) const {
  return -solution.duals[length_row()] + std::max(0.0, -solution.reduced_costs[count_column()]);
}

bool FlowLp::prices_length(const lp::Solution& solution) const {
  return price_per_unit(solution) >= kLeastPerUnit;
}

double FlowLp::bound(const lp::Solution& solution) const {
  return lp::dual_bound(solver_.model(), solution.duals) - gain_of_splitting(solution) -
         rounding_margin_;
}

// Duals of the wrong sign count as 0, as they do in lp::dual_bound.
double FlowLp::reduced_cost(Item item, const lp::Solution& solution) const {
  double cost = 0;
  rows_.for_each_entry(item, [&](lp::Row row, double value) {
    double dual = solution.duals[row];
    if (row < length_row()) dual = std::max(dual, 0.0);
    if (row == length_row()) dual = std::min(dual, 0.0);
    cost -= value * dual;
  });
  return cost;
}

// At these duals, by taking just those items of each bundle that pay.
double FlowLp::gain_of_splitting(const lp::Solution& solution) const {
  double gain = 0;
  for (const std::vector<Item>& bundle : choice_.bundles) {
    if (deadline_ != nullptr) abandon_if_interrupted(*deadline_);
    double profits = 0;
    double losses = 0;
    for (const Item item : bundle) {
      const double cost = reduced_cost(item, solution);
      (cost < 0 ? profits : losses) += std::abs(cost);
    }
    gain += std::min(profits, losses);
  }
  return gain;
}

Prices FlowLp::prices(const lp::Solution& solution) const {
  Prices prices;
  for (const lp::Row region : IdRange<lp::Row>(region_count_)) {
    prices.regions.push_back(std::max(0.0, solution.duals[region]));
  }
  const double sum = std::reduce(prices.regions.begin(), prices.regions.end());
  for (double& price : prices.regions) price = sum > 0 ? price / sum : 1.0 / region_count_;

  prices.length = std::max(price_per_unit(solution), kLeastPerUnit) / rows_.unit();
  return prices;
}

std::vector<Item> FlowLp::whole_items(const lp::Solution& solution) const {
  std::vector<Item> items = choice_.chosen;
  for (std::size_t number = 0; number < choice_.open.size(); ++number) {
    if (solution.values[item_column(number)] >= 1 - kIntegerTolerance) {
      items.push_back(choice_.open[number]);
    }
  }
  return items;
}

OpenChoice root_choice(const Problem& problem) {
  OpenChoice choice;
  for (const Item item : problem.items()) {
    (problem.is_required(item) ? choice.chosen : choice.open).push_back(item);
  }
  return choice;
}

}  // namespace eblow::osp::rows
