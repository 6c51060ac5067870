#pragma once

#include <cstdint>
#include <vector>

#include "lp/core/sparse.hpp"
#include "lp/linalg/dense_lu.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A column of the basis matrix. A variable keeps its slot for as long as it is basic.
enum class Slot : std::int32_t {};
// A place in the order of elimination.
enum class Step : std::int32_t {};

inline constexpr Step kNoStep{-1};

// Entries below this are never pivots; a column that has no other counts as dependent.
inline constexpr double kSmallestLuPivot = 1e-10;

// A dependent column of the basis, and the row whose unit column was factorized in its place.
struct Replacement {
  Slot slot{};
  Row row{};
};

// B = L U, with rows and columns renumbered by step. Neither triangle stores its diagonal.
struct LuFactors {
  IndexedVector<Step, Row> row;
  IndexedVector<Step, Slot> slot;
  IndexedVector<Row, Step> step_of_row;
  IndexedVector<Slot, Step> step_of_slot;
  IndexedVector<Step, double> inverse_pivot;
  SparseMatrix<Step, Step> lower;  // by columns; its diagonal is 1
  SparseMatrix<Step, Step> upper;  // by columns
  DenseLu corner;  // among the last steps; `lower` and `upper` leave these entries out
  std::vector<Replacement> replacements;
};

}  // namespace eblow::lp
