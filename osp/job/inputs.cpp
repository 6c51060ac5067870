#include "osp/job/inputs.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"

namespace eblow::osp::layout {
namespace {

Layer to_layer(LayerId id) { return {id.number, id.datatype}; }

// A shape without area is no shape.
bool shows(const Chip& chip, Layer layer) {
  return std::ranges::any_of(chip.hierarchy.cells, [&](CellId id) {
    const auto& shapes = chip.library.cells[id].shapes;
    return shapes.contains(layer) && !shapes.at(layer).blocks().empty();
  });
}

void require_shapes(const std::vector<Chip>& chips, Layer layer, const Control& control) {
  std::string mend = "name a layer that has shapes";
  std::vector<const Chip*> lacking;
  for (const Chip& chip : chips) {
    mend += "\n  " + describe_layers(chip.library);
    if (!shows(chip, layer)) lacking.push_back(&chip);
  }
  if (lacking.size() == chips.size()) {
    throw InputError({chips.size() == 1 ? chips[0].library.file : ""},
                     fmt::format("layer {} has no shapes below the top cell", to_string(layer)),
                     mend);
  }
  for (const Chip* chip : lacking) {
    control.warn(fmt::format("{}: layer {} has no shapes, and gets no job", chip->library.file,
                             to_string(layer)));
  }
}

}  // namespace

void validate(const JobOptions& options) {
  const auto require = [](bool holds, const std::string& fault, const std::string& mend) {
    if (!holds) throw InputError({}, fault, mend);
  };
  require(!options.layers.empty(), "no layer is given", "choose with --layer L/D");
  for (const LayerId layer : options.layers) {
    require(std::ranges::count(options.layers, layer) == 1, "a layer is given twice",
            "give it once");
  }
  require(!options.tile || *options.tile > Length{}, "the tile is not above 0", "give it in um");
  require(options.threads >= 0, "the thread count is out of range", "make it 0 or more");
}

std::vector<Chip> read_chips(const std::vector<std::string>& paths, const JobOptions& options,
                             const Control& control) {
  std::vector<Layer> layers;
  for (const LayerId id : options.layers) layers.push_back(to_layer(id));
  std::vector<Library> libraries;
  for (const std::string& path : paths) {
    control.progress("reading " + printable(path));
    libraries.push_back(read_layout(path, {layers, options.skip_missing_cells, options.interrupt}));
    for (const std::string& warning : libraries.back().warnings) control.warn(warning);
  }
  std::vector<Chip> chips = to_chips(std::move(libraries), options.top_cells);
  for (const Layer layer : layers) require_shapes(chips, layer, control);
  return chips;
}

std::vector<LayerWork> prepare_layers(const std::vector<Chip>& chips, const Writer& writer,
                                      const JobOptions& options) {
  std::vector<LayerWork> layers;
  layers.reserve(chips.size() * options.layers.size());
  for (const Chip& chip : chips) {
    for (const LayerId id : options.layers) {
      if (!shows(chip, to_layer(id))) continue;
      const Coord max_shot = std::max<Coord>(writer.on_grid(chip.library.unit).max_shot, 1);
      layers.emplace_back(LayerView(chip, to_layer(id), max_shot), writer, options.tile);
    }
  }
  return layers;
}

}  // namespace eblow::osp::layout
