#pragma once

#include "osp/fracture/models.hpp"
#include "osp/job/drawing.hpp"
#include "osp/job/match/matcher.hpp"
#include "osp/job/shot_list.hpp"

namespace eblow::osp::layout {

// The shots that cross a tile's borders, and the figures that they write.
struct Crossings {
  Figures taken{};
  TileShots shots{};
};

struct SettledSeams {
  Crossings with_stencil{};
  Crossings without_stencil{};
};

// The inner borders of one tile, seen from its corner.
//
// The four tiles at a corner each match the same square around it, and then the two tiles of a seam
// the same strip along it. So they agree on the shots that cross without knowing of each other.
class Seams {
 public:
  // Keeps a reference to the patterns.
  Seams(const TileGrid& grid, Coord tile, const StencilPatterns& on_stencil);

  Rect window() const { return window_; }

  // A shot's bounds may not reach into a tile that is empty, as those of a bend around a corner do.
  bool may_be_loose(const Rect& cluster) const;

  SettledSeams settle(const Drawing& drawing, const Poll& poll) const;

  // What the crossing shots leave of the tile's area, ready to be matched.
  Figures figures_within(const MergedArea& area, const SettledSeams& settled) const;

 private:
  struct Strip {
    Coord Point::*axis;  // that its seam lies across
    Point origin;        // on the seam; all its tiles see the strip from there
    Rect area;
    Rect claim;  // it settles the crossing shots that overlap this
  };

  void take_models(Figures& figures) const;
  void settle_strip(const Strip& strip, Figures figures, const StencilPatterns& patterns,
                    const Poll& poll, Crossings& crossings) const;

  const StencilPatterns& on_stencil_;
  Models models_;  // the stencil's pieces
  Rect window_;
  Rect extent_;
  std::vector<Strip> corners_;
  std::vector<Strip> sides_;
};

TileShots with_crossings(ShotList inner, const Crossings& crossings);

}  // namespace eblow::osp::layout
