#include "osp/rows/best/best_method.hpp"

#include "osp/rows/best/branch_and_bound.hpp"
#include "osp/rows/best/choice.hpp"
#include "osp/rows/best/finishing.hpp"
#include "osp/rows/best/passes.hpp"
#include "osp/rows/best/short_rows.hpp"
#include "osp/rows/paper/yuan_method.hpp"

namespace eblow::osp::rows {
namespace {

// Of a time limit. More gives a tighter bound, and leaves less for the plan.
constexpr double kRefiningTimeShare = 0.3;

// More work makes the first plan better, and later.
constexpr double kFirstPlanWorkPerItem = 3;
constexpr double kMostFirstPlanWork = 1e4;
constexpr double kFirstPlanReserve = 0.004;  // of all the rows' length

// Up to this size, branching usually ends before annealing would have warmed up.
constexpr std::size_t kTinyProblem = 24;
constexpr double kTinyProblemWork = 2e5;
// Up to this size it may close the gap, and gets as much work as the search.
constexpr std::size_t kSmallProblem = 300;
constexpr double kBranchingShare = 0.35;

// Choosing first and packing afterwards wins where the flow says well what fits. With very few
// items in a row it does not, and annealing both at once wins. The last to gain gets most work.
constexpr double kLeadingAnnealShare = 0.65;
constexpr double kTrailingAnnealShare = 0.08;

// A short balancing comes first, to try the reserve out before the long one relies on it.
void dive_balance_and_pack(Choice& choice, double work) {
  // The trial's work is lost to the long balancing, as each attempt's is to the others.
  constexpr double kTrialShare = 0.1;
  constexpr int kAttempts = 3;
  const double balancing = (1 - choice.packing_share()) * work;
  const double packing = choice.packing_share() * work / kAttempts;
  choice.dive();
  choice.balance(kTrialShare * balancing);
  choice.pack_and_refine(packing, 1);
  choice.balance((1 - kTrialShare) * balancing);
  choice.pack_and_refine(packing, kAttempts);
}

// So that a short time limit has a good plan too.
void make_first_plan(Search& search, const RowFrame& frame, const Relaxation& coarse) {
  Choice choice(search, frame, coarse, kFirstPlanReserve * frame.total_capacity());
  dive_balance_and_pack(
      choice, std::min(kMostFirstPlanWork,
                       kFirstPlanWorkPerItem * static_cast<double>(search.problem().size())));
}

double branching_work(const Passes& passes, std::size_t size) {
  if (size <= kSmallProblem) return passes.work();
  return passes.may_be_last() ? kBranchingShare * passes.work() : 0;
}

}  // namespace

void run_best_method(Search& search, const RowFrame& frame) {
  const std::size_t size = search.problem().size();
  const std::optional<Relaxation> relaxation =
      relax(search, frame, {.refining = kRefiningTimeShare},
            [&](const Relaxation& coarse) { make_first_plan(search, frame, coarse); });
  if (search.should_stop()) return;
  if (!relaxation) return run_yuan_method(search, {search.problem(), frame, *search.best()});
  if (size <= kTinyProblem) branch_and_bound(search, frame, *relaxation, kTinyProblemWork);
  if (search.should_stop()) return;

  Choice choice(search, frame, *relaxation, 0);
  ShortRows short_rows(search, frame, *relaxation);
  double anneal_share = kTrailingAnnealShare;
  for (Passes passes(search.deadline(), size); !passes.is_over() && !search.should_stop();
       passes.advance()) {
    BranchingAside branching(search, frame, *relaxation, branching_work(passes, size));
    if (!passes.may_be_last() || !short_rows.round_patterns(passes.work())) {
      const Shots before = search.best_shots();
      dive_balance_and_pack(choice, (1 - anneal_share) * passes.work());
      const Shots packed = search.best_shots();
      anneal(search, {search.problem(), frame, *search.best()}, *relaxation,
             anneal_share * passes.work());
      if (search.best_shots() < before) {
        anneal_share = search.best_shots() < packed ? kLeadingAnnealShare : kTrailingAnnealShare;
      }
    }
    branching.join(search);
  }
}

}  // namespace eblow::osp::rows
