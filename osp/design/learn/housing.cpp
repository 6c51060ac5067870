#include "osp/design/learn/housing.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"

namespace eblow::osp::design {
namespace {

double in_um(Length length) { return length.to_double() / kTicksPerUnit; }

}  // namespace

Housing::Housing(const DesignOptions& options)
    : apertures_(options.apertures),
      stencil_(options.stencil),
      margin_(options.margin),
      max_shot_(options.job.max_shot),
      rows_(options.rows) {
  std::sort(apertures_.begin(), apertures_.end());
  if (apertures_.empty() || apertures_.front() <= Length{} || margin_ < Length{}) {
    throw InputError({}, "an aperture above 0 is needed, and a margin of 0 or more",
                     "give both in um");
  }
  if (apertures_.back() > std::min(stencil_.width, stencil_.height)) {
    throw InputError({"--aperture"},
                     fmt::format("the aperture of {} um is larger than the stencil of {} x {} um",
                                 to_string(apertures_.back()), to_string(stencil_.width),
                                 to_string(stencil_.height)),
                     "give a smaller aperture or a larger --stencil, both in um");
  }
  if (apertures_.front() <= margin_ * 2) {
    throw InputError(
        {"--margin"},
        fmt::format("a margin of {} um on each side leaves no room in the aperture of {} um",
                    to_string(margin_), to_string(apertures_.front())),
        "give less than half of the aperture");
  }
  if (rows_) apertures_ = {apertures_.back()};
}

Length Housing::aperture_for(Point size) const {
  return *std::ranges::lower_bound(apertures_, unit_ * std::max(size.x, size.y) + margin_ * 2);
}

Box Housing::box(Point size, Coord tallest) const {
  const Length side = aperture_for(size);
  // On the patterns' grid where the margin allows, so that the stencil needs no finer one.
  const auto first_blank = [&](Length pattern) {
    const Length half = (side - pattern) / 2;
    return std::max(half - half % unit_, margin_);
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

double Housing::area(Point size) const {
  const Length side = aperture_for(size);
  return in_um(side + unit_ * size.x) * in_um(side + (rows_ ? reach() : unit_ * size.y)) / 4;
}

double Housing::capacity() const {
  constexpr double kFill = 0.97;
  const double blank = in_um(apertures_.back()) / 5;
  const double pitch = in_um(apertures_.back() - margin_);
  const auto rows =
      static_cast<double>((stencil_.height - margin_) / (apertures_.back() - margin_));
  return kFill * (in_um(stencil_.width) - blank) *
         (rows_ ? rows * pitch : in_um(stencil_.height) - blank);
}

}  // namespace eblow::osp::design
