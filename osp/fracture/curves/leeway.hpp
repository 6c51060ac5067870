#pragma once

#include <array>
#include <vector>

#include "osp/geometry/rect_tree.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// Rounding may move an edge by two steps. Without a tolerance, shots take this much of that, and
// leave the rest to merging and cutting.
inline constexpr double kWithinRounding = 0.7;

// What shots may do to an outline, within the tolerance. Slanted edges may move. Those along an
// axis may be cuts, where a neighbour's shots go on, and so stay, unless they are the *flats* that
// the grid makes of a curve.
class Leeway {
 public:
  // Where outlines are so close that they might meet if both moved.
  struct Gap {
    Rect where{};
    Coord width = 0;

    // How far each side may move.
    double room() const { return std::max(static_cast<double>(width - 2) / 2, kWithinRounding); }
    bool operator==(const Gap&) const = default;
  };

  Leeway() = default;
  // Of merged polygons, which were cut only at the window's border.
  Leeway(const Geometry& geometry, const GridWriter& writer, const Rect& window = {});

  // For an edge along an axis.
  bool is_flat(Point from, Point to) const;
  // Whether an edge of this part may be a cut.
  bool has_cuts(const Polygon& part) const;
  std::vector<Gap> gaps_near(const Rect& box) const;

  // What concerns one part of the polygons, shifted.
  Leeway of_part(const Polygon& part, Point shift) const;
  // Of several parts together, each with its shift.
  static Leeway joined(const std::vector<std::pair<const Leeway*, Point>>& parts);
  // With x and y exchanged.
  Leeway turned() const;

  bool operator==(const Leeway& other) const {
    return level_ == other.level_ && upright_ == other.upright_ && gaps_ == other.gaps_;
  }

 private:
  using Flat = std::array<Coord, 3>;  // its line, and its ends along that

  void add_flats(const Contour& ring, const GridWriter& writer, const Rect& window);
  void add_flat(Point from, Point to);
  void index();

  std::vector<Flat> level_;
  std::vector<Flat> upright_;
  std::vector<Gap> gaps_;
  RectTree gap_tree_;
};

// How far what is written may lie from the outline.
inline double allowed_deviation(const GridWriter& writer) {
  return std::max(static_cast<double>(writer.tolerance), kWithinRounding);
}

}  // namespace eblow::osp::layout
