#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "lp/support/file.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/io/decimal_mark.hpp"
#include "osp/io/table_file.hpp"
#include "osp/io/table_head.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

using Role = Column::Role;

// Whether the last line is a spreadsheet's sums. A box that adds up too rules out coincidence.
bool ends_in_totals(const Table& table) {
  if (table.characters.size() < 3) return false;
  const Character& last = table.characters.back();
  const auto adds_up = [&](const auto& value_of) {
    std::int64_t rest = value_of(last);
    for (auto above = table.characters.begin(); &*above != &last; ++above) {
      if (value_of(*above) < 0 || value_of(*above) > rest) return false;
      rest -= value_of(*above);
    }
    return rest == 0;
  };
  for (std::size_t region = 0; region < table.regions.size(); ++region) {
    if (!adds_up([&](const Character& c) { return c.repeats[region]; })) return false;
  }
  return adds_up([](const Character& c) { return c.vsb_shots.count(); }) &&
         adds_up([](const Character& c) { return c.box.width.count(); }) &&
         adds_up([](const Character& c) { return c.box.height.count(); });
}

bool names_a_total(std::string_view name) {
  const std::string lower = to_lower(name);
  return lower.empty() || lower.starts_with("total") || lower.ends_with("total") || lower == "sum";
}

class TableReader {
 public:
  TableReader(TableHead head, const ReadOptions& options)
      : head_(std::move(head)), options_(options), records_(head_.records()) {
    const bool can_hold_commas = head_.separator != ',' || head_.from_header.find('"') != kNotFound;
    if (head_.decimal_mark != DecimalMark::unknown) {
      mark_ = head_.decimal_mark;
    } else if (!can_hold_commas) {
      mark_ = DecimalMark::point;
    }
    for (std::size_t i = 0; i < head_.columns.size(); ++i) {
      const Role role = head_.columns[i].role;
      if (role == Role::name) name_column_ = i;
      if (role != Role::ignored && role != Role::use) needed_cells_ = i + 1;
    }
  }

  Table read() {
    table_.unit = head_.unit;
    table_.regions = head_.regions;
    table_.characters.reserve(most_candidates());
    while (records_.next()) {
      if (const auto fault = find_shape_fault(lines_.size() + 1, table_.regions.size())) {
        throw InputError(records_.location(), fault->fault, fault->mend);
      }
      check_cell_count();
      table_.characters.push_back(read_character());
      lines_.push_back(records_.line());
      if (lines_.size() % kRecordsBetweenPolls == 0) throw_if_interrupted(options_.interrupt);
    }
    drop_totals();
    if (head_.stencil) table_.stencil = read_stencil(*head_.stencil);
    warn_of_uneven_lines();
    check_table();
    if (lines_.size() >= kRecordsBetweenPolls) throw_if_interrupted(options_.interrupt);
    return std::move(table_);
  }

 private:
  // Lines that have one trait in common.
  struct Tally {
    std::size_t count = 0;
    Location first{};

    void add(const CsvReader& records) {
      if (count++ == 0) first = records.location();
    }
  };

  std::size_t most_candidates() const {
    const std::string_view text = head_.from_header;
    const std::size_t lines = std::count(text.begin(), text.end(), '\n');
    return std::min({lines, text.size() / (2 * needed_cells_), limits::kCandidates});
  }

  std::string_view cell(std::size_t column) const {
    return column < records_.cells().size() ? records_.cells()[column] : std::string_view();
  }

  void check_cell_count() {
    const std::size_t cells = records_.cells().size();
    const std::size_t columns = head_.columns.size();
    const auto refuse = [&](const char* mend) {
      if (cell(0).starts_with('#')) mend = "move comments above the header; below it, # is text";
      throw InputError(records_.location(),
                       fmt::format("the header has {} cells, but this line has {}", columns, cells),
                       mend);
    };
    for (std::size_t extra = columns; extra < cells; ++extra) {
      if (!trim(cell(extra)).empty())
        refuse("put quotes around a name or number that holds the separator");
    }
    if (cells > columns) long_lines_.add(records_);
    if (cells >= needed_cells_) return;
    if (cells == 1)
      refuse("use the header's separator on every line, and keep remarks above the header");
    if (records_.lacks_line_end())
      refuse("the file seems cut off: copy it again, or complete the line");
    short_lines_.add(records_);
  }

  void warn_of_uneven_lines() const {
    if (short_lines_.count > 0) {
      warn(options_, short_lines_.first,
           fmt::format("fewer cells than the header on {} line(s); taking the missing ones as 0",
                       short_lines_.count));
    }
    // One separator too many on every line is a habit. On some, it may be a number split in two.
    if (long_lines_.count > 0 && long_lines_.count < lines_.size()) {
      warn(options_, long_lines_.first,
           fmt::format(
               "more cells than the header on {} line(s); ignoring the empty ones at the end",
               long_lines_.count));
    }
    if (untitled_cells_.count > 0) {
      warn(options_, untitled_cells_.first, "ignoring a column that has no title");
    }
  }

  void drop_totals() {
    if (!ends_in_totals(table_)) return;
    const bool is_labelled = names_a_total(table_.characters.back().name);
    warn(options_, {head_.header.file, lines_.back()},
         is_labelled
             ? "ignoring a line of totals"
             : "this candidate is the sum of all others; if it is a line of totals, remove it");
    if (!is_labelled) return;
    table_.characters.pop_back();
    lines_.pop_back();
  }

  // For a line that lacks a number: whether it seems not to be meant as a candidate at all.
  bool is_remark() const {
    for (std::size_t i = 0; i < head_.columns.size(); ++i) {
      if (head_.columns[i].role == Role::length &&
          cell(i).find_first_of("0123456789") != kNotFound) {
        return false;
      }
    }
    return true;
  }

  Character read_character() {
    Character character{.name = std::string(without_formula_escape(cell(name_column_)))};
    character.repeats.reserve(table_.regions.size());
    for (std::size_t i = 0; i < head_.columns.size(); ++i) {
      const Column& column = head_.columns[i];
      switch (column.role) {
        case Role::repeats:
          character.repeats.push_back(read_number(i, try_parse_count, false));
          break;
        case Role::length:
          character.box.*column.length->member =
              read_number(i, try_parse_length, column.length->is_required);
          break;
        case Role::vsb_shots:
          character.vsb_shots = Shots(read_number(i, try_parse_count, true));
          break;
        case Role::use:
          character.use = read_use(i);
          break;
        default:
          if (column.title.empty() && !cell(i).empty()) untitled_cells_.add(records_);
      }
    }
    return character;
  }

  // The whole file is searched for its decimal mark only once a number needs it.
  template <typename Value>
  Parsed<Value> parse(std::string_view text,
                      Parsed<Value> (*parser)(std::string_view, DecimalMark)) {
    const Parsed<Value> parsed = parser(text, mark_.value_or(DecimalMark::unknown));
    if (parsed.fault != NumberFault::ambiguous || mark_) return parsed;
    mark_ = infer_decimal_mark(head_, options_);
    return parser(text, *mark_);
  }

  template <typename Value>
  Value read_number(std::size_t column, Parsed<Value> (*parser)(std::string_view, DecimalMark),
                    bool is_required) {
    Parsed<Value> parsed = parse(cell(column), parser);
    if (parsed.fault == NumberFault::none) return parsed.value;

    const std::string_view text = trim(cell(column));
    if (text.empty() && !is_required) return {};
    const auto [number, unit] = split_off_unit(text);
    const bool has_own_unit = head_.columns[column].role == Role::length && unit == table_.unit;
    parsed = parse(has_own_unit ? number : text, parser);
    if (parsed.fault == NumberFault::none) return parsed.value;
    if (is_remark()) {
      throw InputError(records_.location(column),
                       fmt::format("{} is {}, and the line has no other length either",
                                   describe(column), quote(text)),
                       "give numbers; or remove the line if it holds units, totals, a remark or a "
                       "second header");
    }
    refuse_number(records_.location(column), describe(column), text, parsed.fault);
  }

  Use read_use(std::size_t column) const {
    const std::string word = to_lower(trim(cell(column)));
    if (word.empty()) return Use::optional;
    if (word == "always") return Use::always;
    if (word == "never") return Use::never;
    throw InputError(records_.location(column),
                     fmt::format("{} is {}", describe(column), quote(cell(column))),
                     "write always or never, or leave the cell empty");
  }

  std::string describe(std::size_t column) const {
    return fmt::format("{} of {}", quote(head_.columns[column].title), quote(cell(name_column_)));
  }

  Size read_stencil(const StencilLine& line) {
    const Size stencil{read_stencil_side(line.width, &Box::width, line.where),
                       read_stencil_side(line.height, &Box::height, line.where)};
    if (const auto fault = find_stencil_fault(stencil)) {
      throw InputError(line.where, fault->fault, fault->mend);
    }
    return stencil;
  }

  // A spreadsheet that turns the cells' points into commas leaves the stencil line as it was. So
  // 95.125 there keeps its decimals, unless they would leave room for no character.
  Length read_stencil_side(const std::string& text, Length Box::*side, const Location& where) {
    const auto [length, fault] = parse(text, try_parse_length);
    if (text.find('.') != kNotFound && head_.decimal_mark == DecimalMark::unknown) {
      const Parsed<Length> by_point = try_parse_length(text, DecimalMark::point);
      const auto fits = [&](const Character& c) { return c.box.*side <= by_point.value; };
      if (by_point.value != length && by_point.fault == NumberFault::none &&
          std::any_of(table_.characters.begin(), table_.characters.end(), fits)) {
        warn(options_, where,
             fmt::format("taking the point in {} as a decimal point", quote(text)));
        return by_point.value;
      }
    }
    if (fault != NumberFault::none) refuse_number(where, "a side of the stencil", text, fault);
    return length;
  }

  void check_table() const {
    std::optional<TableFault> fault = find_table_fault(table_);
    if (!fault) return;
    if (fault->namesake)
      fault->fault += fmt::format(" (first on line {})", lines_[*fault->namesake]);
    throw InputError({head_.header.file, fault->character ? lines_[*fault->character] : 0},
                     fault->fault, fault->mend);
  }

  TableHead head_;
  const ReadOptions& options_;
  CsvReader records_;
  std::size_t name_column_ = 0;
  std::size_t needed_cells_ = 0;     // up to the last one that holds a name or a number
  std::optional<DecimalMark> mark_;  // absent until it has been looked for
  Tally short_lines_;
  Tally long_lines_;
  Tally untitled_cells_;
  Table table_;
  IndexedVector<CharId, std::int64_t> lines_;
};

Table parse_bytes(std::string bytes, const std::string& file, const ReadOptions& options) {
  std::int64_t legacy_line = 0;
  const std::string text = decode_text(std::move(bytes), file, &legacy_line);
  if (legacy_line != 0) {
    warn(options, {file, legacy_line},
         "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8");
  }
  return TableReader(read_table_head(text, file, options), options).read();
}

}  // namespace

Table read_table(const std::string& path, const ReadOptions& options) {
  return parse_bytes(read_file(path, options.interrupt), path, options);
}

Table parse_table(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  return parse_bytes(std::string(bytes), file, options);
}

}  // namespace eblow::osp
