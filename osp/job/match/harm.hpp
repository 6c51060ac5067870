#pragma once

#include <map>
#include <span>

#include "osp/geometry/rect_grid.hpp"
#include "osp/job/match/fitting.hpp"

namespace eblow::osp::layout {

// What a character shot costs beyond itself, in shots: for the slivers that it leaves whatever else
// is chosen, and for cuts that spoil a line's width. It keeps references to its arguments.
class Harm {
 public:
  Harm(const Rects& bars, const RectGrid& grid, std::span<const float> bar_costs,
       const RectCutter& cutter);

  bool is_thin(const Rect& bar) const { return std::min(bar.width(), bar.height()) < min_shot_; }

  // `wholes` may name pieces too, which are counted on from the bars.
  float of(std::span<const std::uint32_t> wholes, std::span<const Fits::Part> parts) const;

 private:
  struct Taken {
    std::span<const std::uint32_t> wholes;
    std::span<const Fits::Part> parts;

    bool has_some_of(std::uint32_t bar, const Rect& near) const;
  };

  float of_stranded_bars(std::uint32_t support, const Rect& part, const Taken& taken) const;
  float of_rest(std::uint32_t bar, const Rect& rest, const Taken& taken) const;

  const Rects& bars_;
  const RectGrid& grid_;
  std::span<const float> bar_costs_;
  Coord max_shot_;
  Coord min_shot_;
  std::vector<bool> is_support_;
  std::multimap<std::uint32_t, std::uint32_t> hanging_;  // the thin bars on each support
};

}  // namespace eblow::osp::layout
