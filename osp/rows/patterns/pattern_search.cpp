// The bound of PatternSearch: generating the patterns.

#include "osp/rows/patterns/pattern_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eblow::osp::rows {
namespace {

// Patterns gain little on longer rows, and cost too much on larger tables.
constexpr std::size_t kLongestPattern = 16;
constexpr std::size_t kMostItems = 20'000;
constexpr std::size_t kMostShapes = 2500;
// So many that it is no limit.
constexpr int kRepeatsAtWill = 1000;

// A smaller share tightens the bound, in ever more rounds.
constexpr double kSolvedShare = 3e-4;
// Keeps the bound valid under rounding.
constexpr double kPatternMargin = 1e-11;
// More steadies the prices, and follows the LP more slowly.
constexpr double kSmoothing = 0.4;
// These divide a round's time between the LP and finding patterns for it.
constexpr std::int64_t kMostPivotsPerRow = 8;
constexpr int kPricingsPerRound = 12;
constexpr std::size_t kShapesPerTrace = 30;
// A traced row may fall short of the best by these shares of a row's gap, or of the best's gain.
constexpr double kGapTolerance = 0.5;
constexpr double kGainTolerance = 0.8;

// Work is counted, not timed, so that results repeat. These weigh its kinds against each other.
constexpr double kWorkPerPricingEffort = 2e-4;
constexpr double kWorkPerTracedShape = 0.02;
constexpr double kWorkPerPivotAndColumn = 0.015;
constexpr double kPivotsPerSolve = 10;  // what setting a solve up counts as

// What the flow charges for each shape.
Multipliers multipliers_of(const Problem& problem, const Shapes& shapes, const Relaxation& flow) {
  Multipliers multipliers{.regions = flow.prices.regions};
  const IndexedVector<Item, double> profits = weighted_profits(problem, flow.prices.regions);
  for (const Shape& shape : shapes) {
    const Item item = shape.items.front();
    const double surplus = flow.values[item] > 0.5 ? flow.regrets[item] : -flow.regrets[item];
    multipliers.shapes.push_back(problem.is_required(item)
                                     ? flow.prices.length * core_width(shape.box)
                                     : std::max(0.0, profits[item] - surplus));
  }
  return multipliers;
}

Multipliers blend(Multipliers from, const Multipliers& to, double share) {
  const auto move = [&](double& value, double target) { value += share * (target - value); };
  for (std::size_t region = 0; region < from.regions.size(); ++region) {
    move(from.regions[region], to.regions[region]);
  }
  for (const ShapeId shape : from.shapes.ids()) move(from.shapes[shape], to.shapes[shape]);
  move(from.row, to.row);
  return from;
}

// Lowers the prices of a pattern's shapes until it gains nothing, so that the next ones differ.
void cancel_gain(Multipliers& multipliers, const RowPattern& pattern) {
  const double gain = multipliers.gain(pattern);
  if (gain <= 0) return;
  const double factor = multipliers.row / (multipliers.row + gain);
  for (const ShapeId shape : pattern) multipliers.shapes[shape] *= factor;
}

}  // namespace

bool PatternSearch::suits(const Search& search, const RowFrame& frame) {
  if (search.problem().size() > kMostItems ||
      search.best()->size() > kLongestPattern * frame.row_count) {
    return false;
  }
  const Shapes shapes = shapes_of(search.problem());
  return shapes.size() <= kMostShapes && RowPricer::can_price(shapes, frame);
}

PatternSearch::PatternSearch(Search& search, const RowFrame& frame, const Relaxation& flow)
    : search_(&search),
      frame_(frame),
      shapes_(shapes_of(search.problem())),
      lp_(search.problem(), frame, shapes_),
      pricer_(shapes_, frame, RowPricer::Rounding::down),
      smoothing_(kSmoothing),
      open_rows_(frame.row_count),
      fixed_places_(shapes_.size()) {
  for (const Shape& shape : shapes_) {
    supply_.push_back(kRepeatsAtWill * static_cast<int>(shape.items.size()));
  }
  price(multipliers_of(search.problem(), shapes_, flow));
}

bool PatternSearch::raise_bound(double work) {
  search_->enter_phase("patterns");
  add_rows_of(*search_->best());
  const bool is_solved = generate(work);
  search_->raise_bound(bound_);
  return is_solved;
}

void PatternSearch::add_rows_of(const Arrangement& arrangement) {
  const IndexedVector<Item, ShapeId> shape_of = shape_of_each(search_->problem(), shapes_);
  const StencilRows rows(search_->problem(), frame_, arrangement);
  for (const StencilRow row : rows.ids()) {
    RowPattern pattern;
    for (const Item item : rows[row].items()) pattern.push_back(shape_of[item]);
    lp_.add(pattern);
  }
}

bool PatternSearch::generate(double work) {
  const Budget budget = search_->budget(work, std::nullopt);
  smoothing_ = kSmoothing;
  for (work_ = 0; solve();) {
    if (open_rows_ == 0 || lp_.objective() - bound_ <= kSolvedShare * lp_.objective()) return true;
    if (budget.is_spent(work_)) break;
    if (!add_patterns()) return true;
  }
  return false;
}

bool PatternSearch::solve() {
  lp::Options options = search_->lp_options();
  options.iteration_limit =
      kMostPivotsPerRow *
          static_cast<std::int64_t>(shapes_.size() + search_->problem().region_count()) +
      static_cast<std::int64_t>(search_->problem().size());
  const lp::Solution& solution = lp_.solve(options);
  work_ += kWorkPerPivotAndColumn * static_cast<double>(solution.values.size()) *
           (static_cast<double>(solution.iterations) + kPivotsPerSolve);
  search_->heartbeat();
  return solution.status == lp::Status::optimal;
}

// The LP's own duals swing from one extreme to another, so patterns are sought nearer the centre,
// as long as that finds any. False if not even the LP's own duals do.
bool PatternSearch::add_patterns() {
  const Multipliers duals = lp_.duals();
  Multipliers trial = blend(duals, centre_, smoothing_);
  const std::size_t traces = 2 + shapes_.size() / kShapesPerTrace;
  ShapeCounts usage(shapes_.size());
  bool found = false;
  for (int pricing = 0; pricing < kPricingsPerRound && !search_->should_stop(); ++pricing) {
    price(trial);
    const double tolerance = std::max({0.0, kGapTolerance * (lp_.objective() - bound_) / open_rows_,
                                       kGainTolerance * (best_row_ - trial.row)});
    for (std::size_t trace = 0; trace < traces; ++trace) {
      const RowPattern pattern = pricer_.trace(trace == 0 ? 0 : tolerance, supply_, usage);
      if (duals.gain(pattern) > 0 && lp_.add(pattern)) found = true;
      cancel_gain(trial, pattern);
    }
    work_ += kWorkPerTracedShape * static_cast<double>(traces * shapes_.size());
  }
  if (!found && smoothing_ == 0) return false;
  smoothing_ = found ? kSmoothing : 0;
  return true;
}

void PatternSearch::price(const Multipliers& multipliers) {
  RowPricer::ShapePrices prices;
  for (const ShapeId shape : shapes_.ids()) {
    prices.push_back(supply_[shape] > 0 ? static_cast<float>(multipliers.shapes[shape]) : 0);
  }
  best_row_ = pricer_.price(prices);
  work_ += kWorkPerPricingEffort * pricer_.effort();
  const double bound = bound_at(multipliers, prices, best_row_);
  if (bound <= bound_) return;
  bound_ = bound;
  centre_ = multipliers;
  centre_.row = best_row_;
}

// In a dive, it bounds only the plans that have the fixed rows.
double PatternSearch::bound_at(const Multipliers& multipliers, const RowPricer::ShapePrices& prices,
                               double best_row) const {
  const Problem& problem = search_->problem();
  double without_stencil = 0;
  for (std::size_t region = 0; region < problem.region_count(); ++region) {
    without_stencil += multipliers.regions[region] * problem.vsb_shots()[region].to_double();
  }
  const double rounding = kPatternMargin * (without_stencil + best_row * open_rows_);
  const IndexedVector<Item, double> profits = weighted_profits(problem, multipliers.regions);
  double saved = best_row * open_rows_;
  for (const ShapeId shape : shapes_.ids()) {
    saved += double{prices[shape]} * fixed_places_[shape];
    for (const Item item : shapes_[shape].items) {
      const double surplus = profits[item] - prices[shape];
      saved += problem.is_required(item) ? surplus : std::max(0.0, surplus);
    }
  }
  const double weight =
      std::accumulate(multipliers.regions.begin(), multipliers.regions.end(), 0.0);
  return (without_stencil - saved - rounding) / std::max(1.0, weight);
}

}  // namespace eblow::osp::rows
