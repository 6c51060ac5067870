#pragma once

#include <string_view>

// Each gives any bytes to one reader, and what it accepts to the code behind it. They return
// whether the bytes were accepted. A crash, or any exception, is a finding.
namespace eblow::fuzz {

bool table(std::string_view bytes);
bool plan(std::string_view bytes);
bool mps(std::string_view bytes);
bool cplex(std::string_view bytes);
bool basis(std::string_view bytes);
bool gds(std::string_view bytes);
bool oasis(std::string_view bytes);

}  // namespace eblow::fuzz
