#pragma once

#include <cstddef>

#include "osp/geometry/geometry.hpp"
#include "osp/model/writer_settings.hpp"

namespace eblow::osp::layout {

// Equal bands along one axis. A position on a border belongs to the band above it, and one outside
// to the nearest band.
class Bands {
 public:
  Bands(Coord low, Coord high, int count)
      : low_(low), size_(std::max(high - low, Coord{1})), count_(count) {}

  int count() const { return count_; }

  // Takes twice the position, since centres lie on half steps.
  int holding(Coord doubled) const {
    if (count_ == 1) return 0;
    const Coord inside = std::clamp(doubled - 2 * low_, Coord{0}, 2 * size_ - 1);
    return static_cast<int>(multiply_divide(inside, count_, 2 * size_));
  }

  // The first whole position in a band.
  Coord start(int band) const {
    return low_ + size_ - multiply_divide(size_, count_ - band, count_);
  }

 private:
  Coord low_;
  Coord size_;
  int count_;
};

// The regions of a chip, numbered row by row from the lower left.
struct RegionGrid {
  RegionGrid(const Rect& chip, RegionCounts counts)
      : columns(chip.low.x, chip.high.x, counts.columns),
        rows(chip.low.y, chip.high.y, counts.rows) {}

  std::size_t size() const { return region(0, rows.count()); }
  std::size_t region(int column, int row) const {
    return static_cast<std::size_t>(row) * columns.count() + column;
  }
  std::size_t holding_centre(const Rect& rect) const {
    return region(columns.holding(rect.low.x + rect.high.x),
                  rows.holding(rect.low.y + rect.high.y));
  }

  Bands columns;
  Bands rows;
};

// The end of the run from `first` in which key(i) stays the same, or `end`. Equal keys must be
// adjacent. Takes time logarithmic in the length of the run.
template <typename Key>
std::int64_t end_of_run(std::int64_t first, std::int64_t end, const Key& key) {
  if (first + 1 >= end) return end;
  const auto first_key = key(first);
  std::int64_t last = first;  // the last known to be in the run
  std::int64_t stride = 1;
  for (; last + stride < end && key(last + stride) == first_key; stride *= 2) last += stride;
  for (stride /= 2; stride > 0; stride /= 2) {
    if (last + stride < end && key(last + stride) == first_key) last += stride;
  }
  return last + 1;
}

}  // namespace eblow::osp::layout
