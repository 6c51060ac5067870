#include "osp/job/run.hpp"

#include <fmt/core.h>

#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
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

void require_shapes(const std::vector<Chip>& chips, Layer layer, Observer& observer) {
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
    observer.warn(fmt::format("{}: layer {} has no shapes, and gets no job", chip->library.file,
                              to_string(layer)));
  }
}

}  // namespace

void Observer::progress(std::string_view phase, std::size_t done, std::size_t total) {
  const std::scoped_lock lock(mutex_);
  if (options_.on_progress) options_.on_progress(phase, done, total);
}

void Observer::warn(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  if (options_.on_warning) options_.on_warning(message);
}

void validate(const JobOptions& options) {
  const auto require = [](bool holds, const std::string& fault, const std::string& mend) {
    if (!holds) throw InputError({}, fault, mend);
  };
  require(!options.layers.empty(), "no layer is given", "choose with --layer L/D");
  for (const LayerId layer : options.layers) {
    require(std::ranges::count(options.layers, layer) == 1, "a layer is given twice",
            "give it once");
  }
  require(options.max_shot > Length{}, "the largest shot is not above 0", "give it in um");
  require(options.tile.value_or(options.max_shot) > Length{}, "the tile is not above 0",
          "give it in um");
  require(options.threads >= 0, "the thread count is out of range", "make it 0 or more");
  require(options.region_columns >= 1 && options.region_rows >= 1 &&
              RegionCounts{options.region_columns, options.region_rows}.total() <= limits::kRegions,
          fmt::format("the regions are not from 1 to the limit of {}", limits::kRegions),
          "give columns and rows, such as 3x2");
}

std::vector<Chip> read_chips(const std::vector<std::string>& paths, const JobOptions& options,
                             Observer& observer) {
  std::vector<Layer> layers;
  for (const LayerId id : options.layers) layers.push_back(to_layer(id));
  std::vector<Library> libraries;
  for (const std::string& path : paths) {
    observer.progress("reading " + printable(path));
    libraries.push_back(read_layout(path, {layers, options.skip_missing_cells, options.interrupt}));
    for (const std::string& warning : libraries.back().warnings) observer.warn(warning);
  }
  std::vector<Chip> chips = to_chips(std::move(libraries), options.top_cells);
  for (const Layer layer : layers) require_shapes(chips, layer, observer);
  return chips;
}

std::vector<LayerWork> prepare_layers(const std::vector<Chip>& chips, Length reach,
                                      const JobOptions& options) {
  std::vector<LayerWork> layers;
  layers.reserve(chips.size() * options.layers.size());
  for (const Chip& chip : chips) {
    for (const LayerId id : options.layers) {
      if (shows(chip, to_layer(id))) layers.emplace_back(chip, to_layer(id), reach, options);
    }
  }
  return layers;
}

Tally write_job(const LayerWork& work, const Stencil& stencil, JobFormat format, ByteSink sink,
                const Pace& pace, Observer& observer) {
  const std::string phase = "matching and checking layer " + to_string(work.scene.layer());
  const std::size_t kinds = work.tiling.kinds.size();
  observer.progress(phase, 0, kinds);
  const CharacterSet set(stencil, work);
  JobFile file(work, set, format, std::move(sink));
  work_kinds(work, set, 0, kinds, pace, [&](std::size_t kind, KindResult result) {
    file.add(kind, std::move(result));
    observer.progress(phase, kind + 1, kinds);
  });
  return std::move(file).finish();
}

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil) {
  const std::vector<Shots> none(tallies.front().shaped_shots.size());
  JobSummary summary{{}, none, none, stencil.characters.size()};
  std::set<std::size_t> used;
  for (const Tally& tally : tallies) {
    const LayerId id{tally.layer.number, tally.layer.datatype};
    auto layer = std::ranges::find(summary.layers, id, &JobSummary::Layer::layer);
    if (layer == summary.layers.end()) layer = summary.layers.insert(layer, {id, none});
    const Tally::Counts stamped = tally.character_shots();
    for (std::size_t region = 0; region < none.size(); ++region) {
      const Shots shots(stamped[region] + tally.shaped_shots[region]);
      layer->character_shots += Shots(stamped[region]);
      layer->vsb_shots += Shots(tally.shaped_shots[region]);
      layer->region_shots[region] += shots;
      summary.region_shots[region] += shots;
      summary.vsb_only_region_shots[region] += Shots(tally.plain_region_shots[region]);
    }
    for (std::size_t i = 0; i < tally.characters.size(); ++i) {
      if (std::ranges::max(tally.uses[i]) > 0) used.insert(tally.characters[i].number);
    }
  }
  summary.used_characters = used.size();
  return summary;
}

}  // namespace eblow::osp::layout
