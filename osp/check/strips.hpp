#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osp/check/counting.hpp"
#include "osp/model/job_options.hpp"

// The check's own booleans. They round nothing, and build no polygons.
namespace eblow::osp::layout::check {

// An area between two heights and two straight sides.
struct Strip {
  std::array<Spot, 4> corners{};  // counter-clockwise, from the lower left

  bool is_box() const { return corners[0][0] == corners[3][0] && corners[1][0] == corners[2][0]; }
};

// Shapes in several terms, which are combined from left to right.
class Expression {
 public:
  // The shapes that follow belong to it. The first term is united with nothing.
  void begin_term(LayerOperation operation) { operations_.push_back(operation); }
  void add(const Area& box);
  // It covers all that it winds around, in either sense.
  void add(std::span<const Spot> corners);

  // What the expression covers within the frame, or else what it leaves empty there. The strips do
  // not overlap, and none has another right beside it.
  std::vector<Strip> strips(const Area& frame, bool are_covered) &&;

 private:
  // An edge that is not horizontal.
  struct Side {
    Spot low;
    double top;
    double slope;  // of x over y
    std::uint32_t shape;
    std::uint32_t term;
    int sense;

    double x_at(double y) const { return low[0] + slope * (y - low[1]); }
  };
  class Sweep;

  void add_side(const Spot& from, const Spot& to);

  std::vector<LayerOperation> operations_;
  std::vector<Side> sides_;
  std::uint32_t shapes_ = 0;
};

}  // namespace eblow::osp::layout::check
