#include "osp/report/colouring.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "osp/report/markup.hpp"

namespace eblow::osp::report {
namespace {

constexpr std::array kLayerColours{"#4fd69c", "#ff7a7a", "#ffd75e", "#5cb8ff",
                                   "#c79bff", "#ff9f4a", "#63e6e2", "#f78fd0"};
constexpr std::array kSavingColours{"#4468b8", "#3593c4", "#35b8b0",
                                    "#6fd287", "#bfe061", "#ffe45c"};

Colouring by_layer(const layout::Artwork& artwork) {
  std::set<layout::Layer> layers;
  for (const layout::DrawnCharacter& drawn : artwork.characters) layers.insert(drawn.layer.value());
  Colouring colouring{.title = "layer"};
  for (const layout::Layer layer : layers) {
    colouring.groups.push_back(
        {to_string(layer), kLayerColours.at(colouring.groups.size() % kLayerColours.size())});
  }
  for (const layout::DrawnCharacter& drawn : artwork.characters) {
    colouring.group_of_figure.push_back(std::distance(layers.begin(), layers.find(*drawn.layer)));
  }
  return colouring;
}

// In groups of about equal size.
Colouring by_saving(const layout::Artwork& artwork) {
  std::vector<Shots> savings;
  savings.reserve(artwork.characters.size());
  for (const layout::DrawnCharacter& drawn : artwork.characters) {
    savings.push_back(artwork.table.characters[drawn.id].total_saving());
  }
  std::vector<Shots> sorted = savings;
  std::sort(sorted.begin(), sorted.end());

  Colouring colouring{.title = "shots saved"};
  std::vector<Shots> least;  // of each group
  for (std::size_t i = 0; i < kSavingColours.size() && !sorted.empty(); ++i) {
    const Shots saving = sorted[i * sorted.size() / kSavingColours.size()];
    if (!least.empty() && least.back() == saving) continue;
    least.push_back(saving);
    colouring.groups.push_back({with_commas(saving.count()) + '+', kSavingColours.at(i)});
  }
  for (const Shots saving : savings) {
    const auto above = std::upper_bound(least.begin(), least.end(), saving);
    colouring.group_of_figure.push_back(above - least.begin() - 1);
  }
  return colouring;
}

}  // namespace

std::vector<Colouring> colourings(const layout::Artwork& artwork) {
  if (artwork.characters.empty() || !artwork.characters.front().layer) return {by_saving(artwork)};
  return {by_layer(artwork), by_saving(artwork)};
}

}  // namespace eblow::osp::report
