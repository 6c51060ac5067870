#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lp/core/solution.hpp"
#include "lp/model.hpp"

// Models and bases as files. The readers throw InputError, which names the line at fault.
namespace eblow::lp {

struct MpsFile {
  Model model;
  std::vector<std::string> warnings;  // about what was left out, or read in one of two ways
};

// Reads MPS or the CPLEX LP format, told by the content: plain, gzip or bzip2.
MpsFile read_model(const std::string& path);
// The same for uncompressed bytes in memory. `file` is the name to use in messages.
MpsFile parse_model(std::string_view bytes, const std::string& file);

// These two read only MPS, in fixed or free format.
MpsFile read_mps(const std::string& path);
MpsFile parse_mps(std::string_view bytes, const std::string& file);

// Free-format MPS that every reader takes to the same optimum: always a minimisation, with any
// constant as a fixed column. Names that are missing or repeated are replaced, and blanks in them
// become underscores. Throws std::invalid_argument for a row whose bounds cross.
std::string to_mps(const Model& model);

// The MPS basis format, as Clp reads and writes it.
Basis read_basis(const std::string& path, const Model& model);
Basis parse_basis(std::string_view bytes, const std::string& file, const Model& model);
std::string format_basis(const Basis& basis, const Model& model);

}  // namespace eblow::lp
