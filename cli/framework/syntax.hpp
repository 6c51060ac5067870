#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "lp/support/input_error.hpp"

namespace eblow::cli {

// One positional argument or option. The setters return it, so that they chain.
struct Argument {
  enum class Access { none, reads, writes };
  // Takes one value. `where` is the argument's name, for an InputError.
  using Store = std::function<void(const std::string& value, const Location& where)>;

  std::string names{};       // "-o,--output"; empty for a positional argument
  std::string value_name{};  // "PLAN.json"; empty for a flag
  std::string help{};
  std::string section{};
  Store store{};
  std::string range{};         // "0 to 1"
  std::string default_text{};  // shown in the help
  std::vector<std::string> choices{};
  std::string needed_option{};
  std::string replaceable_by{};
  Access access = Access::none;
  bool is_required = false;
  bool is_repeatable = false;

  Argument& required() { return set(is_required, true); }
  Argument& repeatable() { return set(is_repeatable, true); }
  Argument& defaults_to(std::string text) { return set(default_text, std::move(text)); }
  // It is an error without that other option.
  Argument& needs(std::string option) { return set(needed_option, std::move(option)); }
  // For an input: that one output option may name the same file.
  Argument& may_be_replaced_by(std::string option) {
    return set(replaceable_by, std::move(option));
  }

  bool is_positional() const { return names.empty(); }
  // "--output", or "TABLE.csv" for a positional argument.
  std::string name() const {
    return is_positional() ? value_name : names.substr(names.rfind(',') + 1);
  }

 private:
  template <typename Value>
  Argument& set(Value& member, Value value) {
    member = std::move(value);
    return *this;
  }
};

// The values that a number option takes.
struct Range {
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
};

inline constexpr Range kAboveZero{.excludes_low = true};

// What a command accepts. Parsing, the checks on files, --help, the man page and bash completion
// all come from this one description. Targets must outlive it; their values are the defaults.
class Syntax {
 public:
  struct Example {
    std::string command;  // without the program's name
    std::string purpose;
  };

  std::string summary;      // one line, for the list of commands
  std::string description;  // paragraphs, with an empty line between them
  std::vector<Example> examples;

  // The heading in the help for the options that follow.
  void section(std::string title) { section_ = std::move(title); }

  // Empty `names` make a positional argument, which is required.
  Argument& option(std::string names, std::string value_name, Argument::Store store,
                   std::string help);
  Argument& flag(std::string names, bool& target, std::string help, bool value_if_given = true);
  Argument& text(std::string names, std::string value_name, std::string& target, std::string help);

  // Before the command runs, each output is checked: that it can be written, and that it is no
  // input and no other output.
  Argument& input(std::string names, std::string value_name, std::string& path, std::string help);
  Argument& inputs(std::string names, std::string value_name, std::vector<std::string>& paths,
                   std::string help);
  Argument& output(std::string names, std::string value_name, std::string& path, std::string help);

  // For int, std::int64_t, std::uint64_t and double.
  template <typename Number>
  Argument& number(const std::string& names, const std::string& value_name, Number& target,
                   Range range, const std::string& help);
  Argument& number(std::string names, std::string value_name, std::optional<double>& target,
                   Range range, std::string help);

  template <typename Value>
  Argument& choice(const std::string& names, Value& target,
                   std::vector<std::pair<std::string, std::type_identity_t<Value>>> choices,
                   const std::string& help) {
    std::vector<std::string> words;
    std::string default_word;
    for (const auto& [word, value] : choices) {
      words.push_back(word);
      if (value == target) default_word = word;
    }
    const auto pick = [&target, choices](std::size_t i) { target = choices[i].second; };
    return word_option(names, std::move(words), pick, help).defaults_to(default_word);
  }

  const std::deque<Argument>& arguments() const { return arguments_; }

 private:
  Argument& word_option(std::string names, std::vector<std::string> words,
                        std::function<void(std::size_t)> pick, std::string help);

  std::deque<Argument> arguments_;
  std::string section_ = "Options";
};

// Throws InputError unless the text is a number in the range.
template <typename Number>
Number parse_number(std::string_view text, Range range, const Location& where);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace eblow::cli
