#include "osp/free/shelves/shelf_trial.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "osp/free/pair/finish.hpp"
#include "osp/free/shelves/settling.hpp"

namespace eblow::osp::free {
namespace {

// Temperatures per unevenness: in marginal pieces' profits, and for settling in mean heights.
constexpr double kHot = 1.5;
constexpr double kCold = 0.35;
constexpr double kSettlingHot = 0.15;
constexpr double kSettlingCold = 0.015;

// The parts of a budget, relative to the first annealing.
constexpr double kCorrectionPart = 0.2;
constexpr double kSettlingPart = 0.15;
constexpr double kClosingPart = 0.03;  // for what follows the last settling
constexpr double kSettlingStepsPerStep = 3;
constexpr double kCorrectionStart = 0.6;

// An epoch is long enough to spread the cost of a meeting, and short enough for prices to adapt.
constexpr double kFewestEpochs = 200;
constexpr double kEpochStepsPerPiece = 4;
constexpr double kUsualEpochSteps = 3e4;
constexpr double kMostEpochSteps = 2e5;
constexpr std::int64_t kSettlingEpochSteps = 50'000;

// How far below the stencil's height a pile is aimed: in mean heights per unevenness, for one row.
constexpr double kAimMargin = 0.4;
// A tighter stack settles less. So only a part of an elastic one's gain is counted on, and an
// excess is taken off more than once.
constexpr double kTrustedGain = 0.75;
constexpr double kExcessFactor = 2;
constexpr double kExcessPrice = 4;  // relative to the LP's, in a trial's promise

// Larger arrangements have their holes filled only in the final trials.
constexpr std::size_t kMostAlwaysFilled = 2000;

// make(0), make(1), ..., computed in parallel.
template <typename Make>
auto make_all(std::size_t count, const Make& make) {
  using Value = decltype(make(count));
  std::vector<std::optional<Value>> slots(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) { slots[i].emplace(make(i)); });
  std::vector<Value> values;
  values.reserve(count);
  for (std::optional<Value>& slot : slots) values.push_back(std::move(slot).value());
  return values;
}

// Hands out a budget part by part.
class Portions {
 public:
  Portions(const Deadline& deadline, const TrialBudget& budget)
      : deadline_(deadline),
        end_(deadline.share(budget.time_share)),
        parts_left_(1 + kSettlingPart + budget.corrections * (kCorrectionPart + kSettlingPart) +
                    kClosingPart),
        steps_per_part_(budget.steps / parts_left_) {}

  // A schedule that keeps its states apart, whatever coupling the options ask for, unless
  // `coupled`.
  Schedule take(double part, bool coupled) {
    const double seconds = end_.remaining().value_or(0) * part / parts_left_;
    parts_left_ -= part;
    Schedule schedule{.steps = steps_per_part_ * part,
                      .time_share = deadline_.share_for(seconds),
                      .coupling = Coupling::independent};
    if (!coupled) {
      schedule.rung_ratio = 1;
      schedule.selections = 0;
    }
    return schedule;
  }

 private:
  Deadline deadline_;
  Deadline end_;
  double parts_left_;
  double steps_per_part_;
};

void anneal(Search& search, std::vector<ShelfAnnealer>& states, Schedule schedule, double start) {
  const ShelfStock& stock = states.front().layout().stock();
  const double unit = stock.prices().density * stock.prices().core_area * stock.unevenness();
  schedule.hot = unit * kHot * std::pow(kCold / kHot, start);
  schedule.cold = unit * kCold;
  const double longest_epoch =
      std::clamp(kEpochStepsPerPiece * static_cast<double>(stock.pieces().size()), kUsualEpochSteps,
                 kMostEpochSteps);
  schedule.epoch_steps =
      1 + static_cast<std::int64_t>(
              std::min(longest_epoch, schedule.steps * search.options().effort / kFewestEpochs));
  for (ShelfAnnealer& state : states) state.rewind_to(start);
  temper(search, states, schedule);
}

double height_unit(const ShelfStock& stock) {
  return stock.unevenness() * stock.mean_core_height();
}

std::vector<Settling> settle(Search& search, const std::vector<ShelfAnnealer>& states,
                             Schedule schedule) {
  std::vector<Settling> settlings =
      make_all(states.size(), [&](std::size_t i) { return Settling(states[i].layout()); });
  const double unit = height_unit(states.front().layout().stock());
  schedule.hot = kSettlingHot * unit;
  schedule.cold = kSettlingCold * unit;
  schedule.steps *= kSettlingStepsPerStep;
  schedule.epoch_steps =
      1 + static_cast<std::int64_t>(
              std::min<double>(kSettlingEpochSteps, schedule.steps * search.options().effort / 10));
  temper(search, settlings, schedule);
  return settlings;
}

// Allows each stack the height at which it should settle just below the stencil's.
void correct_heights(ShelfAnnealer& state, const Settling& settling) {
  const ShelfStock& stock = state.layout().stock();
  for (const StripId id : settling.piles().ids()) {
    const Strip& strip = state.layout()[id];
    const double excess = settling.piles()[id].height() - static_cast<double>(stock.height());
    const double margin =
        kAimMargin * height_unit(stock) * std::sqrt(static_cast<double>(strip.stack.size()));
    const double cut =
        excess > 0 ? kExcessFactor * excess + margin : std::min(0.0, excess + margin);
    state.allow_height(
        id, std::min(strip.height, strip.allowed_height) - static_cast<Steps>(std::ceil(cut)));
  }
}

double shots_with_penalty(const Problem& problem, const Arrangement& arrangement) {
  double missing = 0;
  for (const Item item : problem.items()) missing += problem.is_required(item) ? 1 : 0;
  for (const Placed& placed : arrangement) missing -= problem.is_required(placed.item) ? 1 : 0;
  return problem.shots(arrangement).to_double() + missing * (1 + problem.shots({}).to_double());
}

Trial judge(ShelfShape shape, const ShelfLayout& layout, const Settling& settling,
            bool is_elastic) {
  const ShelfStock& stock = layout.stock();
  const auto height = static_cast<double>(stock.height());
  double promise = shots_with_penalty(stock.problem(), settling.choice());
  double stacked = 0;
  for (const StripId id : layout.strips().ids()) {
    const Strip& strip = layout[id];
    const double excess = settling.piles()[id].height() - height;
    promise += stock.area_price() * strip.frame.core() *
               (is_elastic ? excess : kExcessPrice * std::max(0.0, excess));
    stacked += static_cast<double>(is_elastic ? strip.height : strip.allowed_height) *
               strip.frame.core() / static_cast<double>(stock.width());
  }
  std::vector<PieceId> pieces;
  for (const Shelf& shelf : layout.shelves())
    pieces.insert(pieces.end(), shelf.pieces.begin(), shelf.pieces.end());

  const double settled = settling.energy();
  shape.overdraft = (is_elastic ? kTrustedGain * (stacked - settled) : stacked - height) / height;
  return {shape, promise, settled / height, stock.mean_core_height(pieces)};
}

}  // namespace

std::vector<Trial> run_trials(Search& search, std::span<const ShelfShape> shapes,
                              const TrialBudget& budget) {
  const bool is_elastic = budget.height == ShelfAnnealer::Height::elastic;
  Portions portions(search.deadline(), budget);
  std::vector<ShelfAnnealer> states = make_all(shapes.size(), [&](std::size_t i) {
    return ShelfAnnealer(seed_layout(shapes[i]), budget.height);
  });

  std::vector<Trial> trials;
  for (int pass = 0; pass == 0 || (pass <= budget.corrections && !search.should_stop()); ++pass) {
    anneal(search, states, portions.take(pass == 0 ? 1 : kCorrectionPart, budget.are_replicas),
           pass == 0 ? 0 : kCorrectionStart);
    const std::vector<Settling> settlings =
        settle(search, states, portions.take(kSettlingPart, false));

    const std::vector<Arrangement> arrangements = make_all(shapes.size(), [&](std::size_t i) {
      Arrangement arrangement = settlings[i].arrangement();
      if (!budget.are_replicas && arrangement.size() > kMostAlwaysFilled) return arrangement;
      return slide_and_fill(search.problem(), std::move(arrangement), shapes[i].stock->prices(),
                            search.deadline());
    });
    for (const Arrangement& arrangement : arrangements) search.offer(arrangement);
    trials = make_all(shapes.size(), [&](std::size_t i) {
      if (!is_elastic) correct_heights(states[i], settlings[i]);
      return judge(shapes[i], states[i].layout(), settlings[i], is_elastic);
    });
  }
  return trials;
}

}  // namespace eblow::osp::free
