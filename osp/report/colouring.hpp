#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "osp/stencil/artwork.hpp"

// The colours of a stencil, for the picture and the report alike.
namespace eblow::osp::report {

inline constexpr std::string_view kMembraneColour = "#0f1726";
// Boxes are translucent, so that a blank shows brighter the more boxes share it.
inline constexpr std::string_view kBoxColour = "#8fa8d8";
inline constexpr double kBoxOpacity = 0.17;

struct Colouring {
  struct Group {
    std::string label;
    std::string_view colour;
  };

  std::string title{};
  std::vector<Group> groups{};
  std::vector<std::size_t> group_of_figure{};
};

// By layer, if the characters have patterns; then by the shots that they save.
std::vector<Colouring> colourings(const layout::Artwork& artwork);

}  // namespace eblow::osp::report
