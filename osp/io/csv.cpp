#include "osp/io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

// Apostrophes in front count too, so that every name has one spelling and the escape can be undone.
bool needs_formula_escape(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\r\n");
  return first != kNotFound && std::string_view("=+-@").find(text[first]) != kNotFound;
}

}  // namespace

CsvReader::CsvReader(std::string_view text, char separator, Location start)
    : text_(text),
      separator_(separator),
      file_(std::move(start.file)),
      line_(start.line),
      next_line_(start.line) {}

bool CsvReader::next() {
  while (position_ < text_.size()) {
    read_record();
    const auto is_filled = [](std::string_view cell) { return !trim(cell).empty(); };
    if (std::any_of(cells_.begin(), cells_.end(), is_filled)) return true;
  }
  return false;
}

Location CsvReader::location(std::size_t cell) const {
  if (cell >= cell_starts_.size()) return location();
  Location where{file_, line_, 1};
  for (std::size_t i = cell_starts_.front(); i < cell_starts_[cell]; ++i) {
    const bool continues_a_letter = (text_[i] & 0xc0) == 0x80;
    if (!continues_a_letter) ++where.column;
    if (text_[i] == '\n') where = {file_, where.line + 1, 1};
  }
  return where;
}

void CsvReader::read_record() {
  cells_.clear();
  cell_starts_.clear();
  unquoted_.clear();
  line_ = next_line_++;
  bool has_more = true;
  while (has_more) {
    cell_starts_.push_back(position_);
    skip_spaces();
    const bool is_quoted = position_ < text_.size() && text_[position_] == '"';
    cells_.push_back(is_quoted ? read_quoted_cell() : read_plain_cell());
    check_length();
    has_more = position_ < text_.size() && text_[position_] == separator_;
    ++position_;
  }
}

std::string_view CsvReader::read_plain_cell() {
  const std::size_t begin = position_;
  while (!is_at_cell_end()) ++position_;
  const std::string_view cell = text_.substr(begin, position_ - begin);
  const auto is_visible_ascii = [](char c) { return c > ' ' && c <= '~'; };
  const bool is_tight =
      cell.empty() || (is_visible_ascii(cell.front()) && is_visible_ascii(cell.back()));
  return is_tight ? cell : trim(cell);
}

std::string_view CsvReader::read_quoted_cell() {
  constexpr const char* kMend = "put the whole cell in quotes, and write each quote in it twice";
  std::string& cell = unquoted_.emplace_back();
  while (true) {
    const std::size_t begin = position_ + 1;
    position_ = text_.find('"', begin);
    if (position_ == kNotFound) {
      throw InputError(location(cells_.size()), "a quote opens here and never closes", kMend);
    }
    check_length();
    cell += text_.substr(begin, position_++ - begin);
    if (position_ == text_.size() || text_[position_] != '"') break;
    cell += '"';
  }
  next_line_ += std::count(cell.begin(), cell.end(), '\n');
  if (!read_plain_cell().empty()) {
    throw InputError(location(cells_.size()), "the cell goes on after its closing quote", kMend);
  }
  return cell;
}

void CsvReader::skip_spaces() {
  while (!is_at_cell_end() && (text_[position_] == ' ' || text_[position_] == '\t')) ++position_;
}

bool CsvReader::is_at_cell_end() const {
  return position_ == text_.size() || text_[position_] == separator_ || text_[position_] == '\n';
}

void CsvReader::check_length() const {
  if (position_ - cell_starts_.front() <= limits::kLineBytes) return;
  throw InputError(location(),
                   fmt::format("the line is longer than the limit of {} bytes", limits::kLineBytes),
                   "check that the file has kept its line ends, and that its quotes are closed");
}

std::string csv_cell(std::string_view text) {
  std::string cell = needs_formula_escape(text) ? "'" : "";
  cell += text;
  if (text.find_first_of("\",;\t\r\n") == kNotFound && trim(text) == text) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string_view without_formula_escape(std::string_view cell) {
  return cell.starts_with('\'') && needs_formula_escape(cell) ? cell.substr(1) : cell;
}

}  // namespace eblow::osp
