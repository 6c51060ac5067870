#include "osp/io/json_events.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

using nlohmann::json;

// The library tells no positions, so it reads through an iterator that moves one of ours.
class TrackingIterator {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  explicit TrackingIterator(const char*& position) : position_(&position) {}
  reference operator*() const { return **position_; }
  TrackingIterator& operator++() {
    ++*position_;
    return *this;
  }
  bool operator==(const TrackingIterator& other) const { return *position_ == *other.position_; }

 private:
  const char** position_;
};

// The library's words for what is wrong, without its position and the text that it last read.
std::string reason(const json::exception& error) {
  std::string_view text = error.what();
  const std::size_t dash = text.find(" - ");
  if (dash == kNotFound) return "a number is out of range";
  text.remove_prefix(dash + 3);
  return std::string(text.substr(0, text.find("; last read")));
}

// The event interface that json::sax_parse() calls.
class Relay {
 public:
  Relay(const JsonScanner& scanner, JsonListener& listener)
      : scanner_(scanner), listener_(listener) {}

  bool null() { return relay(JsonKind::literal, "null"); }
  bool boolean(bool value) { return relay(JsonKind::literal, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return relay(JsonKind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) {
    return relay(JsonKind::number, std::to_string(value));
  }
  bool number_float(double, std::string digits) {
    // The library has put the locale's decimal mark in.
    std::replace(digits.begin(), digits.end(), ',', '.');
    return relay(JsonKind::number, digits);
  }
  bool string(const std::string& text) { return relay(JsonKind::string, text); }
  bool binary(const json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(JsonKind::object); }
  bool start_array(std::size_t) { return open(JsonKind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& text) {
    listener_.on_key(text);
    return true;
  }

  bool parse_error(std::size_t, const std::string&, const json::exception& error) {
    throw InputError(scanner_.location(), "the JSON is broken: " + reason(error),
                     "mend the text there, or copy the file again if it was cut off");
  }

 private:
  bool relay(JsonKind kind, std::string_view text) {
    listener_.on_value(kind, text);
    return true;
  }

  bool open(JsonKind kind) {
    if (++depth_ > limits::kJsonDepth) {
      throw InputError(
          scanner_.location(),
          fmt::format("the JSON is nested deeper than the limit of {}", limits::kJsonDepth),
          "check that it is the right file");
    }
    return relay(kind, "");
  }

  bool close() {
    --depth_;
    listener_.on_close();
    return true;
  }

  const JsonScanner& scanner_;
  JsonListener& listener_;
  int depth_ = 0;
};

}  // namespace

JsonScanner::JsonScanner(std::string_view text, std::string file)
    : text_(text), file_(std::move(file)), position_(text.data()) {}

void JsonScanner::scan(JsonListener& listener) {
  const char* end = text_.data() + text_.size();
  Relay relay(*this, listener);
  json::sax_parse(TrackingIterator(position_), TrackingIterator(end), &relay,
                  json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
}

Location JsonScanner::location() const {
  // The library reads one byte past a number, which may be the line's end.
  std::string_view read(text_.data(), position_ - text_.data());
  if (read.ends_with('\n')) read.remove_suffix(1);
  const std::size_t line_start = read.rfind('\n') + 1;
  return {file_, 1 + std::count(read.begin(), read.end(), '\n'),
          static_cast<std::int64_t>(read.size() - line_start)};
}

}  // namespace eblow::osp
