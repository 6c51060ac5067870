#include "osp/search/search.hpp"

#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>

namespace eblow::osp {
namespace {

// More replicas use more cores and try more; on few cores they cost time. Shelves differ in shape.
constexpr int kUsualReplicas = 2;
constexpr int kShelfReplicas = 4;

// Only a time limit lets the threads count, since the plan depends on the replicas.
Options with_replicas(Options options, const Problem& problem) {
  if (options.replicas > 0) return options;
  options.replicas =
      options.method == Method::best && !problem.is_rows() ? kShelfReplicas : kUsualReplicas;
  if (options.time_limit) {
    const int threads = tbb::this_task_arena::max_concurrency();
    options.replicas = (options.replicas + threads - 1) / threads * threads;
  }
  return options;
}

}  // namespace

Search::Search(const Problem& problem, const Options& options, Listener listener)
    : Search(problem, options, Deadline(options), std::move(listener)) {}

Search::Search(const Problem& problem, const Options& options, Deadline deadline, Listener listener)
    : problem_(problem),
      options_(with_replicas(options, problem)),
      deadline_(deadline),
      random_(options.seed),
      best_shots_(problem.shots({}) + Shots{1}),
      lower_bound_(std::ranges::max(problem.region_shots(problem.items().to_vector()))) {
  offer({});
  listener_ = std::move(listener);
}

bool Search::is_done() const {
  return impossibility_ ||
         (best_ && gap_percent(best_shots_, lower_bound_) <= options_.gap_percent);
}

Budget Search::budget(double work, std::optional<double> time_share) const {
  return {deadline_, work * options_.effort, time_share};
}

lp::Options Search::lp_options(double time_share) const {
  lp::Options lp_options{.presolve = false};
  lp_options.should_stop = [deadline = deadline_.share(time_share)] {
    return deadline.has_passed();
  };
  return lp_options;
}

bool Search::offer(const Arrangement& arrangement) {
  const Shots shots = problem_.shots(arrangement);
  if (shots >= best_shots_ || !problem_.places_all_required(arrangement)) return false;
  best_ = arrangement;
  best_shots_ = shots;
  heartbeat();
  return true;
}

void Search::raise_bound(double bound) {
  if (!(bound > lower_bound_.to_double())) return;
  // A relaxation exceeds an empty stencil's shots only when no plan exists.
  const double rounded = std::min(std::ceil(bound), problem_.shots({}).to_double());
  lower_bound_ = Shots(static_cast<std::int64_t>(rounded));
  heartbeat();
}

void Search::enter_phase(std::string_view phase) {
  phase_ = phase;
  heartbeat();
}

void Search::report(const LadderReport& ladder) const {
  if (listener_ && options_.on_ladder) options_.on_ladder(ladder);
}

void Search::heartbeat() const {
  if (listener_) listener_(*this);
}

}  // namespace eblow::osp
