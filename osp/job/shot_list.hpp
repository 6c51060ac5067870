#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "osp/geometry/geometry.hpp"

// What a job is made of.
namespace eblow::osp::layout {

// A character on the grid of one layout. Its geometry's bounds run from (0, 0) to `size`.
struct JobCharacter {
  std::string name{};
  std::size_t number = 0;  // on its stencil
  Geometry geometry{};
  Point size{};
};

// One character shot, by the lower-left corner of its pattern.
struct CharacterShot {
  Point at{};
  std::int32_t pattern = 0;  // a position among the characters
  auto operator<=>(const CharacterShot&) const = default;
};

// Each entry is one shot.
struct ShotList {
  std::vector<CharacterShot> character_shots{};
  std::vector<Rect> rects{};
  std::vector<Contour> trapezoids{};

  std::size_t size() const { return character_shots.size() + rects.size() + trapezoids.size(); }

  // Adds, shifted, those of the other's shots for whose shifted bounds is_wanted() holds.
  template <typename IsWanted>
  void add(const ShotList& other, const std::vector<JobCharacter>& characters, Point shift,
           const IsWanted& is_wanted) {
    for (const auto& [at, pattern] : other.character_shots) {
      if (is_wanted(Rect{at, at + characters[pattern].size} + shift))
        character_shots.push_back({at + shift, pattern});
    }
    for (const Rect& rect : other.rects) {
      if (is_wanted(rect + shift)) rects.push_back(rect + shift);
    }
    for (const Contour& trapezoid : other.trapezoids) {
      if (!is_wanted(bounds(trapezoid) + shift)) continue;
      for (Point& corner : trapezoids.emplace_back(trapezoid)) corner = corner + shift;
    }
  }
};

// Equal tiles over a layer's extent, numbered row by row. The last column and row may be smaller.
struct TileGrid {
  Rect extent{};
  Point pitch{};

  Coord columns() const { return divide_up(extent.width(), pitch.x); }
  Coord rows() const { return divide_up(extent.height(), pitch.y); }
  Coord size() const { return columns() * rows(); }
  Rect window(Coord tile) const {
    const Point low = extent.low + Point{tile % columns() * pitch.x, tile / columns() * pitch.y};
    return {low,
            {std::min(low.x + pitch.x, extent.high.x), std::min(low.y + pitch.y, extent.high.y)}};
  }
};

// The shots of one tile, from its lower-left corner.
struct TileShots {
  ShotList own{};     // some reach into the tiles above and to the right
  ShotList guests{};  // the own shots of the tiles below and to the left that reach into this one
};

}  // namespace eblow::osp::layout
