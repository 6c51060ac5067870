#pragma once

#include <string>
#include <string_view>

#include "lp/io/mps_file.hpp"

namespace eblow::lp {

// Takes decoded text, in fixed or free format.
MpsFile parse_mps_text(std::string_view text, const std::string& file);

}  // namespace eblow::lp
