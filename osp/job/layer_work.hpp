#pragma once

#include <functional>
#include <vector>

#include "osp/job/match/matcher.hpp"
#include "osp/job/tiling.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/job_options.hpp"
#include "osp/stencil/stencil_reader.hpp"

namespace eblow::osp::layout {

// One layer of one chip, ready to be worked tile by tile. It keeps a reference to the chip.
struct LayerWork {
  // Throws InputError if the layer is past a limit, or its grid cannot hold a shot.
  LayerWork(const Chip& chip, Layer layer, Length reach, const JobOptions& options);

  Length unit() const { return scene.chip().library.unit; }

  Optics optics;
  Scene scene;
  Tiling tiling;
  RegionGrid regions;
};

// With each kind of tile counted once.
double weight_of(const std::vector<LayerWork>& layers);

// Those of a stencil's characters that lie exactly on a layer's grid. Glyph i is character i.
struct CharacterSet {
  CharacterSet(const Stencil& stencil, const LayerWork& work);

  std::vector<JobCharacter> characters;
  Alphabet alphabet;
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
