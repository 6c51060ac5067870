#include "osp/rows/best_method.hpp"

#include <cmath>

#include "osp/rows/branch_and_bound.hpp"
#include "osp/rows/choose_and_pack.hpp"

#include "osp/rows/row_annealing.hpp"

namespace eblow::osp::rows {
namespace {

// Work is in units of about a microsecond of each replica.
constexpr double kWorkPerThousandItems = 1.5e6;
constexpr double kLeastWork = 5e5;
constexpr double kWorkExponent = 0.8;
constexpr int kPasses = 5;
constexpr double kBoundTimeShare = 0.4;

constexpr double kFirstPlanWorkPerItem = 3;
constexpr double kFirstPlanReserve = 0.004;  // of all the rows' length

// Up to this size, branching usually ends before annealing would have warmed up.
constexpr std::size_t kTinyProblem = 24;
constexpr double kTinyProblemWork = 2e5;

constexpr std::size_t kSmallProblem = 300;
constexpr double kBranchingShare = 0.35;
constexpr double kLeadingSwapShare = 0.6;
constexpr double kTrailingSwapShare = 0.08;

// So that a short time limit has a good plan too.
void make_first_plan(Search& search, const RowFrame& frame, const Relaxation& coarse) {
  ChooseAndPack(search, frame, coarse, coarse.core(0).chosen,
                kFirstPlanReserve * frame.total_capacity())
      .take_turn(kFirstPlanWorkPerItem * static_cast<double>(search.problem().size()));
}

// The work of successive passes. It doubles, since a long anneal beats several short ones. Under
// a time limit there is no last pass, and each is cut to what the time left should allow.
class Passes {
 public:
  explicit Passes(const Search& search)
      : deadline_(search.deadline()), began_(deadline_.elapsed()) {
    const double thousands = static_cast<double>(search.problem().size()) / 1000;
    const double total =
        std::max(kLeastWork, kWorkPerThousandItems * std::pow(thousands, kWorkExponent));
    work_ = total / (1 << kPasses);
    if (const std::optional<double> seconds = deadline_.remaining()) {
      work_ = std::min(work_, *seconds * 1e6 / 8);
    }
  }

  double work() const { return work_; }
  bool is_over() const { return !deadline_.remaining() && count_ == kPasses; }
  bool is_worth_branching() const { return deadline_.remaining() || count_ + 1 == kPasses; }

  void advance() {
    ++count_;
    const double now = deadline_.elapsed();
    const double seconds_taken = std::max(now - std::exchange(began_, now), 1e-6);
    work_ *=
        std::clamp(0.8 * deadline_.remaining().value_or(lp::kInfinity) / seconds_taken, 0.25, 2.0);
  }

 private:
  const Deadline& deadline_;
  double began_;
  double work_;
  int count_ = 0;
};

}  // namespace

void run_best_method(Search& search, const RowFrame& frame) {
  const bool is_tiny = search.problem().size() <= kTinyProblem;
  const bool is_small = search.problem().size() <= kSmallProblem;
  const std::optional<Relaxation> relaxation =
      relax(search, frame, kBoundTimeShare, [&](const Relaxation& coarse) {
        if (!is_tiny) make_first_plan(search, frame, coarse);
      });
  if (!relaxation) return;
  if (is_tiny) branch_and_bound(search, frame, *relaxation, kTinyProblemWork);
  if (search.should_stop()) return;

  search.enter_phase("dive");
  ChooseAndPack planner(search, frame, *relaxation, dive(search, frame, *relaxation), 0);
  bool swaps_lead = false;
  for (Passes passes(search); !passes.is_over() && !search.should_stop(); passes.advance()) {
    const double swapping = swaps_lead ? kLeadingSwapShare : kTrailingSwapShare;
    const Shots before = search.best_shots();
    planner.take_turn((1 - swapping) * passes.work());
    const Shots between = search.best_shots();
    swap_in_rows(search, StencilRows(search.problem(), *search.best()), *relaxation, Start::hot,
                 swapping * passes.work());
    if (search.best_shots() < before) swaps_lead = search.best_shots() < between;
    if (is_small || passes.is_worth_branching()) {
      branch_and_bound(search, frame, *relaxation,
                       (is_small ? 1 : kBranchingShare) * passes.work());
    }
  }
}

}  // namespace eblow::osp::rows
