#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "osp/layout/chip.hpp"
#include "osp/layout/layer_pattern.hpp"
#include "osp/model/control.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::layout {

// The name of the table's line for the shots that no candidate covers.
inline constexpr std::string_view kUncoveredName = "(uncovered)";

struct Extraction {
  Table table{};          // in um; the line of uncovered shots is last, if there are any
  PatternSet patterns{};  // of each candidate, in the table's order
  Shots shots_in_cells{};
  Shots uncovered_shots{};
  std::size_t known_names = 0;  // candidates that kept the name of a known pattern
  std::vector<std::string> warnings{};
};

struct ExtractOptions {
  std::vector<Layer> layers{};
  WriterSettings writer{};  // one aperture, the largest shot, the stencil, the regions and the mode
  int threads = 0;          // 0: all cores
};

// Makes one table for all the chips, by the rules in osp/extraction.md. A candidate that equals a
// `known` pattern takes its name, and no other takes any of those names. The result does not depend
// on the number of threads. Throws InputError for an empty layer, and past a limit.
Extraction extract(const std::vector<Chip>& chips, const ExtractOptions& options,
                   const std::vector<PatternSet>& known = {}, const Control& control = Control());

}  // namespace eblow::osp::layout
