#include "cli/shared/search_arguments.hpp"

#include <fmt/core.h>

#include "cli/system/console.hpp"
#include "cli/system/signals.hpp"

namespace eblow::cli {
namespace {

constexpr Range kShare{.high = 1, .excludes_low = true};

// A terminal gets one live line. A log gets a line for each phase, and one now and then.
class ProgressDisplay {
 public:
  void operator()(const osp::Progress& now) {
    constexpr double kSecondsBetweenLogLines = 5;
    const std::string line = fmt::format(
        "{:6.1f}s  {:<10} best {}  bound {}  gap {:.2f}%", now.seconds, now.phase,
        now.shots.count(), now.lower_bound.count(), gap_percent(now.shots, now.lower_bound));
    if (is_interactive()) return show_status(line);
    if (now.phase == logged_.phase && now.seconds < logged_.seconds + kSecondsBetweenLogLines)
      return;
    log_line(line);
    logged_ = now;
  }

 private:
  osp::Progress logged_;
};

void log_ladder(const osp::LadderReport& ladder) {
  log_line(fmt::format("{:9}{:<10} {} rungs  span {:.3f}  exchanges {} of {}  round trips {}", "",
                       "ladder", ladder.rungs, ladder.span, ladder.exchanges_made,
                       ladder.exchanges_tried, ladder.round_trips));
}

}  // namespace

void describe_search(Syntax& syntax, osp::Options& options) {
  using osp::Method;
  syntax.section("Search");
  syntax.choice(
      "--method", options.method,
      {{"best", Method::best},
       {"eblow", Method::eblow},
       {"yuan", Method::yuan},
       {"greedy", Method::greedy}},
      "best gives the fewest shots; eblow is the method of the E-BLOW paper, and yuan and "
      "greedy are its two baselines");
  syntax.number(
      "--time-limit", "S", options.time_limit, {},
      "Search until S seconds after the program began. Without it, the work is fixed, and "
      "equal runs give equal plans");
  syntax.number("--effort", "FACTOR", options.effort, {.high = 1e6, .excludes_low = true},
                "Scales the fixed work: 10 searches ten times as long");
  syntax.number("--gap", "PERCENT", options.gap_percent, {.high = 100},
                "Stop as soon as the plan is proved this close to optimal");
  syntax.number("--threads", "N", options.threads, {},
                "Threads to use at most; 0 is one for each core");
  syntax.number("--seed", "N", options.seed, {}, "Seed of the random choices");
}

void describe_tuning(Syntax& syntax, osp::Options& options) {
  using osp::Coupling;
  syntax.section("Annealing");
  syntax.number("--replicas", "N", options.replicas, {.high = 256},
                "States annealed side by side; 0 is what suits the method, and with --time-limit "
                "enough for all threads");
  syntax.choice(
      "--coupling", options.coupling,
      {{"automatic", Coupling::automatic},
       {"tempering", Coupling::tempering},
       {"independent", Coupling::independent},
       {"selection", Coupling::selection}},
      "Whether replicas exchange temperatures, run apart, or restart from the better ones");

  osp::PaperOptions& paper = options.paper;
  syntax.section("Parameters of --method eblow");
  syntax.number("--rounding-threshold", "X", paper.rounding_threshold, kShare,
                "Rows: a round fixes LP values of at least X times the largest");
  syntax.number("--round-share", "X", paper.round_share, kShare,
                "Rows: the share of the remaining room that one round may fill");
  syntax.number("--pruning-threshold", "N", paper.pruning_threshold, {.low = 1},
                "Rows: the number of partial orders at which row ordering prunes");
  syntax.flag("--no-prefilter", paper.prefilter, "Free: keep the candidates of little profit",
              false);
  syntax.flag("--no-clustering", paper.clustering, "Free: do not join similar candidates", false);
  syntax.number("--cluster-similarity", "X", paper.cluster_similarity, {.high = 1},
                "Free: the share by which blanks and profits in a cluster may differ");
}

void connect_to_console(osp::Options& options, bool is_quiet) {
  options.began = process_start();
  options.interrupt = &stop_gracefully();
  options.on_warning = warn;
  if (is_quiet) return;
  options.on_progress = ProgressDisplay();
  if (!is_interactive()) options.on_ladder = log_ladder;
}

}  // namespace eblow::cli
