#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "osp/extract/census.hpp"
#include "osp/layout/chip.hpp"
#include "osp/layout/layer_pattern.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/table.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// What one cell draws itself on one layer, in one pose.
struct Source {
  const Chip* chip = nullptr;
  const Occurrences* occurrences = nullptr;
  Layer layer{};
  const Geometry* merged = nullptr;  // before the pose; not empty

  const Cell& cell() const { return chip->library.cells[occurrences->cell]; }
  // Whether characters can write it. The top cell is written once, and they do not turn or scale.
  bool is_coverable() const {
    return occurrences->cell != chip->hierarchy.top() && occurrences->pose.is_regular();
  }
};

struct Candidate {
  LayerPattern pattern;
  Character character;
};

// The distinct tiles of a coverable source, in order, with their names, boxes and repeats. It is
// cut on the first of `grids` on which its shapes lie, and those include its chip's unit.
std::vector<Candidate> cut_candidates(const Source& source, const Writer& writer,
                                      const std::vector<Length>& grids);

// Each region's shots for a source that is not coverable.
std::vector<std::int64_t> count_uncovered_shots(const Source& source, const Writer& writer);

// Charges what either of the two above would cost.
void charge(const Source& source, const Writer& writer, Quota& pieces, Quota& steps);

}  // namespace eblow::osp::layout
