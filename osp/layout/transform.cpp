#include "osp/layout/transform.hpp"

#include <cmath>

namespace eblow::osp::layout {
namespace {

// Those of `span` that reach the offsets together with some element of the other repetition.
Span narrowed(const Repetition& own, Span span, const Repetition& other, Span other_span,
              const Rect& offsets) {
  if (other_span.size() == 0) return {};
  const Point from = other.offset(other_span.first);
  const Point to = other.offset(other_span.end - 1);
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    // One more on either side, since offsets are rounded.
    const Coord low = offsets.low.*axis - std::max(from.*axis, to.*axis) - 1;
    const Coord high = offsets.high.*axis - std::min(from.*axis, to.*axis) + 1;
    if (own.span.*axis == 0 || own.count == 1) {
      if (low > 0 || high < 0) return {};
      continue;
    }
    const auto element = [&](Coord offset) {
      const auto count = static_cast<double>(own.count);
      const double at = static_cast<double>(offset) * count / static_cast<double>(own.span.*axis);
      return std::clamp(at, -1.0, count);
    };
    const auto [first, last] = std::minmax({element(low), element(high)});
    span = {std::max(span.first, static_cast<std::int64_t>(std::ceil(first))),
            std::min(span.end, static_cast<std::int64_t>(std::floor(last)) + 1)};
  }
  return span;
}

}  // namespace

Transform Transform::inside(const Transform& pose, Point origin) const {
  const auto turned = [&](double x, double y, int axis) {
    return matrix_[axis] * x + matrix_[2 + axis] * y;
  };
  Transform transform;
  for (const int axis : {0, 1}) {
    transform.matrix_[axis] = turned(pose.matrix_[0], pose.matrix_[1], axis);
    transform.matrix_[2 + axis] = turned(pose.matrix_[2], pose.matrix_[3], axis);
    transform.shift_[axis] =
        turned(static_cast<double>(origin.x), static_cast<double>(origin.y), axis) + shift_[axis];
  }
  return transform;
}

double Transform::area_scale() const {
  return std::abs(matrix_[0] * matrix_[3] - matrix_[1] * matrix_[2]);
}

bool Transform::is_exact() const {
  return keeps_axes() && std::abs(matrix_[0] + matrix_[1]) == 1 &&
         shift_[0] == std::floor(shift_[0]) && shift_[1] == std::floor(shift_[1]);
}

Coord Transform::orientation() const {
  Coord number = 0;
  for (const double entry : matrix_) number = 3 * number + static_cast<Coord>(entry) + 1;
  return number;
}

Rect Transform::operator()(const Rect& rect) const {
  Rect moved;
  moved.include((*this)(rect.low));
  moved.include((*this)(rect.high));
  if (!keeps_axes()) {
    moved.include((*this)(Point{rect.low.x, rect.high.y}));
    moved.include((*this)(Point{rect.high.x, rect.low.y}));
  }
  return moved;
}

Rect Transform::back(const Rect& window) const {
  constexpr double kFar = 4e15;  // beyond every layout, and safe to add up
  const double determinant = matrix_[0] * matrix_[3] - matrix_[1] * matrix_[2];
  const auto within = [](double value) { return value < kFar ? std::max(value, -kFar) : kFar; };
  Rect rect;
  for (const Coord corner_x : {window.low.x - 1, window.high.x + 1}) {
    for (const Coord corner_y : {window.low.y - 1, window.high.y + 1}) {
      const double x = static_cast<double>(corner_x) - shift_[0];
      const double y = static_cast<double>(corner_y) - shift_[1];
      rect.include(Point{rounded(within((matrix_[3] * x - matrix_[2] * y) / determinant)),
                         rounded(within((matrix_[0] * y - matrix_[1] * x) / determinant))});
    }
  }
  return {rect.low - Point{1, 1}, rect.high + Point{1, 1}};
}

ArrayPart narrowed(const Array& array, ArrayPart part, const Rect& offsets) {
  for (int round = 0; round < 2; ++round) {
    part.rows = narrowed(array.rows, part.rows, array.columns, part.columns, offsets);
    part.columns = narrowed(array.columns, part.columns, array.rows, part.rows, offsets);
  }
  return part;
}

}  // namespace eblow::osp::layout
