#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "osp/fracture/slabs.hpp"

namespace eblow::osp::layout {

// The writer, in database units.
struct Optics {
  Coord reach = 0;  // the side of the largest pattern that a character holds
  Coord max_shot = 0;
};

// A polygon with slanted edges that a character writes whole or not at all.
// Invariant: its bounds start at (0, 0), and its contours at their least points.
struct Piece {
  Polygon polygon{};
  Point size{};
  std::uint64_t hash = 0;
  std::vector<Contour> shots{};  // without a character
};

struct PlacedPiece {
  std::shared_ptr<const Piece> piece{};
  Point at{};

  Rect bounds() const { return {at, at + piece->size}; }
  Polygon polygon() const;
  bool operator==(const PlacedPiece& other) const;
};

// A merged area, taken apart. Nothing in it overlaps.
struct Field {
  Rects bars{};
  std::vector<PlacedPiece> pieces{};

  void add(const Field& other, Point shift = {});
  Rect bounds() const;
};

// Takes polygons apart into rectangles and pieces. Straight stretches come off first. What is left
// is cut to fit the reach, at places that follow from its own shape, so that equal bends, rings and
// gratings give equal pieces wherever they lie. Equal pieces are made once.
class Dissector {
 public:
  explicit Dissector(Optics optics) : optics_(optics) {}

  // Appends to the field. The rectangles are disjoint, but are not yet cut into bars.
  void dissect(const Geometry& geometry, Field& field);

  PlacedPiece to_piece(Polygon polygon);

 private:
  void cut_together(const Geometry& neighbours, Field& field);
  void cut_to_fit(const Polygon& polygon, Field& field);

  Optics optics_;
  std::unordered_multimap<std::uint64_t, std::shared_ptr<const Piece>> known_;
};

}  // namespace eblow::osp::layout
