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

// About one item's width, so that coefficients are near 1.
double length_unit(const RowFrame& frame) {
  return frame.capacity.to_double() / frame.most_per_row;
}

// The rows, in order: one per region, the length, the count, then each band's demands.
// The columns: the open items, the count, the slowest region's shots, then each band's.
class FlowModelBuilder {
 public:
  FlowModelBuilder(const Problem& problem, const RowFrame& frame, const LevelBands& bands)
      : problem_(problem), frame_(frame), bands_(bands), unit_(length_unit(frame)) {}

  lp::Model build(const OpenChoice& choice, const Deadline* deadline) && {
    add_rows(choice.chosen);
    for (const Item item : choice.open) {
      if (deadline != nullptr) abandon_if_interrupted(*deadline);
      add_item(item);
    }
    const double most_items =
        std::min(static_cast<double>(choice.open.size() + choice.chosen.size()),
                 static_cast<double>(frame_.most_per_row) * frame_.row_count);
    add_count(most_items);
    add_slowest_shots();
    for (int band = 0; band < bands_.size(); ++band) add_band(band, most_items + frame_.row_count);
    return std::move(model_);
  }

 private:
  lp::Row demand_row(Demand demand, int band) const {
    return lp::Row{index(count_row_) + 1 + band * static_cast<int>(kDemands.size()) +
                   index(demand)};
  }
  double scale(Demand demand) const { return demand == Demand::volume ? 1 / unit_ : 1; }
  // How much of a demand one climb through the band meets.
  double supply(Demand demand, int band) const {
    if (demand != Demand::volume) return 1;
    return (frame_.capacity - bands_.first_level(band)).to_double() / unit_;
  }

  void add_rows(const std::vector<Item>& chosen) {
    for (const Shots shots : problem_.region_shots(chosen)) {
      model_.add_row({shots.to_double(), lp::kInfinity});
    }
    const LevelProfile fixed = profile_of(problem_, frame_, bands_, chosen);
    length_row_ =
        model_.add_row({-lp::kInfinity, (frame_.total_capacity() - fixed.base_length()) / unit_});
    count_row_ = model_.add_row({-fixed.count(), -fixed.count()});
    for (int band = 0; band < bands_.size(); ++band) {
      for (const Demand demand : kDemands) {
        double given = fixed.step(demand, band) * scale(demand);
        if (demand == Demand::reaching && band + 1 == bands_.size()) given += frame_.row_count;
        model_.add_row({-given, -given});
      }
    }
  }

  void add_item(Item item) {
    std::vector<lp::Entry> entries;
    entries.reserve(problem_.region_count() + 2 + FlowItem{}.step_store.size());
    for (const Shots saved : problem_.savings(item)) {
      entries.push_back({static_cast<lp::Row>(entries.size()), saved.to_double()});
    }
    const FlowItem flow = bands_.flow_item(problem_.box(item));
    entries.push_back({length_row_, flow.base_length / unit_});
    entries.push_back({count_row_, 1});
    for (const DemandStep& step : flow.steps()) {
      entries.push_back({demand_row(step.demand, step.band), step.amount * scale(step.demand)});
    }
    model_.add_column(0, {0, 1}, entries);
  }

  void add_count(double most_items) {
    std::vector<lp::Entry> entries{{count_row_, -1}};
    if (bands_.size() > 0) entries.push_back({demand_row(Demand::reaching, bands_.size() - 1), -1});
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
    const double length = bands_.height(band) / unit_;
    std::vector<lp::Entry> climbs{{length_row_, length}};
    if (band > 0) climbs.push_back({demand_row(Demand::volume, band - 1), length});
    for (const Demand demand : kDemands) {
      std::vector<lp::Entry> surplus{{demand_row(demand, band), 1}};
      climbs.push_back({demand_row(demand, band), -supply(demand, band)});
      if (band > 0) {
        surplus.push_back({demand_row(demand, band - 1), -1});
        climbs.push_back({demand_row(demand, band - 1), supply(demand, band)});
      }
      model_.add_column(0, {0, 2 * most_climbs * supply(demand, band)}, surplus);
    }
    model_.add_column(0, {0, most_climbs}, climbs);
  }

  const Problem& problem_;
  const RowFrame& frame_;
  const LevelBands& bands_;
  double unit_;
  lp::Model model_;
  lp::Row length_row_{};
  lp::Row count_row_{};
};

}  // namespace

FlowLp::FlowLp(const Problem& problem, const RowFrame& frame, const LevelBands& bands,
               OpenChoice choice, const Deadline* deadline)
    : frame_(frame),
      choice_(std::move(choice)),
      region_count_(problem.region_count()),
      rounding_margin_(kFlowMargin * std::ranges::max(problem.vsb_shots()).to_double()),
      solver_(FlowModelBuilder(problem, frame, bands).build(choice_, deadline)),
      open_length_(solver_.model().bounds(length_row()).upper) {}

void FlowLp::set_reserve(double reserve) {
  solver_.set_bounds(length_row(), {-lp::kInfinity, open_length_ - reserve / length_unit(frame_)});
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

  shortest.spare_length = (open_length_ - solution.objective) * length_unit(frame_);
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
  return lp::dual_bound(solver_.model(), solution.duals) - rounding_margin_;
}

Prices FlowLp::prices(const lp::Solution& solution) const {
  Prices prices;
  for (const lp::Row region : IdRange<lp::Row>(region_count_)) {
    prices.regions.push_back(std::max(0.0, solution.duals[region]));
  }
  const double sum = std::reduce(prices.regions.begin(), prices.regions.end());
  for (double& price : prices.regions) price = sum > 0 ? price / sum : 1.0 / region_count_;

  prices.length = std::max(price_per_unit(solution), kLeastPerUnit) / length_unit(frame_);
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
