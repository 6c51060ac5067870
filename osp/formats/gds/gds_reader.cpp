#include "osp/formats/gds/gds_reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/common/library_builder.hpp"
#include "osp/formats/gds/gds_records.hpp"
#include "osp/geometry/path.hpp"

namespace eblow::osp::layout {
namespace {

constexpr double kMicrometresPerMetre = 1e6;

// A few bytes can describe a wide round end with many corners. data/README.md states these figures.
constexpr std::size_t kFreeRoundPoints = 32'000'000;
constexpr std::size_t kRoundPointsPerByte = 100;

constexpr std::uint16_t kMirrorFlag = 0x8000;
constexpr std::uint16_t kAbsoluteFlags = 0x0006;

enum class PathType : std::uint16_t { flush = 0, round = 1, square = 2, custom = 4 };

// The records of one element, which tools write in any order.
struct Element {
  Layer layer{};
  PathType path_type = PathType::flush;
  Coord width = 0;  // negative where it is absolute
  std::optional<Coord> begin_extension{};
  std::optional<Coord> end_extension{};
  std::optional<CellId> cell{};
  std::uint16_t flags = 0;
  double magnification = 1;
  double degrees = 0;
  std::int64_t columns = 0;
  std::int64_t rows = 0;

  // What the type gives an end that has no extension of its own. Rounded down, as in KLayout.
  Coord implied_extension() const {
    return path_type == PathType::round || path_type == PathType::square ? std::abs(width) / 2 : 0;
  }
  bool has_other_extension() const {
    return begin_extension.value_or(implied_extension()) != implied_extension() ||
           end_extension.value_or(implied_extension()) != implied_extension();
  }
};

bool starts_element(RecordKind kind) {
  return (kind >= RecordKind::boundary && kind <= RecordKind::text) || kind == RecordKind::box ||
         kind == RecordKind::node || kind == RecordKind::textnode;
}

bool holds_geometry(RecordKind kind) { return kind == RecordKind::xy || kind == RecordKind::sname; }

bool delimits_cell(RecordKind kind) {
  return kind >= RecordKind::endlib && kind <= RecordKind::endstr;
}

class GdsParser {
 public:
  GdsParser(ByteStream stream, const std::string& file, const LayoutReadOptions& options)
      : records_(std::move(stream), file),
        builder_(file, options, [this](const std::string& fault, const std::string& mend) {
          return records_.error(fault, mend);
        }) {}

  Library parse() && {
    for (RecordKind kind = records_.next(); kind != RecordKind::endlib; kind = records_.next()) {
      if (kind == RecordKind::units) builder_.set_unit(records_.real(1) * kMicrometresPerMetre);
      if (kind == RecordKind::bgnstr) read_cell();
      if (starts_element(kind) || holds_geometry(kind)) {
        records_.refuse("an element stands outside any cell");
      }
      if (kind > RecordKind::last_standard) refuse_unknown(kind, "the library");
    }
    if (!builder_.has_unit()) records_.refuse("the file has no UNITS record");
    if (!records_.skip_rest()) {
      builder_.warn(
          fmt::format("what follows the ENDLIB record at byte {} is left out", records_.offset()));
    }
    if (absolute_references_ > 0) {
      builder_.warn(
          fmt::format("the absolute angle or magnification of {} references is taken as relative "
                      "to the parent's",
                      absolute_references_));
    }
    return std::move(builder_).finish();
  }

 private:
  void read_cell() {
    if (records_.next() != RecordKind::strname) records_.refuse("a cell has no name");
    builder_.begin_cell(builder_.cell_named(records_.text()));
    Cell& cell = builder_.cell();
    for (RecordKind kind = records_.next(); kind != RecordKind::endstr; kind = records_.next()) {
      if (delimits_cell(kind)) {
        records_.refuse(fmt::format("cell {} has no ENDSTR", quote(cell.name)));
      }
      if (kind > RecordKind::last_standard) refuse_unknown(kind, "cell " + quote(cell.name));
      if (holds_geometry(kind)) {
        records_.refuse(fmt::format("cell {} has an {} record outside any element",
                                    quote(cell.name), kind == RecordKind::xy ? "XY" : "SNAME"));
      }
      if (starts_element(kind)) add_element(kind, read_element(cell), cell);
    }
    builder_.end_cell();
  }

  Element read_element(Cell& cell) {
    Element element;
    points_.clear();
    for (RecordKind kind = records_.next(); kind != RecordKind::endel; kind = records_.next()) {
      if (starts_element(kind) || delimits_cell(kind)) {
        records_.refuse(fmt::format("an element of cell {} has no ENDEL", quote(cell.name)));
      }
      if (kind > RecordKind::last_standard) refuse_unknown(kind, "cell " + quote(cell.name));
      if (kind == RecordKind::string) add_text(cell, records_.text());
      read_field(kind, element);
    }
    return element;
  }

  [[noreturn]] void refuse_unknown(RecordKind kind, const std::string& holder) const {
    records_.refuse(fmt::format("{} holds a record of the unknown type 0x{:02x}, which may be "
                                "geometry",
                                holder, static_cast<unsigned>(kind)),
                    "export the layout as standard GDSII, with circles and curves as polygons");
  }

  void read_field(RecordKind kind, Element& element) {
    switch (kind) {
      case RecordKind::xy:
        return read_points();
      case RecordKind::layer:
        element.layer.number = records_.uint16();
        return;
      case RecordKind::datatype:
      case RecordKind::boxtype:
      case RecordKind::nodetype:
        element.layer.datatype = records_.uint16();
        return;
      case RecordKind::pathtype:
        element.path_type = static_cast<PathType>(records_.uint16());
        return;
      case RecordKind::width:
        element.width = records_.int32();
        return;
      case RecordKind::bgnextn:
        element.begin_extension = records_.int32();
        return;
      case RecordKind::endextn:
        element.end_extension = records_.int32();
        return;
      case RecordKind::sname:
        element.cell = builder_.cell_named(records_.text());
        return;
      case RecordKind::strans:
        element.flags = records_.uint16();
        return;
      case RecordKind::mag:
        element.magnification = records_.real();
        return;
      case RecordKind::angle:
        element.degrees = records_.real();
        return;
      case RecordKind::colrow:
        element.columns = records_.uint16(0);
        element.rows = records_.uint16(1);
        return;
      default:  // properties and the like
        return;
    }
  }

  // A long list of points goes on in further XY records.
  void read_points() {
    constexpr std::size_t kPointBytes = 8;
    if (records_.size() % kPointBytes != 0) records_.refuse("an XY record holds part of a point");
    for (std::size_t i = 0; i < records_.size() / kPointBytes; ++i) {
      points_.push_back({records_.int32(2 * i), records_.int32(2 * i + 1)});
    }
    if (points_.size() > limits::kElementPoints) {
      records_.refuse(
          fmt::format("an element has more than the limit of {} points", limits::kElementPoints),
          "export the layout with smaller polygons");
    }
  }

  void add_element(RecordKind kind, const Element& element, Cell& cell) {
    if (kind == RecordKind::boundary) {
      if (points_.size() > 1 && points_.front() == points_.back()) points_.pop_back();
      add_shape(element.layer, points_);
    } else if (kind == RecordKind::box) {  // some tools give two of its corners, not all five
      add_shape(element.layer, points_.empty() ? points_ : bounds(points_).corners());
    } else if (kind == RecordKind::node || kind == RecordKind::textnode) {
      note(Oddity::shape_without_area, element.layer);
    } else if (kind == RecordKind::path) {
      add_path(element);
    } else if (kind == RecordKind::sref) {
      cell.references.push_back(to_reference(element));
    } else if (kind == RecordKind::aref) {
      cell.arrays.push_back(to_array(element));
    } else if (kind == RecordKind::text && !points_.empty()) {
      cell.text_bounds.include(points_[0]);
    }
  }

  void add_shape(Layer layer, const Contour& contour, Oddity if_void = Oddity::shape_without_area) {
    if (!builder_.count_shapes(layer, bounds(contour))) return;
    if (!has_area(contour)) note(if_void, layer);
    builder_.store(contour);
  }

  void add_path(const Element& element) {
    const bool has_own_ends = element.path_type == PathType::custom;
    if (!has_own_ends && element.path_type > PathType::square && builder_.keeps(element.layer)) {
      records_.refuse(
          fmt::format("a path has the unknown end type {}", static_cast<int>(element.path_type)),
          "export the layout with paths as polygons");
    }
    if (!has_own_ends && element.has_other_extension()) {
      note(Oddity::extension_against_path_type, element.layer);
    }
    Path path = to_path(element);
    const Contour contour = outline(path);
    if (path.has_round_ends) spend_on_round_ends(contour);
    if (element.width >= 0 || !has_area(contour)) {
      return add_shape(element.layer, contour,
                       path.width == 0 ? Oddity::path_without_width : Oddity::shape_without_area);
    }
    builder_.add_absolute_path(element.layer,
                               {std::move(path), !has_own_ends && !element.has_other_extension()});
  }

  // As in KLayout, an extension that is given holds for every type.
  Path to_path(const Element& element) const {
    const Coord implied = element.implied_extension();
    return {.spine = points_,
            .width = std::abs(element.width),
            .begin_extension = static_cast<double>(element.begin_extension.value_or(implied)),
            .end_extension = static_cast<double>(element.end_extension.value_or(implied)),
            .has_round_ends = element.path_type == PathType::round};
  }

  void spend_on_round_ends(const Contour& contour) {
    round_path_points_ += contour.size();
    if (round_path_points_ <= kFreeRoundPoints + kRoundPointsPerByte * records_.offset()) return;
    records_.refuse(fmt::format("paths with round ends unfold to more than the limit of {} points "
                                "and {} for each byte of the file",
                                kFreeRoundPoints, kRoundPointsPerByte),
                    "check their widths, or export the layout with paths as polygons");
  }

  void note(Oddity kind, Layer layer) {
    builder_.note({kind, layer, points_.empty() ? std::nullopt : std::optional(points_.front())});
  }

  Reference to_reference(const Element& element) {
    if (!element.cell || points_.empty()) records_.refuse("a reference lacks its cell or place");
    if (element.magnification <= 0) records_.refuse("a reference's magnification is not positive");
    if ((element.flags & kAbsoluteFlags) != 0) ++absolute_references_;
    const Pose pose((element.flags & kMirrorFlag) != 0, element.degrees, element.magnification);
    return builder_.reference(*element.cell, pose, points_[0]);
  }

  Array to_array(const Element& element) {
    if (points_.size() < 3) records_.refuse("an array has fewer than three points");
    if (element.columns == 0 || element.rows == 0) {
      records_.refuse("an array has no columns or no rows");
    }
    if (element.columns * element.rows > limits::kArrayElements) {
      records_.refuse(fmt::format("an array of {} x {} has more than the limit of {} elements",
                                  element.columns, element.rows, limits::kArrayElements),
                      "split the array");
    }
    return {to_reference(element),
            {element.columns, points_[1] - points_[0]},
            {element.rows, points_[2] - points_[0]}};
  }

  RecordReader records_;
  LibraryBuilder builder_;
  std::int64_t absolute_references_ = 0;
  std::size_t round_path_points_ = 0;
  Contour points_;  // of the current element; a member so that its memory is reused
};

}  // namespace

Library parse_gds(ByteStream stream, const std::string& file, const LayoutReadOptions& options) {
  return GdsParser(std::move(stream), file, options).parse();
}

}  // namespace eblow::osp::layout
