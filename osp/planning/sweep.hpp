#pragma once

#include <functional>
#include <vector>

#include "osp/model/options.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::planning {

struct SweepEntry {
  Size stencil{};
  Result result{};
};

// Plans every size, from the smallest area up. Each starts from the best plan among the sizes that
// it contains, so it is never worse than any of them. The time limit is for all sizes together.
// Returns the sizes in the order given, each once; after an interrupt, only those that were begun.
std::vector<SweepEntry> sweep_stencils(const Table& table, const std::vector<Size>& stencils,
                                       const Options& options,
                                       const std::function<void(Size)>& on_begin = {});

}  // namespace eblow::osp::planning
