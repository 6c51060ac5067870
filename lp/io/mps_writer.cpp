#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string_view>
#include <unordered_set>

#include "lp/core/program.hpp"
#include "lp/io/mps_fields.hpp"
#include "lp/io/mps_file.hpp"

namespace eblow::lp {
namespace {

constexpr std::size_t kLongestName = 150;  // Clp's limit is 159

std::string without_blanks(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c <= ' ' || c == 0x7f; }, '_');
  if (name.starts_with('$')) name[0] = '_';  // it would start a comment
  return name;
}

// Our reader splits at more kinds of space than ASCII has.
bool is_one_field(const std::string& name) {
  return !name.empty() && name.size() <= kLongestName && Fields::free_format(name)[0] == name;
}

// Hands out names that are fit for free format, and distinct.
class NameRegister {
 public:
  std::string claim(const std::string& wanted, const std::string& fallback) {
    std::string name = without_blanks(wanted);
    if (!is_one_field(name) || taken_.contains(name)) name = fallback;
    while (!taken_.insert(name).second) name += '_';
    return name;
  }

 private:
  std::unordered_set<std::string> taken_;
};

class Writer {
 public:
  explicit Writer(const Model& model) : model_(model), sign_(sense_sign(model)) {
    NameRegister rows;
    for (const Row row : model.rows()) {
      row_names_.push_back(rows.claim(model.name(row), fmt::format("R{:07}", index(row))));
    }
    objective_ = rows.claim("", "COST");
    NameRegister columns;
    for (const Col col : model.columns()) {
      column_names_.push_back(columns.claim(model.name(col), fmt::format("C{:07}", index(col))));
    }
    constant_ = columns.claim("", "CONSTANT");
  }

  std::string write() && {
    write_header();
    write_rows();
    write_columns();
    write_right_hand_sides();
    write_bounds();
    text_ += "ENDATA\n";
    return std::move(text_);
  }

 private:
  void write_header() {
    if (sign_ < 0) text_ += "* The model maximises: its optimum is minus this file's.\n";
    if (model_.constant() != 0) {
      text_ += "* The objective's constant is the cost of the fixed column " + constant_ + ".\n";
    }
    const std::string name = NameRegister().claim(model_.name(), "MODEL");
    text_ += "NAME          " + name + " FREE\n";
  }

  void write_rows() {
    text_ += "ROWS\n N  " + objective_ + '\n';
    for (const Row row : model_.rows()) {
      const Bounds bounds = model_.bounds(row);
      if (bounds.lower > bounds.upper) {
        throw std::invalid_argument("MPS cannot hold the crossed bounds of row " + row_names_[row]);
      }
      char type = has_upper(bounds) ? 'L' : 'N';
      if (is_based_on_lower(bounds)) type = is_fixed(bounds) ? 'E' : 'G';
      text_ += fmt::format(" {}  {}\n", type, row_names_[row]);
    }
  }

  void write_columns() {
    text_ += "COLUMNS\n";
    bool in_integers = false;
    const auto mark = [&](bool integer) {
      if (std::exchange(in_integers, integer) == integer) return;
      text_ += "    MARKER    'MARKER'                 ";
      text_ += integer ? "'INTORG'\n" : "'INTEND'\n";
    };
    for (const Col col : model_.columns()) {
      mark(model_.is_integer(col));
      if (model_.cost(col) != 0 || model_.entries(col).empty()) {
        line("", column_names_[col], objective_, sign_ * model_.cost(col));
      }
      for (const Entry& entry : model_.entries(col)) {
        line("", column_names_[col], row_names_[entry.row], entry.value);
      }
    }
    mark(false);
    if (model_.constant() != 0) line("", constant_, objective_, sign_ * model_.constant());
  }

  void write_right_hand_sides() {
    text_ += "RHS\n";
    for (const Row row : model_.rows()) {
      const Bounds bounds = model_.bounds(row);
      const double side = is_based_on_lower(bounds) ? bounds.lower : bounds.upper;
      if (side != 0 && !is_free(bounds)) line("", "RHS", row_names_[row], side);
    }
    text_ += "RANGES\n";
    for (const Row row : model_.rows()) {
      const Bounds bounds = model_.bounds(row);
      if (is_boxed(bounds) && !is_fixed(bounds)) {
        line("", "RANGE", row_names_[row], bounds.upper - bounds.lower);
      }
    }
  }

  void write_bounds() {
    text_ += "BOUNDS\n";
    for (const Col col : model_.columns()) {
      const Bounds bounds = model_.bounds(col);
      const std::string& name = column_names_[col];
      if (is_fixed(bounds)) {
        line("FX", "BOUND", name, bounds.lower);
      } else if (is_free(bounds)) {
        line("FR", "BOUND", name);
      } else {
        if (!has_lower(bounds)) line("MI", "BOUND", name);
        if (has_upper(bounds)) line("UP", "BOUND", name, bounds.upper);
        // Without this line, readers would give an integer column the upper bound 1.
        if (!has_upper(bounds) && model_.is_integer(col)) line("PL", "BOUND", name);
        if (has_lower(bounds) && (bounds.lower != 0 || bounds.upper < 0)) {
          line("LO", "BOUND", name, bounds.lower);
        }
      }
    }
    if (model_.constant() != 0) line("FX", "BOUND", constant_, 1);
  }

  // A range is measured from the bound nearer to zero, which would otherwise lose digits.
  static bool is_based_on_lower(Bounds bounds) {
    return has_lower(bounds) && std::abs(bounds.lower) <= std::abs(bounds.upper);
  }

  void line(std::string_view type, std::string_view first, std::string_view second) {
    text_ += fmt::format(" {:2} {:8}  {}\n", type, first, second);
  }
  void line(std::string_view type, std::string_view first, std::string_view second, double value) {
    text_ += fmt::format(" {:2} {:8}  {:8}  {}\n", type, first, second, value + 0.0);
  }

  const Model& model_;
  double sign_;
  IndexedVector<Row, std::string> row_names_;
  IndexedVector<Col, std::string> column_names_;
  std::string objective_;
  std::string constant_;
  std::string text_;
};

}  // namespace

std::string to_mps(const Model& model) { return Writer(model).write(); }

}  // namespace eblow::lp
