#include "osp/formats/oasis/elements.hpp"

#include <fmt/core.h>

#include <utility>

#include "lp/support/text.hpp"
#include "osp/formats/oasis/limits.hpp"
#include "osp/geometry/path.hpp"

namespace eblow::osp::layout::oasis {
namespace {

// Up to this many points in all, the copies of a shape take less memory than a cell for it would.
constexpr std::int64_t kMostPointsExpanded = 64;
// In points, as to memory.
constexpr std::int64_t kArrayPoints = 4;
// This many stored corners take the memory of one point.
constexpr std::int64_t kPackedPoints = 4;
constexpr std::int64_t kCopiesPerCheck = 4096;

}  // namespace

void ElementReader::read(Record record) {
  if (record == Record::xy_absolute || record == Record::xy_relative) {
    modal_.is_relative = record == Record::xy_relative;
    return;
  }
  if (record == Record::extension_element) {
    builder_.note({Oddity::private_element});
    in_.skip_number();
    return in_.skip_string();
  }
  if (record == Record::extension_geometry) return skip_extension_geometry();
  const unsigned info = in_.byte();
  read_layer(info);
  switch (record) {
    case Record::rectangle:
      return read_rectangle(info);
    case Record::polygon:
      return read_polygon(info);
    case Record::path:
      return read_path(info);
    case Record::compact_trapezoid:
      return read_compact_trapezoid(info);
    case Record::circle:
      return read_circle(info);
    default:
      return read_trapezoid(info, record);
  }
}

void ElementReader::place(unsigned info, CellId cell, const Pose& pose) {
  const Copies& copies = read_place(info, modal_.placement_place);
  check_32_bits(copies.reach + modal_.placement_place);
  add_references(builder_.reference(cell, pose, modal_.placement_place), copies);
}

std::int64_t ElementReader::read_text_place(unsigned info) {
  if ((info & kHasLayer) != 0) in_.skip_number();
  if ((info & kHasDatatype) != 0) in_.skip_number();
  const Copies& copies = read_place(info, modal_.text_place);
  builder_.cell().text_bounds.include(copies.reach + modal_.text_place);
  return copies.count();
}

void ElementReader::spend(std::int64_t points) {
  // Trades the cost of a check against how far a file may pass its limit.
  constexpr std::int64_t kPointsPerCheck = 100'000;
  spent_ += points;
  if (spent_ < next_check_) return;
  next_check_ = spent_ + kPointsPerCheck;
  options_.check_in();
  if (spent_ <= limits::kOasisFreePoints + limits::kOasisPointsPerByte * in_.bytes_read()) return;
  in_.refuse(
      fmt::format(
          "the file unfolds to more than the limit of {} points and {} for each of its bytes",
          limits::kOasisFreePoints, limits::kOasisPointsPerByte),
      options_.expand_repeated_shapes
          ? "use 'design', which keeps repetitions as they are"
          : "check that it is the right file; if so, save it with less compression");
}

void ElementReader::read_rectangle(unsigned info) {
  read_if(info & kHasWidth, modal_.width);
  if ((info & kIsSquare) != 0) {
    if ((info & kHasHeight) != 0) in_.refuse("a square has a height of its own");
    modal_.height = modal_.width;
  }
  read_if(info & kHasHeight, modal_.height);
  add_trapezoid(info, {{known(modal_.width, "width"), known(modal_.height, "height")}});
}

void ElementReader::read_polygon(unsigned info) {
  if ((info & kHasPoints) != 0) {
    read_points(in_, true, polygon_);
    modal_.has_polygon = true;
  }
  require(modal_.has_polygon, "list of points");
  spend(std::ssize(polygon_));
  add_shape(info, polygon_, bounds(polygon_));
}

void ElementReader::read_path(unsigned info) {
  read_if(info & kHasWidth, modal_.half_width);
  const Coord width = 2 * known(modal_.half_width, "width");
  if ((info & kHasExtensions) != 0) {
    const std::uint64_t schemes = in_.whole_number();
    read_extension(schemes >> 2 & 3, modal_.begin_extension);
    read_extension(schemes & 3, modal_.end_extension);
  }
  if ((info & kHasPoints) != 0) {
    read_points(in_, false, spine_);
    modal_.has_spine = true;
  }
  require(modal_.has_spine, "list of points");
  spend(2 * std::ssize(spine_));
  const Contour contour =
      outline({.spine = spine_,
               .width = width,
               .begin_extension = static_cast<double>(known(modal_.begin_extension, "extension")),
               .end_extension = static_cast<double>(known(modal_.end_extension, "extension"))});
  add_shape(info, contour, bounds(contour),
            width == 0 ? Oddity::path_without_width : Oddity::shape_without_area);
}

void ElementReader::read_extension(std::uint64_t scheme, std::optional<Coord>& extension) {
  enum Scheme : std::uint64_t { kAsBefore, kFlush, kHalfWidth, kGiven };
  if (scheme == kFlush) extension = 0;
  if (scheme == kHalfWidth) extension = modal_.half_width;
  if (scheme == kGiven) extension = read_signed(in_);
}

void ElementReader::read_trapezoid(unsigned info, Record record) {
  read_if(info & kHasWidth, modal_.width);
  read_if(info & kHasHeight, modal_.height);
  BoxedTrapezoid trapezoid{{known(modal_.width, "width"), known(modal_.height, "height")},
                           (info & kIsUpright) != 0};
  if (record != Record::trapezoid_b) trapezoid.delta_a = read_signed(in_);
  if (record != Record::trapezoid_a) trapezoid.delta_b = read_signed(in_);
  add_trapezoid(info, trapezoid);
}

void ElementReader::read_compact_trapezoid(unsigned info) {
  read_if(info & kHasTrapezoidType, modal_.compact_type);
  const auto type = static_cast<unsigned>(known(modal_.compact_type, "type"));
  if (type >= kCompactTrapezoidTypes) {
    in_.refuse(fmt::format("a compact trapezoid has the unknown type {}", type));
  }
  read_if(info & kHasWidth, modal_.width);
  read_if(info & kHasHeight, modal_.height);
  const BoxedTrapezoid trapezoid =
      compact_trapezoid(type, {uses_width(type) ? known(modal_.width, "width") : 0,
                               uses_height(type) ? known(modal_.height, "height") : 0});
  modal_.width = trapezoid.size.x;
  modal_.height = trapezoid.size.y;
  add_trapezoid(info, trapezoid);
}

void ElementReader::read_circle(unsigned info) {
  read_if(info & kHasRadius, modal_.radius);
  const Coord radius = known(modal_.radius, "radius");
  if (std::exchange(circle_radius_, radius) != radius) {
    circle_ = outline({.spine = {Point{}},
                       .width = 2 * radius,
                       .begin_extension = static_cast<double>(radius),
                       .end_extension = static_cast<double>(radius),
                       .has_round_ends = true});
    spend(std::ssize(circle_) / kPackedPoints);
  }
  add_shape(info, circle_, {{-radius, -radius}, {radius, radius}});
}

// Only its writer knows what it draws, but it sets modal values.
void ElementReader::skip_extension_geometry() {
  const unsigned info = in_.byte();
  in_.skip_number();
  read_layer(info);
  in_.skip_string();
  read_place(info, modal_.shape_place);
  const std::optional<Layer> layer = current_layer();
  if (private_geometry_ || !layer || !builder_.keeps(*layer)) return;
  private_geometry_ = {builder_.cell_id(), *layer, in_.place()};
}

void ElementReader::refuse_private_geometry() const {
  if (!private_geometry_) return;
  const auto& [cell, layer, place] = *private_geometry_;
  throw InputError(
      {in_.file()},
      fmt::format("cell {} holds geometry on layer {} that only its writer can read ({})",
                  quote(builder_.name_of(cell)), to_string(layer), place),
      "export the layout with all shapes as polygons");
}

std::optional<Layer> ElementReader::current_layer() const {
  const std::uint64_t number = known(modal_.layer, "layer");
  const std::uint64_t datatype = known(modal_.datatype, "datatype");
  if (!std::in_range<std::uint16_t>(number | datatype)) return std::nullopt;
  return Layer{static_cast<std::uint16_t>(number), static_cast<std::uint16_t>(datatype)};
}

void ElementReader::read_layer(unsigned info) {
  if ((info & kHasLayer) != 0) modal_.layer = in_.whole_number();
  if ((info & kHasDatatype) != 0) modal_.datatype = in_.whole_number();
}

const Copies& ElementReader::read_place(unsigned info, Point& place) {
  if ((info & kHasX) != 0) place.x = read_signed(in_) + (modal_.is_relative ? place.x : 0);
  if ((info & kHasY) != 0) place.y = read_signed(in_) + (modal_.is_relative ? place.y : 0);
  check_32_bits({place, place});
  if ((info & kHasRepetition) == 0) return single_;
  if (read_repetition(in_, copies_)) modal_.has_copies = true;
  require(modal_.has_copies, "repetition");
  return copies_;
}

void ElementReader::read_if(unsigned is_given, std::optional<Coord>& length) {
  if (is_given != 0) length = read_length(in_);
}

void ElementReader::require(bool is_known, std::string_view field) const {
  if (!is_known) {
    in_.refuse(fmt::format("an element leaves out its {}, and none came before it", field));
  }
}

template <typename Value>
Value ElementReader::known(const std::optional<Value>& value, std::string_view field) const {
  require(value.has_value(), field);
  return *value;
}

void ElementReader::add_trapezoid(unsigned info, const BoxedTrapezoid& trapezoid) {
  if (!trapezoid.is_possible()) in_.refuse("a trapezoid's slanted sides cross, or leave its box");
  const std::array<Point, 4> corners = trapezoid.corners();
  corners_.assign(corners.begin(), corners.end());
  add_shape(info, corners_, {{}, trapezoid.size});
}

void ElementReader::add_shape(unsigned info, const Contour& contour, const Rect& box,
                              Oddity if_void) {
  const Copies& copies = read_place(info, modal_.shape_place);
  const Point place = modal_.shape_place;
  const Rect whole = Rect{box.low + copies.reach.low, box.high + copies.reach.high} + place;
  check_32_bits(copies.reach + place);

  const std::optional<Layer> layer = current_layer();
  if (!layer) {
    shapes_on_high_layers_ += copies.count();
    return builder_.cell().own_bounds.include(whole);
  }
  if (!builder_.count_shapes(*layer, whole, copies.count())) return;
  if (!has_area(contour)) builder_.note({if_void, layer, place, copies.count()});

  const std::int64_t points = copies.count() * std::ssize(contour);
  const bool is_worth_a_cell = copies.count() > 1 && points > kMostPointsExpanded;
  if (is_worth_a_cell && !options_.expand_repeated_shapes) {
    const std::size_t cells_before = builder_.cell_count();
    const CellId cell = builder_.store_apart(contour);
    spend(std::ssize(contour) / kPackedPoints);
    if (builder_.cell_count() > cells_before) spend(kMostPointsExpanded);
    return add_references(builder_.reference(cell, {}, place), copies);
  }
  spend(points / kPackedPoints);
  moved_.resize(contour.size());
  std::int64_t stored = 0;
  copies.for_each([&](Point offset) {
    for (std::size_t i = 0; i < contour.size(); ++i) moved_[i] = contour[i] + place + offset;
    builder_.store(moved_);
    if (++stored % kCopiesPerCheck == 0) options_.check_in();
  });
}

void ElementReader::add_references(Reference first, const Copies& copies) {
  Cell& cell = builder_.cell();
  if (copies.listed.empty() && copies.count() > 1) {
    spend(kArrayPoints);
    return cell.arrays.push_back({first, copies.columns, copies.rows});
  }
  spend(copies.count());
  copies.for_each([&](Point offset) {
    const Point origin = first.origin() + offset;
    cell.references.push_back({first.cell, first.pose, static_cast<std::int32_t>(origin.x),
                               static_cast<std::int32_t>(origin.y)});
  });
}

void ElementReader::check_32_bits(const Rect& box) const {
  if (!std::in_range<std::int32_t>(std::min(box.low.x, box.low.y)) ||
      !std::in_range<std::int32_t>(std::max(box.high.x, box.high.y))) {
    refuse_beyond_32_bits(in_);
  }
}

}  // namespace eblow::osp::layout::oasis
