#include "cli/commands/commands.hpp"
#include "cli/framework/program.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(eblow::cli::run_program(eblow::cli::kCommands, argc, argv));
}
