#include "osp/rows/best/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>

#include "osp/rows/core/interruption.hpp"
#include "osp/rows/pack/exact_packing.hpp"
#include "osp/rows/pack/packing.hpp"

namespace eblow::osp::rows {
namespace {

// With more, the tree is too large for branching to earn its time.
constexpr std::size_t kMostOpenItems = 1500;
// Reduced costs are trusted only to this share of their size, and this many shots.
constexpr double kRegretTrust = 1 - 1e-6;
constexpr double kRegretMargin = 0.01;
constexpr std::size_t kAlwaysPackedExactly = 16;
constexpr std::int64_t kPackingNodes = 30'000;
constexpr std::array kEveningStepsPerItem{100.0, 1500.0};
constexpr int kHopelessOverflow = 200;  // one part in this many of a row
constexpr double kWorkPerEveningStep = 0.1;
constexpr double kWorkPerPivotAndRow = 0.05;
constexpr double kWorkPerNodeAndColumn = 0.1;

// The most regret that still allows a plan below the target, at a node with this bound.
double regret_allowed(double bound, Shots target) {
  return (target.to_double() - 1 - bound + kRegretMargin) / kRegretTrust;
}

// One pass. It restores every LP bound that it changes before it leaves a node.
class Refuter {
 public:
  Refuter(Search& search, const RowFrame& frame, FlowLp& flow, const Budget& budget, double& work)
      : search_(search), frame_(frame), flow_(flow), budget_(budget), work_(work) {}

  // Shots that no plan can beat: at most the target. Absent if the budget ran out.
  std::optional<Shots> refute_below(Shots target) {
    target_ = target;
    explore();
    if (gave_up_) return std::nullopt;
    return std::min(target_, least_open_);
  }

 private:
  struct Change {
    lp::Col column;
    lp::Bounds before;
  };

  void explore() {
    gave_up_ = gave_up_ || budget_.is_spent(work_);
    if (gave_up_ || target_ <= search_.lower_bound()) return;
    const lp::Solution& solution = solve();
    if (solution.status == lp::Status::infeasible) return;
    const double bound = flow_.bound(solution);
    if (bound > target_.to_double() - 1) return;
    if (solution.status != lp::Status::optimal) return leave_open(bound);

    const std::size_t mark = trail_.size();
    fix_by_regret(solution, bound);
    if (const std::optional<lp::Col> column = branching_column(solution)) {
      branch(*column, solution.values[*column]);
    } else {
      settle_whole(solution, bound);
    }
    undo_to(mark);
  }

  const lp::Solution& solve() {
    const lp::Solution& solution = flow_.solver().solve(search_.lp_options());
    const lp::Model& model = flow_.solver().model();
    work_ += kWorkPerNodeAndColumn * static_cast<double>(model.column_count()) +
             kWorkPerPivotAndRow * static_cast<double>(model.row_count() * solution.iterations);
    search_.heartbeat();

    return solution;
  }

  // No more can be proved than this node's bound.
  void leave_open(double bound) {
    least_open_ =
        std::min(least_open_, Shots(static_cast<std::int64_t>(std::ceil(std::max(0.0, bound)))));
  }

  bool is_open(lp::Col column) const {
    const lp::Bounds bounds = flow_.solver().model().bounds(column);
    return bounds.lower < bounds.upper;
  }

  void restrict(lp::Col column, lp::Bounds bounds) {
    trail_.push_back({column, flow_.solver().model().bounds(column)});
    flow_.solver().set_bounds(column, bounds);
  }

  void undo_to(std::size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) {
      flow_.solver().set_bounds(trail_.back().column, trail_.back().before);
    }
  }

  void explore_with(lp::Col column, lp::Bounds bounds) {
    const std::size_t mark = trail_.size();
    restrict(column, bounds);
    explore();
    undo_to(mark);
  }

  void fix_by_regret(const lp::Solution& solution, double bound) {
    const double allowed = regret_allowed(bound, target_);
    for (const lp::Col column : flow_.item_columns()) {
      const double reduced_cost = solution.reduced_costs[column];
      if (std::abs(reduced_cost) <= allowed || !is_open(column)) continue;
      const double value = reduced_cost < 0 ? 1 : 0;
      restrict(column, {value, value});
    }
  }

  // The count first: where items are alike, it moves the bound far more than any one item.
  std::optional<lp::Col> branching_column(const lp::Solution& solution) const {
    const auto fraction = [&](lp::Col column) {
      return std::abs(solution.values[column] - std::round(solution.values[column]));
    };
    if (fraction(flow_.count_column()) > kIntegerTolerance) return flow_.count_column();
    std::optional<lp::Col> best;
    double best_score = 0;
    for (const lp::Col column : flow_.item_columns()) {
      if (fraction(column) <= kIntegerTolerance) continue;
      const Item item = flow_.choice().open[index(column)];
      const double score =
          fraction(column) * (1 + search_.problem().total_saving(item).to_double());
      if (score > best_score) {
        best = column;
        best_score = score;
      }
    }
    return best;
  }

  void branch(lp::Col column, double value) {
    const lp::Bounds bounds = flow_.solver().model().bounds(column);
    lp::Bounds nearer{bounds.lower, std::floor(value)};
    lp::Bounds farther{std::ceil(value), bounds.upper};
    if (std::round(value) > value) std::swap(nearer, farther);
    explore_with(column, nearer);
    explore_with(column, farther);
  }

  PackingVerdict pack(const std::vector<Item>& items) {
    const Problem& problem = search_.problem();
    for (const double steps_per_item : kEveningStepsPerItem) {
      if (items.size() <= kAlwaysPackedExactly) break;
      const double steps = steps_per_item * static_cast<double>(items.size());
      work_ += kWorkPerEveningStep * steps;
      StencilRows rows = pack_items(search_, frame_, items, steps);
      if (rows.fits()) return {.rows = std::move(rows)};
      if (rows.total_overflow() > frame_.capacity / kHopelessOverflow) break;
    }
    PackingVerdict verdict = pack_exactly(problem, frame_, items, kPackingNodes);
    work_ += static_cast<double>(verdict.nodes) / 2;
    return verdict;
  }

  // The LP's choice is whole, so nothing at this node is better. But it may not fit into rows.
  void settle_whole(const lp::Solution& solution, double bound) {
    const std::vector<Item> items = flow_.whole_items(solution);
    const PackingVerdict verdict = pack(items);
    if (verdict.rows) {
      search_.offer(verdict.rows->arrangement());
      target_ = std::min(target_, search_.best_shots());
    }
    if (!verdict.impossible) leave_open(bound);
    if (verdict.rows) return;

    // Go on with the plans that lack one of these items. Child k keeps the first k, and lacks the
    // next.
    std::vector<lp::Col> suspects;
    for (const lp::Col column : flow_.item_columns()) {
      if (solution.values[column] > 0.5 && is_open(column)) suspects.push_back(column);
    }
    for (const lp::Col column : suspects) {
      explore_with(column, {0, 0});
      restrict(column, {1, 1});
    }
  }

  Search& search_;
  const RowFrame& frame_;
  FlowLp& flow_;
  const Budget& budget_;
  double& work_;
  Shots target_;
  Shots least_open_ = kMaxRegionShots;
  bool gave_up_ = false;
  std::vector<Change> trail_;
};

}  // namespace

void branch_and_bound(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                      double work) {
  // The stride adapts so that each pass takes about this much more work than the last.
  constexpr double kLeastGrowth = 1.6;
  constexpr double kMostGrowth = 5;
  const Budget budget = search.budget(work, std::nullopt);
  double work_done = 0;
  search.enter_phase("branch");
  Shots stride = (search.best_shots() - search.lower_bound()) / 16 + Shots{1};
  Shots target = search.lower_bound();
  double last_work = lp::kInfinity;
  while (target < search.best_shots() && !search.should_stop()) {
    target = std::min(search.best_shots(), target + stride);
    const std::size_t open =
        relaxation.has_length_to_spare
            ? relaxation.by_regret.size()
            : relaxation.count_within(regret_allowed(relaxation.bound, target));
    if (open > kMostOpenItems) return;

    const double work_before = work_done;
    FlowLp flow(search.problem(), frame, relaxation.bands, relaxation.core(open));
    Refuter refuter(search, frame, flow, budget, work_done);
    const std::optional<Shots> proved = refuter.refute_below(target);
    if (!proved) return;
    search.raise_bound(proved->to_double());
    const double growth = (work_done - work_before) / last_work;
    last_work = work_done - work_before;
    if (growth < kLeastGrowth) stride += stride / 2 + Shots{1};
    if (growth > kMostGrowth) stride = stride / 2 + Shots{1};
  }
}

BranchingAside::BranchingAside(Search& search, const RowFrame& frame, const Relaxation& relaxation,
                               double work)
    : side_(search, 1) {
  if (work == 0) return;
  // The task must not throw: the caller may be unwinding from the same interrupt.
  task_.run([&, work] {
    until_abandoned([&] { branch_and_bound(side_.search(), frame, relaxation, work); });
  });
}

void BranchingAside::join(Search& search) {
  task_.wait();
  side_.report_to(search);
}

}  // namespace eblow::osp::rows
