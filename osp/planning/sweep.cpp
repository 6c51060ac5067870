#include "osp/planning/sweep.hpp"

#include <algorithm>

#include "osp/planning/run.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::planning {
namespace {

double area(Size size) { return size.width.to_double() * size.height.to_double(); }

bool contains(Size outer, Size inner) {
  return inner.width <= outer.width && inner.height <= outer.height;
}

// Every size comes after all that it contains.
std::vector<Size> in_planning_order(std::vector<Size> stencils) {
  std::ranges::sort(stencils, {}, [](Size s) { return std::tuple(area(s), s.width, s.height); });
  stencils.erase(std::unique(stencils.begin(), stencils.end()), stencils.end());
  return stencils;
}

std::optional<Plan> best_plan_within(Size stencil, const std::vector<SweepEntry>& done) {
  const Plan* best = nullptr;
  for (const SweepEntry& entry : done) {
    const std::optional<Plan>& plan = entry.result.plan;
    if (!plan || !contains(stencil, entry.stencil)) continue;
    if (best == nullptr || plan->shots <= best->shots) best = &*plan;
  }
  return best == nullptr ? std::nullopt : std::optional(*best);
}

}  // namespace

std::vector<SweepEntry> sweep_stencils(const Table& table, const std::vector<Size>& stencils,
                                       const Options& options,
                                       const std::function<void(Size)>& on_begin) {
  const Deadline deadline(options);
  const std::vector<Size> order = in_planning_order(stencils);
  std::vector<SweepEntry> done;
  for (const Size stencil : order) {
    if (deadline.is_interrupted() && !done.empty()) break;
    if (on_begin) on_begin(stencil);
    Options step = options;
    step.stencil = stencil;
    step.start = best_plan_within(stencil, done);
    step.began.reset();
    if (const std::optional<double> remaining = deadline.remaining()) {
      step.time_limit = std::max(0.0, *remaining) / static_cast<double>(order.size() - done.size());
    }
    done.push_back({stencil, run_planner(table, step)});
  }
  std::ranges::sort(done, {}, [&](const SweepEntry& entry) {
    return std::ranges::find(stencils, entry.stencil);
  });
  return done;
}

}  // namespace eblow::osp::planning
