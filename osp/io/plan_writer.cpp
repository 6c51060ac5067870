#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "osp/io/json.hpp"
#include "osp/io/plan_file.hpp"

namespace eblow::osp {

std::string to_string(PlanStatus status) {
  switch (status) {
    case PlanStatus::optimal:
      return "optimal";
    case PlanStatus::time_limit:
      return "time_limit";
    case PlanStatus::interrupted:
      return "interrupted";
    default:
      return "finished";
  }
}

std::string format_plan(const Plan& plan) {
  std::vector<std::string> placements(plan.placements.size());
  tbb::parallel_for(std::size_t{0}, placements.size(), [&](std::size_t i) {
    const auto& [name, x, y] = plan.placements[i];
    placements[i] = fmt::format(R"({{"name": {}, "x": {}, "y": {}}})", json_string(name),
                                to_string(x), to_string(y));
  });
  return fmt::format(R"({{
  "format": "{}",
  "version": {},
  "unit": "{}",
  "stencil": {{"width": {}, "height": {}}},
  "method": {},
  "seed": {},
  "status": "{}",
  "shots": {},
  "lower_bound": {},
  "vsb_only_shots": {},
  "region_shots": {},
  "placements": {}
}}
)",
                     kPlanFormat, kPlanVersion, to_string(plan.unit), to_string(plan.stencil.width),
                     to_string(plan.stencil.height), json_string(plan.method), plan.seed,
                     to_string(plan.status), plan.shots.count(), plan.lower_bound.count(),
                     plan.vsb_only_shots.count(), json_array(plan.region_shots),
                     json_lines(placements));
}

}  // namespace eblow::osp
