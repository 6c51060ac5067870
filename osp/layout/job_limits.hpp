#pragma once

#include <cstdint>

#include "osp/geometry/slabs.hpp"
#include "osp/layout/library.hpp"

// What `design` and `expose` take on at most, for one layer. layer_view.hpp says what weight is.
// cli/README.md states these figures; change both together.
namespace eblow::osp::layout {

// Of all tiles, where equal ones count once.
inline constexpr double kLayerWeight = 1e10;
// Of one tile with its halo, and of the rectangles that merging makes of it.
inline constexpr double kWindowWeight = kMostSlabs;
inline constexpr std::int64_t kTiles = 1'000'000;
// Of an aperture, in database units.
inline constexpr Coord kApertureSteps = 1 << 24;

// They throw InputError, and name the limit.
[[noreturn]] void refuse_dense(const Library& library, Layer layer);
[[noreturn]] void refuse_heavy(const Library& library, Layer layer);

}  // namespace eblow::osp::layout
