#include "cli/shared/layer_arguments.hpp"

#include "lp/support/text.hpp"
#include "osp/io/number.hpp"

namespace eblow::cli {
namespace {

osp::LayoutWindow parse_window(std::string_view text, const Location& where) {
  if (std::ranges::count(text, ',') != 3) {
    throw InputError(where, quote(text) + " is not a window",
                     "give its lower-left and upper-right corners in um, such as 0,0,50,40");
  }
  osp::LayoutWindow window;
  for (osp::Length* const side : {&window.left, &window.bottom, &window.right, &window.top}) {
    const std::size_t comma = text.find(',');
    *side = osp::parse_length(text.substr(0, comma), where);
    text.remove_prefix(comma + 1);  // nothing, after the last
  }
  return window;
}

}  // namespace

Argument& LayerArguments::describe_layers(Syntax& syntax) {
  const auto add = [this](const std::string& value, const Location&) {
    osp::add_layer(given_, value);
  };
  return syntax
      .option("--layer", "L/D", add,
              "A layer and datatype to write; or several, joined by + (or), - (without) and & "
              "(and), from left to right. The job is named after the first")
      .repeatable();
}

void LayerArguments::describe_derivation(Syntax& syntax) {
  syntax.section("What to write");
  const auto store_bias = [this](const std::string& value, const Location& where) {
    given_.bias = osp::parse_length(value, where);
  };
  syntax
      .option("--bias", "UM", store_bias,
              "Move every edge of the merged layer outward, with square corners; inward if it is "
              "negative")
      .defaults_to("0");
  syntax.flag("--invert", given_.invert,
              "Write what the layer leaves empty, within the window or else the top cell's bounds");
  const auto store_window = [this](const std::string& value, const Location& where) {
    given_.window = parse_window(value, where);
  };
  syntax.option("--window", "X0,Y0,X1,Y1", store_window,
                "Write only this rectangle, in um. The regions then divide it");
}

void LayerArguments::apply_to(osp::JobOptions& options) const {
  options.layers = given_.layers;
  options.layer_steps = given_.layer_steps;
  options.bias = given_.bias;
  options.invert = given_.invert;
  options.window = given_.window;
}

}  // namespace eblow::cli
