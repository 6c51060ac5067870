#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/extract/rules.hpp"
#include "osp/layout/chip.hpp"
#include "osp/layout/pattern.hpp"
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

// Called from any thread, but from one at a time.
using OnProgress = std::function<void(std::string_view phase, std::size_t done, std::size_t total)>;

// Makes one table for all the chips, by the rules in osp/README.md. A candidate that equals a
// `known` pattern takes its name, and no other takes any of those names. The result does not depend
// on the number of threads. Throws InputError for an empty layer, and past a limit.
Extraction extract(const std::vector<Chip>& chips, const Rules& rules,
                   const std::vector<PatternSet>& known = {}, const OnProgress& on_progress = {});

}  // namespace eblow::osp::layout
