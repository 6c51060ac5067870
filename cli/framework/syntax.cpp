#include "cli/framework/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lp/support/text.hpp"

namespace eblow::cli {
namespace {

std::string describe(Range range) {
  if (std::isinf(range.high)) {
    return range.excludes_low ? fmt::format("above {}", range.low)
                              : fmt::format("{} or more", range.low);
  }
  return range.excludes_low ? fmt::format("above {}, at most {}", range.low, range.high)
                            : fmt::format("{} to {}", range.low, range.high);
}

// An unset shell variable must not pass for an option that was left out.
const std::string& checked_path(const std::string& path, const Location& where) {
  if (path.empty()) throw InputError(where, "the file name is empty", "give a file name");
  return path;
}

}  // namespace

template <typename Number>
Number parse_number(std::string_view text, Range range, const Location& where) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  const auto value = static_cast<double>(number);
  if (error == std::errc() && stop == end && std::isfinite(value) && value <= range.high &&
      (range.excludes_low ? value > range.low : value >= range.low)) {
    return number;
  }
  const char* const kind = std::is_integral_v<Number> ? "a whole number" : "a number";
  const bool is_number = error != std::errc::invalid_argument && stop == end;
  throw InputError(where,
                   fmt::format("{} is {}", quote(text), is_number ? "out of range" : "not valid"),
                   fmt::format("give {}, {}", kind, describe(range)));
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) (text += i == 0 ? "" : separator) += parts[i];
  return text;
}

Argument& Syntax::option(std::string names, std::string value_name, Argument::Store store,
                         std::string help) {
  const bool is_positional = names.empty();
  return arguments_.emplace_back(Argument{.names = std::move(names),
                                          .value_name = std::move(value_name),
                                          .help = std::move(help),
                                          .section = is_positional ? "Arguments" : section_,
                                          .store = std::move(store),
                                          .is_required = is_positional});
}

Argument& Syntax::flag(std::string names, bool& target, std::string help, bool value_if_given) {
  const auto store = [&target, value_if_given](const std::string&, const Location&) {
    target = value_if_given;
  };
  return option(std::move(names), "", store, std::move(help));
}

Argument& Syntax::text(std::string names, std::string value_name, std::string& target,
                       std::string help) {
  const auto store = [&target](const std::string& value, const Location&) { target = value; };
  return option(std::move(names), std::move(value_name), store, std::move(help))
      .defaults_to(target);
}

Argument& Syntax::input(std::string names, std::string value_name, std::string& path,
                        std::string help) {
  const auto store = [&path](const std::string& value, const Location& where) {
    path = checked_path(value, where);
  };
  Argument& argument = option(std::move(names), std::move(value_name), store, std::move(help));
  argument.access = Argument::Access::reads;
  return argument;
}

Argument& Syntax::inputs(std::string names, std::string value_name, std::vector<std::string>& paths,
                         std::string help) {
  const auto store = [&paths](const std::string& value, const Location& where) {
    paths.push_back(checked_path(value, where));
  };
  Argument& argument = option(std::move(names), std::move(value_name), store, std::move(help));
  argument.access = Argument::Access::reads;
  return argument.repeatable();
}

Argument& Syntax::output(std::string names, std::string value_name, std::string& path,
                         std::string help) {
  Argument& argument = input(std::move(names), std::move(value_name), path, std::move(help));
  argument.access = Argument::Access::writes;
  return argument;
}

template <typename Number>
Argument& Syntax::number(const std::string& names, const std::string& value_name, Number& target,
                         Range range, const std::string& help) {
  const auto store = [&target, range](const std::string& value, const Location& where) {
    target = parse_number<Number>(value, range, where);
  };
  Argument& argument = option(names, value_name, store, help);
  argument.range = describe(range);
  const bool is_unlimited = target >= std::numeric_limits<Number>::max();
  return argument.defaults_to(is_unlimited ? "" : fmt::format("{}", target));
}

using Text = const std::string&;
template Argument& Syntax::number(Text, Text, int&, Range, Text);
template Argument& Syntax::number(Text, Text, std::int64_t&, Range, Text);
template Argument& Syntax::number(Text, Text, std::uint64_t&, Range, Text);
template Argument& Syntax::number(Text, Text, double&, Range, Text);
template int parse_number(std::string_view, Range, const Location&);
template std::int64_t parse_number(std::string_view, Range, const Location&);
template double parse_number(std::string_view, Range, const Location&);

Argument& Syntax::number(std::string names, std::string value_name, std::optional<double>& target,
                         Range range, std::string help) {
  const auto store = [&target, range](const std::string& value, const Location& where) {
    target = parse_number<double>(value, range, where);
  };
  Argument& argument = option(std::move(names), std::move(value_name), store, std::move(help));
  argument.range = describe(range);
  return argument;
}

Argument& Syntax::word_option(std::string names, std::vector<std::string> words,
                              std::function<void(std::size_t)> pick, std::string help) {
  const auto store = [words, pick = std::move(pick)](const std::string& value,
                                                     const Location& where) {
    const auto found = std::find(words.begin(), words.end(), to_lower(value));
    if (found == words.end()) {
      throw InputError(where, quote(value) + " is unknown", "give one of " + join(words, ", "));
    }
    pick(found - words.begin());
  };
  Argument& argument = option(std::move(names), join(words, "|"), store, std::move(help));
  argument.choices = std::move(words);
  return argument;
}

}  // namespace eblow::cli
