#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lp/solver.hpp"
#include "lp/support/random.hpp"
#include "osp/model/options.hpp"
#include "osp/search/budget.hpp"
#include "osp/search/problem.hpp"

namespace eblow::osp {

// One run of a method: the best arrangement and bound so far, and the reasons to stop.
// Invariant: the best arrangement holds every required item, and never gets worse.
// Worker threads may use the const members. The others belong to the thread that drives the
// method, so that the order of events, and with it the plan, is the same for any thread count.
class Search {
 public:
  // Called after each change, and at each heartbeat.
  using Listener = std::function<void(const Search&)>;

  // Keeps a reference to the problem.
  Search(const Problem& problem, const Options& options, Listener listener = {});
  Search(const Problem& problem, const Options& options, Deadline deadline, Listener listener);

  const Problem& problem() const { return problem_; }
  // Their number of replicas is settled: at least 1.
  const Options& options() const { return options_; }
  const Deadline& deadline() const { return deadline_; }

  // Out of time, interrupted, or done. Reads the clock: ask every millisecond or so, not each move.
  bool should_stop() const { return is_done() || deadline_.has_passed(); }
  // The gap asked for is proved, or there provably is no plan.
  bool is_done() const;

  // `work` is scaled by the effort option. `time_share` is of the time that remains.
  Budget budget(double work, std::optional<double> time_share = 1) const;
  // Options that stop an LP solve at an interrupt, or after this share of the remaining time.
  // Our LPs have nothing for presolve to remove.
  lp::Options lp_options(double time_share = 1) const;
  // A new stream. The k-th call gives one that depends only on k and the seed.
  Random random() { return random_.split(); }

  // Keeps a legal arrangement if it holds every required item and has fewer shots than the best.
  bool offer(const Arrangement& arrangement);
  // Takes the value of a relaxation, which it rounds up.
  void raise_bound(double bound);
  // `excess` says by how much the required items exceed the stencil.
  void prove_impossible(std::string excess) { impossibility_ = std::move(excess); }
  void enter_phase(std::string_view phase);
  // Lets the listener show progress and save checkpoints during a long phase.
  void heartbeat() const;
  // Tells the options' callback. A search without a listener may run on any thread, and is silent.
  void report(const LadderReport& ladder) const;

  // Absent until an arrangement holds every required item.
  const std::optional<Arrangement>& best() const { return best_; }
  // Without a best arrangement: one more than an empty stencil's.
  Shots best_shots() const { return best_shots_; }
  Shots lower_bound() const { return lower_bound_; }
  const std::optional<std::string>& impossibility() const { return impossibility_; }
  const std::string& phase() const { return phase_; }

 private:
  const Problem& problem_;
  Options options_;
  Deadline deadline_;
  Listener listener_;
  Random random_;
  std::optional<Arrangement> best_;
  Shots best_shots_;
  Shots lower_bound_;
  std::optional<std::string> impossibility_;
  std::string phase_ = "start";
};

}  // namespace eblow::osp
