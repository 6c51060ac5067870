#pragma once

#include <functional>
#include <string>
#include <vector>

#include "osp/formats/layout_file.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/layout/chip.hpp"
#include "tests/support/gds_builder.hpp"

// The obvious way through a hierarchy, which visits every placement.
namespace eblow::osp::layout {

using osp::testing::GdsBuilder;

inline std::vector<Chip> chips_of(const std::vector<GdsBuilder>& files) {
  std::vector<Library> libraries;
  libraries.reserve(files.size());
  for (const GdsBuilder& file : files) libraries.push_back(parse_layout(file.bytes(), "chip.gds"));
  return to_chips(std::move(libraries), {});
}

using VisitPlacement = std::function<void(CellId, const Pose&, Point origin)>;

inline void for_each_placement(const Library& library, CellId id, const VisitPlacement& visit,
                               const Pose& pose = {}, Point origin = {}) {
  visit(id, pose, origin);
  for_each_array(library.cells[id], [&](const Array& array) {
    for (std::int64_t row = 0; row < array.rows.count; ++row) {
      for (std::int64_t column = 0; column < array.columns.count; ++column) {
        const Point place =
            array.first.origin() + array.rows.offset(row) + array.columns.offset(column);
        for_each_placement(library, array.first.cell, visit, pose * library.poses[array.first.pose],
                           origin + pose(place));
      }
    }
  });
}

inline Geometry flatten(const Chip& chip, Layer layer = {1, 0}) {
  Shapes flat;
  const auto add = [&](CellId id, const Pose& pose, Point origin) {
    const auto& layers = chip.library.cells[id].shapes;
    if (!layers.contains(layer)) return;
    const Shapes shapes = layers.at(layer).unpack();
    for (const Rect& rect : shapes.rects) flat.rects.push_back(pose(rect) + origin);
    for (Contour contour : shapes.contours) {
      for (Point& point : contour) point = pose(point) + origin;
      flat.contours.push_back(std::move(contour));
    }
  };
  for_each_placement(chip.library, chip.hierarchy.top(), add);
  return merge(flat);
}

}  // namespace eblow::osp::layout
