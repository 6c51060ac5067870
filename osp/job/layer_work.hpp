#pragma once

#include <optional>
#include <vector>

#include "osp/job/tiling.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/control.hpp"
#include "osp/model/writer.hpp"

namespace eblow::osp::layout {

// One layer of one chip, ready to be worked tile by tile. It keeps references to the chip and the
// writer.
struct LayerWork {
  // Throws InputError if the layer is past a limit, or its grid cannot hold a shot.
  LayerWork(LayerView layer, const Writer& given_writer, std::optional<Length> tile);

  Length unit() const { return view.chip().library.unit; }

  const Writer& machine;  // in um
  GridWriter writer;
  LayerView view;
  Tiling tiling;
  RegionGrid regions;
};

// With each kind of tile counted once.
double weight_of(const std::vector<LayerWork>& layers);

}  // namespace eblow::osp::layout
