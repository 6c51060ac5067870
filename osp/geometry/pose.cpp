#include "osp/geometry/pose.hpp"

#include <array>
#include <cassert>
#include <cmath>
#include <numbers>

namespace eblow::osp::layout {
namespace {

// Moves no 32-bit coordinate by as much as half a step.
constexpr double kPoseNoise = 1e-10;

}  // namespace

Pose::Pose(bool mirrored, double degrees, double magnification)
    : mirrored_(mirrored),
      degrees_(degrees),
      magnification_(std::abs(magnification - 1) < kPoseNoise ? 1 : magnification) {
  if (degrees_ < 0 || degrees_ >= 360) degrees_ -= 360 * std::floor(degrees_ / 360);
  const double quarters = std::round(degrees_ / 90);
  if (std::abs(degrees_ / 90 - quarters) < kPoseNoise && quarters >= 0 && quarters <= 4) {
    quarter_turns_ = static_cast<int>(quarters) % 4;
    degrees_ = 90 * quarter_turns_;
  } else {
    quarter_turns_ = -1;
  }
}

std::string Pose::name() const {
  assert(is_regular());
  constexpr std::array kNames{"R0", "R90", "R180", "R270", "MX", "MXR90", "MY", "MYR90"};
  return kNames.at((mirrored_ ? 4 : 0) + quarter_turns_);
}

Pose Pose::operator*(const Pose& inner) const {
  return {mirrored_ != inner.mirrored_, degrees_ + (mirrored_ ? -inner.degrees_ : inner.degrees_),
          magnification_ * inner.magnification_};
}

std::array<double, 4> Pose::matrix() const {
  constexpr std::array kCosines{1.0, 0.0, -1.0, 0.0};
  const double radians = degrees_ * std::numbers::pi / 180;
  const double cosine =
      magnification_ * (keeps_axes() ? kCosines.at(quarter_turns_) : std::cos(radians));
  const double sine =
      magnification_ * (keeps_axes() ? kCosines.at((quarter_turns_ + 3) % 4) : std::sin(radians));
  const double flip = mirrored_ ? -1 : 1;
  return {cosine, sine, -flip * sine, flip * cosine};
}

Point Pose::operator()(Point point) const {
  if (mirrored_) point.y = -point.y;
  if (is_regular()) {
    if (quarter_turns_ % 2 == 1) point = {-point.y, point.x};
    return quarter_turns_ >= 2 ? -point : point;
  }
  const double radians = degrees_ * std::numbers::pi / 180;
  const double cosine = magnification_ * std::cos(radians);
  const double sine = magnification_ * std::sin(radians);
  const auto x = static_cast<double>(point.x);
  const auto y = static_cast<double>(point.y);
  return {std::llround(x * cosine - y * sine), std::llround(x * sine + y * cosine)};
}

Rect Pose::operator()(const Rect& rect) const {
  Rect moved;
  if (rect.is_empty()) return moved;
  moved.include((*this)(rect.low));
  moved.include((*this)(rect.high));
  if (!keeps_axes()) {
    moved.include((*this)(Point{rect.low.x, rect.high.y}));
    moved.include((*this)(Point{rect.high.x, rect.low.y}));
  }
  return moved;
}

Geometry Pose::operator()(Geometry geometry) const {
  return mapped(std::move(geometry), *this, mirrored_);
}

}  // namespace eblow::osp::layout
