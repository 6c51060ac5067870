#pragma once

#include <array>
#include <limits>
#include <optional>
#include <vector>

#include "osp/check/coverage.hpp"

// Counts how often the points of a small window are drawn and exposed. Doubles hold every point of
// the grid exactly.
namespace eblow::osp::layout::check {

using Spot = std::array<double, 2>;

struct Area {
  static constexpr double kNowhere = std::numeric_limits<double>::infinity();
  Spot low{kNowhere, kNowhere};
  Spot high{-kNowhere, -kNowhere};
};

struct CountedRect {
  Area area{};
  bool is_exposed = false;  // or else drawn
};

// It covers all that it winds around, in either sense.
struct Ring {
  std::vector<Spot> corners{};
  Area bounds{};
  bool is_exposed = false;

  void add(const Spot& corner);
  bool is_manhattan() const;
};

// A slanted edge as it was drawn.
struct Slant {
  Spot from{};
  Spot to{};
};

// Its boxes and rings lie within its window, and its slants are all that come near it.
struct Plot {
  Area window{};
  std::vector<CountedRect> boxes{};
  std::vector<Ring> rings{};
  std::vector<Slant> slants{};
};

using Verdict = std::optional<Fault>;

// Exact, for Manhattan shapes. Absent if their upright edges lie at too many positions.
std::optional<Verdict> count_on_grid(const Plot& plot);

// Scans just above, just below and halfway between the heights of all corners.
Verdict count_along_lines(const Plot& plot);

}  // namespace eblow::osp::layout::check
