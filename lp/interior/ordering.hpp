#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lp/core/monitor.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// For each row, the other rows with which it shares a column, in rising order.
using Neighbours = IndexedVector<Row, std::vector<Row>>;

enum class FrontId : std::int32_t {};
inline constexpr FrontId kNoFront{-1};

// Rows that are eliminated together, and leave one dense block of the factor.
struct Front {
  std::vector<Row> rows;
  std::int64_t border = 0;    // about how many later rows the block reaches
  FrontId parent = kNoFront;  // a later front, whose rows and border hold that border
};

using Fronts = IndexedVector<FrontId, Front>;

// About the work of one Cholesky factorization.
double factorization_work(const Fronts& fronts);

// An order of elimination with little fill, by approximate minimum mean fill (Rothberg and
// Eisenstat, 1998) on a quotient graph (Amestoy, Davis and Duff, 1996). Narrow fronts then join
// their parents. Returns nothing if the monitor calls a stop.
std::optional<Fronts> order_for_elimination(Neighbours neighbours, Monitor& monitor);

}  // namespace eblow::lp
