#pragma once

#include <string>

#include "lp/support/file.hpp"
#include "osp/formats/common/read_options.hpp"

namespace eblow::osp::layout {

// Reads in one pass, and so needs neither the tables' offsets nor their strictness.
// Throws InputError.
Library parse_oasis(ByteStream stream, const std::string& file, const LayoutReadOptions& options);

}  // namespace eblow::osp::layout
