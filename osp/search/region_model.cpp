#include "osp/search/region_model.hpp"

#include <algorithm>

namespace eblow::osp {

lp::Model region_model(const Problem& problem) {
  IndexedVector<Item, lp::Col> own_columns;
  for (const Item item : problem.items()) own_columns.push_back(lp::Col{index(item)});
  return region_model(problem, own_columns, problem.size());
}

lp::Model region_model(const Problem& problem, const IndexedVector<Item, lp::Col>& group_of,
                       std::size_t groups) {
  const std::size_t regions = problem.region_count();
  std::vector<Shots> savings(groups * regions);
  std::vector<double> lowest(groups);
  for (const Item item : problem.items()) {
    const auto group = static_cast<std::size_t>(group_of[item]);
    if (problem.is_required(item)) lowest[group] = 1;
    for (std::size_t region = 0; region < regions; ++region) {
      savings[group * regions + region] += problem.savings(item)[region];
    }
  }

  lp::Model model;
  std::vector<lp::Entry> every_region;
  for (const Shots shots : problem.vsb_shots()) {
    every_region.push_back({model.add_row({shots.to_double(), lp::kInfinity}), 1});
  }
  std::vector<lp::Entry> entries = every_region;
  for (std::size_t group = 0; group < groups; ++group) {
    for (std::size_t region = 0; region < regions; ++region) {
      entries[region].value = savings[group * regions + region].to_double();
    }
    model.add_column(0, {lowest[group], 1}, entries);
  }
  model.add_column(1, {0, std::ranges::max(problem.vsb_shots()).to_double()}, every_region);
  return model;
}

}  // namespace eblow::osp
