#pragma once

#include <string>

#include "lp/model.hpp"

namespace eblow::lp {

// Free-format MPS that every reader takes to the same optimum: always a minimisation, with any
// constant as a fixed column. Names that are missing or repeated are replaced, and blanks in them
// become underscores. Throws std::invalid_argument for a row whose bounds cross.
std::string to_mps(const Model& model);

}  // namespace eblow::lp
