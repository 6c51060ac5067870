#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "osp/model/plan.hpp"

// What a run of the planner takes and gives.
namespace eblow::osp {

enum class Method { best, eblow, yuan, greedy };

std::string to_string(Method method);

// The parameters of Method::eblow, which the paper leaves open.
struct PaperOptions {
  double rounding_threshold = 0.9;  // th_inv of Algorithm 1, in (0, 1]
  double round_share = 0.25;   // the share of the remaining room that one round may fill, in (0, 1]
  int pruning_threshold = 20;  // partial rows at which Algorithm 2 prunes
  bool prefilter = true;
  bool clustering = true;
  double cluster_similarity = 0.2;  // how far blanks and profits in a cluster may differ
};

// How the annealed replicas of a search interact.
enum class Coupling {
  automatic,    // what measures best for each search
  tempering,    // they sit on a ladder of temperatures, and exchange rungs
  independent,  // separate annealing runs
  selection,    // one temperature; the worse half restarts from the better half
};

// How one ladder of temperatures worked, over one cooling.
struct LadderReport {
  int rungs = 0;
  double span = 1;  // the hottest temperature over the coldest, at the end
  std::int64_t exchanges_tried = 0;
  std::int64_t exchanges_made = 0;
  std::int64_t round_trips = 0;  // of any replica, from the coldest rung to the hottest and back
};

// One point on the curves of plan and bound over time.
struct Progress {
  double seconds = 0;
  std::string phase{};
  Shots shots{};
  Shots lower_bound{};
};

// Without a time limit or an interrupt, the plan depends only on the table and these options, and
// not on `threads`.
struct Options {
  Method method = Method::best;
  std::optional<Size> stencil{};  // overrides the table's
  std::uint64_t seed = 1;
  int threads = 0;         // 0: all cores
  double effort = 1;       // scales the fixed amount of work
  double gap_percent = 0;  // stop as soon as the proved gap is this small
  int replicas = 0;  // 0: what suits the method, and under a time limit enough for all threads
  Coupling coupling = Coupling::automatic;
  PaperOptions paper{};

  std::optional<Plan> start{};
  bool keep = false;  // the start plan's characters stay where they are

  std::optional<double> time_limit{};                            // seconds after `began`
  std::optional<std::chrono::steady_clock::time_point> began{};  // default: the call
  const std::atomic<bool>* interrupt = nullptr;                  // true: return the best so far

  // Callbacks run on the calling thread.
  std::function<void(const Progress&)> on_progress{};
  std::function<void(const std::string&)> on_warning{};
  std::function<void(const Plan&)> on_checkpoint{};  // the best plan so far, checked
  double checkpoint_seconds = 30;
  std::function<void(const LadderReport&)> on_ladder{};
};

struct Result {
  std::optional<Plan> plan{};  // absent only when required characters were not all placed
  bool proved_impossible = false;
  std::string failure{};  // why there is no plan
  std::vector<Progress> history{};
};

}  // namespace eblow::osp
