#include "osp/formats/gds/gds_reader.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_map>
#include <utility>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/gds/gds_records.hpp"
#include "osp/geometry/path.hpp"

namespace eblow::osp::layout {
namespace {

constexpr double kTicksPerMetre = 1e6 * kTicksPerUnit;
constexpr double kLargestUnit = 100.0 * kTicksPerUnit;
constexpr double kUnitNoise = 1e-6;  // some tools compute the unit in single precision

constexpr std::uint16_t kMirrorFlag = 0x8000;
constexpr std::uint16_t kAbsoluteFlags = 0x0006;

enum class PathType : std::uint16_t { flush = 0, round = 1, square = 2, custom = 4 };

// The records of one element, which tools write in any order.
struct Element {
  Layer layer{};
  PathType path_type = PathType::flush;
  Coord width = 0;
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

// GDSII names no encoding. What is not UTF-8 is taken as Latin-1.
std::string decode_name(std::string_view bytes) {
  const bool is_latin1 = !is_utf8(bytes);
  std::string text;
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code < 0x20 || code == 0x7f || (is_latin1 && code >= 0x80 && code < 0xa0)) {
      text += '_';
    } else if (is_latin1 && code >= 0x80) {
      text += static_cast<char>(0xc0 | code >> 6);
      text += static_cast<char>(0x80 | (code & 0x3f));
    } else {
      text += byte;
    }
  }
  return text;
}

class GdsParser {
 public:
  GdsParser(ByteStream stream, const std::string& file, LayerFilter layers)
      : records_(std::move(stream), file), layers_(std::move(layers)), library_{.file = file} {}

  Library parse() && {
    for (RecordKind kind = records_.next(); kind != RecordKind::endlib; kind = records_.next()) {
      if (kind == RecordKind::units) read_unit();
      if (kind == RecordKind::bgnstr) read_cell();
      if (starts_element(kind)) records_.refuse("an element stands outside any cell");
    }
    if (library_.unit == Length{}) records_.refuse("the file has no UNITS record");
    records_.skip_rest();
    if (absolute_references_ > 0) {
      library_.warnings.push_back(
          fmt::format("{}: the absolute angle or magnification of {} references is taken as "
                      "relative to the parent's",
                      library_.file, absolute_references_));
    }
    return std::move(library_);
  }

 private:
  void read_unit() {
    const double ticks = records_.real(1) * kTicksPerMetre;
    const double whole = std::round(ticks);
    if (whole < 1 || whole > kLargestUnit || std::abs(ticks - whole) > kUnitNoise * whole) {
      records_.refuse(fmt::format("the database unit of {:g} um is not a whole number of "
                                  "picometres up to 100 um",
                                  ticks / kTicksPerUnit),
                      "save the layout with a unit such as 0.001 um or 0.0001 um");
    }
    library_.unit = Length(std::llround(whole));
  }

  void read_cell() {
    if (records_.next() != RecordKind::strname) records_.refuse("a cell has no name");
    const CellId id = cell_named(records_.text());
    Cell cell{.name = library_.cells[id].name, .is_defined = true};
    if (library_.cells[id].is_defined) {
      records_.refuse(fmt::format("cell {} is defined twice", quote(cell.name)),
                      "rename or remove one of the two");
    }
    for (RecordKind kind = records_.next(); kind != RecordKind::endstr; kind = records_.next()) {
      if (delimits_cell(kind)) {
        records_.refuse(fmt::format("cell {} has no ENDSTR", quote(cell.name)));
      }
      if (starts_element(kind)) add_element(kind, read_element(cell), cell);
    }
    library_.cells[id] = std::move(cell);
  }

  Element read_element(Cell& cell) {
    Element element;
    points_.clear();
    for (RecordKind kind = records_.next(); kind != RecordKind::endel; kind = records_.next()) {
      if (starts_element(kind) || delimits_cell(kind)) {
        records_.refuse(fmt::format("an element of cell {} has no ENDEL", quote(cell.name)));
      }
      if (kind == RecordKind::string && cell.label.empty())
        cell.label = decode_name(records_.text());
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
        element.width = std::abs(Coord{records_.int32()});
        return;
      case RecordKind::bgnextn:
        element.begin_extension = records_.int32();
        return;
      case RecordKind::endextn:
        element.end_extension = records_.int32();
        return;
      case RecordKind::sname:
        element.cell = cell_named(records_.text());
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
      add_shape(element.layer, points_, cell);
    } else if (kind == RecordKind::path) {
      add_shape(element.layer, outline(to_path(element)), cell);
    } else if (kind == RecordKind::sref) {
      cell.references.push_back(to_reference(element));
    } else if (kind == RecordKind::aref) {
      cell.arrays.push_back(to_array(element));
    }
  }

  void add_shape(Layer layer, const Contour& contour, Cell& cell) {
    if (contour.empty()) records_.refuse("a shape has no points");
    ++library_.shape_counts[layer];
    cell.own_bounds.include(bounds(contour));
    if (!layers_ || std::find(layers_->begin(), layers_->end(), layer) != layers_->end()) {
      cell.shapes[layer].add(contour);
    }
  }

  Path to_path(const Element& element) const {
    Path path{.spine = points_,
              .width = element.width,
              .has_round_ends = element.path_type == PathType::round};
    if (element.path_type == PathType::custom) {
      path.begin_extension = static_cast<double>(element.begin_extension);
      path.end_extension = static_cast<double>(element.end_extension);
    } else if (path.has_round_ends || element.path_type == PathType::square) {
      path.begin_extension = path.end_extension = static_cast<double>(element.width) / 2;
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
    const auto [known, is_new] = pose_ids_.try_emplace(pose);
    if (is_new) known->second = library_.poses.push_back(pose);
    return {*element.cell, known->second, static_cast<std::int32_t>(points_[0].x),
            static_cast<std::int32_t>(points_[0].y)};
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

  CellId cell_named(std::string_view name) {
    name_.assign(name);
    const auto [known, is_new] = cell_ids_.try_emplace(name_);
    if (is_new) known->second = library_.cells.push_back({.name = decode_name(name)});
    return known->second;
  }

  RecordReader records_;
  LayerFilter layers_;
  Library library_;
  std::unordered_map<std::string, CellId> cell_ids_;
  std::map<Pose, PoseId> pose_ids_;
  std::int64_t absolute_references_ = 0;
  // Of the current element. They are members so that their memory is reused.
  Contour points_;
  std::string name_;
};

}  // namespace

Library parse_gds(ByteStream stream, const std::string& file, const LayoutReadOptions& options) {
  return GdsParser(std::move(stream), file, options.layers).parse();
}

}  // namespace eblow::osp::layout
