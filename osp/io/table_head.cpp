#include "osp/io/table_head.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "lp/support/text.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

using Role = Column::Role;

constexpr std::string_view kSeparators = ",;\t|";
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kRepeats = "repeats";
// So that a large file that is no table is refused early.
constexpr int kMostTitleLines = 1000;
// Keeps a warning short.
constexpr std::size_t kListedColumns = 10;
constexpr const char* kHeaderMend =
    "the header needs name, width, height, vsb_shots, and repeats or repeats_LABEL for each region";

// "Blank Left" and "blank_left" are both "blankleft".
std::string fold(std::string_view title) {
  std::string folded;
  for (title = trim(title); !title.empty(); title = trim(title.substr(1))) {
    if (title[0] != '_' && title[0] != '-' && title[0] != '"') folded += title[0];
  }
  return to_lower(folded);
}

// "Width (µm)" as "Width" and its unit.
std::pair<std::string_view, std::optional<Unit>> split_title(std::string_view title) {
  title = trim(title);
  const std::size_t open = title.find_last_of("([");
  if (open == kNotFound || !(title.ends_with(')') || title.ends_with(']'))) return {title, {}};
  const std::optional<Unit> unit = parse_unit(title.substr(open + 1, title.size() - open - 2));
  return {unit ? title.substr(0, open) : title, unit};
}

// Absent if the title is not that of a repeats column.
std::optional<std::string_view> region_label(std::string_view title) {
  if (to_lower(title.substr(0, kRepeats.size())) != kRepeats) return std::nullopt;
  const std::string_view rest = title.substr(kRepeats.size());
  if (rest.empty()) return rest;
  if (rest[0] == '_' || rest[0] == '-') return rest.substr(1);
  if (trim(rest) != rest || kDigits.find(rest[0]) != kNotFound) return trim(rest);
  return std::nullopt;
}

Column identify(std::string_view title) {
  Column column{.title = std::string(trim(title))};
  const std::string folded = fold(split_title(title).first);
  if (folded == "name") column.role = Role::name;
  if (folded == "vsbshots") column.role = Role::vsb_shots;
  if (folded == "use") column.role = Role::use;
  if (region_label(column.title)) column.role = Role::repeats;
  for (const LengthColumn& length : kLengthColumns) {
    if (folded == fold(length.name)) column = {Role::length, column.title, &length};
  }
  return column;
}

// Splits without regard to quotes, since a title line need not be valid CSV.
int count_known_titles(std::string_view line, char separator) {
  // To tell a header; it ends the scan of a very long line.
  constexpr int kEnough = 8;
  int known = 0;
  while (!line.empty() && known < kEnough) {
    std::string title(line.substr(0, line.find(separator)));
    line.remove_prefix(std::min(title.size() + 1, line.size()));
    std::erase(title, '"');
    if (!title.empty() && identify(title).role != Role::ignored) ++known;
  }
  return known;
}

// A line without the quotes and the padding that a spreadsheet gives it.
std::string unpadded(std::string_view line) {
  constexpr std::string_view kPadding = ",;\t| ";
  std::string text(line);
  std::erase(text, '"');
  text.erase(text.find_last_not_of(kPadding) + 1);
  text.erase(0, text.find_first_not_of(kPadding));
  return std::string(trim(text));
}

class HeadReader {
 public:
  HeadReader(std::string_view text, const std::string& file, const ReadOptions& options)
      : text_(text), file_(file), lines_(text, file), options_(options) {}

  TableHead read() {
    find_header();
    read_columns();
    require_columns();
    check_unlabelled_region();
    head_.unit = unit_.value_or(Unit::um);
    if (stencil_unit_ && stencil_unit_ != head_.unit) {
      throw InputError(head_.stencil->where,
                       fmt::format("the stencil is given in {}, but the table's unit is {}",
                                   to_string(*stencil_unit_), to_string(head_.unit)),
                       "give the stencil in the table's unit, which the line '# unit: ...' sets");
    }
    return std::move(head_);
  }

 private:
  void find_header() {
    std::int64_t first_title = 0;
    int titles = 0;
    while (const std::optional<std::string_view> line = lines_.next()) {
      const std::string bare = unpadded(*line);
      if (bare.empty() || read_separator_line(*line)) continue;
      if (bare[0] == '#' && !starts_with_number_column(*line)) {
        read_setting(trim(
            std::string_view(bare).substr(std::min(bare.find_first_not_of('#'), bare.size()))));
        continue;
      }
      if (is_header(*line)) return;
      read_setting(bare);
      if (first_title == 0) first_title = lines_.line_number();
      if (first_figures_ == 0 && looks_like_a_candidate(*line))
        first_figures_ = lines_.line_number();
      if (++titles > kMostTitleLines) break;
    }
    if (trim(text_).starts_with('{')) {
      throw InputError({file_, 1}, "this looks like a plan, not a character table",
                       "give the table first, and the plan after it");
    }
    throw InputError({file_, first_title}, "the table has no header line", kHeaderMend);
  }

  // "#,name,width" has a column of row numbers; it is no comment.
  bool starts_with_number_column(std::string_view line) const {
    return line.size() > 1 && line[0] == '#' && kSeparators.find(line[1]) != kNotFound &&
           line[1] != '\t' && count_known_titles(line, line[1]) > 1;
  }

  static bool looks_like_a_candidate(std::string_view line) {
    // Fewer would take a title with a date for a candidate.
    constexpr int kFewestNumbers = 4;
    int numbers = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (kSeparators.find(line[i - 1]) != kNotFound && kDigits.find(line[i]) != kNotFound)
        ++numbers;
    }
    return numbers >= kFewestNumbers;
  }

  bool read_separator_line(std::string_view line) {
    constexpr std::string_view kKey = "sep=";
    if (line.starts_with('"')) line.remove_prefix(1);
    if (line.size() <= kKey.size() || to_lower(line.substr(0, kKey.size())) != kKey) return false;
    const char separator = line[kKey.size()];
    if (separator != '"') separators_.insert(0, 1, separator);
    separators_.resize(std::min(separators_.size(), kSeparators.size() + 1));
    return true;
  }

  // A header has two known titles or more. A separator that is declared wins a tie.
  bool is_header(std::string_view line) {
    int most_known = 1;
    for (const char separator : separators_) {
      const int known = count_known_titles(line, separator);
      if (known > most_known) head_.separator = separator;
      most_known = std::max(most_known, known);
    }
    if (most_known == 1) return false;
    head_.from_header = text_.substr(line.data() - text_.data());
    head_.header = lines_.location();
    if (first_figures_ != 0) {
      warn(options_, {file_, first_figures_}, "ignoring a line of figures above the header");
    }
    return true;
  }

  // "stencil: 40 x 30", with "=" or nothing in place of the colon. Other text is a remark.
  void read_setting(std::string_view text) {
    const std::size_t colon = text.find_first_of(":=");
    const bool is_marked = colon != kNotFound;
    const std::size_t key_end = is_marked ? colon : text.find_first_of(" ,;\t");
    if (key_end == kNotFound) return;
    const std::string key = fold(text.substr(0, key_end));
    const std::string value = unpadded(text.substr(key_end + 1));
    if (key == "stencil" || key == "stencilsize") {
      if (value.find_first_of("+-.0123456789") == 0 && (is_marked || split_size(value))) {
        read_stencil(value);
      }
    } else if (key == "unit" || key == "units") {
      if (is_marked || parse_unit(value)) read_unit(value);
    } else if (key == "decimal" && is_marked) {
      read_decimal_mark(to_lower(value));
    }
  }

  void read_stencil(std::string_view value) {
    const auto sides = split_size(value);
    if (!sides) {
      throw InputError(lines_.location(), fmt::format("{} is not a stencil size", quote(value)),
                       "write it like '# stencil: 1000 x 1000'");
    }
    const auto [width, width_unit] = split_off_unit(sides->first);
    const auto [height, height_unit] = split_off_unit(sides->second);
    const bool differs =
        head_.stencil && (head_.stencil->width != width || head_.stencil->height != height);
    if (differs || (width_unit && height_unit && width_unit != height_unit)) {
      throw InputError(lines_.location(), "the stencil is given in two sizes or two units",
                       "keep one line, such as '# stencil: 1000 x 1000'");
    }
    head_.stencil = StencilLine{std::string(width), std::string(height), lines_.location()};
    stencil_unit_ = height_unit ? height_unit : width_unit;
  }

  void read_unit(std::string_view value) {
    const std::optional<Unit> unit = parse_unit(value);
    if (!unit) {
      throw InputError(lines_.location(), fmt::format("the unit {} is unknown", quote(value)),
                       "use um, nm or mm");
    }
    set_unit(*unit, lines_.location());
  }

  void set_unit(Unit unit, const Location& where) {
    if (unit_ && unit_ != unit) {
      throw InputError(
          where,
          fmt::format("the unit is given as both {} and {}", to_string(*unit_), to_string(unit)),
          "give all lengths in one unit");
    }
    unit_ = unit;
  }

  void read_decimal_mark(const std::string& value) {
    if (value != "point" && value != "comma") {
      throw InputError(lines_.location(),
                       fmt::format("the decimal mark {} is unknown", quote(value)),
                       "write '# decimal: point' or '# decimal: comma'");
    }
    head_.decimal_mark = value == "point" ? DecimalMark::point : DecimalMark::comma;
  }

  void read_columns() {
    const CsvReader header = head_.records();
    std::unordered_set<std::string> seen;
    std::vector<std::string> unknown;
    for (const std::string_view title : header.cells()) {
      const Column& column = head_.columns.emplace_back(identify(title));
      if (column.role == Role::ignored) {
        if (!column.title.empty()) unknown.push_back(quote(column.title));
        continue;
      }
      const auto [stem, unit] = split_title(title);
      const bool is_region = column.role == Role::repeats;
      if (is_region) head_.regions.emplace_back(*region_label(column.title));
      if (!seen.insert(is_region ? ',' + to_lower(head_.regions.back()) : fold(stem)).second) {
        throw InputError(header.location(head_.columns.size() - 1),
                         fmt::format("the column {} is repeated", quote(column.title)),
                         "remove one, or give each region its own label: repeats_1, repeats_2");
      }
      if (unit && column.role == Role::length) set_unit(*unit, head_.header);
    }
    for (std::size_t i = 0; i < std::min(unknown.size(), kListedColumns); ++i) {
      const std::size_t more = i + 1 == kListedColumns ? unknown.size() - kListedColumns : 0;
      warn(options_, head_.header,
           "ignoring the unknown column " + unknown[i] +
               (more > 0 ? fmt::format(" and {} more", more) : ""));
    }
  }

  void check_unlabelled_region() {
    const auto unlabelled = std::ranges::find(head_.regions, "");
    if (unlabelled == head_.regions.end()) return;
    if (head_.regions.size() == 1) {
      *unlabelled = "1";
    } else {
      warn(options_, head_.header,
           "the column 'repeats' counts as a region of its own; remove it if it is a total");
    }
  }

  void require_columns() const {
    std::string missing;
    const auto require = [&](std::string_view name, Role role, const LengthColumn* length) {
      const auto matches = [&](const Column& c) { return c.role == role && c.length == length; };
      if (std::any_of(head_.columns.begin(), head_.columns.end(), matches)) return;
      missing += (missing.empty() ? "" : ", no column ") + quote(name);
    };
    require("name", Role::name, nullptr);
    for (const LengthColumn& length : kLengthColumns) {
      if (length.is_required) require(length.name, Role::length, &length);
    }
    require("vsb_shots", Role::vsb_shots, nullptr);
    require(kRepeats, Role::repeats, nullptr);
    if (!missing.empty()) {
      throw InputError(head_.header, "the header has no column " + missing, kHeaderMend);
    }
    if (const auto fault = find_shape_fault(0, head_.regions.size())) {
      throw InputError(head_.header, fault->fault, fault->mend);
    }
  }

  std::string_view text_;
  const std::string& file_;
  LineReader lines_;
  const ReadOptions& options_;
  std::string separators_{kSeparators};
  std::optional<Unit> unit_;
  std::optional<Unit> stencil_unit_;
  std::int64_t first_figures_ = 0;  // the first line above the header that looks like a candidate
  TableHead head_;
};

}  // namespace

CsvReader TableHead::records() const {
  CsvReader reader(from_header, separator, header);
  reader.next();
  return reader;
}

TableHead read_table_head(std::string_view text, const std::string& file,
                          const ReadOptions& options) {
  return HeadReader(text, file, options).read();
}

std::pair<std::string_view, std::optional<Unit>> split_off_unit(std::string_view text) {
  const std::size_t end = text.find_last_of(kDigits) + 1;
  const std::optional<Unit> unit = end == text.size() ? std::nullopt : parse_unit(text.substr(end));
  return {unit ? text.substr(0, end) : text, unit};
}

void warn(const ReadOptions& options, const Location& where, std::string_view message) {
  if (options.on_warning)
    options.on_warning(fmt::format("{}:{}: {}", where.file, where.line, message));
}

}  // namespace eblow::osp
