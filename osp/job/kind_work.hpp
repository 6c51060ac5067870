#pragma once

#include <functional>
#include <vector>

#include "osp/job/layer_work.hpp"
#include "osp/job/match/matcher.hpp"
#include "osp/stencil/stencil_reader.hpp"

// Working out the tiles of one layer with a stencil.
namespace eblow::osp::layout {

// Those of a stencil's characters that lie exactly on a layer's grid. Pattern i is character i.
struct CharacterSet {
  CharacterSet(const Stencil& stencil, const LayerWork& work);

  std::vector<JobCharacter> characters;
  StencilPatterns on_stencil;
};

// One kind of tile, worked out and checked.
struct KindResult {
  TileShots shots{};
  std::vector<std::int64_t> plain_region_shots{};  // of all its tiles, without a stencil
};

struct Pace {
  Poll poll{};
  std::function<bool()> is_hurried{};  // asked before each tile: whether to spare its matching
};

// Works out kinds `first` to `end` - 1 in parallel, and hands them over in order, one at a time.
// Throws std::logic_error if one fails its check.
void work_kinds(const LayerWork& work, const CharacterSet& set, std::size_t first, std::size_t end,
                const Pace& pace, const std::function<void(std::size_t, KindResult)>& take);

// Adds shots that each tile of a kind has to their regions. Their centres are doubled.
void count_by_region(const LayerWork& work, const TileKind& kind, const std::vector<Point>& centres,
                     std::vector<std::int64_t>& counts);

[[noreturn]] void fail_check(const LayerWork& work, const std::string& what, Point where);

}  // namespace eblow::osp::layout
