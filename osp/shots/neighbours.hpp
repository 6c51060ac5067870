#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "osp/model/control.hpp"
#include "osp/shots/patches.hpp"

namespace eblow::osp::shots {

// The nearest other spots, the nearest first.
struct Neighbours {
  static constexpr std::size_t kMost = 6;

  std::span<const std::uint32_t> all() const { return {indices.data(), count}; }

  std::array<std::uint32_t, kMost> indices{};
  std::uint32_t count = 0;
};

// For each spot, in O(n log n) however unevenly they lie.
std::vector<Neighbours> find_neighbours(const std::vector<Spot>& spots, const Poll& poll);

}  // namespace eblow::osp::shots
