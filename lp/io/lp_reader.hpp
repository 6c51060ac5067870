#pragma once

#include <string>
#include <string_view>

#include "lp/io/mps_file.hpp"

// The CPLEX LP format. Both functions take decoded text.
namespace eblow::lp {

// True if it starts with a comment or an objective's sense, as no MPS file does.
bool looks_like_lp_text(std::string_view text);

MpsFile parse_lp_text(std::string_view text, const std::string& file);

}  // namespace eblow::lp
