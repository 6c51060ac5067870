#pragma once

#include <optional>

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"

namespace eblow::lp {

// A symmetric program has an optimum in which columns that cannot be told apart are equal, and
// likewise the duals of such rows. So one column and one row can stand for each class (Grohe,
// Kersting, Mladenov and Selman, 2014).
struct Folding {
  Program program;
  IndexedVector<Row, Row> row_class;
  IndexedVector<Col, Col> column_class;

  // Takes an optimum of the folded program to one of the original. It is seldom a vertex.
  Point unfold(const Point& folded) const;
};

// Returns nothing unless the program shrinks severalfold, or if the monitor calls a stop.
std::optional<Folding> fold(const Program& program, Monitor& monitor);

}  // namespace eblow::lp
