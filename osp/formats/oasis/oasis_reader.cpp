#include "osp/formats/oasis/oasis_reader.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>
#include <variant>

#include "lp/support/text.hpp"
#include "osp/formats/oasis/elements.hpp"

namespace eblow::osp::layout {
namespace oasis {
namespace {

// The names of one kind, which records may refer to by number before or after they are given.
class NameTable {
 public:
  explicit NameTable(std::string_view kind) : kind_(kind) {}

  // Returns the length of the name.
  std::size_t read_entry(RecordStream& in, bool has_number) {
    std::string name(in.name());
    const std::size_t length = name.size();
    if (!names_.empty() && has_number != has_numbers_) {
      in.refuse(fmt::format("some {} records give their numbers and others do not", kind_));
    }
    has_numbers_ = has_number;
    const std::uint64_t number = has_number ? in.whole_number() : names_.size();
    const auto [entry, is_new] = names_.try_emplace(number, name);
    if (!is_new && entry->second != name) {
      in.refuse(fmt::format("two {} records have the number {}", kind_, number));
    }
    return length;
  }

  const std::string& at(std::uint64_t number, const RecordStream& in) const {
    const auto entry = names_.find(number);
    if (entry == names_.end()) {
      in.refuse(fmt::format("the file uses {} number {}, and never gives it", kind_, number));
    }
    return entry->second;
  }

 private:
  std::string_view kind_;
  bool has_numbers_ = false;
  std::unordered_map<std::uint64_t, std::string> names_;
};

class FileParser {
 public:
  FileParser(ByteStream stream, const std::string& file, const LayoutReadOptions& options)
      : in_(std::move(stream), file, options),
        builder_(file, options,
                 [this](const std::string& fault, const std::string& mend) {
                   return in_.error(fault, mend);
                 }),
        elements_(in_, builder_, options) {}

  Library parse() && {
    const bool are_tables_last = read_start();
    for (Record record = in_.next_record(); record != Record::end; record = in_.next_record()) {
      read_record(record);
    }
    end_cell();
    if (are_tables_last) skip_table_offsets();
    in_.close();
    resolve_numbers();
    elements_.refuse_private_geometry();
    if (elements_.shapes_on_high_layers() > 0) {
      builder_.warn(
          fmt::format("{} shapes have a layer or datatype above 65535, and cannot be chosen",
                      elements_.shapes_on_high_layers()));
    }
    return std::move(builder_).finish();
  }

 private:
  using Text = std::variant<std::uint64_t, std::string>;  // its number, or itself
  struct WaitingText {
    CellId cell;
    Text text;
    std::int64_t copies;
  };

  // In points, as to memory.
  static constexpr std::int64_t kCellCost = 16;
  static constexpr std::int64_t kNameCost = 4;

  bool read_start() {
    if (in_.next_record() != Record::start) in_.refuse("the first record is not START");
    if (const std::string_view version = in_.name(); version != kVersion) {
      in_.refuse(fmt::format("the file is of OASIS version {}, not {}", quote(decode_name(version)),
                             kVersion));
    }
    const double steps_per_micrometre = read_real(in_);
    if (steps_per_micrometre <= 0) in_.refuse("the database unit is not positive");
    builder_.set_unit(1 / steps_per_micrometre);
    const bool are_tables_last = in_.whole_number() != 0;
    if (!are_tables_last) skip_table_offsets();
    return are_tables_last;
  }

  void skip_table_offsets() {
    for (int field = 0; field < kTableFields; ++field) in_.skip_number();
  }

  void read_record(Record record) {
    switch (record) {
      case Record::pad:
      case Record::repeated_property:
        return;
      case Record::property:
        return skip_property(in_);
      case Record::compressed_block:
        return in_.open_block();
      case Record::start:
        in_.refuse("the file has a second START record");
      case Record::cell_by_number:
      case Record::cell_by_name:
        return begin_cell(record == Record::cell_by_number);
      default:
        break;
    }
    if (record <= Record::text_layer_name || record == Record::extension_name ||
        record == Record::numbered_extension_name) {
      return read_name(record);
    }
    if (!cell_) in_.refuse("an element stands outside any cell");
    if (record == Record::placement || record == Record::scaled_placement) {
      read_placement(record == Record::scaled_placement);
    } else if (record == Record::text) {
      read_text();
    } else {
      elements_.read(record);
    }
  }

  void read_name(Record record) {
    end_cell();
    if (record <= Record::numbered_cell_name) {
      spend_on_name(cell_names_.read_entry(in_, record == Record::numbered_cell_name));
    } else if (record <= Record::numbered_text_string) {
      spend_on_name(texts_.read_entry(in_, record == Record::numbered_text_string));
    } else if (record == Record::layer_name || record == Record::text_layer_name) {
      skip_layer_name(in_);
    } else {
      if (record >= Record::extension_name) in_.skip_number();
      in_.skip_string();
      if (record == Record::numbered_property_name || record == Record::numbered_property_string ||
          record == Record::numbered_extension_name) {
        in_.skip_number();
      }
    }
  }

  void begin_cell(bool is_by_number) {
    end_cell();
    cell_ = read_cell(is_by_number);
    builder_.begin_cell(*cell_);
    elements_.begin_cell();
    placed_cell_.reset();
    text_.reset();
    has_label_ = false;
  }

  void end_cell() {
    if (cell_) builder_.end_cell();
    cell_.reset();
  }

  CellId read_cell(bool is_by_number) {
    const std::size_t cells_before = builder_.cell_count();
    CellId id{};
    if (is_by_number) {
      const auto [known, is_new] = numbered_cells_.try_emplace(in_.whole_number());
      if (is_new) known->second = builder_.new_cell();
      id = known->second;
    } else {
      id = builder_.cell_named(in_.name());
    }
    if (builder_.cell_count() > cells_before) elements_.spend(kCellCost);
    return id;
  }

  void read_placement(bool is_scaled) {
    const unsigned info = in_.byte();
    if ((info & kHasCell) != 0) placed_cell_ = read_cell((info & kHasCellNumber) != 0);
    if (!placed_cell_) in_.refuse("a placement leaves out its cell, and none came before it");
    double magnification = 1;
    double degrees = 90.0 * (info >> 1 & 3);
    if (is_scaled) {
      if ((info & kHasMagnification) != 0) magnification = read_real(in_);
      if (magnification <= 0) in_.refuse("a placement's magnification is not positive");
      degrees = (info & kHasAngle) != 0 ? std::fmod(read_real(in_), 360) : 0;
    }
    elements_.place(info >> 1, *placed_cell_,
                    Pose((info & kIsMirrored) != 0, degrees, magnification));
  }

  // What a numbered text says may be known only at the end, so texts wait there, in their order.
  void read_text() {
    const unsigned info = in_.byte();
    if ((info & kHasText) == 0) {
      if (!text_) in_.refuse("a text leaves out its string, and none came before it");
    } else if ((info & kHasTextNumber) != 0) {
      text_ = in_.whole_number();
    } else {
      text_ = std::string(in_.name());
    }
    const std::int64_t copies = elements_.read_text_place(info);
    if (const auto* string = std::get_if<std::string>(&*text_)) {
      const bool is_label = !string->empty() && !string->starts_with(kMarkPrefix);
      if (is_label && std::exchange(has_label_, true)) return;
      spend_on_name(string->size());
    } else {
      spend_on_name(0);
    }
    waiting_texts_.push_back({*cell_, *text_, copies});
  }

  void add_waiting_texts() {
    std::optional<CellId> labelled;
    for (const auto& [cell, text, copies] : waiting_texts_) {
      const auto* number = std::get_if<std::uint64_t>(&text);
      const std::string& string = number ? texts_.at(*number, in_) : std::get<std::string>(text);
      const bool is_mark = string.starts_with(kMarkPrefix);
      if (!is_mark && (string.empty() || std::exchange(labelled, cell) == cell)) continue;
      for (std::int64_t left = is_mark ? copies : 1; left > 0; --left) {
        spend_on_name(string.size());
        builder_.add_text_to(cell, string);
      }
    }
  }

  void resolve_numbers() {
    add_waiting_texts();
    for (const auto& [number, cell] : numbered_cells_) {
      builder_.name_cell(cell, cell_names_.at(number, in_));
    }
  }

  void spend_on_name(std::size_t length) {
    elements_.spend(kNameCost + static_cast<std::int64_t>(length / sizeof(Point)));
  }

  RecordStream in_;
  LibraryBuilder builder_;
  ElementReader elements_;
  NameTable cell_names_{"CELLNAME"};
  NameTable texts_{"TEXTSTRING"};
  std::map<std::uint64_t, CellId> numbered_cells_;
  std::vector<WaitingText> waiting_texts_;
  // Within the current cell.
  std::optional<CellId> cell_;
  std::optional<CellId> placed_cell_;
  std::optional<Text> text_;
  bool has_label_ = false;
};

}  // namespace
}  // namespace oasis

Library parse_oasis(ByteStream stream, const std::string& file, const LayoutReadOptions& options) {
  return oasis::FileParser(std::move(stream), file, options).parse();
}

}  // namespace eblow::osp::layout
