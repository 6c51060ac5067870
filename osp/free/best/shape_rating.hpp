#pragma once

#include <span>
#include <vector>

#include "osp/free/best/shelf_trial.hpp"

// Which shapes are worth annealing, the best first. Both lists are empty at the deadline.
namespace eblow::osp::free {

// Every direction, number of strips and grading, as the items alone suggest them.
std::vector<ShelfShape> likely_shapes(const ItemsByAxis& by_axis, const Deadline& deadline);

// Shapes with about as many shelves as the elastic trials hold: one for each of the two best
// trials, and then all that are as good as the first but for luck.
std::vector<ShelfShape> promising_shapes(std::span<const Trial> survey, const Deadline& deadline);

}  // namespace eblow::osp::free
