#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "osp/geometry/slabs.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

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

// A merged area, taken apart into bars and pieces. Nothing in it overlaps.
struct Figures {
  Rects bars{};
  std::vector<PlacedPiece> pieces{};

  void add(const Figures& other, Point shift = {});
  Rect bounds() const;
};

// Takes polygons apart into rectangles and pieces. Straight stretches come off first. What is left
// is cut to fit the reach, at places that follow from its own shape, so that equal bends, rings and
// gratings give equal pieces wherever they lie. Equal pieces are made once.
class Dissector {
 public:
  explicit Dissector(const GridWriter& writer) : writer_(writer) {}

  // Appends to the figures. The rectangles are disjoint, but are not yet cut into bars.
  void dissect(const Geometry& geometry, Figures& figures);

  PlacedPiece to_piece(Polygon polygon);

 private:
  void cut_together(const Geometry& neighbours, Figures& figures);
  void cut_to_fit(const Polygon& polygon, Figures& figures);

  GridWriter writer_;
  std::unordered_multimap<std::uint64_t, std::shared_ptr<const Piece>> known_;
};

}  // namespace eblow::osp::layout
