#pragma once

#include <cstdint>
#include <vector>

#include "osp/search/problem.hpp"

namespace eblow::osp::rows {

enum class ShapeId : std::int32_t {};

// Items of one width and one pair of blanks, which a row cannot tell apart.
struct Shape {
  Box box{};
  std::vector<Item> items{};
};

using Shapes = IndexedVector<ShapeId, Shape>;
using ShapeCounts = IndexedVector<ShapeId, int>;

// One row, from left to right. A shape may occur more often than it has items.
using RowPattern = std::vector<ShapeId>;

Shapes shapes_of(const Problem& problem);
IndexedVector<Item, ShapeId> shape_of_each(const Problem& problem, const Shapes& shapes);

}  // namespace eblow::osp::rows
