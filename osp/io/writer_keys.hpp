#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lp/support/input_error.hpp"
#include "osp/model/writer_settings.hpp"

namespace eblow::osp {

// What a key is about. A command takes the flags of the topics that concern it.
enum class WriterTopic { apertures, placement, shots, stencil_rules, mask, doses, time };

// One key of the writer. The file, the flags, the help, and the marks in stencils and jobs all come
// from this one description.
struct WriterKey {
  std::string_view name;  // "max-shot"
  WriterTopic topic;
  std::string_view value_name;  // "UM"; or the words that it takes, as "free|rows"
  std::string_view default_text;
  std::string_view help;

  struct Access {
    bool is_number = false;  // in a file; the others are in quotes
    bool is_list = false;
    // Sets the value, or adds one to the list. Throws InputError.
    std::function<void(std::string_view, const Location&, WriterSettings&)> parse{};
    // Each value as parse() takes it; none if the key is not given.
    std::function<std::vector<std::string>(const WriterSettings&)> values{};
  } access;
};

std::span<const WriterKey> writer_keys();

// Also as people type it: in any case, and with "_" for "-". Null if there is none.
const WriterKey* find_writer_key(std::string_view name);

// Only the keys of these topics.
WriterSettings of_topics(const WriterSettings& settings, const std::vector<WriterTopic>& topics);

// `settings`, and `fallback` for each key that they do not give.
WriterSettings overlaid(WriterSettings settings, const WriterSettings& fallback);

}  // namespace eblow::osp
