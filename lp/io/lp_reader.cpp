#include "lp/io/lp_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "lp/io/lp_tokens.hpp"
#include "lp/io/mps_fields.hpp"
#include "lp/support/input_error.hpp"
#include "lp/support/name_index.hpp"
#include "lp/support/text.hpp"

namespace eblow::lp {
namespace {

using Kind = Token::Kind;

enum class Part { minimize, maximize, constraints, bounds, integers, binaries, end, unsupported };

struct Title {
  std::string_view first;
  std::string_view second;  // empty in a title of one word
  Part part;
  std::string_view contents{};  // of an unsupported part
};

constexpr std::array kTitles{
    Title{"MIN", "", Part::minimize},
    Title{"MINIMIZE", "", Part::minimize},
    Title{"MINIMISE", "", Part::minimize},
    Title{"MINIMUM", "", Part::minimize},
    Title{"MAX", "", Part::maximize},
    Title{"MAXIMIZE", "", Part::maximize},
    Title{"MAXIMISE", "", Part::maximize},
    Title{"MAXIMUM", "", Part::maximize},
    Title{"SUBJECT", "TO", Part::constraints},
    Title{"SUCH", "THAT", Part::constraints},
    Title{"ST", "", Part::constraints},
    Title{"ST.", "", Part::constraints},
    Title{"S.T.", "", Part::constraints},
    Title{"S.T", "", Part::constraints},
    Title{"BOUNDS", "", Part::bounds},
    Title{"BOUND", "", Part::bounds},
    Title{"GENERAL", "CONSTRAINTS", Part::unsupported, "general constraints"},
    Title{"GENERAL", "", Part::integers},
    Title{"GENERALS", "", Part::integers},
    Title{"GEN", "", Part::integers},
    Title{"INTEGER", "", Part::integers},
    Title{"INTEGERS", "", Part::integers},
    Title{"INT", "", Part::integers},
    Title{"BINARY", "", Part::binaries},
    Title{"BINARIES", "", Part::binaries},
    Title{"BIN", "", Part::binaries},
    Title{"END", "", Part::end},
    Title{"SEMI", "", Part::unsupported, "semi-continuous variables"},
    Title{"SEMIS", "", Part::unsupported, "semi-continuous variables"},
    Title{"SOS", "", Part::unsupported, "special ordered sets"},
    Title{"PWL", "", Part::unsupported, "piecewise-linear functions"},
    Title{"PWLOBJ", "", Part::unsupported, "piecewise-linear costs"},
    Title{"GENCONS", "", Part::unsupported, "general constraints"},
    Title{"LAZY", "CONSTRAINTS", Part::unsupported, "lazy constraints"},
    Title{"USER", "CUTS", Part::unsupported, "user cuts"},
};

bool is_word(const Token& token, std::string_view keyword) {
  return token.kind == Kind::name && is_keyword(token.text, keyword);
}

const Title* title_spelled_by(const Tokens& tokens) {
  const auto* title = std::ranges::find_if(kTitles, [&](const Title& known) {
    return is_word(tokens.peek(), known.first) &&
           (known.second.empty() || is_word(tokens.peek(1), known.second));
  });
  return title == kTitles.end() ? nullptr : title;
}

const Title* sense_spelled_by(const Tokens& tokens) {
  const Title* title = title_spelled_by(tokens);
  return title != nullptr && title->part <= Part::maximize ? title : nullptr;
}

Kind reversed(Kind relation) {
  if (relation == Kind::equal) return relation;
  return relation == Kind::at_most ? Kind::at_least : Kind::at_most;
}

// Applies "x RELATION value" to the bounds of x.
void relate(Bounds& bounds, Kind relation, double value) {
  if (relation != Kind::at_most) bounds.lower = value;
  if (relation != Kind::at_least) bounds.upper = value;
}

class LpReader {
 public:
  LpReader(std::string_view text, const std::string& file) : tokens_(text), file_(file) {}

  MpsFile read() && {
    read_objective();
    while (const Title* title = title_ahead()) {
      const Token start = take_title(*title);
      if (title->part == Part::end) return finish();
      while (!is_at_part_end()) read_statement(*title, start);
    }
    if (tokens_.peek().kind != Kind::end) expected("+, - or 'Subject To'", kTermMend);
    fail(tokens_.peek(), "the file ends without End",
         "check that it is complete, and end it with that word");
  }

 private:
  // Writers that put a plus before every number give +-0.0 for minus zero.
  static constexpr std::size_t kMostSigns = 2;
  static constexpr const char* kTermMend = "write terms like '3 x - y + 0.5 z'";
  static constexpr const char* kConstraintMend =
      "write it like 'c1: 3 x - y <= 4' or 'c2: 1 <= x + y <= 5', with all variables on one side";
  static constexpr const char* kBoundMend = "write it like 'x <= 4', '-inf <= x <= 4' or 'x free'";

  Model& model() { return result_.model; }

  // A keyword is a name where it is used as one.
  const Title* title_ahead() const {
    const Title* title = title_spelled_by(tokens_);
    if (title == nullptr || !title->second.empty()) return title;
    const Token& word = tokens_.peek();
    const Token& next = tokens_.peek(1);
    const bool opens_constraints = title->part == Part::constraints && part_ <= Part::maximize;
    if (word.column > 1 && columns_.find(word.text)) return nullptr;
    if (next.starts_line || opens_constraints) return title;
    if (next.kind == Kind::colon) return tokens_.peek(2).starts_line ? title : nullptr;
    if (next.kind == Kind::sign) {
      return title->part == Part::bounds || is_word(tokens_.peek(2), "CONTINUOUS") ? title
                                                                                   : nullptr;
    }
    return next.is_relation() || is_word(next, "FREE") ? nullptr : title;
  }

  bool is_at_part_end() const { return tokens_.peek().kind == Kind::end || title_ahead(); }

  Token take_title(const Title& title) {
    const Token start = tokens_.take();
    if (title.part <= Part::maximize && has_objective_) {
      fail(start, "a second objective is not supported", "keep one, or add them up with weights");
    }
    if (!title.second.empty()) tokens_.take();
    if (tokens_.peek().text == "-" && is_word(tokens_.peek(1), "CONTINUOUS")) {
      tokens_.take();
      tokens_.take();
    }
    if (tokens_.peek().kind == Kind::colon) tokens_.take();
    part_ = title.part;
    return start;
  }

  void read_objective() {
    const Title* title = sense_spelled_by(tokens_);
    if (title == nullptr) {
      expected("Minimize or Maximize", "check that it is in the CPLEX LP format");
    }
    take_title(*title);
    has_objective_ = true;
    if (is_word(tokens_.peek(), "MULTI") && is_word(tokens_.peek(2), "OBJECTIVES")) {
      refuse(tokens_.peek(), "multiple objectives");
    }
    model().set_sense(title->part == Part::maximize ? Sense::maximize : Sense::minimize);
    if (!is_at_part_end()) take_label();
    model().set_constant(read_terms());
    for (const auto& [col, value] : terms_) model().set_cost(col, model().cost(col) + value);
  }

  // Writers leave the titles of parts that are empty, so only contents are refused.
  void read_statement(const Title& title, const Token& start) {
    if (title.part == Part::unsupported) refuse(start, title.contents);
    if (title.part == Part::constraints) return read_constraint();
    if (title.part == Part::bounds) return read_bound();
    const Col col = take_column("list the variables' names, with blanks between them");
    model().set_integer(col);
    if (title.part == Part::binaries) binaries_.push_back(col);
  }

  void read_constraint() {
    const Token start = tokens_.peek();
    const std::string_view name = take_label();
    Bounds bounds{-kInfinity, kInfinity};
    const std::optional<Kind> left = read_left_side(bounds);
    const double constant = read_terms();
    if (!left || tokens_.peek().is_relation()) read_right_side(bounds, left, kConstraintMend);
    if (tokens_.peek().kind == Kind::arrow) refuse(tokens_.peek(), "indicator constraints");
    // Terms behind the right-hand side would pass for the start of the next constraint.
    if (!tokens_.peek().starts_line && tokens_.peek(1).kind != Kind::colon && !is_at_part_end()) {
      expected("the end of the constraint", kConstraintMend);
    }
    const Row row = model().add_row({bounds.lower - constant, bounds.upper - constant}, terms_,
                                    std::string(name));
    if (name.empty() || rows_.insert(name, row) || std::exchange(has_repeated_name_, true)) return;
    result_.warnings.push_back(fmt::format(
        "{}:{}: the constraint name {} is used again; constraints that share a name are all kept",
        file_, start.line, quote(name)));
  }

  void read_bound() {
    Bounds given{NAN, NAN};
    const std::optional<Kind> left = read_left_side(given);
    const Col col = take_column(kBoundMend);
    if (!left && is_word(tokens_.peek(), "FREE")) {
      tokens_.take();
      given = {-kInfinity, kInfinity};
    } else if (!left || tokens_.peek().is_relation()) {
      read_right_side(given, left, kBoundMend);
    }
    const Bounds old = model().bounds(col);
    model().set_bounds(col, {std::isnan(given.lower) ? old.lower : given.lower,
                             std::isnan(given.upper) ? old.upper : given.upper});
  }

  // Reads "value RELATION" if that comes next, and returns the relation.
  std::optional<Kind> read_left_side(Bounds& bounds) {
    std::size_t signs = 0;
    while (signs < kMostSigns && tokens_.peek(signs).kind == Kind::sign) ++signs;
    if (!tokens_.peek(signs + 1).is_relation() || !tokens_.number_in(tokens_.peek(signs)) ||
        starts_with_numeric_name()) {
      return std::nullopt;
    }
    const double limit = take_limit("");
    const Kind relation = tokens_.take().kind;
    relate(bounds, reversed(relation), limit);
    return relation;
  }

  // Tells "x <= 2" from "1 <= x" where x looks like a number.
  bool starts_with_numeric_name() const {
    if (!columns_.find(tokens_.peek().text) || tokens_.peek(3).is_relation()) return false;
    if (tokens_.peek(1).kind == Kind::equal) return true;
    if (!columns_.find(tokens_.peek(2).text))
      return tokens_.peek(2).kind == Kind::sign || tokens_.number_in(tokens_.peek(2));
    if (!tokens_.number_in(tokens_.peek(2))) return false;
    fail(tokens_.peek(), "either side of this bound could be the variable",
         "give the variables names that start with a letter, or use MPS");
  }

  void read_right_side(Bounds& bounds, std::optional<Kind> left, const char* mend) {
    if (!tokens_.peek().is_relation()) expected("<=, >= or =", mend);
    const Token relation = tokens_.take();
    if (left && (*left != relation.kind || *left == Kind::equal)) {
      fail(relation, "the two relations of a range must be both <= or both >=", mend);
    }
    relate(bounds, relation.kind, take_limit(mend));
  }

  // Fills terms_, and returns the sum of the constants among them.
  double read_terms() {
    const bool is_objective = part_ <= Part::maximize;
    terms_.clear();
    double constant = 0;
    for (bool is_first = true; is_first || tokens_.peek().kind == Kind::sign; is_first = false) {
      if (is_first && (tokens_.peek().is_relation() || (is_objective && is_at_part_end()))) break;
      double factor = take_signs();
      if (tokens_.peek().kind == Kind::number) {
        factor *= take_coefficient();
        if (tokens_.peek().text == "*") {
          tokens_.take();
        } else if (tokens_.peek().kind != Kind::name || tokens_.peek(1).kind == Kind::colon ||
                   (is_objective && title_ahead())) {
          constant += factor;
          continue;
        }
      }
      terms_.push_back({take_column(kTermMend), factor});
    }
    return constant;
  }

  std::string_view take_label() {
    if (tokens_.peek(1).kind != Kind::colon) return {};
    if (tokens_.peek().kind != Kind::name && tokens_.peek().kind != Kind::number) return {};
    const std::string_view label = tokens_.take().text;
    tokens_.take();
    return label;
  }

  double take_signs() {
    double sign = 1;
    while (tokens_.peek().kind == Kind::sign) sign *= tokens_.take().value;
    return sign;
  }

  double take_coefficient() {
    const Token number = tokens_.take();
    if (number.value >= kInfiniteCoefficient) {
      fail(number, "the coefficient " + quote(number.text) + " is infinite",
           "only bounds can be infinite");
    }
    const Token& next = tokens_.peek();
    if (next.kind == Kind::name && next.text.starts_with(',')) {
      fail(number, "a number has a comma in it", "write it like 1200 or 1.5");
    }
    return number.value;
  }

  double take_limit(const char* mend) {
    const double sign = take_signs();
    if (!tokens_.number_in(tokens_.peek())) expected("a number", mend);
    return sign * as_limit(tokens_.number_in(tokens_.take()).value_or(0));
  }

  Col take_column(const char* mend) {
    if (tokens_.peek().kind != Kind::name || is_word(tokens_.peek(), "INF") ||
        is_word(tokens_.peek(), "INFINITY")) {
      expected("a variable", mend);
    }
    const std::string_view name = tokens_.take().text;
    if (const std::optional<Col> known = columns_.find(name)) return *known;
    const Col col = model().add_column(0, {}, {}, std::string(name));
    columns_.insert(name, col);
    return col;
  }

  MpsFile finish() {
    if (tokens_.peek().kind != Kind::end) {
      expected("nothing after End", "move End to the last line, or start a comment with \\");
    }
    for (const Col col : binaries_) {
      const Bounds bounds = model().bounds(col);
      model().set_bounds(col, {std::max(bounds.lower, 0.0), std::min(bounds.upper, 1.0)});
    }
    for (const Col col : model().columns()) {
      if (model().bounds(col).lower != 0 || model().bounds(col).upper >= 0) continue;
      result_.warnings.push_back(fmt::format(
          "{}: {} has a negative upper bound, but its lower bound is 0; to lift that, write -inf",
          file_, quote(model().name(col))));
      break;
    }
    return std::move(result_);
  }

  [[noreturn]] void expected(std::string_view wanted, const char* mend) const {
    const Token& found = tokens_.peek();
    if (found.text == "[" || found.text == "^" || found.text == "*") {
      refuse(found, "quadratic terms");
    }
    const std::string shown = found.kind == Kind::end ? "the end of the file" : quote(found.text);
    fail(found, fmt::format("expected {}, but found {}", wanted, shown), mend);
  }

  [[noreturn]] void refuse(const Token& where, std::string_view contents) const {
    fail(where, fmt::format("{} are not supported", contents),
         "remove them: only linear programs can be solved");
  }

  [[noreturn]] void fail(const Token& where, const std::string& fault, const char* mend) const {
    throw InputError({file_, where.line, where.column}, fault, mend);
  }

  Tokens tokens_;
  const std::string& file_;
  MpsFile result_;
  Part part_ = Part::minimize;
  bool has_objective_ = false;
  bool has_repeated_name_ = false;
  NameIndex<Row> rows_;
  NameIndex<Col> columns_;
  std::vector<Term> terms_;
  std::vector<Col> binaries_;
};

}  // namespace

bool looks_like_lp_text(std::string_view text) {
  return trim(text).starts_with('\\') || sense_spelled_by(Tokens(text)) != nullptr;
}

MpsFile parse_lp_text(std::string_view text, const std::string& file) {
  return LpReader(text, file).read();
}

}  // namespace eblow::lp
