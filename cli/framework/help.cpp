#include "cli/framework/help.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace eblow::cli {
namespace {

constexpr std::size_t kColumns = 80;
constexpr std::size_t kTextColumn = 27;

// Appends words to the last line, going on at `indent` where it is full or the words have a "\n".
void append_wrapped(std::string& page, std::string_view words, std::size_t indent) {
  while (!words.empty()) {
    const std::string_view word = words.substr(0, words.find_first_of(" \n"));
    const std::size_t column = page.size() - (page.rfind('\n') + 1);
    if (column > indent && column + 1 + word.size() > kColumns) {
      (page += '\n').append(indent, ' ');
    } else if (!word.empty()) {
      page.append(column > indent ? 1 : indent - column, ' ');
    }
    page += word;
    words.remove_prefix(word.size());
    if (words.starts_with('\n')) page += '\n';
    if (!words.empty()) words.remove_prefix(1);
  }
  page += '\n';
}

void append_section(std::string& page, const HelpSection& section, std::size_t text_column) {
  page += fmt::format("\n{}:\n", section.title);
  for (const auto& [term, text] : section.items) {
    page += "  " + term;
    if (term.size() + 4 > text_column) page += '\n';
    append_wrapped(page, text, text_column);
  }
}

HelpItem describe(const Argument& argument) {
  std::string term = argument.names;
  if (const std::size_t comma = term.find(','); comma != std::string::npos)
    term.insert(comma + 1, " ");
  if (!argument.value_name.empty()) term += (term.empty() ? "" : " ") + argument.value_name;

  std::vector<std::string> notes;
  if (!argument.range.empty()) notes.push_back(argument.range);
  if (argument.is_required && !argument.is_positional()) notes.emplace_back("required");
  if (argument.is_repeatable) notes.emplace_back("may be repeated");
  if (!argument.is_required && !argument.default_text.empty()) {
    notes.push_back("default: " + argument.default_text);
  }
  return {term, argument.help + (notes.empty() ? "" : " (" + join(notes, "; ") + ")")};
}

HelpSection command_section(CommandList commands) {
  HelpSection section{fmt::format("Other commands (see '{} COMMAND --help')", kProgram), {}};
  for (const CommandEntry& entry : commands.subspan(1)) {
    section.items.push_back({std::string(entry.name), DescribedCommand(entry).syntax.summary});
  }
  return section;
}

}  // namespace

std::string usage(const Syntax& syntax) {
  std::string text;
  for (const Argument& argument : syntax.arguments()) {
    if (!argument.is_required) continue;
    if (!argument.is_positional()) text += argument.names.substr(0, argument.names.find(',')) + " ";
    text += argument.value_name + (argument.is_repeatable ? " ... " : " ");
  }
  return text + "[options]";
}

std::vector<HelpSection> argument_sections(const Syntax& syntax) {
  std::vector<HelpSection> sections;
  for (const Argument& argument : syntax.arguments()) {
    auto section = std::find_if(sections.begin(), sections.end(),
                                [&](const HelpSection& s) { return s.title == argument.section; });
    if (section == sections.end()) section = sections.insert(section, {argument.section, {}});
    section->items.push_back(describe(argument));
  }
  return sections;
}

HelpSection help_section() {
  return {"Help", {{"-h, --help", "Show a command's help"}, {"--version", "Show the version"}}};
}

HelpSection exit_code_section() {
  return {"Exit status",
          {{"0", "Done. A plan was checked, also after a time limit or Ctrl-C"},
           {"1",
            "verify found a fault, required characters were not all placed, or lp stopped "
            "without a conclusion"},
           {"2", "Bad usage or input, a file that cannot be read or written, or too little memory"},
           {"3", "A fault of the program"}}};
}

std::string help_text(const DescribedCommand& command, CommandList commands) {
  constexpr std::size_t kUsageIndent = 7;
  constexpr std::size_t kPurposeIndent = 6;
  constexpr std::size_t kCommandColumn = 12;
  const Syntax& syntax = command.syntax;
  const bool is_main = command.name.empty();

  std::string page = "Usage:";
  append_wrapped(page, command.invocation() + " " + usage(syntax), kUsageIndent);
  if (is_main) append_wrapped(page, command.invocation() + " COMMAND ...", kUsageIndent);
  page += '\n';
  append_wrapped(page, syntax.description.empty() ? syntax.summary : syntax.description, 0);
  if (!syntax.examples.empty()) page += "\nExamples:\n";
  for (const Syntax::Example& example : syntax.examples) {
    page += fmt::format("  {} {}\n", kProgram, example.command);
    append_wrapped(page, example.purpose, kPurposeIndent);
  }
  if (is_main) append_section(page, command_section(commands), kCommandColumn);
  for (const HelpSection& section : argument_sections(syntax))
    append_section(page, section, kTextColumn);
  append_section(page, help_section(), kTextColumn);
  if (is_main) append_section(page, exit_code_section(), kPurposeIndent);
  return page;
}

}  // namespace eblow::cli
