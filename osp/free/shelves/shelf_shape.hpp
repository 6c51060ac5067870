#pragma once

#include <optional>
#include <vector>

#include "osp/free/shelves/shelf_items.hpp"

// What annealing cannot change in a shelf layout: the direction of the shelves, the number of
// strips, and the number of shelves in each.
namespace eblow::osp::free {

// How items of unlike height are spread over the strips. Where opposite blanks are equal, a stack
// is longer than its cores by its largest blank, so it pays to keep large blanks in few strips.
enum class Grading : std::uint8_t { mixed, graded };

struct StripShape {
  double share = 1;  // of the stencil's width
  int shelves = 1;
};

struct ShelfShape {
  const ShelfItems* items = nullptr;
  Grading grading = Grading::mixed;
  std::vector<StripShape> strips{};  // if graded, that of the highest items comes first
  double overdraft = 0;  // the share by which stacks may exceed the stencil, since they will settle
  // The mean core height at which the items would just fill these shelves, once that is known.
  std::optional<double> core_height{};

  // The length of all shelves, in stencil widths.
  double lines() const;
};

// A shape with this many shelves in all, or the nearest number that is of use. Where their numbers
// differ, the strips' widths bring its lines as near to those wanted as they can.
ShelfShape make_shape(const ShelfItems& items, Grading grading, int strips, double shelves,
                      double lines);

// Strips with equally many shelves hold as many lines at any widths. This moves one shelf from the
// first to the last, so that the widths can make up a fraction of a line. Absent for other shapes.
std::optional<ShelfShape> staggered(ShelfShape shape, double lines);

}  // namespace eblow::osp::free
