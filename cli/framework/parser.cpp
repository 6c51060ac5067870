#include "cli/framework/parser.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/text.hpp"
#include "osp/model/thread_limit.hpp"

namespace eblow::cli {
namespace {

// One value on the command line. A flag's is empty.
struct Given {
  const Argument* argument;
  std::string value;
};

class Parser {
 public:
  explicit Parser(const DescribedCommand& command) : command_(command) {
    app_.set_help_flag();
    app_.allow_extras();
    for (const Argument& argument : command.syntax.arguments()) options_.push_back(add(argument));
  }

  std::vector<Given> parse(std::vector<std::string> words) {
    std::reverse(words.begin(), words.end());
    try {
      app_.parse(words);
    } catch (const CLI::ParseError& error) {
      refuse(error.what());
    }
    refuse_extras();
    std::vector<Given> given;
    for (std::size_t i = 0; i < options_.size(); ++i) {
      const Argument& argument = command_.syntax.arguments()[i];
      check_values(argument, options_[i]->results());
      for (const std::string& value : options_[i]->results()) given.push_back({&argument, value});
    }
    return given;
  }

 private:
  CLI::Option* add(const Argument& argument) {
    if (argument.value_name.empty()) return app_.add_flag(argument.names)->disable_flag_override();
    const std::string names =
        argument.is_positional() ? fmt::format("positional{}", options_.size()) : argument.names;
    CLI::Option* option = app_.add_option(names)->type_name("value")->take_all();
    if (argument.is_positional() && argument.is_repeatable)
      option->expected(1, -1)->allow_extra_args();
    return option;
  }

  void refuse_extras() const {
    std::vector<std::string> extras = app_.remaining();
    std::erase(extras, "--");
    for (const std::string& word : extras) {
      if (word.starts_with('-')) refuse(fmt::format("the option {} is unknown", quote(word)));
    }
    if (extras.empty()) return;
    if (command_.name.empty()) {
      refuse(fmt::format("{} is no command, or else {} is one argument too many",
                         quote(options_.front()->results().front()), quote(extras.front())));
    }
    refuse(fmt::format("{} is one argument too many", quote(extras.front())));
  }

  void check_values(const Argument& argument, const std::vector<std::string>& values) const {
    if (values.empty()) {
      if (argument.is_required) refuse(argument.name() + " is required");
      return;
    }
    if (values.size() > 1 && !argument.is_repeatable && !argument.value_name.empty()) {
      refuse(argument.name() + " is given twice");
    }
    if (!argument.is_positional() && values.back().starts_with("--")) {
      refuse(fmt::format("{} needs a value, but {} follows it", argument.name(),
                         quote(values.back())));
    }
    if (!argument.needed_option.empty() && app_.count(argument.needed_option) == 0) {
      refuse(fmt::format("{} needs {}", argument.name(), argument.needed_option));
    }
  }

  [[noreturn]] void refuse(const std::string& fault) const {
    throw InputError({std::string(kProgram)}, fault,
                     fmt::format("see '{} --help'", command_.invocation()));
  }

  const DescribedCommand& command_;
  CLI::App app_;
  std::vector<CLI::Option*> options_;  // one for each argument of the syntax
};

// Here, so that it holds in every phase of every command, reading and writing too. Without
// --threads, a container's quota is the limit.
void limit_threads(const std::vector<Given>& given) {
  int threads = 0;
  for (const auto& [argument, value] : given) {
    if (argument->name() == "--threads") threads = parse_number<int>(value, {}, {argument->name()});
  }
  osp::limit_threads_of_process(threads);
}

void check_files(const std::vector<Given>& given) {
  for (const Given& output : given) {
    if (output.argument->access != Argument::Access::writes) continue;
    for (const Given& other : given) {
      if (&other == &output || other.argument->access == Argument::Access::none ||
          other.argument->replaceable_by == output.argument->name() ||
          !would_overwrite(output.value, other.value)) {
        continue;
      }
      const bool is_input = other.argument->access == Argument::Access::reads;
      throw InputError(
          {output.value},
          fmt::format("the output {} is the same file as the {} {}", output.argument->name(),
                      is_input ? "input" : "output", other.argument->name()),
          "give the output another name");
    }
    check_writable(output.value);
    if (is_standard_output(output.value)) reserve_standard_output();
  }
}

}  // namespace

Request parse_arguments(const DescribedCommand& command, std::vector<std::string> words) {
  for (const std::string& word : words) {
    if (word == "--") break;
    if (word == "-h" || word == "--help") return Request::help;
    if (word == "--version") return Request::version;
  }
  const std::vector<Given> given = Parser(command).parse(std::move(words));
  for (const auto& [argument, value] : given) argument->store(value, {argument->name()});
  limit_threads(given);
  check_files(given);
  return Request::run;
}

}  // namespace eblow::cli
