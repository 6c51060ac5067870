#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "osp/geometry/geometry.hpp"

namespace eblow::osp::layout {

// The shapes of one cell on one layer, in about ten bytes for a rectangle: a flat chip has tens of
// millions. They lie in blocks of neighbours, so that a window unpacks little more than it holds.
class ShapeStore {
 public:
  struct Block {
    Rect bounds{};
    std::vector<std::uint8_t> bytes{};
    std::uint32_t shapes = 0;
    // Sums over its shapes, for estimates of work.
    float corners = 0;
    float area = 0;
    float perimeter = 0;

    void unpack(Shapes& into) const;
  };

  // Drops a contour that has no area.
  void add(const Contour& contour);
  // Sorts what was added last into blocks. Only speed depends on it.
  void settle();

  const std::vector<Block>& blocks() const { return blocks_; }
  Rect bounds() const;
  // In no particular order.
  Shapes unpack() const;

 private:
  std::vector<Block> blocks_;
  bool is_open_ = false;  // the last block takes what is added, wherever it lies
  Point last_{};          // the first point of its last shape
};

}  // namespace eblow::osp::layout
