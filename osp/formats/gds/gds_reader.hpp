#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// The layers whose shapes are kept; absent for all. The others still count toward cells' bounds.
using LayerFilter = std::optional<std::vector<Layer>>;

// Reads a GDSII file, plain or gzipped, without holding all of it. Paths and boxes become contours,
// and names become printable UTF-8. References are not checked here: see Hierarchy.
// Throws InputError.
Library read_gds(const std::string& path, const LayerFilter& layers = {});

// The same for plain bytes in memory. `file` is for messages.
Library parse_gds(std::string_view bytes, const std::string& file, const LayerFilter& layers = {});

}  // namespace eblow::osp::layout
