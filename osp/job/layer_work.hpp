#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "osp/job/periodic/area_job.hpp"
#include "osp/job/tiling.hpp"
#include "osp/layout/regions.hpp"
#include "osp/model/control.hpp"
#include "osp/model/writer.hpp"
#include "osp/stencil/stencil_reader.hpp"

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
  bool has_given_tile;
  Tiling surveyed_tiling{};  // as it was before any stencil
  std::shared_ptr<const periodic::Survey> survey = std::make_shared<periodic::Survey>();
  std::shared_ptr<const periodic::AreaJob> area_job{};  // for one stencil, if there are areas
};

// Finds the layers' periodic areas. Without it they are taken to have none.
void survey_layers(std::vector<LayerWork>& layers, const Poll& poll);

// Lays the stencil's characters over the periodic areas, and tiles the layers to suit. Until the
// next call they are worked with this stencil only.
void settle_on_stencil(std::vector<LayerWork>& layers, const Stencil& stencil, const Poll& poll);

// With each kind of tile counted once.
double weight_of(const std::vector<LayerWork>& layers);

}  // namespace eblow::osp::layout
