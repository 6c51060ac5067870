#pragma once

#include <string>

#include "osp/formats/layout_writer.hpp"
#include "osp/layout/layer_pattern.hpp"

// A patterns file is a layout: one cell for each pattern, with its shapes on their layer from the
// layout and its name as a text, and a top cell that shows them side by side.
namespace eblow::osp::layout {

// Throws InputError if 32 bits cannot hold a pattern.
std::string format_patterns(const PatternSet& set, LayoutFormat format);

// A cell without a text gives its own name to its pattern. The library's repeated shapes must have
// been expanded. Throws InputError if it is not laid out as a patterns file.
PatternSet to_patterns(const Library& library);
PatternSet read_patterns(const std::string& path, bool skip_missing_cells = false);

}  // namespace eblow::osp::layout
