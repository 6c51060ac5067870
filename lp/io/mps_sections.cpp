#include "lp/io/mps_sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include "lp/core/program.hpp"

namespace eblow::lp {
namespace {

// What the names of N rows stand for in the index of rows.
constexpr Row kObjective{-1};
constexpr Row kDropped{-2};

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::ranges::any_of(keywords, [&](std::string_view key) { return is_keyword(word, key); });
}

}  // namespace

// PuLP writes no OBJSENSE unless it is asked to.
void MpsSections::read_first_comment(std::string_view line) {
  comment_says_maximize_ = is_one_of(trim(line), {"*SENSE:MAXIMIZE", "*SENSE:MAX"});
}

void MpsSections::read_sense(std::string_view word) {
  comment_says_maximize_ = false;
  if (is_one_of(word, {"MAX", "MAXIMIZE", "MAXIMISE"})) {
    model().set_sense(Sense::maximize);
  } else if (!is_one_of(word, {"MIN", "MINIMIZE", "MINIMISE"})) {
    fail(quote(word) + " is not an objective sense", "write MIN or MAX");
  }
}

void MpsSections::read_row(const Fields& fields) {
  if (fields.size() < 2 || (fields.size() > 2 && !fields[2].starts_with('$'))) {
    fail("a line of ROWS must hold a type and a name", "write it like ' L  LIMIT1'");
  }
  const std::string_view type = fields[0];
  const std::string_view name = fields[1];
  Row row = kDropped;
  if (is_keyword(type, "N")) {
    if (!has_objective_ && (objective_name_.empty() || objective_name_ == name)) row = kObjective;
    has_objective_ = has_objective_ || row == kObjective;
  } else if (is_one_of(type, {"L", "G", "E"})) {
    row = model().add_row({}, {}, std::string(name));
    const RowType inequality = is_keyword(type, "L") ? RowType::at_most : RowType::at_least;
    row_data_.push_back({is_keyword(type, "E") ? RowType::equal : inequality});
  } else {
    fail(quote(type) + " is not a row type", "use N, L, G or E");
  }
  if (!rows_.insert(name, row)) fail("row " + quote(name) + " is declared twice", "rename one");
}

void MpsSections::read_coefficients(Fields& fields, bool name_may_be_blank) {
  if (fields.size() > 2 && is_keyword(fields[fields.size() - 2], "'MARKER'")) {
    return read_marker(fields[fields.size() - 1]);
  }
  drop_comment(fields);
  const std::size_t first = fields.size() % 2;
  const bool continues = first == 0 && name_may_be_blank && !column_name_.empty();
  if (fields.size() != 3 && fields.size() != 5 && !(continues && fields.size() <= 4)) {
    fail("a line of COLUMNS must hold a column, then one or two pairs of row and value",
         "write it like '    X1  LIMIT1  2.5'");
  }
  if (!continues && fields[0] != column_name_) start_column(fields[0]);
  for (std::size_t i = first; i < fields.size(); i += 2) add_coefficient(fields[i], fields[i + 1]);
}

void MpsSections::read_marker(std::string_view kind) {
  if (!is_one_of(kind, {"'INTORG'", "'INTEND'"})) {
    fail("marker " + quote(kind) + " is not supported: only linear programs are, without SOS",
         "remove it; the markers 'INTORG' and 'INTEND' are known");
  }
  end_section();
  in_integers_ = is_keyword(kind, "'INTORG'");
}

void MpsSections::start_column(std::string_view name) {
  end_section();
  if (!columns_.insert(name, static_cast<Col>(model().column_count()))) {
    fail("column " + quote(name) + " comes up again after other columns",
         "keep all lines of a column together");
  }
  column_name_ = name;
}

void MpsSections::add_coefficient(std::string_view row_name, std::string_view number) {
  const Row row = row_named(row_name);
  const double value = number_in(number);
  if (std::abs(value) >= kInfiniteCoefficient) {
    fail("the coefficient " + quote(number) + " is infinite", "only bounds can be infinite");
  }
  if (row == kDropped) return;
  const auto col = static_cast<Col>(model().column_count());
  if (row == kObjective ? cost_.has_value()
                        : std::exchange(row_data_[row].last_column, col) == col) {
    fail(fmt::format("column {} has two values in row {}", quote(column_name_), quote(row_name)),
         "remove one, or add them up");
  }
  if (row == kObjective) {
    cost_ = value;
  } else {
    entries_.push_back({row, value});
  }
}

void MpsSections::end_section() {
  if (column_name_.empty()) return;
  const Col col = model().add_column(cost_.value_or(0), {}, entries_, std::string(column_name_));
  model().set_integer(col, in_integers_);
  given_.push_back({});
  column_name_ = {};
  cost_.reset();
  entries_.clear();
}

template <typename Store>
void MpsSections::read_row_values(Fields fields, SetFilter& filter, Store store) {
  drop_comment(fields);
  if (fields.size() < 2 || fields.size() > 5) {
    fail("this line must hold a set's name, then one or two pairs of row and value",
         "write it like '    SET1  LIMIT1  2.5'");
  }
  const std::size_t first = fields.size() % 2;
  const bool counts = first == 0 || accepts(filter, fields[0]);
  for (std::size_t i = first; i < fields.size(); i += 2) {
    const Row row = row_named(fields[i]);
    const double value = as_limit(number_in(fields[i + 1]));
    if (counts && row != kDropped && !store(row, value)) {
      fail("row " + quote(fields[i]) + " is given two different values", "remove one");
    }
  }
}

void MpsSections::read_right_hand_sides(Fields fields) {
  read_row_values(fields, side_sets_, [&](Row row, double value) {
    if (row != kObjective)
      return std::exchange(row_data_[row].side, value).value_or(value) == value;
    if (std::isinf(value)) fail("the objective's constant is infinite", "remove it");
    model().set_constant(-value);
    return true;
  });
}

void MpsSections::read_ranges(Fields fields) {
  read_row_values(fields, range_sets_, [&](Row row, double value) {
    return row == kObjective || std::exchange(row_data_[row].range, value).value_or(value) == value;
  });
}

void MpsSections::read_bound(Fields fields) {
  const std::string_view type = fields[0];
  const bool needs_value = is_one_of(type, {"UP", "LO", "FX", "UI", "LI"});
  if (is_one_of(type, {"SC", "SI"})) {
    fail("semi-continuous bounds (" + std::string(type) + ") are not supported",
         "replace it with UP to solve the relaxation");
  }
  if (!needs_value && !is_one_of(type, {"FR", "MI", "PL", "BV"})) {
    fail(quote(type) + " is not a bound type", "use UP, LO, FX, FR, MI, PL, BV, LI or UI");
  }
  // A dollar sign starts a comment, unless it starts the name of the column.
  for (std::size_t i = 2; i < fields.size(); ++i) {
    if (fields[i].starts_with('$') && (i > 2 || !columns_.find(fields[i]))) fields.truncate(i);
  }
  if (fields.size() < (needs_value ? 3 : 2) || fields.size() > 4) {
    fail("a line of BOUNDS must hold a type, a set's name, a column and a value",
         "write it like ' UP SET1  X1  2.5'");
  }
  // Both the set's name and a value that the type does not need may be left out.
  const bool has_set =
      fields.size() == 4 || (fields.size() == 3 && !needs_value &&
                             (columns_.find(fields[2]) || !parse_mps_number(fields[2])));
  const double value = needs_value ? as_limit(number_in(fields[fields.size() - 1])) : 0;
  const std::string_view name = fields[has_set ? 2 : 1];
  const std::optional<Col> col = columns_.find(name);
  if (!col) fail("there is no column " + quote(name), "check its spelling against COLUMNS");
  if (!has_set || accepts(bound_sets_, fields[1])) apply_bound(type, *col, value);
}

void MpsSections::apply_bound(std::string_view type, Col col, double value) {
  Bounds bounds = model().bounds(col);
  given_[col].any = true;
  if (is_one_of(type, {"UP", "UI"})) {
    bounds.upper = value;
    given_[col].opens_below = value < 0 && is_keyword(type, "UP");
  } else if (is_keyword(type, "PL")) {
    bounds.upper = kInfinity;
  } else {
    given_[col].lower = true;
    if (is_one_of(type, {"LO", "LI"})) bounds.lower = value;
    if (is_keyword(type, "MI")) bounds.lower = -kInfinity;
    if (is_keyword(type, "FX")) bounds = {value, value};
    if (is_keyword(type, "FR")) bounds = {-kInfinity, kInfinity};
    if (is_keyword(type, "BV")) bounds = {0, 1};
  }
  if (is_one_of(type, {"BV", "LI", "UI"})) model().set_integer(col);
  model().set_bounds(col, bounds);
}

MpsFile MpsSections::finish() && {
  if (!objective_name_.empty() && !has_objective_) {
    fail("there is no N row " + quote(objective_name_), "check its spelling in OBJNAME");
  }
  if (comment_says_maximize_) {
    model().set_sense(Sense::maximize);
    warn("the objective is maximised, as the comment on the first line says; there is no OBJSENSE");
  }
  for (const Row row : row_data_.ids()) {
    const RowData& data = row_data_[row];
    const double side = data.side.value_or(0);
    const double range = data.range.value_or(data.type == RowType::equal ? 0 : kInfinity);
    const bool downwards = data.type == RowType::equal ? range < 0 : data.type == RowType::at_most;
    const double signed_range = downwards ? -std::abs(range) : std::abs(range);
    const double far = std::isinf(range) ? signed_range : side + signed_range;
    model().set_bounds(row, downwards ? Bounds{far, side} : Bounds{side, far});
  }
  bool warned = false;
  for (const Col col : given_.ids()) {
    if (model().is_integer(col) && !given_[col].any) model().set_bounds(col, {0, 1});
    const double upper = model().bounds(col).upper;
    if (upper >= 0 || !given_[col].opens_below || given_[col].lower) continue;
    model().set_bounds(col, {-kInfinity, upper});
    if (std::exchange(warned, true)) continue;
    warn("a column with a negative upper bound and no lower bound, such as " +
         quote(model().name(col)) + ", is taken to be unbounded below");
  }
  return std::move(file_);
}

bool MpsSections::accepts(SetFilter& filter, std::string_view set) {
  if (filter.first.empty()) filter.first = set;
  if (set == filter.first) return true;
  if (!std::exchange(filter.warned, true)) {
    warn(fmt::format("set {} on line {} is ignored: only the first set, {}, is used", quote(set),
                     lines_.line_number(), quote(filter.first)));
  }
  return false;
}

// A dollar sign after a value starts a comment, unless it starts the name of a row.
void MpsSections::drop_comment(Fields& fields) const {
  for (std::size_t i = 2; i < fields.size(); ++i) {
    if (fields[i].starts_with('$') && !knows_row(fields[i])) fields.truncate(i);
  }
}

Row MpsSections::row_named(std::string_view name) const {
  const std::optional<Row> row = rows_.find(name);
  if (!row) fail("there is no row " + quote(name), "check its spelling, or declare it in ROWS");
  return *row;
}

double MpsSections::number_in(std::string_view text) const {
  const std::optional<double> value = parse_mps_number(text);
  if (!value) fail(quote(text) + " is not a number", "write it like 12, -0.5 or 1.5e-3");
  return *value;
}

void MpsSections::warn(const std::string& text) {
  file_.warnings.push_back(lines_.location().file + ": " + text);
}

void MpsSections::fail(const std::string& fault, const std::string& mend) const {
  throw InputError(lines_.location(), fault, mend);
}

}  // namespace eblow::lp
