#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lp/support/input_error.hpp"

namespace eblow {

inline constexpr std::size_t kNotFound = std::string_view::npos;

// The bytes of a text file as valid UTF-8, with "\n" for CR LF and CR, and no byte-order mark.
// Knows UTF-16 and UTF-32; a line that is not UTF-8 is taken as Windows-1252, and the first such
// line's number goes to `first_legacy_line`. Throws InputError for a file that is not text, and
// names workbooks and archives as such.
std::string decode_text(std::string bytes, const std::string& file,
                        std::int64_t* first_legacy_line = nullptr);

bool is_utf8(std::string_view text);

// Walks over decoded text, which must outlive it.
class LineReader {
 public:
  LineReader(std::string_view text, std::string file) : unread_(text), file_(std::move(file)) {}

  // The next line without its end. Throws InputError if it is longer than limits::kLineBytes.
  std::optional<std::string_view> next();

  // Of the line last returned.
  std::int64_t line_number() const { return line_number_; }
  Location location(std::int64_t column = 0) const { return {file_, line_number_, column}; }

 private:
  std::string_view unread_;
  std::string file_;
  std::int64_t line_number_ = 0;
};

// Without the white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);

// Changes ASCII letters only, whatever the locale.
std::string to_lower(std::string_view text);

// A user's text for a terminal, with control characters spelled out.
std::string printable(std::string_view text);

// The same for a message: shortened, and in single quotes.
std::string quote(std::string_view text);
// As in 'a', 'b', 'c', 'd', 'e' and 3 more.
std::string quote_first_few(const std::vector<std::string>& names);

}  // namespace eblow
