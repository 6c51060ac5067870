#include "lp/strategy/checked_solve.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "lp/core/certificate.hpp"
#include "lp/strategy/race.hpp"

namespace eblow::lp {
namespace {

// One way to try again.
struct Repair {
  Algorithm algorithm;
  Tolerances tolerances;
  Scaling (*rescale)(const Program&) = nullptr;
  bool starts_anew = false;
};

// In nonzeros. Up to this size, every repair is tried to lift a doubt.
constexpr std::size_t kSmallProgram = 5000;

// The cheap ones come first.
constexpr std::array kRepairs{
    Repair{Algorithm::automatic, {1e-9, 1e-9}},
    Repair{Algorithm::primal, {1e-9, 1e-11}},
    Repair{Algorithm::dual, {1e-11, 1e-11, 1e-13}},
    Repair{Algorithm::dual, {1e-7, 1e-7, 1e-13}, no_scaling},
    Repair{Algorithm::primal, {5e-7, 1e-9}, no_scaling},
    Repair{Algorithm::automatic, {1e-9, 1e-9, 1e-13}, balancing_scaling},
    Repair{Algorithm::automatic, {1e-9, 1e-9, 1e-13}, equilibrating_scaling},
    Repair{Algorithm::dual, {1e-7, 1e-7, 1e-11}, balancing_scaling, true},
    Repair{Algorithm::primal, {1e-7, 1e-7, 1e-11}, balancing_scaling, true},
    Repair{Algorithm::dual, {1e-7, 1e-7, 1e-11}, no_scaling, true},
    Repair{Algorithm::primal, {1e-7, 1e-7, 1e-11}, equilibrating_scaling, true},
};

struct Finding {
  Status status = Status::numerical_trouble;
  Proof proof = Proof::none;
};

class CheckedSolve {
 public:
  CheckedSolve(const Program& program, const Goal& goal, std::unique_ptr<Simplex>& simplex,
               Monitor& monitor, Solution& solution)
      : program_(program), goal_(goal), simplex_(simplex), monitor_(monitor), solution_(solution) {}

  Status run() {
    Finding finding = solve_first();
    const bool seemed_infeasible = finding.status == Status::infeasible;
    for (const Repair& repair : kRepairs) {
      if (is_final(finding) || monitor_.stopped()) break;
      keep_if_best(finding);
      if (!is_worth_trying(repair)) continue;
      // The primal method's phase 1 is the steadier way to a Farkas ray.
      if (seemed_infeasible && &repair == kRepairs.data()) continue;
      finding = check(try_again(repair));
    }
    if (is_final(finding)) return finding.status;
    if (monitor_.stopped()) return monitor_.stop_reason();
    keep_if_best(finding);
    if (!kept_) return Status::numerical_trouble;
    solution_ = std::move(kept_->solution);
    simplex_->set_basis(kept_->basis);
    return kept_->status;
  }

 private:
  struct Kept {
    Status status;
    Solution solution;
    Basis basis;
  };

  // A cut-off that the true costs do not bear out is not tried again.
  Finding solve_first() {
    const Finding first = check(solve_by_strategy(program_, goal_, simplex_, monitor_));
    if (first.status != Status::cut_off || first.proof == Proof::sure) return first;
    return check(simplex_->solve(Algorithm::automatic, goal_.tolerances(), monitor_));
  }

  // Doubt about a large program's optimum mostly comes from the rounding of its own figures, which
  // nothing mends. So it gets only the repair that most often helps.
  bool is_worth_trying(const Repair& repair) const {
    if (!kept_ || program_.matrix.nonzero_count() <= kSmallProgram) return true;
    return !repair.starts_anew &&
           (kept_->status != Status::optimal || repair.rescale == balancing_scaling);
  }

  Status try_again(const Repair& repair) {
    if (repair.rescale != nullptr) {
      const Basis last = simplex_->basis();
      simplex_ = std::make_unique<Simplex>(program_, repair.rescale(program_));
      if (!repair.starts_anew) simplex_->set_basis(last);
    }
    simplex_->distrust_factors();
    return simplex_->solve(repair.algorithm, repair.tolerances, monitor_);
  }

  // A program with an optimum within the tolerances has one, though it be infeasible beyond them.
  bool overrules_kept(Finding finding) const {
    return !kept_ || kept_->status != Status::optimal || finding.status == Status::optimal;
  }
  bool is_final(Finding finding) const {
    return finding.proof == Proof::sure && overrules_kept(finding);
  }
  void keep_if_best(Finding finding) {
    if (finding.proof == Proof::none || !overrules_kept(finding)) return;
    kept_ = Kept{finding.status, solution_, simplex_->basis()};
  }

  // Reads the simplex's answer into the solution.
  Finding check(Status claim) {
    solution_.farkas_ray.clear();
    solution_.unbounded_ray.clear();
    simplex_->read_point(point_);
    const Residuals residuals = evaluate(program_, point_, solution_, goal_.accuracy);
    Proof proof = Proof::none;
    if (claim == Status::optimal) {
      proof = check_optimum(residuals);
    } else if (claim == Status::infeasible) {
      IndexedVector<Row, double> ray = simplex_->farkas_ray();
      proof = check_farkas_ray(program_, ray);
      if (proof != Proof::none) solution_.farkas_ray = std::move(ray);
    } else if (claim == Status::unbounded && residuals.primal_feasible) {
      IndexedVector<Col, double> ray = simplex_->unbounded_ray();
      proof = check_improving_ray(program_, ray);
      if (proof != Proof::none) solution_.unbounded_ray = std::move(ray);
    } else if (claim == Status::cut_off &&
               lower_bound_from(program_, point_.duals) > goal_.cutoff) {
      proof = Proof::sure;
    }
    return {claim, proof};
  }

  Proof check_optimum(Residuals residuals) {
    const auto is_sure = [&] { return residuals.is_optimal() && residuals.is_beyond_doubt; };
    if (is_sure()) return Proof::sure;
    const bool is_refined = simplex_->refine(
        point_,
        [&] {
          residuals = evaluate(program_, point_, solution_, goal_.accuracy);
          return is_sure();
        },
        monitor_);
    if (!residuals.is_optimal()) return Proof::none;
    return is_refined ? Proof::sure : Proof::doubtful;
  }

  const Program& program_;
  const Goal& goal_;
  std::unique_ptr<Simplex>& simplex_;
  Monitor& monitor_;
  Solution& solution_;
  Point point_;
  std::optional<Kept> kept_;  // the best answer so far, which is in doubt
};

}  // namespace

Status solve_checked(const Program& program, const Goal& goal, std::unique_ptr<Simplex>& simplex,
                     Monitor& monitor, Solution& solution) {
  return CheckedSolve(program, goal, simplex, monitor, solution).run();
}

}  // namespace eblow::lp
