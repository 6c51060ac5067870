#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osp/check/findings.hpp"
#include "osp/check/spot.hpp"

namespace eblow::osp::layout::check {

// The edges that the writer's tolerance lets move, and by how much beyond rounding.
struct Leeway {
  std::vector<std::pair<Point, Point>> edges{};
  Coord tolerance = 0;
  std::vector<Slant> doubts{};  // of a derived layer; the tolerance adds to their reach
};

struct Coverage {
  struct Flaw {
    Rule rule{};  // unexposed, not_drawn or exposed_twice
    Rect where{};
  };

  std::vector<Flaw> flaws{};  // one wrong area may be many of them, which touch
  double deviation = 0;       // the farthest that an edge has moved where it may
};

// Whether the exposed shapes cover, within the window, exactly what the drawn ones wind around, and
// nothing twice. They may err only within kRounding of a drawn slanted edge, and within the leeway.
//
// It merges nothing. It halves the window until few shapes are left, and then counts how often each
// point is covered: in every cell of their grid, or along scan lines where edges are slanted.
Coverage compare_coverage(const Shapes& drawn, const Shapes& exposed, const Rect& window,
                          const Leeway& leeway = {});

// The first flaw of that, in words.
struct Fault {
  std::string what{};  // "exposes an area twice"
  Point where{};
};
std::optional<Fault> find_coverage_fault(const Shapes& drawn, const Shapes& exposed,
                                         const Rect& window);

}  // namespace eblow::osp::layout::check
