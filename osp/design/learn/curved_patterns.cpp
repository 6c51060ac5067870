#include "osp/design/learn/curved_patterns.hpp"

#include "osp/geometry/booleans.hpp"

namespace eblow::osp::design {

using namespace layout;

// A stencil holds merged polygons, from which the same pieces must come again.
std::vector<Pattern> makeable_curved_patterns(const Pattern& pattern, const GridWriter& writer) {
  const Geometry geometry = merged_geometry(pattern.parts);
  if (geometry.empty() || encloses_island(geometry) || !(make_pattern(geometry, writer) == pattern))
    return {};
  return {pattern};
}

}  // namespace eblow::osp::design
