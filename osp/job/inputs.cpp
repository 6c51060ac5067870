#include "osp/job/inputs.hpp"

#include <fmt/core.h>

#include <array>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/job/layer_warnings.hpp"

namespace eblow::osp::layout {
namespace {

// A shape without area is no shape.
bool shows(const Chip& chip, Layer layer) {
  return std::ranges::any_of(chip.hierarchy.cells, [&](CellId id) {
    const auto& shapes = chip.library.cells[id].shapes;
    return shapes.contains(layer) && !shapes.at(layer).blocks().empty();
  });
}

std::string file_of(const std::vector<Chip>& chips) {
  return chips.size() == 1 ? chips[0].library.file : "";
}

void require_shapes(const std::vector<Chip>& chips, Layer layer) {
  if (std::ranges::any_of(chips, [&](const Chip& chip) { return shows(chip, layer); })) return;
  std::string mend = "name a layer that has shapes";
  for (const Chip& chip : chips) mend += "\n  " + describe_layers(chip.library);
  throw InputError({file_of(chips)},
                   fmt::format("layer {} has no shapes below the top cell", to_string(layer)),
                   mend);
}

bool lies_beside(const LayerRecipe& recipe, const Chip& chip) {
  const Rect die = chip.hierarchy.die;
  return recipe.window &&
         (die.is_empty() ||
          !overlaps(*recipe.window, widened(die, std::max<Coord>(recipe.bias, 0))));
}

void require_window_on_a_chip(const std::vector<Chip>& chips, const JobOptions& options) {
  std::string mend = "give X0,Y0,X1,Y1 in um, within the top cell's bounds";
  std::string window;
  for (const Chip& chip : chips) {
    const LayerRecipe recipe = recipe_of(options, 0, chip.library);
    if (!recipe.window || !lies_beside(recipe, chip)) return;
    window = to_string(*recipe.window, chip.library.unit);
    if (chip.hierarchy.die.is_empty()) continue;
    mend += fmt::format("\n  {} spans {}", chip.library.file,
                        to_string(chip.hierarchy.die, chip.library.unit));
  }
  throw InputError({file_of(chips)}, fmt::format("the window {} lies beside the layout", window),
                   mend);
}

[[noreturn]] void refuse_empty(const std::vector<Chip>& chips, const LayerRecipe& recipe) {
  std::string mend;
  const auto offer = [&](bool applies, const std::string& text) {
    if (applies) mend += (mend.empty() ? "" : ", or ") + text;
  };
  offer(recipe.terms.size() > 1, "check the expression, which is read from left to right");
  offer(recipe.bias != 0, "give a smaller --bias, in um");
  offer(recipe.invert, "leave out --invert");
  offer(recipe.window.has_value(), "move or widen the --window");
  throw InputError({file_of(chips)},
                   fmt::format("the result of layer {} is empty, so there is nothing to write",
                               to_string(recipe, chips.back().library.unit)),
                   mend);
}

// Absent if the chip has nothing to write.
std::optional<LayerWork> prepare_layer(const Chip& chip, const LayerRecipe& recipe,
                                       const Writer& writer, std::optional<Length> tile,
                                       const Poll& poll) {
  const auto is_shown = [&](const LayerRecipe::Term& term) { return shows(chip, term.layer); };
  if (std::ranges::none_of(recipe.terms, is_shown) || lies_beside(recipe, chip)) return {};
  const GridWriter on_grid = writer.on_grid(chip.library.unit);
  LayerWork work(LayerView(chip, recipe, std::max<Coord>(on_grid.max_shot, 1),
                           std::max<Coord>(on_grid.reach, 1)),
                 writer, tile);
  if (!recipe.only_unites() && is_empty(work, poll)) return {};
  return work;
}

}  // namespace

void validate(const JobOptions& options) {
  const auto require = [](bool holds, const std::string& fault, const std::string& mend) {
    if (!holds) throw InputError({}, fault, mend);
  };
  require(!options.layers.empty(), "no layer is given", "choose with --layer L/D");
  require(options.layer_steps.size() <= options.layers.size(),
          "there are more lists of layer steps than layers", "give one for each layer at most");
  for (std::size_t job = 0; job < options.layers.size(); ++job) {
    for (std::size_t earlier = 0; earlier < job; ++earlier) {
      if (options.layers[earlier] != options.layers[job]) continue;
      const std::string one = to_string(terms_of(options, earlier));
      const std::string other = to_string(terms_of(options, job));
      require(one != other, "a layer is given twice", "give it once");
      require(false,
              fmt::format("{} and {} start with the same layer, so their jobs would have one name",
                          one, other),
              "start one of them with another layer, or write it in a run of its own");
    }
  }
  const auto is_in_range = [](Length length) {
    return -kMaxLength <= length && length <= kMaxLength;
  };
  require(is_in_range(options.bias), "the bias is out of range", "give it in um");
  if (const auto& window = options.window) {
    require(std::ranges::all_of(
                std::array{window->left, window->bottom, window->right, window->top}, is_in_range),
            "the window is out of range", "give it in um");
    require(window->left < window->right && window->bottom < window->top, "the window has no area",
            "give its lower-left corner and then its upper-right one, as X0,Y0,X1,Y1");
  }
  require(!options.tile || *options.tile > Length{}, "the tile is not above 0", "give it in um");
  require(options.threads >= 0, "the thread count is out of range", "make it 0 or more");
}

std::vector<Chip> read_chips(const std::vector<std::string>& paths, const JobOptions& options,
                             const Control& control) {
  std::vector<Layer> layers;
  for (std::size_t job = 0; job < options.layers.size(); ++job) {
    for (const auto& [operation, layer] : terms_of(options, job)) {
      if (std::ranges::count(layers, layer) == 0) layers.push_back(layer);
    }
  }
  const LayoutReadOptions reading{layers, options.skip_missing_cells, options.interrupt};
  std::vector<Library> libraries;
  for (const std::string& path : paths) {
    control.progress("reading " + printable(path));
    libraries.push_back(read_layout(path, reading));
    for (const std::string& warning : libraries.back().warnings) control.warn(warning);
  }
  std::vector<Chip> chips = to_chips(std::move(libraries), options.top_cells);
  for (const Layer layer : layers) require_shapes(chips, layer);
  if (options.window) require_window_on_a_chip(chips, options);
  return chips;
}

std::vector<LayerWork> prepare_layers(const std::vector<Chip>& chips, const Writer& writer,
                                      const JobOptions& options) {
  const Control control(options);
  std::vector<LayerWork> layers;
  std::vector<std::size_t> empty_chips(options.layers.size());
  for (const Chip& chip : chips) {
    for (std::size_t job = 0; job < options.layers.size(); ++job) {
      const LayerRecipe recipe = recipe_of(options, job, chip.library);
      if (auto work = prepare_layer(chip, recipe, writer, options.tile, control.poll())) {
        layers.push_back(std::move(*work));
        continue;
      }
      if (++empty_chips[job] == chips.size()) refuse_empty(chips, recipe);
      control.warn(fmt::format("{}: layer {} has no shapes, and gets no job", chip.library.file,
                               to_string(recipe, chip.library.unit)));
    }
  }
  if (options.survey_layers && options.on_warning) {
    for (const LayerWork& work : layers) warn_of_losses(work, control);
    warn_of_overlaps(layers, control);
  }
  return layers;
}

}  // namespace eblow::osp::layout
