#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/model/measure.hpp"

// What designing a stencil and exposing a layout give.
namespace eblow::osp {

struct LayerId {
  std::uint16_t number = 0;
  std::uint16_t datatype = 0;
  bool operator==(const LayerId&) const = default;
};

struct JobSummary {
  struct Layer {
    LayerId layer{};
    std::vector<Shots> region_shots{};  // with all layouts added
    Shots character_shots{};
    Shots vsb_shots{};
  };

  std::vector<Layer> layers{};
  std::vector<Shots> region_shots{};           // with all layers added
  std::vector<Shots> vsb_only_region_shots{};  // the same without a stencil
  std::size_t characters = 0;                  // on the stencil
  std::size_t used_characters = 0;
};

}  // namespace eblow::osp
