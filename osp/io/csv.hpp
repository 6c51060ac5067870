#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "lp/support/input_error.hpp"

namespace eblow::osp {

// Splits decoded text into records and cells, as RFC 4180 has it, for any separator. It drops
// white space around a cell, and takes a quote inside an unquoted cell as text.
class CsvReader {
 public:
  // The text must outlive the reader. `start` is the place of its first line.
  CsvReader(std::string_view text, char separator, Location start);

  // Moves to the next record that has a cell with something in it. False at the end.
  bool next();

  // They stay valid until the next call of next().
  const std::vector<std::string_view>& cells() const { return cells_; }
  // The record's first line.
  std::int64_t line() const { return line_; }
  Location location() const { return {file_, line_}; }
  Location location(std::size_t cell) const;
  // Whether the text ends in the middle of the record's line.
  bool lacks_line_end() const { return position_ > text_.size(); }

 private:
  void read_record();
  std::string_view read_plain_cell();
  std::string_view read_quoted_cell();
  void skip_spaces();
  bool is_at_cell_end() const;
  void check_length() const;

  std::string_view text_;
  char separator_;
  std::string file_;
  std::size_t position_ = 0;
  std::int64_t line_;
  std::int64_t next_line_;
  std::vector<std::string_view> cells_;
  std::vector<std::size_t> cell_starts_;
  std::deque<std::string> unquoted_;  // the cells that are not in the text as they stand
};

// A user's text as one cell of a comma-separated file. What a spreadsheet would run as a formula
// gets an apostrophe in front.
std::string csv_cell(std::string_view text);

// Takes off the apostrophe that csv_cell() adds.
std::string_view without_formula_escape(std::string_view cell);

}  // namespace eblow::osp
