#include <fmt/core.h>

#include <algorithm>

#include "cli/manuals/manuals.hpp"

namespace eblow::cli {
namespace {

// Where the function offers nothing, "-o default" lets bash offer file names.
constexpr std::string_view kScript = R"script(# shellcheck shell=bash
# Bash completion for {program}.
_eblow_solve() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} options words=''
  case ${{COMP_WORDS[1]}} in
{cases}  esac
  if [[ -z $words && $current == -* ]]; then
    words="$options --help --version"
  elif ((COMP_CWORD == 1)); then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W '{commands}' -f -- "$current")
    return
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _eblow_solve {program}
)script";

std::string case_for(const DescribedCommand& command) {
  std::vector<std::string> options;
  std::string values;
  for (const Argument& argument : command.syntax.arguments()) {
    if (argument.is_positional()) continue;
    options.push_back(argument.name());
    if (argument.access != Argument::Access::none || argument.value_name.empty()) continue;
    std::string pattern = argument.names;
    std::replace(pattern.begin(), pattern.end(), ',', '|');
    values +=
        argument.choices.empty()
            ? fmt::format("        {}) COMPREPLY=(); compopt +o default 2>/dev/null; return ;;\n",
                          pattern)
            : fmt::format("        {}) words='{}' ;;\n", pattern, join(argument.choices, " "));
  }
  if (!values.empty()) values = "      case $previous in\n" + values + "      esac\n";
  return fmt::format("    {})\n      options='{}'\n{}      ;;\n",
                     command.name.empty() ? "*" : command.name, join(options, " "), values);
}

}  // namespace

std::string bash_completion(CommandList commands) {
  std::vector<std::string> names;
  std::string cases;
  for (const CommandEntry& entry : commands.subspan(1)) {
    names.emplace_back(entry.name);
    cases += case_for(DescribedCommand(entry));
  }
  cases += case_for(DescribedCommand(commands.front()));
  return fmt::format(kScript, fmt::arg("program", kProgram), fmt::arg("cases", cases),
                     fmt::arg("commands", join(names, " ")));
}

}  // namespace eblow::cli
