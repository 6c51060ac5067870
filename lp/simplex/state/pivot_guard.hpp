#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "lp/simplex/state/state.hpp"

namespace eblow::lp {

// Pivots below this are taken only when nothing else is on offer.
inline constexpr double kRiskyPivot = 1e-6;

// A pivot is computed twice, in its row and in its column. If the two differ, the factors are off.
inline bool pivots_agree(double in_row, double in_column, bool factors_are_fresh) {
  const double tolerance = factors_are_fresh ? 1e-3 : 1e-7;
  return std::abs(in_row - in_column) < tolerance * std::min(std::abs(in_row), std::abs(in_column));
}

// Tells when a run is stalling, and when it is beyond hope. The second ensures that it ends.
class PivotGuard {
 public:
  explicit PivotGuard(const State& state)
      : state_(state),
        repairs_allowed_(state.repairs + kSetbacksAllowed + std::ssize(state.basic)),
        pivots_left_(std::min(state.most_pivots,
                              kLeastPivotsAllowed + kPivotsPerVariable * std::ssize(state.cost))) {}

  void count_pivot(bool made_progress) {
    --pivots_left_;
    weight_credit_ = std::min(weight_credit_ + kWrongWeightsPerPivot, full_weight_credit());
    setbacks_in_a_row_ = 0;
    idleness_ = made_progress ? std::max<std::int64_t>(0, idleness_ - 1) : idleness_ + 2;
  }
  void count_wrong_weight() { --weight_credit_; }
  void count_setback() {
    ++setbacks_;
    ++setbacks_in_a_row_;
  }

  // True once for each long stretch in which over a third of the pivots made no progress.
  bool detects_stall() {
    if (idleness_ < patience_) return false;
    idleness_ = 0;
    patience_ *= 2;
    return true;
  }
  // True when edge weights go wrong much faster than pivots are made, as they do on very
  // ill-conditioned bases. The allowance covers a start without weights.
  bool detects_lost_weights() const { return weight_credit_ < 0; }
  bool is_hopeless() const {
    return pivots_left_ < 0 || setbacks_ > kSetbacksAllowed ||
           setbacks_in_a_row_ > kSetbacksInARow || state_.repairs > repairs_allowed_;
  }

 private:
  static constexpr std::int64_t kSetbacksAllowed = 1000;
  // By then the factors are as accurate as they get, and each try repeats the last.
  static constexpr std::int64_t kSetbacksInARow = 5;
  static constexpr std::int64_t kLeastPivotsAllowed = 10'000;
  static constexpr std::int64_t kPivotsPerVariable = 200;
  static constexpr std::int64_t kWrongWeightsPerRow = 4;
  static constexpr std::int64_t kWrongWeightsPerPivot = 8;
  static constexpr std::int64_t kFirstPatience = 40;

  std::int64_t full_weight_credit() const { return kWrongWeightsPerRow * std::ssize(state_.basic); }

  const State& state_;
  std::int64_t weight_credit_ = full_weight_credit();
  std::int64_t repairs_allowed_;
  std::int64_t pivots_left_;
  std::int64_t setbacks_ = 0;
  std::int64_t setbacks_in_a_row_ = 0;
  std::int64_t idleness_ = 0;
  std::int64_t patience_ = kFirstPatience;
};

}  // namespace eblow::lp
