#pragma once

#include "cli/framework/command.hpp"

namespace eblow::cli {

// Finds the command, runs it, and turns whatever goes wrong into a message and an exit code.
ExitCode run_program(CommandList commands, int argc, char** argv);

}  // namespace eblow::cli
