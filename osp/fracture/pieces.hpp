#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "osp/fracture/curves/leeway.hpp"
#include "osp/geometry/slabs.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// With its bounds starting at (0, 0), and its contours at their least points.
Polygon in_normal_form(Polygon polygon);

// A polygon with slanted edges that a character writes whole or not at all.
// Invariant: the polygon is in normal form.
struct Piece {
  Polygon polygon{};
  Point size{};
  std::uint64_t hash = 0;
  std::vector<Contour> shots{};  // without a character
  Leeway leeway{};

  // If it stands in for another piece, that one and its place. See models.hpp.
  std::shared_ptr<const Piece> drawn{};
  Point drawn_at{};
};

struct PlacedPiece {
  std::shared_ptr<const Piece> piece{};
  Point at{};

  Rect bounds() const { return {at, at + piece->size}; }
  Polygon polygon() const;
  bool operator==(const PlacedPiece& other) const;
};

// A merged area, taken apart into bars and pieces. Nothing in it overlaps.
struct Figures {
  Rects bars{};
  std::vector<PlacedPiece> pieces{};

  void add(const Figures& other, Point shift = {});
  Rect bounds() const;
};

// Takes polygons apart into rectangles and pieces, as curves/parting.hpp tells. Equal pieces are
// made once.
class Dissector {
 public:
  explicit Dissector(const GridWriter& writer) : writer_(writer) {}

  // Appends to the figures. The rectangles are disjoint, but are not yet cut into bars.
  void dissect(const Geometry& geometry, Figures& figures);
  // For polygons whose surroundings are known.
  void dissect(const Geometry& geometry, const Leeway& leeway, Figures& figures);

  PlacedPiece to_piece(Polygon polygon);
  PlacedPiece to_piece(Polygon polygon, const Leeway& leeway);

 private:
  GridWriter writer_;
  std::unordered_multimap<std::uint64_t, std::shared_ptr<const Piece>> known_;
};

}  // namespace eblow::osp::layout
