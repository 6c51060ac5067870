#pragma once

#include <string>
#include <vector>

#include "cli/framework/command.hpp"

namespace eblow::cli {

// The main command's also lists the other commands and the exit codes.
std::string help_text(const DescribedCommand& command, CommandList commands);

// The parts that --help shares with the man page.
struct HelpItem {
  std::string term;
  std::string text;
};

struct HelpSection {
  std::string title;
  std::vector<HelpItem> items;
};

// "TABLE.csv -o CURVE.csv [options]"
std::string usage(const Syntax& syntax);
std::vector<HelpSection> argument_sections(const Syntax& syntax);
HelpSection help_section();
HelpSection exit_code_section();

}  // namespace eblow::cli
