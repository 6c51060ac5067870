#pragma once

#include <optional>

#include "osp/free/shelves/shelf_layout.hpp"

namespace eblow::osp::free {

struct ShelfShape {
  const ShelfStock* stock = nullptr;
  int strips = 1;
  int shelves = 1;       // in all strips together; at least one in each
  double overdraft = 0;  // the share by which stacks may exceed the stencil, since they will settle
  // The mean core height at which the pieces would just fill these shelves, once that is known.
  std::optional<double> core_height{};
};

// A first layout: the most profitable pieces that fill the shelves, those of like height together.
ShelfLayout seed_layout(const ShelfShape& shape);

}  // namespace eblow::osp::free
