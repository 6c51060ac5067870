#include "lp/strategy/race.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <functional>
#include <limits>
#include <mutex>
#include <new>
#include <optional>
#include <utility>

#include "lp/strategy/rival.hpp"

namespace eblow::lp {
namespace {

// The dual method runs alone for this much work, about 10 ms, so that short solves start no thread.
constexpr double kHeadStart = 1e7;
// On one thread, it is looked at each time that its work has grown by this factor.
constexpr double kReviewGrowth = 1.25;
// The dual method is taken to need this many more pivots for each basic value that is out of
// bounds.
constexpr double kPivotsPerInfeasibility = 8;
// But if their number has fallen below this share between two reviews, it is taken to go on
// falling.
constexpr double kSteadyFall = 0.97;
// As shares of the rival's expected work: the dual method always gets the first, since it often
// ends sooner than it seems to, and never gets more than the second.
constexpr double kLeastDualShare = 0.2;
constexpr double kMostDualShare = 3;
// A rival may take this many times its expected work before it has to share the thread.
constexpr double kOverrun = 1.5;

// One strategy, with its own count of work and pivots.
struct Runner {
  Options options;
  Monitor monitor{options};
  double start = 0;  // the dual method's work when this one joined
  Finish finish;

  double work() const { return start + monitor.work(); }
};

// Where the dual method stood when it was last looked at.
struct Review {
  double work = 0;
  double pivots = 0;
  double infeasible = 0;
};

class Race {
 public:
  Race(const Program& program, const Goal& goal, Simplex& simplex, Monitor& monitor)
      : program_(program), goal_(goal), simplex_(simplex), monitor_(monitor) {}
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;
  // After an exception, others may still be running.
  ~Race() {
    winning_work_ = -1;
    if (!tasks_) return;
    try {
      tasks_->wait();
    } catch (...) {  // the first exception is on its way
    }
  }

  // The finish has no simplex if it is that of the dual method.
  Finish run() {
    Runner& dual = add_runner(0);
    dual.options.should_stop = [&] {
      if (dual.work() >= next_review_ && !must_stop(dual)) review(dual);
      return must_stop(dual);
    };
    dual.finish.status =
        simplex_.solve(goal_.algorithm, goal_.tolerances(), dual.monitor, goal_.cutoff);
    arrive(dual);
    if (tasks_) tasks_->wait();
    return take_winner();
  }

 private:
  Runner& add_runner(double start) {
    Runner& runner = runners_.emplace_back();
    runner.start = start;
    runner.options.should_stop = [this, &runner] { return must_stop(runner); };
    if (!monitor_.options().on_progress) return runner;
    runner.options.on_progress = [this](Progress progress) {
      const std::scoped_lock lock(mutex_);
      progress.seconds = monitor_.seconds();
      monitor_.options().on_progress(progress);
    };
    return runner;
  }

  // One that is behind in time may yet win by work, so it goes on until it has done more.
  bool must_stop(const Runner& runner) {
    if (runner.work() > winning_work_) return true;
    const std::scoped_lock lock(mutex_);
    return monitor_.should_stop_now();
  }

  void arrive(const Runner& runner) {
    const std::scoped_lock lock(mutex_);
    if (runner.finish.is_conclusive() && runner.work() < winning_work_)
      winning_work_ = runner.work();
  }

  // How far the losers got depends on the clock, so their pivots are not counted.
  Finish take_winner() {
    Runner* winner = &runners_.front();
    for (Runner& runner : runners_) {
      if (!runner.finish.is_conclusive()) continue;
      if (!winner->finish.is_conclusive() || runner.work() < winner->work()) winner = &runner;
    }
    if (!winner->finish.is_conclusive() && monitor_.stopped()) {
      winner->finish.status = monitor_.stop_reason();
    }
    monitor_.count_pivots(winner->monitor.iterations());
    return std::move(winner->finish);
  }

  // Runs within the dual method's call of should_stop, so that it can go on undisturbed.
  void review(const Runner& dual) {
    const int available = goal_.threads == 1 ? 1 : tbb::this_task_arena::max_concurrency();
    const int threads = goal_.threads <= 0 ? available : std::min(goal_.threads, available);
    if (threads > 1) {
      next_review_ = kInfinity;
      launch_rivals(threads - 1, dual.work());
    } else {
      next_review_ = kReviewGrowth * dual.work();
      take_turn(dual);
    }
  }

  void launch_rivals(int count, double start) {
    tasks_.emplace();
    const auto launch = [&](Algorithm method, bool has_primal_in_reserve) {
      tasks_->run([this, &runner = add_runner(start), method, has_primal_in_reserve] {
        if (method != Algorithm::primal) {
          Rival rival(program_, goal_, method, runner.monitor);
          within_memory([&] { runner.finish = rival.run(); });
        }
        if (has_primal_in_reserve && !runner.finish.is_conclusive()) run_primal(runner);
        arrive(runner);
      });
    };
    launch(count < 3 ? Algorithm::automatic : Algorithm::barrier, count == 1);
    if (count >= 2) launch(Algorithm::primal, true);
    if (count >= 3) launch(Algorithm::first_order, false);
  }

  void run_primal(Runner& runner) {
    if (must_stop(runner)) return;
    within_memory([&] {
      auto simplex = std::make_unique<Simplex>(program_, choose_scaling(program_, runner.monitor));
      const Status status = simplex->solve(Algorithm::primal, goal_.tolerances(), runner.monitor);
      runner.finish = {std::move(simplex), status};
    });
  }

  // A rival is an extra, so where the memory does not suffice for it, the dual method goes on
  // alone.
  static void within_memory(const std::function<void()>& job) {
    try {
      job();
    } catch (const std::bad_alloc&) {
      return;
    }
  }

  // A rival that takes longer than expected shares the thread evenly with the dual method.
  void take_turn(const Runner& dual) {
    if (!rival_) rival_.emplace(program_, goal_, Algorithm::automatic, add_runner(0).monitor);
    const double work_left = estimate_work_left(dual);
    const auto is_due = [&] {
      const double expected = rival_->expected_work();
      return dual.work() > kMostDualShare * expected ||
             (dual.work() > kLeastDualShare * expected && work_left > expected);
    };
    Runner& runner = runners_.back();
    if (rival_->has_ended() || (!has_rival_started_ && !is_due())) return;
    const double review = std::exchange(next_review_, kInfinity);
    within_memory([&] {
      rival_->prepare();
      has_rival_started_ = has_rival_started_ || is_due();
      if (has_rival_started_)
        runner.finish = rival_->run(dual.work() + kOverrun * rival_->expected_work());
      next_review_ = review;
    });
    if (runner.finish.is_conclusive()) winning_work_ = -1;
  }

  // At the pace since the last review. The count of infeasibilities is noisy, so the lesser of two
  // estimates counts.
  double estimate_work_left(const Runner& dual) {
    const Review now{dual.work(), static_cast<double>(dual.monitor.iterations()),
                     static_cast<double>(simplex_.infeasible_count())};
    const Review last = std::exchange(last_review_, now);
    double rounds = kPivotsPerInfeasibility * now.infeasible / (1 + now.pivots - last.pivots);
    if (now.infeasible < kSteadyFall * last.infeasible) {
      rounds = std::min(rounds, 2 * now.infeasible / (last.infeasible - now.infeasible));
    }
    const double estimate = rounds * (now.work - last.work);
    return std::min(estimate, std::exchange(last_estimate_, estimate));
  }

  const Program& program_;
  const Goal& goal_;
  Simplex& simplex_;
  Monitor& monitor_;
  std::mutex mutex_;  // for the monitor, and so the caller's callbacks
  std::atomic<double> winning_work_ = kInfinity;
  std::deque<Runner> runners_;  // the dual method first
  double next_review_ = kHeadStart;
  std::optional<tbb::task_group> tasks_;

  // On one thread.
  std::optional<Rival> rival_;
  bool has_rival_started_ = false;
  Review last_review_;
  double last_estimate_ = 0;
};

}  // namespace

Status solve_by_strategy(const Program& program, const Goal& goal,
                         std::unique_ptr<Simplex>& simplex, Monitor& monitor) {
  // A limit on pivots is meant to bound the work, which a rival's steps would escape.
  const bool counts_pivots =
      monitor.options().iteration_limit != std::numeric_limits<std::int64_t>::max();
  const bool is_interior =
      goal.algorithm == Algorithm::barrier || goal.algorithm == Algorithm::first_order;
  std::optional<Finish> finish;
  if (simplex->is_cold() && goal.algorithm == Algorithm::automatic && !counts_pivots) {
    finish = Race(program, goal, *simplex, monitor).run();
  } else if (simplex->is_cold() && is_interior) {
    finish = Rival(program, goal, goal.algorithm, monitor).run();
    if (!finish->simplex) finish.reset();
  }
  if (!finish) return simplex->solve(goal.algorithm, goal.tolerances(), monitor, goal.cutoff);
  if (finish->simplex) simplex = std::move(finish->simplex);
  return finish->status;
}

}  // namespace eblow::lp
