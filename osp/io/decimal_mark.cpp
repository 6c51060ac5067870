#include "osp/io/decimal_mark.hpp"

#include <algorithm>

#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

using Role = Column::Role;

// What the numbers of a whole table show of its decimal mark.
struct MarkEvidence {
  bool point = false;
  bool comma = false;

  void add(DecimalMark mark) {
    point |= mark == DecimalMark::point;
    comma |= mark == DecimalMark::comma;
  }
  bool exists() const { return point || comma; }
  DecimalMark verdict() const {
    if (point == comma) return DecimalMark::unknown;
    return point ? DecimalMark::point : DecimalMark::comma;
  }
};

// A count is whole, so one written 1,200 has a thousands separator.
DecimalMark mark_that_makes_whole(std::string_view count) {
  const auto is_whole = [&](DecimalMark mark) {
    return try_parse_count(count, mark).fault == NumberFault::none;
  };
  if (is_whole(DecimalMark::point) == is_whole(DecimalMark::comma)) return DecimalMark::unknown;
  return is_whole(DecimalMark::point) ? DecimalMark::point : DecimalMark::comma;
}

}  // namespace

DecimalMark infer_decimal_mark(const TableHead& head, const ReadOptions& options) {
  MarkEvidence by_form;
  MarkEvidence by_counts;
  bool has_comma = false;
  CsvReader records = head.records();
  for (std::size_t count = 1; records.next(); ++count) {
    if (count % kRecordsBetweenPolls == 0) throw_if_interrupted(options.interrupt);
    for (std::size_t i = 0; i < std::min(records.cells().size(), head.columns.size()); ++i) {
      const Role role = head.columns[i].role;
      const bool is_count = role == Role::repeats || role == Role::vsb_shots;
      if (!is_count && role != Role::length) continue;
      const std::string_view cell = trim(records.cells()[i]);
      if (std::none_of(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; }))
        continue;
      has_comma |= cell.find(',') != kNotFound;
      by_form.add(mark_shown_by(split_off_unit(cell).first));
      if (is_count) by_counts.add(mark_that_makes_whole(cell));
    }
  }
  if (by_form.exists()) return by_form.verdict();
  if (!has_comma && head.separator == ',') return DecimalMark::point;
  if (by_counts.exists()) return by_counts.verdict();
  // Semicolons come from where the comma is the decimal mark, so there a point is suspect.
  return has_comma || head.separator == ';' ? DecimalMark::unknown : DecimalMark::point;
}

}  // namespace eblow::osp
