#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace eblow::lp {

// One word, number or operator of a file in the CPLEX LP format.
struct Token {
  enum class Kind { name, number, sign, at_most, at_least, equal, colon, arrow, symbol, end };

  Kind kind = Kind::end;
  std::string_view text{};
  double value = 0;  // of a number; 1 or -1 for a sign
  std::int64_t line = 0;
  std::int64_t column = 0;
  bool starts_line = false;

  bool is_relation() const {
    return kind == Kind::at_most || kind == Kind::at_least || kind == Kind::equal;
  }
};

// Splits decoded text, which must outlive it, into tokens. It skips comments and never fails.
//
// HiGHS writes names that start with a digit, though the format forbids them. So in its files only
// numbers with a sign are numbers; the others, which it uses in bounds alone, come as names.
class Tokens {
 public:
  static constexpr std::size_t kLookAhead = 4;

  explicit Tokens(std::string_view text);

  const Token& peek(std::size_t ahead = 0) const { return ahead_[(first_ + ahead) % kLookAhead]; }
  Token take();
  // Also of a name that may be meant as one. Infinite for "inf".
  std::optional<double> number_in(const Token& token) const;

 private:
  Token scan();
  void skip_blanks_and_comments();
  std::size_t name_length() const;

  std::string_view unread_;
  const char* line_start_;
  bool is_from_highs_;
  std::int64_t line_ = 1;
  std::int64_t last_token_line_ = 0;
  std::array<Token, kLookAhead> ahead_;  // a ring
  std::size_t first_ = 0;
};

}  // namespace eblow::lp
