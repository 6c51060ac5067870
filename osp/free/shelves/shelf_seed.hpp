#pragma once

#include "osp/free/shelves/shelf_layout.hpp"
#include "osp/free/shelves/shelf_shape.hpp"

namespace eblow::osp::free {

// A first layout: the most profitable items that fill the shelves, those of like height together.
// The deadline only makes it rougher.
ShelfLayout seed_layout(const ShelfShape& shape, const Deadline& deadline);

}  // namespace eblow::osp::free
