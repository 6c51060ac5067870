#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// The one cell that no other places. Throws InputError if there are several, and lists them; or
// if there is none, and says why.
CellId find_top_cell(const Library& library);

// Names the cells that these place and the library does not define; empty if there are none.
std::string describe_missing_cells(const Library& library, const std::vector<CellId>& parents);
// Throws InputError if there are some.
void check_no_cell_is_missing(const Library& library, const std::vector<CellId>& parents);

// The cells that one top cell reaches.
struct Hierarchy {
  std::vector<CellId> cells{};  // the top first, and each cell before those that it places
  // Bounds with all that a cell places: over all layers, and over the layers that were kept.
  IndexedVector<CellId, Rect> outlines{};
  IndexedVector<CellId, Rect> extents{};
  Rect die{};  // the top cell's outline with the places of all texts, as a layout editor shows it
  std::int64_t placements = 0;  // at every depth, with arrays expanded

  CellId top() const { return cells.front(); }
};

// Takes time linear in the file. Throws InputError for an undefined cell, a cycle of references,
// and a hierarchy that is too deep, too wide or has too many placements.
Hierarchy resolve_hierarchy(const Library& library, CellId top);

// Throws InputError if a rectangle in the cell, magnified, reaches beyond kMaxLength. Within that,
// no sum of coordinates overflows.
void check_reach(const Library& library, const Cell& cell, const Rect& rect, double magnification);

}  // namespace eblow::osp::layout
