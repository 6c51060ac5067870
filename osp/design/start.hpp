#pragma once

#include <optional>

#include "osp/design/planned_stencil.hpp"

namespace eblow::osp::design {

// The stencil that a design begins from.
class StartStencil {
 public:
  // Keeps references to the stencil and the writer, and warns of what does not suit the writer.
  // Throws InputError if it is to be kept, and does not suit the apertures or the stencils.
  StartStencil(const Stencil& stencil, const DesignOptions& options, const Writer& writer,
               const Control& control);

  std::size_t size() const { return stencil_.characters.size(); }
  // The side of the largest pattern that the jobs must be able to match; 0 if the writer's will do.
  Length kept_reach() const { return is_kept_ ? stencil_.reach : Length{}; }
  // Those of its patterns that the learner can use.
  StartPatterns patterns(const StencilSpace& space) const;
  // What it takes of a stencil; 0 unless it is kept.
  double kept_area() const;
  // Its characters in their places on a stencil of this size. Absent unless they may stay there.
  std::optional<PlannedStencil> as_it_is(const StencilSpace& space, std::size_t regions) const;

 private:
  PlannedStencil planned_on(Size size, std::size_t regions) const;
  std::optional<std::pair<std::string, std::string>> misfit_on(Size size) const;

  const Writer& writer_;
  bool is_kept_;
  Layer layer_;
  const Stencil& stencil_;
  bool obeys_rules_ = true;
};

}  // namespace eblow::osp::design
