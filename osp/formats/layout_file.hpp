#pragma once

#include <string>
#include <string_view>

#include "osp/formats/common/read_options.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// Reads GDSII or OASIS, plain or gzipped, told by its content and without holding all of it. Every
// shape becomes a contour, and names become printable UTF-8. References are not checked here: see
// Hierarchy. Throws InputError and Interrupted.
Library read_layout(const std::string& path, const LayoutReadOptions& options = {});

// The same for plain bytes in memory. `file` is for messages.
Library parse_layout(std::string_view bytes, const std::string& file,
                     const LayoutReadOptions& options = {});

}  // namespace eblow::osp::layout
