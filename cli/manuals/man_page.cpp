#include <fmt/core.h>

#include "cli/framework/help.hpp"
#include "cli/manuals/manuals.hpp"

namespace eblow::cli {
namespace {

// As one line of roff text; an empty line starts a paragraph.
std::string roff(std::string_view text) {
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) == "\n\n") {
      escaped += "\n.PP";
      continue;
    }
    if (text[i] == '.' && (escaped.empty() || escaped.back() == '\n')) escaped += "\\&";
    switch (text[i]) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '|':
        escaped += "|\\:";
        break;
      default:
        escaped += text[i];
    }
  }
  return escaped;
}

std::string items(const std::vector<HelpItem>& list) {
  std::string text;
  for (const auto& [term, help] : list)
    text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(help));
  return text;
}

std::string synopsis(const DescribedCommand& command) {
  return fmt::format("\\fB{}\\fR {}\n", roff(command.invocation()), roff(usage(command.syntax)));
}

std::string chapter(const Syntax& syntax) {
  std::string text = roff(syntax.description.empty() ? syntax.summary : syntax.description) + '\n';
  for (const HelpSection& section : argument_sections(syntax)) {
    text += fmt::format(".SS {}\n{}", roff(section.title), items(section.items));
  }
  if (!syntax.examples.empty()) text += ".SS Examples\n";
  for (const Syntax::Example& example : syntax.examples) {
    text += items({{fmt::format("{} {}", kProgram, example.command), example.purpose}});
  }
  return text;
}

}  // namespace

std::string man_page(CommandList commands) {
  const DescribedCommand main(commands.front());
  std::string page = fmt::format(
      ".TH EBLOW\\-SOLVE 1 \"\" \"{0} {1}\" \"User Commands\"\n.ad l\n.nh\n.SH NAME\n{0} \\- "
      "{2}\n.SH SYNOPSIS\n{3}",
      roff(kProgram), EBLOW_VERSION, roff(main.syntax.summary), synopsis(main));
  std::string chapters;
  for (const CommandEntry& entry : commands.subspan(1)) {
    const DescribedCommand command(entry);
    page += ".br\n" + synopsis(command);
    chapters += fmt::format(".SH \"COMMAND {}\"\n{}.PP\n{}", command.name, synopsis(command),
                            chapter(command.syntax));
  }
  return page + ".SH DESCRIPTION\n" + chapter(main.syntax) + ".SS Help\n" +
         items(help_section().items) + chapters + ".SH \"EXIT STATUS\"\n" +
         items(exit_code_section().items) + ".SH ENVIRONMENT\n" +
         items({{"NO_COLOR", "If it is set, messages on a terminal have no colour"}});
}

}  // namespace eblow::cli
