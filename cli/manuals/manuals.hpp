#pragma once

#include <string>

#include "cli/framework/command.hpp"

// Both are made from the commands' own descriptions when the program is built.
namespace eblow::cli {

std::string man_page(CommandList commands);
std::string bash_completion(CommandList commands);

}  // namespace eblow::cli
