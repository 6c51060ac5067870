#include "lp/io/lp_tokens.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "lp/io/mps_fields.hpp"
#include "lp/model.hpp"

namespace eblow::lp {
namespace {

struct Operator {
  std::string_view text;
  Token::Kind kind;
};

// The longer spellings come first.
constexpr std::array kOperators{
    Operator{"<->", Token::Kind::arrow},   Operator{"->", Token::Kind::arrow},
    Operator{"+", Token::Kind::sign},      Operator{"-", Token::Kind::sign},
    Operator{"<=", Token::Kind::at_most},  Operator{"=<", Token::Kind::at_most},
    Operator{">=", Token::Kind::at_least}, Operator{"=>", Token::Kind::at_least},
    Operator{"==", Token::Kind::equal},    Operator{"<", Token::Kind::at_most},
    Operator{">", Token::Kind::at_least},  Operator{"=", Token::Kind::equal},
    Operator{":", Token::Kind::colon}};

// Text that was pasted from a document may hold these in place of -, <= and >=. As part of a name
// they would change the model without a word.
constexpr std::array<std::string_view, 4> kTypesetOperators{"−", "–", "≤", "≥"};

std::size_t typeset_operator_length(std::string_view text) {
  for (const std::string_view sign : kTypesetOperators) {
    if (text.starts_with(sign)) return sign.size();
  }
  return 0;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool starts_with_number(std::string_view text) {
  if (text.starts_with('.')) text.remove_prefix(1);
  return !text.empty() && is_digit(text[0]);
}

}  // namespace

Tokens::Tokens(std::string_view text)
    : unread_(text),
      line_start_(text.data()),
      is_from_highs_(text.starts_with("\\ File written by HiGHS")) {
  for (Token& token : ahead_) token = scan();
}

Token Tokens::take() {
  const Token token = std::exchange(ahead_[first_], scan());
  first_ = (first_ + 1) % kLookAhead;
  return token;
}

std::optional<double> Tokens::number_in(const Token& token) const {
  if (token.kind == Token::Kind::number) return token.value;
  if (is_keyword(token.text, "INF") || is_keyword(token.text, "INFINITY")) return kInfinity;
  if (!is_from_highs_ || token.text.find_first_of("Dd") != std::string_view::npos)
    return std::nullopt;
  return parse_mps_number(token.text);
}

Token Tokens::scan() {
  skip_blanks_and_comments();
  if (unread_.empty()) return {.line = last_token_line_, .starts_line = true};
  Token token{.line = line_, .column = unread_.data() - line_start_ + 1};
  token.starts_line = std::exchange(last_token_line_, line_) != line_;
  const auto finish = [&](Token::Kind kind, std::size_t length) {
    token.kind = kind;
    token.text = unread_.substr(0, length);
    unread_.remove_prefix(length);
    return token;
  };

  if (starts_with_number(unread_) && !(is_from_highs_ && unread_.data()[-1] == ' ')) {
    const char* first = unread_.data();
    const auto [end, error] = std::from_chars(first, first + unread_.size(), token.value);
    if (error != std::errc{}) token.value = parse_mps_number({first, end}).value_or(0);
    return finish(Token::Kind::number, end - first);
  }
  if (const std::size_t length = name_length(); length > 0) {
    return finish(Token::Kind::name, length);
  }
  token.value = unread_[0] == '-' ? -1 : 1;
  for (const auto& [text, kind] : kOperators) {
    if (unread_.starts_with(text)) return finish(kind, text.size());
  }
  return finish(Token::Kind::symbol, std::max<std::size_t>(1, typeset_operator_length(unread_)));
}

void Tokens::skip_blanks_and_comments() {
  while (!unread_.empty()) {
    const std::size_t length = unread_[0] == '\\' ? std::min(unread_.find('\n'), unread_.size())
                                                  : blank_length(unread_, 0);
    if (length == 0) return;
    if (unread_[0] == '\n') {
      ++line_;
      line_start_ = unread_.data() + 1;
    }
    unread_.remove_prefix(length);
  }
}

// A bracket opens quadratic terms, unless it is part of a name such as x[1,2]. A slash may start a
// name, but not where it would read as a division, as in 1/x, x / 2 or x /2.
std::size_t Tokens::name_length() const {
  constexpr std::string_view kDelimiters = "+-<>=:\\*^";
  if (unread_[0] == '[' || unread_[0] == ']') return 0;
  std::size_t length = 0;
  while (length < unread_.size() && blank_length(unread_, length) == 0 &&
         std::ranges::count(kDelimiters, unread_[length]) == 0 &&
         typeset_operator_length(unread_.substr(length)) == 0) {
    ++length;
  }
  if (unread_[0] != '/') return length;
  const bool follows_digit = unread_.data() != line_start_ && is_digit(unread_.data()[-1]);
  return follows_digit || length == 1 || parse_mps_number(unread_.substr(1, length - 1)) ? 0
                                                                                         : length;
}

}  // namespace eblow::lp
