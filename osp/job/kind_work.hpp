#pragma once

#include <functional>
#include <vector>

#include "osp/job/layer_work.hpp"
#include "osp/job/match/matcher.hpp"
#include "osp/stencil/stencil_reader.hpp"

// Working out the tiles of one layer with a stencil.
namespace eblow::osp::layout {

// Those of a stencil's characters that lie exactly on a layer's grid, and are not above
// max-open-area. Pattern i is character i. It keeps a reference to the stencil.
struct CharacterSet {
  CharacterSet(const Stencil& whole, const LayerWork& work);

  const Stencil& stencil;
  std::size_t off_grid = 0;  // of its characters
  std::vector<JobCharacter> characters;
  StencilPatterns on_stencil;
};

// One kind of tile, worked out.
struct KindResult {
  TileShots shots{};
  std::vector<std::int64_t> plain_region_shots{};  // of all its tiles, without a stencil
  std::vector<Point> plain_centres{};  // of one tile's such shots, doubled; only to count fields
};

struct Pace {
  Poll poll{};
  std::function<bool()> is_hurried{};  // asked before each tile: whether to spare its matching
};

// Returns whether more are wanted now.
using TakeKind = std::function<bool(std::size_t kind, KindResult)>;
// Sees each kind on the thread that worked it out.
using InspectKind = std::function<void(const TileKind&, const TileShots&)>;

// Works out kinds `first` to `end` - 1 in parallel, and hands them over in order, one at a time.
// Once no more are wanted, it hands over those that were begun. Returns the next kind.
std::size_t work_kinds(const LayerWork& work, const CharacterSet& set, std::size_t first,
                       std::size_t end, const Pace& pace, const TakeKind& take,
                       const InspectKind& inspect = {});

// The lower-left corners of a kind's tiles.
std::vector<Point> corners_of(const LayerWork& work, const TileKind& kind);

// Adds shots that each tile of a kind has to their regions. Their centres are doubled.
void count_by_region(const LayerWork& work, const TileKind& kind, const std::vector<Point>& centres,
                     std::vector<std::int64_t>& counts);

}  // namespace eblow::osp::layout
