#pragma once

#include <array>
#include <cstdint>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// Takes a cell's coordinates to the top cell's. It is exact for regular poses. Any other is rounded
// once, at the end, however many placements it is made of.
class Transform {
 public:
  Transform() = default;
  explicit Transform(const Pose& pose) : matrix_(pose.matrix()) {}

  // The transform of a cell that is placed in this one's.
  Transform inside(const Transform& pose, Point origin) const;

  bool keeps_axes() const { return matrix_[0] == 0 || matrix_[1] == 0; }
  bool is_exact() const;
  double area_scale() const;
  // Of an exact transform: a number for its orientation, and the image of (0, 0).
  Coord orientation() const;
  Point origin() const { return (*this)(Point{}); }

  Point operator()(Point point) const {
    const auto x = static_cast<double>(point.x);
    const auto y = static_cast<double>(point.y);
    return {rounded(matrix_[0] * x + matrix_[2] * y + shift_[0]),
            rounded(matrix_[1] * x + matrix_[3] * y + shift_[1])};
  }
  // The bounds of the moved corners.
  Rect operator()(const Rect& rect) const;
  // Holds every point of the cell that ends up in the window.
  Rect back(const Rect& window) const;

 private:
  // A half goes away from zero, as in KLayout. So does a value that is a half but for the noise of
  // the arithmetic, which depends on where a cell lies.
  static Coord rounded(double value) {
    constexpr double kHalf = 0.5 + 0x1p-17;
    return static_cast<Coord>(value + (value < 0 ? -kHalf : kHalf));
  }

  std::array<double, 4> matrix_{1, 0, 0, 1};
  std::array<double, 2> shift_{};
};

// Elements `first` to `end` - 1 of a repetition.
struct Span {
  std::int64_t first = 0;
  std::int64_t end = 0;

  std::int64_t size() const { return std::max<std::int64_t>(end - first, 0); }
};

struct ArrayPart {
  Span columns{};
  Span rows{};
};

// Holds every element of the part whose offset from the array's first lies in `offsets`. It is
// tight for an array along the axes, and for a single row.
ArrayPart narrowed(const Array& array, ArrayPart part, const Rect& offsets);

}  // namespace eblow::osp::layout
