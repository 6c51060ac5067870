#pragma once

#include <map>
#include <optional>
#include <vector>

#include "osp/formats/common/read_options.hpp"
#include "osp/geometry/path.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// A path that keeps its width when its cell is magnified.
struct AbsolutePath {
  Path path{};
  bool are_ends_absolute = false;     // as where they are half of the width
  std::optional<Layer> kept_layer{};  // without one, it counts toward the bounds only
};

using AbsolutePaths = std::map<CellId, std::vector<AbsolutePath>>;

// Adds the paths to their cells. Where a cell with such a path in or below it is placed magnified,
// a copy that is drawn at that size is placed instead. Throws InputError if the copies pass
// kMagnifiedCopyPoints or 32 bits.
void draw_absolute_paths(Library& library, const AbsolutePaths& paths,
                         const LayoutReadOptions& options);

// data/README.md states this figure.
inline constexpr std::int64_t kMagnifiedCopyPoints = 10'000'000;

}  // namespace eblow::osp::layout
