#pragma once

#include <memory>
#include <optional>

#include "lp/interior/approach.hpp"
#include "lp/interior/normal_equations.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/strategy/goal.hpp"

namespace eblow::lp {

// What a simplex has ended with. The status has not been checked.
struct Finish {
  std::unique_ptr<Simplex> simplex;
  Status status = Status::interrupted;

  bool is_conclusive() const {
    return status == Status::optimal || status == Status::infeasible ||
           status == Status::unbounded || status == Status::cut_off;
  }
};

// The way to an optimum through the interior: the barrier or the first-order method, a crossover,
// and the simplex method. It can be run in parts.
class Rival {
 public:
  // `method` is barrier or first_order, or automatic for the one that promises less work. The
  // arguments must outlive the rival.
  Rival(const Program& program, const Goal& goal, Algorithm method, Monitor& monitor);

  // Settles the method, which may take an ordering of the rows.
  void prepare();
  // About the work to come near an optimum. Before prepare(), it is the least that this may be.
  double expected_work() const { return expected_work_; }

  // Goes on until the monitor has counted `work_limit` in all. Once it is near an optimum, it goes
  // on to the end regardless.
  Finish run(double work_limit = kInfinity);
  bool has_ended() const { return has_ended_; }

 private:
  Finish cross_over();

  const Program& program_;
  const Goal& goal_;
  Algorithm method_;
  Monitor& monitor_;
  double expected_work_ = 0;
  bool is_prepared_ = false;
  bool has_ended_ = false;
  std::optional<EliminationPlan> plan_;  // only if the barrier method is to run
  std::unique_ptr<Approach> approach_;
};

}  // namespace eblow::lp
