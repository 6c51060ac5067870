#pragma once

#include <string>
#include <vector>

#include "osp/layout/hierarchy.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// A layout, and the part of it that is written.
struct Chip {
  Library library{};
  Hierarchy hierarchy{};

  const Cell& top() const { return library.cells[hierarchy.top()]; }
  bool has_shapes_on(Layer layer) const;
};

// Gives each library its top cell: the first of `top_names` that it defines, or else its only one.
// With as many names as libraries, they pair up in order where they can.
// Throws InputError for a name that no library defines, and as resolve_hierarchy() does.
std::vector<Chip> to_chips(std::vector<Library> libraries,
                           const std::vector<std::string>& top_names);

// The layers of the file and how many shapes each has, a line each, for a message.
std::string describe_layers(const Library& library);

}  // namespace eblow::osp::layout
