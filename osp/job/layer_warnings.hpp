#pragma once

#include <vector>

#include "osp/job/layer_work.hpp"

// What a user should know of the layers before they are written. Equal tiles are looked at once.
namespace eblow::osp::layout {

// Whether nothing is left of a derived layer.
bool is_empty(const LayerWork& work, const Poll& poll);

// Of the shapes that a negative bias wipes out, or the gaps that a positive one closes.
void warn_of_losses(const LayerWork& work, const Control& control);

// Of two layers of one chip and one number whose jobs expose the same area.
void warn_of_overlaps(const std::vector<LayerWork>& layers, const Control& control);

}  // namespace eblow::osp::layout
