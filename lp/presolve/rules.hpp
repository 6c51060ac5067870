#pragma once

#include <optional>

#include "lp/core/monitor.hpp"
#include "lp/presolve/postsolve.hpp"
#include "lp/presolve/workspace.hpp"

// The presolve rules (Andersen and Andersen, 1995; Achterberg and others, 2020). Each leaves an
// equivalent program. None concludes that it is infeasible or unbounded: a rule that meets such a
// case leaves it alone, for the simplex method to prove with a ray.
namespace eblow::lp {

// Violations below this are rounding.
inline constexpr double kPresolveTolerance = 1e-9;

struct Reducer {
  Workspace& work;
  PostsolveStack& stack;
  Monitor& monitor;
};

struct Intersection {
  Bounds bounds;
  Tightened tightened;
};

// Nothing if the two have no value in common.
std::optional<Intersection> intersect(Bounds own, Bounds implied);

// row_rules.cpp: removes the row if it is redundant, a singleton or forcing.
void reduce_row(Reducer& reducer, Row row);

// column_rules.cpp
void fix_column(Reducer& reducer, Col col, double value);
// Removes the column if it is fixed, or if moving it one way harms neither cost nor any row.
void reduce_column(Reducer& reducer, Col col);
// Fixes the columns whose reduced cost has a known sign, given bounds on the duals.
void remove_dominated_columns(Reducer& reducer);

// substitution.cpp
void substitute_doubleton_equation(Reducer& reducer, Row row);
// Solves rows for columns whose bounds are implied, where that causes little fill.
void substitute_implied_free_columns(Reducer& reducer);
void turn_singletons_into_slacks(Reducer& reducer);

// parallel.cpp
void merge_parallel_rows(Reducer& reducer);
void merge_parallel_columns(Reducer& reducer);

}  // namespace eblow::lp
