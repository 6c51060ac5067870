#pragma once

#include <utility>
#include <vector>

#include "lp/simplex/state/standard_form.hpp"

namespace eblow::lp {

using Boxes = std::vector<std::pair<Col, Bounds>>;

// A second bound for columns that have one, where the rows imply it. The dual method can flip such
// columns, and needs no phase 1 for them. The new bounds are a little loose, so that no variable
// rests on one in a feasible basis.
Boxes implied_boxes(const StandardForm& form);

}  // namespace eblow::lp
