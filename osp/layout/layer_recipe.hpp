#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osp/layout/library.hpp"
#include "osp/model/job_options.hpp"

namespace eblow::osp::layout {

// How what is written comes from drawn layers, on the grid of one layout: the terms from left to
// right, then the bias, the inversion and the window.
struct LayerRecipe {
  struct Term {
    LayerOperation operation = LayerOperation::unite;
    Layer layer{};
  };

  std::vector<Term> terms{};  // the first is united with nothing, and names the job
  Coord bias = 0;
  bool invert = false;  // within the window, or else the die
  std::optional<Rect> window{};

  // Whether it is just all shapes of its layers.
  bool only_unites() const;
  bool is_plain() const { return terms.size() == 1 && only_unites(); }
};

// Of options.layers[job].
std::vector<LayerRecipe::Term> terms_of(const JobOptions& options, std::size_t job);
// Throws InputError if the bias or the window does not lie on the library's grid.
LayerRecipe recipe_of(const JobOptions& options, std::size_t job, const Library& library);

// "67/20+67/16"
std::string to_string(const std::vector<LayerRecipe::Term>& terms);
// "0,0,50,40", in um.
std::string to_string(const Rect& window, Length unit);
// "67/20+67/16 bias 0.01 inverted window 0,0,50,40", in um; "67/20" for a plain layer.
std::string to_string(const LayerRecipe& recipe, Length unit);

}  // namespace eblow::osp::layout
