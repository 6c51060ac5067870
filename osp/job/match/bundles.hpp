#pragma once

#include <optional>

#include "osp/job/match/pattern.hpp"

// A *bundle* is a pattern of parallel wires that all run right through it. It fits anywhere along
// them, so it is tried only between *bundle lines*, which lie one bundle's length apart.
namespace eblow::osp::layout {

// A bundle may fall short of the reach by one routing pitch, which is seldom more than this.
constexpr Coord shortest_bundle(Coord reach) { return reach - reach / 5; }

// The axis along which the wires of a bundle run.
std::optional<Coord Point::*> bundle_axis(const Pattern& pattern, Coord reach);

// The bundle lines across one axis. They run through the place where most wires begin. If their
// spacing is a multiple of the routing pitch, what bundles leave of the wires then has few lengths,
// and rectangle characters can write it.
class BundleLines {
 public:
  BundleLines(const Rects& bars, Coord Point::*along, Coord spacing);

  // Calls visit(stretch) for each stretch of the bar from one line to the next.
  template <typename Visit>
  void for_each_stretch(const Rect& bar, const Visit& visit) const {
    Rect stretch = bar;
    Coord from = bar.low.*along_;
    for (from += ((phase_ - from) % spacing_ + spacing_) % spacing_;
         from + spacing_ <= bar.high.*along_; from += spacing_) {
      stretch.low.*along_ = from;
      stretch.high.*along_ = from + spacing_;
      visit(stretch);
    }
  }

 private:
  Coord Point::*along_;
  Coord spacing_;
  Coord phase_ = 0;
};

// Where the bars begin that run along the axis for at least `length`, in order. Those that begin at
// the border of all bars were cut there, and are left out.
std::vector<Coord> wire_starts(const Rects& bars, Coord Point::*along, Coord length);

}  // namespace eblow::osp::layout
