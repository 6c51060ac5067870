#include "cli/shared/writer_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "cli/framework/command.hpp"
#include "osp/io/writer_file.hpp"

namespace eblow::cli {

Argument& describe_writer_key(Syntax& syntax, const osp::WriterKey& key,
                              osp::WriterSettings& target) {
  const auto store = [&key, &target](const std::string& value, const Location& where) {
    key.access.parse(value, where, target);
  };
  Argument& flag = syntax.option(fmt::format("--{}", key.name), std::string(key.value_name), store,
                                 std::string(key.help));
  if (key.value_name.find('|') != std::string_view::npos) {
    std::istringstream words(flag.value_name);
    for (std::string word; std::getline(words, word, '|');) flag.choices.push_back(word);
  }
  flag.is_repeatable = key.access.is_list;
  return flag.defaults_to(std::string(key.default_text));
}

void WriterArguments::describe(Syntax& syntax, std::initializer_list<osp::WriterTopic> topics) {
  topics_ = topics;
  syntax.section("The writer (lengths in um on the wafer; 0 turns a rule off)");
  syntax.input("--writer", "FILE", path_,
               "A TOML file that gives these options as keys, such as: max-shot = 1. A flag "
               "overrides the file");
  for (const osp::WriterKey& key : osp::writer_keys()) {
    if (std::ranges::count(topics, key.topic) > 0) describe_writer_key(syntax, key, flags_);
  }
}

osp::WriterSettings WriterArguments::settings(
    std::initializer_list<std::string_view> required) const {
  osp::WriterSettings settings = flags_;
  if (!path_.empty()) {
    settings = osp::overlaid(std::move(settings),
                             osp::of_topics(osp::read_writer_settings(path_), topics_));
  }
  for (const std::string_view name : required) {
    if (!osp::find_writer_key(name)->access.values(settings).empty()) continue;
    throw InputError({std::string(kProgram)}, fmt::format("--{} is required", name),
                     fmt::format("give that flag, or the key {} in a file for --writer", name));
  }
  return settings;
}

}  // namespace eblow::cli
