#pragma once

#include <vector>

#include "osp/model/table.hpp"

namespace eblow::osp::planning {

// The duals of the LP that chooses from a table by area alone.
struct Prices {
  double area = 0;                // the shots that one more unit of area would save
  std::vector<double> regions{};  // what a shot counts for in each; they add up to 1
};

// The table names its stencil. `areas` has one entry for each line, in the unit of `capacity`.
Prices price_table(const Table& table, const std::vector<double>& areas, double capacity);

}  // namespace eblow::osp::planning
