#include "osp/rows/best/best_method.hpp"

#include "osp/rows/best/branch_and_bound.hpp"
#include "osp/rows/best/choose_and_pack.hpp"
#include "osp/rows/best/passes.hpp"
#include "osp/rows/best/short_rows.hpp"
#include "osp/rows/paper/yuan_method.hpp"

namespace eblow::osp::rows {
namespace {

constexpr double kRefiningTimeShare = 0.3;

constexpr double kFirstPlanWorkPerItem = 3;
constexpr double kMostFirstPlanWork = 1e4;
constexpr double kFirstPlanReserve = 0.004;  // of all the rows' length

// Up to this size, branching usually ends before annealing would have warmed up.
constexpr std::size_t kTinyProblem = 24;
constexpr double kTinyProblemWork = 2e5;
// Up to this size it may close the gap, and gets as much work as the search.
constexpr std::size_t kSmallProblem = 300;
constexpr double kBranchingShare = 0.35;

// So that a short time limit has a good plan too.
void make_first_plan(Search& search, const RowFrame& frame, const Relaxation& coarse) {
  ChooseAndPack(search, frame, coarse, coarse.core(0).chosen,
                kFirstPlanReserve * frame.total_capacity())
      .take_turn(std::min(kMostFirstPlanWork,
                          kFirstPlanWorkPerItem * static_cast<double>(search.problem().size())));
}

// Choosing first and packing afterwards wins where the flow says well what fits. With very few
// items in a row it does not, and annealing both at once wins. The last to gain gets most work.
class Rivals {
 public:
  Rivals(Search& search, const RowFrame& frame, const Relaxation& relaxation)
      : search_(search),
        frame_(frame),
        relaxation_(relaxation),
        choose_and_pack_(search, frame, relaxation, dive(search, frame, relaxation), 0) {}

  void improve(double work) {
    const double swapping = swapping_leads_ ? kLeadingShare : kTrailingShare;
    const Shots before = search_.best_shots();
    choose_and_pack_.take_turn((1 - swapping) * work);
    const Shots between = search_.best_shots();
    swap_in_rows(search_, StencilRows(search_.problem(), frame_, *search_.best()), relaxation_,
                 Start::hot, swapping * work);
    if (search_.best_shots() < before) swapping_leads_ = search_.best_shots() < between;
  }

 private:
  static constexpr double kLeadingShare = 0.65;
  static constexpr double kTrailingShare = 0.08;

  Search& search_;
  const RowFrame& frame_;
  const Relaxation& relaxation_;
  ChooseAndPack choose_and_pack_;
  bool swapping_leads_ = false;
};

}  // namespace

void run_best_method(Search& search, const RowFrame& frame) {
  const std::size_t size = search.problem().size();
  const std::optional<Relaxation> relaxation =
      relax(search, frame, {.refining = kRefiningTimeShare}, [&](const Relaxation& coarse) {
        if (size > kTinyProblem) make_first_plan(search, frame, coarse);
      });
  if (search.should_stop()) return;
  if (!relaxation) return run_yuan_method(search, {search.problem(), frame, *search.best()});

  if (size <= kTinyProblem) branch_and_bound(search, frame, *relaxation, kTinyProblemWork);
  if (search.should_stop()) return;

  search.enter_phase("dive");
  Rivals rivals(search, frame, *relaxation);
  ShortRows short_rows(search, frame, *relaxation);
  for (Passes passes(search.deadline(), size); !passes.is_over() && !search.should_stop();
       passes.advance()) {
    if (passes.may_be_last()) short_rows.improve(passes.work());
    rivals.improve(passes.work());
    if (size <= kSmallProblem) {
      branch_and_bound(search, frame, *relaxation, passes.work());
    } else if (passes.may_be_last()) {
      branch_and_bound(search, frame, *relaxation, kBranchingShare * passes.work());
    }
  }
}

}  // namespace eblow::osp::rows
