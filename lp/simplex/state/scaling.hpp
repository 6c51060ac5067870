#pragma once

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"

namespace eblow::lp {

// The scaled matrix is row[i] * a[i][j] * column[j], and the scaled cost is
// objective * cost[j] * column[j]. All factors are powers of two, so scaling rounds nothing.
struct Scaling {
  IndexedVector<Row, double> row;
  IndexedVector<Col, double> column;
  double objective = 1;
};

Scaling no_scaling(const Program& program);

// Equilibration, after geometric means if they leave the entries clearly nearer to 1: a few tiny
// entries can lead them far astray. If the monitor calls a stop, it does without them.
Scaling choose_scaling(const Program& program, Monitor& monitor);

// Only makes the largest entry of each row, and then of each column, about 1.
Scaling equilibrating_scaling(const Program& program);
// Repeats the geometric means until they settle, which evens out very uneven entries.
Scaling balancing_scaling(const Program& program);

// Adds factors for the rows and columns that the program has gained, and keeps the others.
void extend_scaling(const Program& program, Scaling& scaling);

double choose_objective_scale(const Program& program, const Scaling& scaling);

}  // namespace eblow::lp
