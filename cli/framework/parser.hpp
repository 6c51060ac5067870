#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.hpp"

namespace eblow::cli {

enum class Request { run, help, version };

// For Request::run, it has stored the arguments and checked the files that they name.
// Throws InputError for bad usage.
Request parse_arguments(const DescribedCommand& command, std::vector<std::string> words);

}  // namespace eblow::cli
