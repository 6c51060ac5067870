#include "osp/planner.hpp"

#include "osp/planning/run.hpp"

namespace eblow::osp {

Result plan_stencil(const Table& table, const Options& options) {
  return planning::run_planner(table, options);
}

std::optional<Shots> lower_bound(const Table& table, const Options& options) {
  return planning::run_bound(table, options);
}

}  // namespace eblow::osp
