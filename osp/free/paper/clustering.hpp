#pragma once

#include <span>
#include <vector>

#include "osp/free/pair/sequence_pair.hpp"
#include "osp/search/budget.hpp"

namespace eblow::osp::free {

// `second` behind `first`, as close as their blanks allow. The block's blanks reach the nearest
// pattern of any member, so whatever is legal beside the block is legal beside every member.
Block joined(const Block& first, const Block& second, Axis axis);

// Algorithm 3 of the paper. In each round, every block in turn, by falling profit, is paired with a
// similar one that a KD-tree finds, side by side or one above the other. `similarity` is the share
// by which their profits, their sizes across the joint, and the blanks that meet or line up may
// differ. Rounds end when few enough blocks remain, or no pair is found.
Blocks cluster(Blocks blocks, Size stencil, double similarity, const Deadline& deadline);

}  // namespace eblow::osp::free
