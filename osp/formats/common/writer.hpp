#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// Takes the next bytes of a file.
using ByteSink = std::function<void(std::string_view)>;

// Streams a layout to a sink, in large pieces. Equal calls give equal bytes. Coordinates are in
// database units, and must fit in 32 bits. A cell may be defined before or after it is placed.
class LayoutWriter {
 public:
  LayoutWriter() = default;
  LayoutWriter(const LayoutWriter&) = delete;
  LayoutWriter& operator=(const LayoutWriter&) = delete;
  virtual ~LayoutWriter() = default;

  // A name for a cell: the end of `wanted`, in at most 32 legal characters, and unlike every
  // earlier one even where case is ignored.
  std::string reserve_name(std::string_view wanted);

  virtual void begin_cell(std::string_view name) = 0;
  virtual void end_cell() = 0;

  // What is given in one call is packed together, in any order.
  virtual void add_rects(Layer layer, std::vector<Rect> rects) = 0;
  // Simple polygons of at most kMaxContourPoints. Each stays one shape.
  virtual void add_contours(Layer layer, std::vector<Contour> contours) = 0;
  // A polygon with holes or many points becomes several shapes.
  void add_geometry(Layer layer, const Geometry& geometry);
  // Texts keep their order. Each is written as legal_text() spells it.
  virtual void add_text(Layer layer, Point place, std::string_view text) = 0;
  // Rows and grids among the origins become arrays.
  virtual void add_references(std::string_view cell, std::vector<Point> origins) = 0;

  // Without this call, the file is not whole.
  virtual void finish() = 0;

  // What fits a GDSII record below 32 KiB, where the first point is repeated.
  static constexpr std::size_t kMaxContourPoints = 4094;

 private:
  std::unordered_map<std::string, int> name_uses_;  // in lower case
};

}  // namespace eblow::osp::layout
