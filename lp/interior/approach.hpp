#pragma once

#include <string_view>

#include "lp/core/monitor.hpp"
#include "lp/core/program.hpp"

namespace eblow::lp {

// A method that comes ever nearer to an optimum, step by step, and leaves it to a crossover and the
// simplex method to reach one. It proves nothing: where there is no optimum, it just gets no
// nearer.
class Approach {
 public:
  virtual ~Approach() = default;

  // Returns false if it can get no further, or the monitor calls a stop.
  virtual bool advance(Monitor& monitor) = 0;
  // The largest of the primal and the dual infeasibility and the gap, each relative.
  virtual double error() const = 0;
  // True when a crossover would now be quicker than more steps.
  virtual bool is_near() const = 0;
  virtual Point point() const = 0;
};

}  // namespace eblow::lp
