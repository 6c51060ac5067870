#pragma once

#include "lp/core/program.hpp"

// Checks of rays against the program as the user gave it: unscaled, and not presolved. They share
// nothing with the simplex method.
namespace eblow::lp {

// A doubtful proof holds within the tolerances, but by more than rounding explains.
enum class Proof { none, doubtful, sure };

// True if the bounds of one row or column admit no value.
bool has_empty_range(const Program& program);

// Whether ray' A x is, for every x within its bounds, less than the rows' bounds require.
Proof check_farkas_ray(const Program& program, const IndexedVector<Row, double>& ray);

// Whether the objective falls along the ray, and no bound is ever in its way.
Proof check_improving_ray(const Program& program, const IndexedVector<Col, double>& ray);

}  // namespace eblow::lp
