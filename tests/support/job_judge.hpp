#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "osp/check/coverage.hpp"
#include "osp/layout/regions.hpp"
#include "osp/stencil/stencil_reader.hpp"
#include "tests/support/flatten.hpp"

// Judges a written job as a whole, flattened: no tiles, no windows and no shortcuts.
namespace eblow::osp::layout {

inline Chip chip_of(const std::string& bytes) {
  std::vector<Library> libraries;
  libraries.push_back(parse_layout(bytes, "layout"));
  return std::move(to_chips(std::move(libraries), {}).front());
}

// The images of (1, 0) and (0, 1) without the shift, and then the shift.
using Affine = std::array<double, 6>;

// A half goes away from zero.
inline Point apply(const Affine& map, Point point) {
  const auto rounded = [&](int axis) {
    const double value = map[axis] * point.x + map[2 + axis] * point.y + map[4 + axis];
    return std::llround(std::round(value * 0x1p16) / 0x1p16);
  };
  return {rounded(0), rounded(1)};
}

// Calls visit(cell, map) for each placement, and goes below it if that returns true.
template <typename Visit>
void walk(const Library& library, CellId id, const Affine& map, const Visit& visit) {
  if (!visit(library.cells[id], map)) return;
  for_each_array(library.cells[id], [&](const Array& array) {
    const std::array<double, 4> pose = library.poses[array.first.pose].matrix();
    for (std::int64_t i = 0; i < array.rows.count * array.columns.count; ++i) {
      const Point at = array.first.origin() + array.rows.offset(i / array.columns.count) +
                       array.columns.offset(i % array.columns.count);
      Affine inner{};
      for (const int axis : {0, 1}) {
        inner[axis] = map[axis] * pose[0] + map[2 + axis] * pose[1];
        inner[2 + axis] = map[axis] * pose[2] + map[2 + axis] * pose[3];
        inner[4 + axis] = map[axis] * at.x + map[2 + axis] * at.y + map[4 + axis];
      }
      walk(library, array.first.cell, inner, visit);
    }
  });
}

inline std::vector<Contour> own_contours(const Cell& cell, Layer layer, const Affine& map) {
  if (!cell.shapes.contains(layer)) return {};
  Shapes shapes = cell.shapes.at(layer).unpack();
  for (const Rect& rect : shapes.rects) shapes.contours.push_back(rect.corners());
  for (Contour& contour : shapes.contours) {
    for (Point& point : contour) point = apply(map, point);
  }
  return shapes.contours;
}

inline constexpr Affine kUnmoved{1, 0, 0, 1, 0, 0};

// Unmerged. Each corner is rounded once.
inline Shapes flat_shapes(const Library& library, CellId top, Layer layer) {
  Shapes flat;
  walk(library, top, kUnmoved, [&](const Cell& cell, const Affine& map) {
    for (const Contour& contour : own_contours(cell, layer, map)) flat.add(contour);
    return true;
  });
  return flat;
}

inline Shapes flat_shapes(const Chip& chip, Layer layer = {1, 0}) {
  return flat_shapes(chip.library, chip.hierarchy.top(), layer);
}

inline double summed_area(const Shapes& shapes) {
  double sum = 0;
  for (const Rect& rect : shapes.rects) sum += area(rect.corners());
  for (const Contour& contour : shapes.contours) sum += std::abs(area(contour));
  return sum;
}

inline void expect_exposed_once(const Shapes& drawn, const Shapes& exposed) {
  if (std::ranges::all_of(drawn.contours, [](const Contour& one) { return is_manhattan(one); })) {
    const Geometry wanted = merge(drawn);
    EXPECT_TRUE(merge(exposed) == wanted) << "the job differs from the layout";
    EXPECT_EQ(summed_area(exposed), area(wanted));
    return;
  }
  constexpr Coord kFar = 1 << 24;
  const auto fault = check::find_coverage_fault(drawn, exposed, {{-kFar, -kFar}, {kFar, kFar}});
  EXPECT_FALSE(fault) << fault->what << " at " << fault->where.x << ", " << fault->where.y;
}

inline bool is_on(const Stencil& stencil, const Geometry& pattern, Length unit) {
  const auto in_ticks = [](const Geometry& geometry, Length step) {
    const Point low = bounds(geometry).low;
    return mapped(geometry, [&](Point point) { return (point - low) * step.count(); });
  };
  const Geometry wanted = in_ticks(pattern, unit);
  return std::ranges::any_of(stencil.characters, [&](const Stencil::Character& character) {
    return in_ticks(character.openings, stencil.unit) == wanted;
  });
}

struct JudgedShots {
  std::vector<Shots> regions{};
  Shots characters{};
};

// Expects that the job writes the layer exactly and once, with shots that the writer can fire.
inline JudgedShots judge_job(const Chip& source, const std::string& job_bytes,
                             const Stencil& stencil, Layer layer, Length max_shot,
                             RegionCounts regions = {}) {
  const Chip job = chip_of(job_bytes);
  EXPECT_EQ(job.library.unit, source.library.unit);
  EXPECT_LE(job.library.shape_counts.size(), 1U);
  expect_exposed_once(flat_shapes(source, layer), flat_shapes(job, layer));
  for (const Pose& pose : job.library.poses) EXPECT_EQ(pose, Pose());

  const RegionGrid grid(source.hierarchy.die, regions);
  JudgedShots shots{std::vector<Shots>(grid.size())};
  walk(job.library, job.hierarchy.top(), kUnmoved, [&](const Cell& cell, const Affine& map) {
    if (cell.name.starts_with("CP_")) {
      const Rect box = job.hierarchy.extents[static_cast<CellId>(&cell - &job.library.cells[{}])];
      shots.regions[grid.holding_centre(box + apply(map, {}))] += Shots(1);
      shots.characters += Shots(1);
      return false;
    }
    for (const Contour& shot : own_contours(cell, layer, map)) {
      const Rect box = bounds(shot);
      EXPECT_TRUE(shot.size() <= 4 &&
                  job.library.unit * std::max(box.width(), box.height()) <= max_shot);
      shots.regions[grid.holding_centre(box)] += Shots(1);
    }
    return true;
  });
  for (const CellId id : job.hierarchy.cells) {
    const std::string& name = job.library.cells[id].name;
    if (!name.starts_with("CP_")) continue;
    EXPECT_TRUE(is_on(stencil, merge(flat_shapes(job.library, id, layer)), job.library.unit))
        << name;
  }
  return shots;
}

}  // namespace eblow::osp::layout
