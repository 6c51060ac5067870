#include <cstdio>
#include <exception>

#include "cli/commands/commands.hpp"
#include "cli/manuals/manuals.hpp"
#include "cli/system/output_file.hpp"

int main(int argc, char** argv) {
  using namespace eblow::cli;
  if (argc != 3) {
    std::fputs("usage: write-manuals MAN_PAGE BASH_COMPLETION\n", stderr);
    return 2;
  }
  try {
    write_output(argv[1], man_page(kCommands));
    write_output(argv[2], bash_completion(kCommands));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
