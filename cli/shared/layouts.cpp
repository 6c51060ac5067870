#include "cli/shared/layouts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/system/console.hpp"
#include "lp/support/text.hpp"
#include "osp/io/number.hpp"
#include "osp/stencil/patterns_file.hpp"

namespace eblow::cli {

Argument::Store store_length(osp::Length& target) {
  return [&target](const std::string& value, const Location& where) {
    target = osp::parse_length(value, where);
    if (target > osp::Length{}) return;
    throw InputError(where, quote(value) + " is not above 0", "give a length in um");
  };
}

Argument& describe_layers(Syntax& syntax, std::vector<osp::layout::Layer>& layers) {
  const auto add_layer = [&layers](const std::string& value, const Location& where) {
    const std::optional<osp::layout::Layer> layer = osp::layout::parse_layer(value);
    if (!layer) {
      throw InputError(where, quote(value) + " is not a layer",
                       "give layer and datatype, each from 0 to 65535, such as 66/20");
    }
    if (std::ranges::count(layers, *layer) == 0) layers.push_back(*layer);
  };
  return syntax.option("--layer", "L/D", add_layer, "A layer and datatype to write").repeatable();
}

void describe_tops(Syntax& syntax, std::vector<std::string>& names) {
  const auto add = [&names](const std::string& name, const Location&) { names.push_back(name); };
  syntax.option("--top", "CELL", add, "The top cell, where a layout has several").repeatable();
}

void describe_skip_missing(Syntax& syntax, bool& skips) {
  syntax.flag("--skip-missing-cells", skips,
              "Take a cell that is placed but never defined as empty, with a warning");
}

osp::layout::PatternSet load_patterns_file(const std::string& path, bool skip_missing_cells) {
  osp::layout::PatternSet patterns = osp::layout::read_patterns(path, skip_missing_cells);
  for (const std::string& warning : patterns.warnings) warn(warning);
  return patterns;
}

void ProgressLine::operator()(std::string_view phase, std::size_t done, std::size_t total) {
  constexpr std::chrono::milliseconds kRedrawInterval{100};
  const auto now = std::chrono::steady_clock::now();
  if (done > 0 && (!is_interactive() || now < next_redraw_)) return;
  next_redraw_ = now + kRedrawInterval;
  const std::string line = fmt::format(
      "{:5.1f}s {}", std::chrono::duration<double>(now - process_start()).count(), phase);
  if (is_interactive()) {
    show_status(total > 1 ? fmt::format("{}: {} of {}", line, done, total) : line);
  } else {
    log_line(line);
  }
}

}  // namespace eblow::cli
