#include "osp/io/writer_file.hpp"

#include <fmt/core.h>

// Compiled in, so that the program needs no library for it.
#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <numeric>

#include "lp/support/file.hpp"
#include "lp/support/text.hpp"
#include "osp/io/writer_keys.hpp"

namespace eblow::osp {
namespace {

// Far above any real one. The parser recurses on dotted keys, as deep as they are long.
constexpr std::size_t kLongestWriterLine = 2000;

// The fewest letters to add, drop or change.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i <= b.size(); ++i) {
      const std::size_t changed = diagonal + (letter == b[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({changed, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

const WriterKey& key_named(std::string_view name, const toml::node& value, const Location& where) {
  if (value.is_table()) {
    throw InputError(where, quote(name) + " is a section, and a writer file has none",
                     "write each key by itself, as in: max-shot = 1");
  }
  if (const WriterKey* key = find_writer_key(name)) return *key;
  const auto nearest = std::ranges::min_element(writer_keys(), {}, [&](const WriterKey& key) {
    return edit_distance(to_lower(name), key.name);
  });
  throw InputError(where, fmt::format("the key {} is unknown", quote(name)),
                   fmt::format("the nearest known key is '{}'", nearest->name));
}

std::string text_of(const WriterKey& key, const toml::node& value, const Location& where) {
  if (!key.access.is_number) {
    if (const auto* text = value.as_string()) return text->get();
    throw InputError(where, fmt::format("{} takes one text", key.name),
                     fmt::format("put it in quotes, as in: {} = \"{}\"", key.name, key.value_name));
  }
  if (const auto* whole = value.as_integer()) return std::to_string(whole->get());
  if (const auto* real = value.as_floating_point()) return fmt::format("{}", real->get());
  throw InputError(
      where, fmt::format("{} takes one number", key.name),
      fmt::format("write it without quotes and without a unit, as in: {} = 2", key.name));
}

void take_value(const WriterKey& key, const toml::node& value, const Location& where,
                WriterSettings& settings) {
  if (!key.access.values(settings).empty()) {
    throw InputError(where, fmt::format("{} is given twice", key.name), "keep one of the lines");
  }
  const toml::array* list = key.access.is_list ? value.as_array() : nullptr;
  if (list == nullptr) return key.access.parse(text_of(key, value, where), where, settings);
  if (list->empty()) {
    throw InputError(where, fmt::format("the list of {} is empty", key.name), "give a value");
  }
  for (const toml::node& one : *list) key.access.parse(text_of(key, one, where), where, settings);
}

toml::table parse_toml(const std::string& text, const std::string& file) {
  LineReader lines(text, file);
  while (const std::optional<std::string_view> line = lines.next()) {
    if (line->substr(0, line->find('#')).size() <= kLongestWriterLine) continue;
    throw InputError(lines.location(), "this line is too long for a writer file",
                     "write one 'key = value' on each line");
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const Location where{file, error.source().begin.line, error.source().begin.column};
    if (error.description().find("cannot redefine") != std::string_view::npos) {
      throw InputError(where, "this key is given twice",
                       "keep one of the lines, or give a list, as in: aperture = [2, 4]");
    }
    throw InputError(where, "this is not TOML: " + printable(error.description()),
                     "write one 'key = value' on each line: numbers with a decimal point and no "
                     "unit, and other values in plain quotes, as in stencil = \"60x60\"");
  }
}

}  // namespace

WriterSettings parse_writer_settings(std::string bytes, const std::string& file) {
  const toml::table table = parse_toml(decode_text(std::move(bytes), file), file);
  // In the file's order, so that the first fault is the one that is named.
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [name, value] : table) entries.emplace_back(&name, &value);
  std::ranges::sort(entries, {},
                    [](const auto& entry) { return entry.first->source().begin.line; });

  WriterSettings settings;
  for (const auto& [name, value] : entries) {
    const Location where{file, name->source().begin.line};
    take_value(key_named(name->str(), *value, where), *value, where, settings);
  }
  return settings;
}

WriterSettings read_writer_settings(const std::string& path) {
  return parse_writer_settings(read_file(path), path);
}

}  // namespace eblow::osp
