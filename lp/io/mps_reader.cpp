#include "lp/io/mps_reader.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "lp/io/mps_fields.hpp"
#include "lp/io/mps_sections.hpp"
#include "lp/support/text.hpp"

namespace eblow::lp {
namespace {

enum class Format { free, fixed };

enum class Section {
  none,
  name,
  sense,
  objective_name,
  rows,
  columns,
  right_hand_sides,
  ranges,
  bounds,
  end,
  unsupported
};

struct Heading {
  std::string_view keyword;
  Section section;
  std::string_view contents{};  // of an unsupported section
};

constexpr std::array kHeadings{
    Heading{"NAME", Section::name},
    Heading{"OBJSENSE", Section::sense},
    Heading{"OBJSENS", Section::sense},
    Heading{"OBJNAME", Section::objective_name},
    Heading{"ROWS", Section::rows},
    Heading{"COLUMNS", Section::columns},
    Heading{"RHS", Section::right_hand_sides},
    Heading{"RANGES", Section::ranges},
    Heading{"BOUNDS", Section::bounds},
    Heading{"ENDATA", Section::end},
    Heading{"QUADOBJ", Section::unsupported, "quadratic terms"},
    Heading{"QMATRIX", Section::unsupported, "quadratic terms"},
    Heading{"QSECTION", Section::unsupported, "quadratic terms"},
    Heading{"QCMATRIX", Section::unsupported, "quadratic constraints"},
    Heading{"CSECTION", Section::unsupported, "cones"},
    Heading{"SOS", Section::unsupported, "special ordered sets"},
    Heading{"SETS", Section::unsupported, "special ordered sets"},
    Heading{"INDICATORS", Section::unsupported, "indicator constraints"},
    Heading{"GENCONS", Section::unsupported, "general constraints"},
    Heading{"PWLOBJ", Section::unsupported, "piecewise-linear costs"},
    Heading{"LAZYCONS", Section::unsupported, "lazy constraints"},
    Heading{"USERCUTS", Section::unsupported, "user cuts"},
};

// Tells headings, comments and data apart, and hands the data to its section.
class Reader {
 public:
  Reader(std::string_view text, const std::string& file, Format format)
      : lines_(text, file), format_(format) {}

  MpsFile read() {
    while (const auto line = lines_.next()) {
      Fields words = Fields::free_format(*line);
      if (line_number() == 1) sections_.read_first_comment(*line);
      if (words.empty() || is_comment(*line, words)) continue;
      if (const Heading* heading = heading_of(*line, words)) {
        start_section(*heading, *line, words);
      } else {
        read_data(*line, words);
      }
      if (section_ == Section::end) return finish();
    }
    if (section_ == Section::none) fail("the file holds no model", "check that it is an MPS file");
    fail("the file ends without ENDATA", "check that it is complete, and end it with that line");
  }

  std::int64_t line_number() const { return lines_.line_number(); }

 private:
  // An indented star starts a comment too, unless it starts the name of a column or set.
  bool is_comment(std::string_view line, const Fields& words) const {
    if (!words[0].starts_with('*')) return false;
    return line.starts_with('*') || words.size() < 3 || !sections_.knows_row(words[1]) ||
           !parse_mps_number(words[2]);
  }

  // Names may look like keywords, and indentation may be lost or added; but no data line is a
  // single word, and none comes before ROWS.
  const Heading* heading_of(std::string_view line, const Fields& words) const {
    const bool indented = words[0].data() != line.data();
    if (indented && words.size() > 1 && section_ >= Section::rows) return nullptr;
    const auto* heading = std::ranges::find_if(
        kHeadings, [&](const Heading& known) { return is_keyword(words[0], known.keyword); });
    if (heading == kHeadings.end()) return nullptr;
    const bool is_data = words.size() > 2 && sections_.knows_row(words[1]) &&
                         heading->keyword != "CSECTION" && parse_mps_number(words[2]);
    return is_data ? nullptr : heading;
  }

  void start_section(const Heading& heading, std::string_view line, const Fields& words) {
    sections_.end_section();
    heading_ = &heading;
    heading_location_ = lines_.location();
    section_ = heading.section;
    if (section_ == Section::objective_name && has_rows_) {
      fail("OBJNAME comes after ROWS", "move it in front of ROWS");
    }
    has_rows_ = has_rows_ || section_ == Section::rows;
    if (words.size() == 1) return;
    if (section_ == Section::name) sections_.set_name(words[1]);
    if (section_ == Section::sense) sections_.read_sense(words[1]);
    if (section_ == Section::objective_name) {
      sections_.read_objective_name(trim(line.substr(words[1].data() - line.data())));
    }
  }

  // Writers leave the headings of sections that are empty, so only contents are refused.
  void refuse_unsupported_data() const {
    if (section_ != Section::unsupported) return;
    throw InputError(heading_location_,
                     "section " + std::string(heading_->keyword) + " (" +
                         std::string(heading_->contents) + ") is not supported",
                     "remove it: only linear programs can be solved");
  }

  void read_data(std::string_view line, Fields& fields) {
    refuse_unsupported_data();
    if (section_ == Section::sense) return sections_.read_sense(fields[0]);
    if (section_ == Section::objective_name) return sections_.read_objective_name(trim(line));
    if (section_ < Section::rows) {
      fail("expected NAME, OBJSENSE or ROWS, but found " + quote(fields[0]),
           "check that it is an MPS file; start a comment with *");
    }
    if (fields.size() == 1 && fields[0].data() == line.data()) {
      fail("section " + quote(fields[0]) + " is not known",
           "use ROWS, COLUMNS, RHS, RANGES, BOUNDS, OBJSENSE and ENDATA");
    }
    if (format_ == Format::fixed) fields = fixed_fields(line);
    if (section_ == Section::rows) sections_.read_row(fields);
    if (section_ == Section::columns) sections_.read_coefficients(fields, format_ == Format::fixed);
    if (section_ == Section::right_hand_sides) sections_.read_right_hand_sides(fields);
    if (section_ == Section::ranges) sections_.read_ranges(fields);
    if (section_ == Section::bounds) sections_.read_bound(fields);
  }

  Fields fixed_fields(std::string_view line) const {
    const std::optional<Fields> fields = Fields::fixed_format(line);
    if (!fields || fields->empty()) {
      fail("the line does not keep to the columns of fixed format, as the lines above it do",
           "start its fields in columns 2, 5, 15, 25, 40 and 50");
    }
    return *fields;
  }

  MpsFile finish() {
    if (!has_rows_) fail("the file has no ROWS section", "check that it is a model, not a basis");
    // Some writers put quadratic terms behind ENDATA. Any other text there is no part of the file.
    while (const auto line = lines_.next()) {
      const Fields words = Fields::free_format(*line);
      if (words.empty() || is_comment(*line, words)) continue;
      const Heading* heading = heading_of(*line, words);
      if (heading == nullptr) {
        refuse_unsupported_data();
      } else if (heading->section == Section::unsupported) {
        start_section(*heading, *line, words);
      } else {
        section_ = Section::end;
      }
    }
    return std::move(sections_).finish();
  }

  [[noreturn]] void fail(const std::string& fault, const std::string& mend) const {
    throw InputError(lines_.location(), fault, mend);
  }

  LineReader lines_;
  Format format_;
  MpsSections sections_{lines_};
  Section section_ = Section::none;
  const Heading* heading_ = nullptr;
  Location heading_location_;
  bool has_rows_ = false;
};

}  // namespace

// Fixed format reads like free format unless names hold blanks, and then free format fails.
// If both fail, the fault is that of the reading that got further.
MpsFile parse_mps_text(std::string_view text, const std::string& file) {
  Reader as_free(text, file, Format::free);
  try {
    return as_free.read();
  } catch (const InputError&) {
    Reader as_fixed(text, file, Format::fixed);
    try {
      return as_fixed.read();
    } catch (const InputError&) {
      if (as_fixed.line_number() > as_free.line_number()) throw;
    }
    throw;
  }
}

}  // namespace eblow::lp
