#include "osp/design/learn/stencil_space.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"

namespace eblow::osp::design {
namespace {

double in_um(Length length) { return length.to_double() / kTicksPerUnit; }

}  // namespace

StencilSpace::StencilSpace(const Writer& writer, Size stencil, Length unit, double kept_area)
    : apertures_(writer.rows() ? std::vector{writer.aperture()} : writer.given().apertures),
      stencil_(stencil),
      unit_(unit),
      writer_(writer.on_grid(unit)),
      blank_(writer.least_blank(unit)),
      rows_(writer.rows()),
      kept_area_(kept_area) {}

void StencilSpace::check_sizes(const Writer& writer) {
  if (writer.aperture() == Length{}) {
    throw InputError({}, "an aperture above 0 is needed", "give it in um");
  }
  for (const Size stencil : writer.given().stencils) {
    if (writer.aperture() <= std::min(stencil.width, stencil.height)) continue;
    throw InputError({"--aperture"},
                     fmt::format("the aperture of {} um is larger than the stencil of {} x {} um",
                                 to_string(writer.aperture()), to_string(stencil.width),
                                 to_string(stencil.height)),
                     "give a smaller aperture or a larger --stencil, both in um");
  }
}

Length StencilSpace::aperture_for(Point size) const {
  return *std::ranges::lower_bound(apertures_, unit_ * std::max(size.x, size.y) + blank_ * 2);
}

Box StencilSpace::box(Point size, Coord tallest) const {
  const Length side = aperture_for(size);
  // On the patterns' grid where the margin allows, so that the stencil needs no finer one.
  const auto first_blank = [&](Length pattern) {
    const Length half = (side - pattern) / 2;
    return std::max(half - half % unit_, blank_);
  };
  const Length width = unit_ * size.x;
  const Length height = unit_ * (rows_ ? tallest : size.y);
  return {side,
          side,
          first_blank(width),
          side - width - first_blank(width),
          first_blank(height),
          side - height - first_blank(height)};
}

Box StencilSpace::guarded_box(Point size, Coord tallest) const {
  Box guarded = box(size, tallest);
  for (Length* blank : {&guarded.left, &guarded.right, &guarded.bottom, &guarded.top}) {
    *blank -= std::max(unit_ * writer_.clearance, unit_ * writer_.min_bridge - *blank);
  }
  return guarded;
}

Length StencilSpace::padding() const {
  return std::max(unit_ * writer_.clearance, unit_ * writer_.min_bridge - blank_);
}

double StencilSpace::area(Point size) const {
  const Length side = aperture_for(size) + unit_ * (2 * writer_.clearance);
  return in_um(side + unit_ * size.x) * in_um(side + (rows_ ? reach() : unit_ * size.y)) / 4;
}

double StencilSpace::capacity() const {
  constexpr double kFill = 0.97;  // what the planner reaches on the public chips
  constexpr double kLeastHoles = 16;
  const double blank = in_um(apertures_.back()) / 5;
  const Length shared = guarded_box({writer_.reach, writer_.reach}, writer_.reach).bottom;
  const double pitch = in_um(apertures_.back() - shared);
  const auto rows = static_cast<double>((stencil_.height - shared) / (apertures_.back() - shared));
  const double whole = kFill * (in_um(stencil_.width) - blank) *
                       (rows_ ? rows * pitch : in_um(stencil_.height) - blank);
  // Kept characters may leave holes that the sum of their areas does not show.
  return std::max(whole - kept_area_, std::min(whole, kLeastHoles * area({1, 1})));
}

}  // namespace eblow::osp::design
