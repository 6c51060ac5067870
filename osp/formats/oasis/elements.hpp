#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "osp/formats/common/library_builder.hpp"
#include "osp/formats/oasis/fields.hpp"

namespace eblow::osp::layout::oasis {

// Reads the shapes of a cell and the places of all its elements, and keeps their modal values.
class ElementReader {
 public:
  // All three must outlive it.
  ElementReader(RecordStream& in, LibraryBuilder& builder, const LayoutReadOptions& options)
      : in_(in), builder_(builder), options_(options) {}

  void begin_cell() { modal_ = {}; }

  // The rest of a record within a cell that is no placement and no text.
  void read(Record record);
  // The end of a placement or a text. `info` has the bits of a shape.
  void place(unsigned info, CellId cell, const Pose& pose);
  // Returns how often the text is repeated.
  std::int64_t read_text_place(unsigned info);

  // Charges points to the file's allowance.
  void spend(std::int64_t points);
  std::int64_t shapes_on_high_layers() const { return shapes_on_high_layers_; }
  // Throws if a kept layer holds an XGEOMETRY. It waits for the end, when all cells have names.
  void refuse_private_geometry() const;

 private:
  struct Modal {
    bool is_relative = false;
    Point shape_place{};
    Point placement_place{};
    Point text_place{};
    std::optional<std::uint64_t> layer{};
    std::optional<std::uint64_t> datatype{};
    std::optional<Coord> width{};
    std::optional<Coord> height{};
    std::optional<Coord> half_width{};
    std::optional<Coord> begin_extension{};
    std::optional<Coord> end_extension{};
    std::optional<Coord> radius{};
    std::optional<Coord> compact_type{};
    bool has_polygon = false;
    bool has_spine = false;
    bool has_copies = false;
  };

  struct PrivateGeometry {
    CellId cell;
    Layer layer;
    std::string place;
  };

  void read_rectangle(unsigned info);
  void read_polygon(unsigned info);
  void read_path(unsigned info);
  void read_extension(std::uint64_t scheme, std::optional<Coord>& extension);
  void read_trapezoid(unsigned info, Record record);
  void read_compact_trapezoid(unsigned info);
  void read_circle(unsigned info);
  void skip_extension_geometry();

  void read_layer(unsigned info);
  // Absent if its numbers are too high to be chosen.
  std::optional<Layer> current_layer() const;
  // Returns the copies, which are one if the element is not repeated.
  const Copies& read_place(unsigned info, Point& place);
  void read_if(unsigned is_given, std::optional<Coord>& length);
  void require(bool is_known, std::string_view field) const;
  template <typename Value>
  Value known(const std::optional<Value>& value, std::string_view field) const;

  void add_trapezoid(unsigned info, const BoxedTrapezoid& trapezoid);
  // Reads the end of a shape's record. The contour is relative to the shape's place.
  void add_shape(unsigned info, const Contour& contour, const Rect& box,
                 Oddity if_void = Oddity::shape_without_area);
  void add_references(Reference first, const Copies& copies);
  void check_32_bits(const Rect& box) const;

  RecordStream& in_;
  LibraryBuilder& builder_;
  const LayoutReadOptions& options_;
  Modal modal_;
  Contour polygon_;
  Contour spine_;
  Contour circle_;  // the last one, which the next mostly equals
  std::optional<Coord> circle_radius_;
  std::optional<PrivateGeometry> private_geometry_;  // the first
  Copies copies_;
  Copies single_;
  std::int64_t spent_ = 0;
  std::int64_t next_check_ = 0;
  std::int64_t shapes_on_high_layers_ = 0;
  // They are members so that their memory is reused.
  Contour corners_;
  Contour moved_;
};

}  // namespace eblow::osp::layout::oasis
