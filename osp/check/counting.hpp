#pragma once

#include <limits>
#include <vector>

#include "osp/check/coverage.hpp"
#include "osp/check/spot.hpp"

// Counts how often the points of a small window are drawn and exposed.
namespace eblow::osp::layout::check {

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
  // Its part on one side of a line, which winds around the same points there.
  Ring cut_off(int axis, double line, double side) const;
  bool is_manhattan() const;
};

// Its boxes and rings lie within its window, and its slants are all that come near it.
struct Plot {
  Area window{};
  std::vector<CountedRect> boxes{};
  std::vector<Ring> rings{};
  std::vector<Slant> slants{};
};

// The distinct positions of all corners along one axis, rising.
std::vector<double> positions(const Plot& plot, int axis);

void add_flaw(Rule rule, const Area& area, Coverage& coverage);

// Exact, for Manhattan shapes. It does nothing and returns false if their upright edges lie at too
// many positions.
bool count_on_grid(const Plot& plot, Coverage& coverage);

// Scans just above, just below and halfway between the heights of all corners.
void count_along_lines(const Plot& plot, Coverage& coverage);

}  // namespace eblow::osp::layout::check
