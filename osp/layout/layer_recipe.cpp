#include "osp/layout/layer_recipe.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

// In the order of LayerOperation.
constexpr std::string_view kOperationSigns = "+-&";

LayerId parse_operand(std::string_view text, std::string_view expression) {
  if (const auto layer = layout::parse_layer(text)) return {layer->number, layer->datatype};
  std::string fault = quote(text) + " is not a layer";
  if (text != expression) {
    fault = trim(text).empty() ? quote(expression) + " lacks a layer beside a sign"
                               : fmt::format("{}, in {}", fault, quote(expression));
  }
  throw InputError({"--layer"}, fault,
                   "give layer and datatype, each from 0 to 65535, such as 66/20; or join several "
                   "by + (or), - (without) and & (and), such as '67/20+67/16', without brackets");
}

}  // namespace

void add_layer(JobOptions& options, std::string_view expression) {
  std::size_t sign = expression.find_first_of(kOperationSigns);
  const LayerId first = parse_operand(expression.substr(0, sign), expression);
  std::vector<LayerStep> steps;
  while (sign != std::string_view::npos) {
    const auto operation = static_cast<LayerOperation>(kOperationSigns.find(expression[sign]));
    const std::size_t start = sign + 1;
    sign = expression.find_first_of(kOperationSigns, start);
    steps.push_back({operation, parse_operand(expression.substr(start, sign - start), expression)});
  }
  options.layer_steps.resize(std::max(options.layer_steps.size(), options.layers.size()));
  for (std::size_t job = 0; job < options.layers.size(); ++job) {
    if (options.layers[job] == first && options.layer_steps[job] == steps) return;
  }
  options.layers.push_back(first);
  options.layer_steps.push_back(std::move(steps));
}

namespace layout {

bool LayerRecipe::only_unites() const {
  return bias == 0 && !invert && !window && std::ranges::all_of(terms, [](const Term& term) {
           return term.operation == LayerOperation::unite;
         });
}

std::vector<LayerRecipe::Term> terms_of(const JobOptions& options, std::size_t job) {
  std::vector<LayerRecipe::Term> terms;
  const auto add = [&](const LayerStep& step) {
    terms.push_back({step.operation, {step.layer.number, step.layer.datatype}});
  };
  add({.layer = options.layers[job]});
  if (job < options.layer_steps.size()) std::ranges::for_each(options.layer_steps[job], add);
  return terms;
}

LayerRecipe recipe_of(const JobOptions& options, std::size_t job, const Library& library) {
  const auto on_grid = [&](Length length, std::string_view flag) {
    const Coord steps = length / library.unit;
    if (library.unit * steps == length) return steps;
    const Coord below = length < Length{} ? steps - 1 : steps;
    throw InputError({library.file},
                     fmt::format("{} um, in {}, is no multiple of the database unit of {} um",
                                 osp::to_string(length), flag, osp::to_string(library.unit)),
                     fmt::format("give {} or {}", osp::to_string(library.unit * below),
                                 osp::to_string(library.unit * (below + 1))));
  };
  LayerRecipe recipe{terms_of(options, job), on_grid(options.bias, "--bias"), options.invert};
  if (const auto& window = options.window) {
    recipe.window = {{on_grid(window->left, "--window"), on_grid(window->bottom, "--window")},
                     {on_grid(window->right, "--window"), on_grid(window->top, "--window")}};
  }
  return recipe;
}

std::string to_string(const std::vector<LayerRecipe::Term>& terms) {
  std::string text;
  for (const auto& [operation, layer] : terms) {
    if (!text.empty()) text += kOperationSigns[static_cast<std::size_t>(operation)];
    text += to_string(layer);
  }
  return text;
}

std::string to_string(const Rect& window, Length unit) {
  const auto in_um = [&](Coord steps) { return osp::to_string(unit * steps); };
  return fmt::format("{},{},{},{}", in_um(window.low.x), in_um(window.low.y), in_um(window.high.x),
                     in_um(window.high.y));
}

std::string to_string(const LayerRecipe& recipe, Length unit) {
  std::string text = to_string(recipe.terms);
  if (recipe.bias != 0) text += " bias " + osp::to_string(unit * recipe.bias);
  if (recipe.invert) text += " inverted";
  if (recipe.window) text += " window " + to_string(*recipe.window, unit);
  return text;
}

}  // namespace layout
}  // namespace eblow::osp
