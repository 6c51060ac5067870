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

constexpr std::uint16_t kMirrorFlag = 0x8000;
constexpr std::uint16_t kAbsoluteFlags = 0x0006;

enum class PathType : std::uint16_t { flush = 0, round = 1, square = 2, custom = 4 };

// The records of one element, which tools write in any order.
struct Element {
  Layer layer{};
  PathType path_type = PathType::flush;
  Coord width = 0;  // negative where it is absolute
  Coord begin_extension = 0;
  Coord end_extension = 0;
  std::optional<CellId> cell{};
  std::uint16_t flags = 0;
  double magnification = 1;
  double degrees = 0;
  std::int64_t columns = 0;
  std::int64_t rows = 0;
};

bool starts_element(RecordKind kind) {
  return (kind >= RecordKind::boundary && kind <= RecordKind::text) || kind == RecordKind::box ||
         kind == RecordKind::node || kind == RecordKind::textnode;
}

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
      if (starts_element(kind)) records_.refuse("an element stands outside any cell");
    }
    if (!builder_.has_unit()) records_.refuse("the file has no UNITS record");
    records_.skip_rest();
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
      if (kind == RecordKind::string) add_text(cell, records_.text());
      read_field(kind, element);
    }
    return element;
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
    if (kind == RecordKind::boundary || kind == RecordKind::box) {
      if (points_.size() > 1 && points_.front() == points_.back()) points_.pop_back();
      add_shape(element.layer, points_);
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

  void add_shape(Layer layer, const Contour& contour) {
    if (contour.empty()) records_.refuse("a shape has no points");
    if (builder_.count_shapes(layer, bounds(contour))) builder_.store(contour);
  }

  void add_path(const Element& element) {
    if (element.width >= 0 || points_.empty())
      return add_shape(element.layer, outline(to_path(element)));
    builder_.add_absolute_path(element.layer,
                               {to_path(element), element.path_type != PathType::custom});
  }

  Path to_path(const Element& element) const {
    Path path{.spine = points_,
              .width = std::abs(element.width),
              .has_round_ends = element.path_type == PathType::round};
    if (element.path_type == PathType::custom) {
      path.begin_extension = static_cast<double>(element.begin_extension);
      path.end_extension = static_cast<double>(element.end_extension);
    } else if (path.has_round_ends || element.path_type == PathType::square) {
      const Coord half_width = path.width / 2;  // rounded down, as KLayout does
      path.begin_extension = path.end_extension = static_cast<double>(half_width);
    } else if (element.path_type != PathType::flush) {
      records_.refuse(
          fmt::format("a path has the unknown end type {}", static_cast<int>(element.path_type)),
          "export the layout with paths as polygons");
    }
    return path;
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
  Contour points_;  // of the current element; a member so that its memory is reused
};

}  // namespace

Library parse_gds(ByteStream stream, const std::string& file, const LayoutReadOptions& options) {
  return GdsParser(std::move(stream), file, options).parse();
}

}  // namespace eblow::osp::layout
