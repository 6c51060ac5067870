#include "osp/free/best/shelf_trial.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "osp/free/pair/finish.hpp"
#include "osp/free/shelves/shelf_seed.hpp"

namespace eblow::osp::free {
namespace {

// Temperatures per unevenness: in marginal items' profits, and for settling in mean heights.
constexpr double kHot = 1.5;
constexpr double kCold = 0.35;
constexpr double kSettlingHot = 0.15;
constexpr double kSettlingCold = 0.015;

// Only a start, for the ladder adapts: near 1, exchanges succeed from the first epoch.
constexpr double kFirstRungRatio = 1.02;

// Of a pass's budget.
constexpr double kSettlingShare = 0.15;
constexpr double kRefitSettlingShare = 0.35;
constexpr double kClosingShare = 0.03;  // of its time, for what follows the settling
constexpr double kSettlingStepsPerStep = 3;

// An epoch is long enough to spread the cost of a meeting, and short enough for prices to adapt.
constexpr double kFewestEpochs = 200;
constexpr double kEpochStepsPerItem = 4;
constexpr double kUsualEpochSteps = 3e4;
constexpr double kMostEpochSteps = 2e5;
constexpr double kSettlingEpochSteps = 2e5;
constexpr double kFewestSettlingEpochs = 20;

// How far below the stencil's height a pile is aimed: in mean heights per unevenness, for one row.
constexpr double kAimMargin = 0.55;
constexpr std::size_t kMissesBeforePinning = 2;
// In a promise, relative to the LP's price of area.
constexpr double kOverheightPrice = 6;
constexpr double kHeadroomPrice = 0.4;

constexpr std::size_t kMostSalvaged = 50'000;  // items, in all trials together

// make(0), make(1), ..., computed in parallel. None at the deadline.
template <typename Make>
auto make_all(std::size_t count, const Deadline& deadline, const Make& make) {
  using Value = decltype(make(count));
  std::vector<std::optional<Value>> slots(count);
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
    if (!deadline.has_passed()) slots[i].emplace(make(i));
  });
  std::vector<Value> values;
  if (std::ranges::any_of(slots, std::logical_not{})) return values;
  values.reserve(count);
  for (std::optional<Value>& slot : slots) values.push_back(std::move(slot).value());
  return values;
}

std::int64_t epoch_steps(const Search& search, double steps, double epochs, double longest) {
  return 1 + static_cast<std::int64_t>(std::min(longest, steps * search.options().effort / epochs));
}

void anneal(Search& search, std::vector<Trial>& trials, double start, const PassBudget& budget) {
  const ShelfItems& items = *trials.front().shape.items;
  const double unit = items.prices().density * items.prices().core_area * items.unevenness();
  const double longest_epoch =
      std::clamp(kEpochStepsPerItem * static_cast<double>(items.all().size()), kUsualEpochSteps,
                 kMostEpochSteps);
  for (Trial& trial : trials) trial.state.rewind_to(start);
  temper(
      search, trials,
      {.hot = unit * kHot * std::pow(kCold / kHot, start),
       .cold = unit * kCold,
       .steps = budget.steps,
       .time_share = budget.time_share,
       .epoch_steps = epoch_steps(search, budget.steps, kFewestEpochs * (1 - start), longest_epoch),
       .rung_ratio = kFirstRungRatio,
       .may_couple = !trials.front().state.is_elastic()});
}

double height_unit(const ShelfItems& items) {
  return items.unevenness() * items.mean_core_height();
}

void settle(Search& search, std::vector<Settling>& settlings, const ShelfItems& items,
            const PassBudget& budget) {
  const double steps = kSettlingStepsPerStep * budget.steps;
  temper(search, settlings,
         {.hot = kSettlingHot * height_unit(items),
          .cold = kSettlingCold * height_unit(items),
          .steps = steps,
          .time_share = budget.time_share,
          .epoch_steps = epoch_steps(search, steps, kFewestSettlingEpochs, kSettlingEpochSteps),
          .may_couple = false});
}

double shots_with_penalty(const Problem& problem, const Arrangement& arrangement) {
  double missing = 0;
  for (const Item item : problem.items()) missing += problem.is_required(item) ? 1 : 0;
  for (const Placed& placed : arrangement) missing -= problem.is_required(placed.item) ? 1 : 0;
  return problem.shots(arrangement).to_double() + missing * (1 + problem.shots({}).to_double());
}

void judge(Trial& trial, const Settling& settling) {
  const ShelfLayout& layout = trial.state.layout();
  const ShelfItems& items = layout.items();
  const auto height = static_cast<double>(items.height());
  trial.promise = shots_with_penalty(items.problem(), settling.choice());
  trial.settled_height = settling.energy() / height;
  trial.fits = true;
  trial.fitting_heights.clear();
  for (const StripId id : layout.strips().ids()) {
    const Strip& strip = layout[id];
    const double over = settling.piles()[id].height() - height;
    double price = over > 0 ? kOverheightPrice : kHeadroomPrice;
    if (trial.state.is_elastic()) price = 1;
    trial.promise += price * items.area_price() * strip.width.core() * over;
    trial.fits = trial.fits && over <= 0;
    trial.fitting_heights.push_back(trial.state.expected_height(id) - over);
  }
}

}  // namespace

std::vector<Trial> seed_trials(const Search& search, std::span<const ShelfShape> shapes,
                               ShelfAnnealer::Height height) {
  return make_all(shapes.size(), search.deadline(), [&](std::size_t i) {
    return Trial{shapes[i], ShelfAnnealer(seed_layout(shapes[i], search.deadline()), height)};
  });
}

double aimed_height(const Trial& trial, StripId strip, double caution) {
  const ShelfLayout& layout = trial.state.layout();
  const auto rows = static_cast<double>(layout[strip].stack.size());
  return trial.fitting_heights[strip] -
         caution * kAimMargin * height_unit(layout.items()) * std::sqrt(rows);
}

void aim(Trial& trial, double caution) {
  for (const StripId id : trial.fitting_heights.ids()) {
    const double expected = trial.state.expected_height(id);
    const double aimed = aimed_height(trial, id, caution);
    trial.state.allow_height(id, std::llround(aimed));
    if (trial.misses >= kMissesBeforePinning && expected > trial.fitting_heights[id]) {
      trial.state.pin_lower_shelf(id, expected - aimed);
    }
  }
}

bool run_pass(Search& search, std::vector<Trial>& trials, double start, const PassBudget& budget) {
  if (trials.empty() || search.should_stop()) return false;
  const ShelfItems& items = *trials.front().shape.items;
  const Deadline end = search.deadline().share(budget.time_share * (1 - kClosingShare));
  const double settling_share = start > 0 ? kRefitSettlingShare : kSettlingShare;
  anneal(search, trials, start,
         {budget.steps * (1 - settling_share), budget.time_share * (1 - settling_share)});

  // What a few items have reached is worth a moment past the deadline.
  const Deadline closing =
      items.all().size() * trials.size() <= kMostSalvaged ? Deadline(Options{}) : search.deadline();
  std::vector<Settling> settlings = make_all(
      trials.size(), closing, [&](std::size_t i) { return Settling(trials[i].state.layout()); });
  if (settlings.empty()) return false;
  settle(search, settlings, items,
         {budget.steps * settling_share, search.deadline().share_for(end.remaining().value_or(0))});

  const std::vector<Arrangement> arrangements =
      make_all(trials.size(), closing, [&](std::size_t i) {
        judge(trials[i], settlings[i]);
        return slide_and_fill(search.problem(), settlings[i].arrangement(closing), items.prices(),
                              search.deadline());
      });
  for (const Arrangement& arrangement : arrangements) search.offer(arrangement);
  return !search.should_stop();
}

}  // namespace eblow::osp::free
