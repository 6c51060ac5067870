#pragma once

#include <string>

#include "lp/support/file.hpp"
#include "osp/formats/common/read_options.hpp"

namespace eblow::osp::layout {

// Throws InputError.
Library parse_gds(ByteStream stream, const std::string& file, const LayoutReadOptions& options);

}  // namespace eblow::osp::layout
