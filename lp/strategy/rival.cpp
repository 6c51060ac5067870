#include "lp/strategy/rival.hpp"

#include <algorithm>
#include <utility>

#include "lp/interior/barrier.hpp"
#include "lp/interior/first_order.hpp"

namespace eblow::lp {
namespace {

// The first-order method takes the place of a barrier method that would need more memory than this
// many entries, even where that was asked for.
constexpr double kMostFactorEntries = 250e6;
// A method that ends further off than this has met a program without an optimum, or failed.
constexpr double kUsableError = 1e-4;

}  // namespace

Rival::Rival(const Program& program, const Goal& goal, Algorithm method, Monitor& monitor)
    : program_(program), goal_(goal), method_(method), monitor_(monitor) {
  EliminationPlan without_fill;
  without_fill.work = forming_work(program);
  expected_work_ =
      std::min(Barrier::expected_work(program, without_fill), FirstOrder::expected_work(program));
}

void Rival::prepare() {
  if (std::exchange(is_prepared_, true)) return;
  const double first_order_work = FirstOrder::expected_work(program_);
  const bool is_hopeless = method_ == Algorithm::automatic && expected_work_ >= first_order_work;
  expected_work_ = first_order_work;
  if (method_ == Algorithm::first_order || is_hopeless) return;
  plan_ = plan_elimination(program_, kMostFactorEntries, monitor_);
  if (!plan_) return;
  const double barrier_work = Barrier::expected_work(program_, *plan_);
  if (method_ == Algorithm::barrier || barrier_work < first_order_work) {
    expected_work_ = barrier_work;
  } else {
    plan_.reset();
  }
}

Finish Rival::run(double work_limit) {
  prepare();
  if (has_ended_ || monitor_.stopped()) return {};
  if (plan_) {
    approach_ = std::make_unique<Barrier>(program_, *plan_, monitor_);
    plan_.reset();
  } else if (!approach_) {
    approach_ = std::make_unique<FirstOrder>(program_, monitor_);
  }
  while (approach_->advance(monitor_) && !approach_->is_near()) {
    if (monitor_.work() >= work_limit) return {};
  }
  has_ended_ = true;
  return cross_over();
}

Finish Rival::cross_over() {
  const bool is_usable = approach_->error() <= kUsableError && !monitor_.stopped();
  const Point point = std::exchange(approach_, nullptr)->point();
  if (!is_usable) return {};
  auto simplex = std::make_unique<Simplex>(program_, choose_scaling(program_, monitor_));
  simplex->cross_over_from_near(point, monitor_);
  const Status status =
      simplex->solve(Algorithm::automatic, goal_.tolerances(), monitor_, goal_.cutoff);
  return {std::move(simplex), status};
}

}  // namespace eblow::lp
