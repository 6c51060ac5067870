#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cli/framework/syntax.hpp"
#include "osp/layout/layer_pattern.hpp"
#include "osp/layout/library.hpp"

// What the commands that read layouts have in common.
namespace eblow::cli {

// For a length in um, above 0.
Argument::Store store_length(osp::Length& target);

Argument& describe_layers(Syntax& syntax, std::vector<osp::layout::Layer>& layers);
void describe_tops(Syntax& syntax, std::vector<std::string>& names);
void describe_skip_missing(Syntax& syntax, bool& skips);

// Prints the reader's warnings.
osp::layout::PatternSet load_patterns_file(const std::string& path, bool skip_missing_cells);

// A live line on a terminal; elsewhere one line for each phase.
class ProgressLine {
 public:
  void operator()(std::string_view phase, std::size_t done, std::size_t total);

 private:
  std::chrono::steady_clock::time_point next_redraw_;
};

}  // namespace eblow::cli
