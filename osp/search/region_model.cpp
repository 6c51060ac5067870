#include "osp/search/region_model.hpp"

#include <algorithm>

namespace eblow::osp {

lp::Model region_model(const Problem& problem) {
  lp::Model model;
  std::vector<lp::Entry> every_region;
  for (const Shots shots : problem.vsb_shots()) {
    every_region.push_back({model.add_row({shots.to_double(), lp::kInfinity}), 1});
  }
  for (const Item item : problem.items()) {
    std::vector<lp::Entry> entries = every_region;
    for (lp::Entry& entry : entries) {
      entry.value = problem.savings(item)[index(entry.row)].to_double();
    }
    model.add_column(0, {problem.is_required(item) ? 1.0 : 0.0, 1}, entries);
  }
  model.add_column(1, {0, std::ranges::max(problem.vsb_shots()).to_double()}, every_region);
  return model;
}

}  // namespace eblow::osp
