#pragma once

#include <string>

#include "osp/layout/pattern.hpp"

// A patterns file is GDSII: one cell for each pattern, with its shapes on their layer from the
// layout and its name as a text, and a top cell that shows them side by side.
namespace eblow::osp::layout {

// Throws InputError if 32 bits cannot hold a pattern.
std::string format_patterns(const PatternSet& set);

// A cell without a text gives its own name to its pattern.
// Throws InputError if the library is not laid out as a patterns file.
PatternSet to_patterns(const Library& library);
PatternSet read_patterns(const std::string& path);

}  // namespace eblow::osp::layout
