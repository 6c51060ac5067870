#include "osp/geometry/path.hpp"

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

namespace eblow::osp::layout {
namespace {

// Times i, it turns left.
using Vector = std::complex<double>;

constexpr Vector kLeft{0, 1};
// Keeps a right angle, or a mitre that just fits, from being decided by rounding errors.
constexpr double kNoise = 1e-9;

Vector between(Point from, Point to) {
  return {static_cast<double>(to.x - from.x), static_cast<double>(to.y - from.y)};
}

Vector heading(Point from, Point to) { return between(from, to) / std::abs(between(from, to)); }

// Rounds the shift and not the sum, so that a path has the same shape wherever it lies.
Point shifted(Point point, Vector shift) {
  return point + Point{std::llround(shift.real()), std::llround(shift.imag())};
}

// Corners for a quarter of the unit circle, from 1 to i, that stay within `tolerance` of it. All
// lie as far out as those of a regular polygon with four times as many and the true area. The first
// and the last lie on the tangents at 1 and i, so that straight sides join without a step.
std::vector<Vector> quarter_circle(double tolerance) {
  constexpr int kFewestCorners = 3;  // with 2, the area is 1% short
  // A corner lies outside by the square of half the angle between two, divided by just below 3.
  constexpr double kBulge = 2.9;
  constexpr double kEighth = std::numbers::pi / 4;
  const int count = std::max(kFewestCorners,
                             static_cast<int>(std::ceil(kEighth / std::sqrt(kBulge * tolerance))));
  const double radius = std::sqrt(2 * kEighth / count / std::sin(2 * kEighth / count));
  const double half_side = std::sqrt(radius * radius - 1);
  const double first = std::atan(half_side);
  std::vector<Vector> corners{{1, half_side}};
  for (int i = 1; i + 1 < count; ++i) {
    corners.push_back(std::polar(radius, first + 2 * (kEighth - first) * i / (count - 1)));
  }
  corners.emplace_back(half_side, 1);
  return corners;
}

// Walks along the left side of a spine.
class SideTracer {
 public:
  SideTracer(const Path& path, Contour& contour)
      : half_width_(static_cast<double>(path.width) / 2),
        has_round_ends_(path.has_round_ends),
        contour_(contour) {}

  // A spine of one point runs along `default_heading`.
  void trace(const Contour& spine, double begin_extension, double end_extension,
             Vector default_heading) {
    const std::size_t last = spine.size() - 1;
    const Vector first_heading = last > 0 ? heading(spine[0], spine[1]) : default_heading;
    const Vector last_heading = last > 0 ? heading(spine[last - 1], spine[last]) : default_heading;

    const Contour begin = cap(spine[0], -first_heading * begin_extension, first_heading);
    contour_.insert(contour_.end(), begin.begin(), begin.end());
    for (std::size_t i = 1; i < last; ++i) add_corner(spine[i - 1], spine[i], spine[i + 1]);
    const Contour end = cap(spine[last], last_heading * end_extension, last_heading);
    contour_.insert(contour_.end(), end.rbegin(), end.rend());
  }

 private:
  // Half of an end, from its tip to the left side.
  Contour cap(Point point, Vector to_tip, Vector along) const {
    const Vector to_side = along * kLeft * half_width_;
    if (!has_round_ends_) return {shifted(point, to_tip + to_side)};
    constexpr double kRounding = std::numbers::sqrt2 / 2;  // the most that it moves a corner
    const double radius = std::max({std::abs(to_tip), half_width_, 1.0});
    Contour arc;
    for (const Vector corner : quarter_circle((1 - kRounding) / radius)) {
      arc.push_back(shifted(point, to_tip * corner.real() + to_side * corner.imag()));
    }
    return arc;
  }

  void add_corner(Point before, Point corner, Point after) {
    const Vector in = heading(before, corner);
    const Vector out = heading(corner, after);
    const auto add = [&](Vector shift) {
      contour_.push_back(shifted(corner, shift * half_width_));
    };
    const double cosine = (out / in).real();
    const double sine = (out / in).imag();
    const bool is_inner = turn(before, corner, after) > 0;
    const double shorter_leg =
        std::min(std::abs(between(before, corner)), std::abs(between(corner, after)));
    // An inner mitre lies back from the corner by half the width times sine / (1 + cosine).
    const bool is_mitre_too_deep =
        half_width_ * sine > (shorter_leg + half_width_ + kNoise) * (1 + cosine);

    if (!is_inner && cosine < -kNoise) {
      add(in * kLeft + in);
      add(out * kLeft - out);
    } else if (is_inner && is_mitre_too_deep) {
      add(in * kLeft);
      add({});
      add(out * kLeft);
    } else {
      add((in + out) * kLeft / (1 + cosine));
    }
  }

  double half_width_;
  bool has_round_ends_;
  Contour& contour_;
};

// Whether a point lies between two others, within half a step of their line.
bool is_on_the_way(Point from, Point point, Point to) {
  const Vector way = between(from, to);
  const Vector turned = between(from, point) * std::conj(way);
  return turned.real() > 0 && turned.real() < std::norm(way) &&
         std::abs(turned.imag()) < std::abs(way) / 2;
}

// Without the points that are repeated or that it passes straight through.
Contour corners_of(const Contour& spine) {
  Contour corners;
  for (const Point point : spine) {
    if (!corners.empty() && corners.back() == point) continue;
    if (corners.size() >= 2 && is_on_the_way(corners[corners.size() - 2], corners.back(), point)) {
      corners.pop_back();
    }
    corners.push_back(point);
  }
  return corners;
}

}  // namespace

Contour outline(const Path& path) {
  Contour spine = corners_of(path.spine);
  Contour contour;
  if (spine.empty()) return contour;
  SideTracer tracer(path, contour);
  tracer.trace(spine, path.begin_extension, path.end_extension, Vector{1, 0});
  std::reverse(spine.begin(), spine.end());
  tracer.trace(spine, path.end_extension, path.begin_extension, Vector{-1, 0});
  return contour;
}

}  // namespace eblow::osp::layout
