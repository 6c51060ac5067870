#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <unordered_map>

#include "osp/formats/gds/gds_records.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// Builds a GDSII stream that strict readers accept: no record of 32 KiB or more, and legal names.
// It holds no clock time. Coordinates are in database units, and must fit in 32 bits.
class GdsWriter {
 public:
  GdsWriter(std::string_view library_name, double unit_in_um);

  // A name for a cell: the end of `wanted`, in at most 32 legal characters, and unlike every
  // earlier one even where case is ignored.
  std::string reserve_name(std::string_view wanted);

  void begin_cell(std::string_view name);
  void end_cell();

  void add_rect(Layer layer, const Rect& rect);
  void add_geometry(Layer layer, const Geometry& geometry);
  void add_text(Layer layer, Point place, std::string_view text);
  void add_reference(std::string_view cell, Point origin);

  std::string finish() &&;

 private:
  enum class DataType : std::uint8_t { none = 0, int16 = 2, int32 = 3, real = 5, text = 6 };

  void add_boundary(Layer layer, Contour contour);
  void put_head(RecordKind kind, DataType type = DataType::none, std::size_t bytes = 0);
  void put_bytes(std::uint64_t value, int count);
  void put_int16s(RecordKind kind, std::initializer_list<int> values);
  void put_dates(RecordKind kind);
  void put_points(const Contour& points);
  void put_text(RecordKind kind, std::string_view text);

  std::string bytes_;
  std::unordered_map<std::string, int> name_uses_;  // in lower case
};

}  // namespace eblow::osp::layout
