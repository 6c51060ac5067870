#include "osp/free/best/shelf_round.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "osp/free/best/shape_rating.hpp"

namespace eblow::osp::free {
namespace {

// The fixed work grows with the number of items, and beyond kLinearUpTo with its square root. Few
// items are quick, and luck decides much, so they count up to kMostBoost times.
// It is that of kUsualTrials replicas; each further one adds its own.
constexpr double kStepsPerItem = 5.7e4;
constexpr double kLinearFrom = 400;
constexpr double kLinearUpTo = 4000;
constexpr double kMostBoost = 3;
constexpr double kUsualTrials = 4;
// Of one thread: a rough figure, which only decides how a time limit is divided.
constexpr double kStepsPerSecond = 1e7;
// A round that would take more of the remaining time than this takes all of it.
constexpr double kLastRoundShare = 0.25;

// Of a round's work: for choosing shapes, for improving them, and for making them fit.
constexpr double kSurveyShare = 0.15;
constexpr double kTemperShare = 0.62;
constexpr double kFitShare = 1 - kSurveyShare - kTemperShare;
// Shorter trials say little. In steps for each item.
constexpr double kShortestSurvey = 400;
constexpr double kShortestFit = 750;
constexpr double kSurveyedShapes = 6;
constexpr double kMostFitPasses = 12;
constexpr double kFewestFitPasses = 2;
constexpr double kLowerAim = 0.0006;  // of the stencil's height
// The point of its course that a replica is reheated to, and its caution, by how often in a row it
// has not fitted.
constexpr std::array kFitStarts{0.75, 0.75, 0.55, 0.45};
constexpr std::array kCautions{0.6, 1.5, 2.5, 8.0};
// What each miss adds to a promise, as a share of the stencil's price.
constexpr double kMissPrice = 0.0005;
// While the most promising replica does not fit, so many passes may be added. Under a time limit
// they get this share more, and none takes all that is left.
constexpr int kMostAddedPasses = 4;
constexpr double kAddedShare = 0.08;
constexpr double kMostOfTheRest = 0.7;

double fixed_steps(double members) {
  return kStepsPerItem * std::min({kMostBoost * members, std::max(members, kLinearFrom),
                                   std::sqrt(members * kLinearUpTo)});
}

// The best of the parents so far and their latest children.
void select_parents(std::vector<Trial>& parents, const std::vector<Trial>& children) {
  const std::size_t count = children.size();
  parents.insert(parents.end(), children.begin(), children.end());
  std::ranges::stable_sort(parents, {}, &Trial::promise);
  const std::size_t kept =
      std::clamp<std::size_t>(count / 2, 1, std::max<std::size_t>(2, count / 4));
  parents.erase(parents.begin() + static_cast<std::ptrdiff_t>(kept), parents.end());
}

// Independent replicas go on from the best that each has been.
void keep_own_parents(std::vector<Trial>& parents, const std::vector<Trial>& children) {
  if (parents.empty()) parents = children;
  for (std::size_t i = 0; i < parents.size(); ++i) {
    if (children[i].promise < parents[i].promise) parents[i] = children[i];
  }
}

// A promise is doubted more with each pass that leaves it unmet.
void count_misses(std::vector<Trial>& trials) {
  for (Trial& trial : trials) {
    trial.misses = trial.fits ? 0 : trial.misses + 1;
    trial.promise +=
        kMissPrice * trial.shape.items->stencil_price() * static_cast<double>(trial.misses);
  }
}

std::size_t urgency(const Trial& trial) { return std::min(trial.misses, kCautions.size() - 1); }

bool is_promise_unmet(const Trial& trial, const Search& search) {
  return !trial.fits && (!search.best() || search.best_shots().to_double() > trial.promise);
}

}  // namespace

ShelfRound::ShelfRound(Search& search, const ItemsByAxis& by_axis, double scale)
    : search_(search),
      by_axis_(by_axis),
      item_count_(static_cast<double>(by_axis.front().all().size())),
      steps_(fixed_steps(item_count_)),
      end_(search.deadline()),
      share_left_(1 + kAddedShare) {
  if (!end_.remaining()) return;
  const double effort = search.options().effort;
  const int replicas = search.options().replicas;
  const int threads = std::min(replicas, tbb::this_task_arena::max_concurrency());
  const double steps_per_second = kStepsPerSecond * threads * kUsualTrials / replicas;
  const double share = end_.share_for(scale * effort * steps_ / steps_per_second);
  if (share < kLastRoundShare) end_ = end_.share(share);
  steps_ = end_.remaining().value_or(0) * steps_per_second / effort;
}

double ShelfRound::affordable(double share, double steps_per_item) const {
  return share * steps_ * search_.options().effort / (steps_per_item * item_count_);
}

PassBudget ShelfRound::take(double share, double trials) {
  const double seconds =
      end_.remaining().value_or(0) * share / std::max(share / kMostOfTheRest, share_left_);
  share_left_ -= share;
  return {share * steps_ / trials, search_.deadline().share_for(seconds)};
}

std::vector<ShelfShape> ShelfRound::survey() {
  if (search_.should_stop()) return {};
  search_.enter_phase("survey");
  std::vector<ShelfShape> shapes = likely_shapes(by_axis_, search_.deadline());
  // Each direction in turn, which also keeps two threads busy.
  const auto pairs = static_cast<std::size_t>(
      std::clamp(affordable(kSurveyShare, kShortestSurvey), 2.0, kSurveyedShapes) / 2);
  shapes.resize(std::min(shapes.size(), 2 * pairs));
  std::vector<Trial> trials = seed_trials(search_, shapes, ShelfAnnealer::Height::elastic);
  if (!run_pass(search_, trials, 0, take(kSurveyShare, static_cast<double>(2 * pairs)))) return {};
  return promising_shapes(trials, search_.deadline());
}

std::vector<Trial> ShelfRound::temper(const std::vector<ShelfShape>& shapes) {
  if (shapes.empty() || search_.should_stop()) return {};
  search_.enter_phase("temper");
  std::vector<ShelfShape> dealt;
  dealt.reserve(search_.options().replicas);
  for (int replica = 0; replica < search_.options().replicas; ++replica) {
    // The later half is aimed lower, so that some replica is likely to fit.
    ShelfShape& shape = dealt.emplace_back(shapes[replica % shapes.size()]);
    if (2 * replica >= search_.options().replicas) shape.overdraft -= kLowerAim;
  }
  std::vector<Trial> replicas = seed_trials(search_, dealt, ShelfAnnealer::Height::fixed);
  run_pass(search_, replicas, 0, take(kTemperShare, kUsualTrials));
  return replicas;
}

void ShelfRound::fit(std::vector<Trial> replicas) {
  if (replicas.empty() || search_.should_stop()) return;
  search_.enter_phase("fit");
  const bool are_independent = search_.options().coupling == Coupling::independent;
  const int passes = static_cast<int>(std::clamp(affordable(kFitShare / kUsualTrials, kShortestFit),
                                                 kFewestFitPasses, kMostFitPasses));
  std::vector<Trial> parents;
  for (int pass = 0; pass < passes + kMostAddedPasses && !search_.should_stop(); ++pass) {
    count_misses(parents);
    count_misses(replicas);
    (are_independent ? keep_own_parents : select_parents)(parents, replicas);
    const Trial& leader = *std::ranges::min_element(parents, {}, &Trial::promise);
    if (pass >= passes && !is_promise_unmet(leader, search_)) return;
    for (std::size_t i = 0; i < replicas.size(); ++i) {
      replicas[i] = parents[i * parents.size() / replicas.size()];
      aim(replicas[i], kCautions.at(urgency(replicas[i])));
    }
    run_pass(search_, replicas, kFitStarts.at(urgency(leader)),
             take(kFitShare / passes, kUsualTrials));
  }
}

}  // namespace eblow::osp::free
