#pragma once

#include <functional>
#include <vector>

#include "osp/job/match/packing.hpp"

namespace eblow::osp::layout {

// Called between steps of long work, from any thread. It stops the work by throwing.
using Poll = std::function<void()>;

// A field, written: each stamp and each of the bars is one shot, and the pieces take their own.
struct Cover {
  std::vector<Stamp> stamps{};
  Field shaped{};
};

// Finds the alphabet's glyphs in the field, chooses among them for the fewest shots, and cuts what
// is left afresh. The field is cut into bars.
Cover cover_field(const Field& field, const Alphabet& alphabet, const Poll& poll);

// What a packing leaves of its field. It is not yet cut into bars.
Field left_over(const Field& field, const CoverProblem& problem, const Packing& packing);

}  // namespace eblow::osp::layout
