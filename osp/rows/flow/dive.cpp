#include "osp/rows/flow/dive.hpp"

#include <cmath>
#include <utility>

namespace eblow::osp::rows {
namespace {

std::optional<lp::Col> clearest_fraction(const FlowLp& flow, const lp::Solution& solution) {
  std::optional<lp::Col> clearest;
  for (const lp::Col column : flow.item_columns()) {
    const double value = solution.values[column];
    if (value <= kIntegerTolerance || value >= 1 - kIntegerTolerance) continue;
    if (!clearest || std::abs(value - 0.5) > std::abs(solution.values[*clearest] - 0.5)) {
      clearest = column;
    }
  }
  return clearest;
}

}  // namespace

Diver::Diver(const Problem& problem, const RowFrame& frame, const Relaxation& relaxation)
    : flow_(problem, frame, relaxation.bands, relaxation.core(kCoreSize)),
      last_choice_(relaxation.core(0).chosen) {}

std::vector<Item> Diver::dive(const Search& search, double reserve) {
  lp::Solver& solver = flow_.solver();
  flow_.set_reserve(reserve);
  for (const lp::Col column : flow_.item_columns()) solver.set_bounds(column, {0, 1});
  std::optional<lp::Col> rounded_up;
  while (true) {
    const lp::Solution& solution = solver.solve(search.lp_options());
    if (solution.status == lp::Status::infeasible && rounded_up) {
      solver.set_bounds(*std::exchange(rounded_up, std::nullopt), {0, 0});
      continue;
    }
    if (solution.status != lp::Status::optimal) return last_choice_;
    last_choice_ = flow_.whole_items(solution);
    const std::optional<lp::Col> column = clearest_fraction(flow_, solution);
    if (!column) return last_choice_;
    const double value = std::round(solution.values[*column]);
    rounded_up = value == 1 ? column : std::nullopt;
    solver.set_bounds(*column, {value, value});
  }
}

}  // namespace eblow::osp::rows
