#pragma once

#include <cstddef>

#include "lp/core/solution.hpp"
#include "lp/core/sparse.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A model as the algorithms want it: a minimisation, without names, in compressed columns.
struct Program {
  SparseMatrix<Col, Row> matrix;
  IndexedVector<Col, double> cost;
  IndexedVector<Col, Bounds> column_bounds;
  IndexedVector<Row, Bounds> row_bounds;
  double constant = 0;
  double sense = 1;  // -1 if the model maximises, and its objective is minus this one
  // The entries' sizes lie in this range, unless they are noise. Only a program made from a model
  // has a narrower one.
  Bounds entry_sizes{0, kInfinity};

  std::size_t row_count() const { return row_bounds.size(); }
  std::size_t column_count() const { return cost.size(); }
  IdRange<Row> rows() const { return row_bounds.ids(); }
  IdRange<Col> columns() const { return cost.ids(); }
};

// A primal and dual point of a Program.
struct Point {
  IndexedVector<Col, double> values;
  IndexedVector<Row, double> duals;
};

struct BasicSolution {
  Point point;
  Basis basis;
};

// What turns the model's objective into one to minimise, and back.
inline double sense_sign(const Model& model) { return model.sense() == Sense::maximize ? -1 : 1; }

Program to_program(const Model& model);
// Adds the columns that the model has gained. It must have gained no row.
void append_new_columns(const Model& model, Program& program);

inline bool has_lower(Bounds bounds) { return bounds.lower > -kInfinity; }
inline bool has_upper(Bounds bounds) { return bounds.upper < kInfinity; }
inline bool is_boxed(Bounds bounds) { return has_lower(bounds) && has_upper(bounds); }
inline bool is_free(Bounds bounds) { return !has_lower(bounds) && !has_upper(bounds); }
inline bool is_fixed(Bounds bounds) { return bounds.lower == bounds.upper; }

// The range of factor * x, for a factor that is not zero.
inline Bounds scaled(Bounds bounds, double factor) {
  return factor > 0 ? Bounds{bounds.lower * factor, bounds.upper * factor}
                    : Bounds{bounds.upper * factor, bounds.lower * factor};
}

// How far the value lies above its bounds (positive) or below them (negative).
inline double violation(double value, Bounds bounds) {
  const double not_below = value < bounds.lower ? bounds.lower : value;
  return value - (not_below > bounds.upper ? bounds.upper : not_below);
}

// The status of a variable's negative.
inline BasisStatus mirrored(BasisStatus status) {
  if (status == BasisStatus::at_lower) return BasisStatus::at_upper;
  return status == BasisStatus::at_upper ? BasisStatus::at_lower : status;
}

// The non-basic status that these bounds allow, `wanted` if they allow that.
inline BasisStatus resting_status(Bounds bounds, BasisStatus wanted) {
  if (has_upper(bounds) && (wanted == BasisStatus::at_upper || !has_lower(bounds))) {
    return BasisStatus::at_upper;
  }
  return has_lower(bounds) ? BasisStatus::at_lower : BasisStatus::free_at_zero;
}

inline double resting_value(Bounds bounds, BasisStatus status) {
  if (status == BasisStatus::at_lower) return bounds.lower;
  return status == BasisStatus::at_upper ? bounds.upper : 0;
}

}  // namespace eblow::lp
