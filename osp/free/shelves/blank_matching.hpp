#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "osp/search/tour.hpp"

namespace eblow::osp::free {

// A blank, in steps of a grid on which none exceeds kTopLevel.
using Level = std::int16_t;

// Twice this still fits a Level.
inline constexpr Level kTopLevel = 16'000;

struct Blanks {
  Level before = 0;
  Level after = 0;

  Stop stop() const { return {before, after}; }
  bool operator==(const Blanks&) const = default;
};

// A fast and close upper bound on what the stops of a tour can share, whatever their order.
//
// A junction shares a given level only if the blanks on both sides reach it. So no more junctions
// share it than `before` blanks reach it, nor than `after` blanks do; and unless all junctions do,
// they form paths, and are fewer than the stops with any blank that high. With B, A and M the
// falling lists of before, after and the larger of the two, the sum over the levels is
//   sum over j < k of min(B[j], A[j], M[j + 1]),  where M[k] is infinite.
// Exchanging one stop shifts parts of each list by one place, which SIMD does without a branch.
class BlankMatching {
 public:
  // A stop that leaves and one that joins. One that is absent has zero blanks.
  struct Exchange {
    Blanks leaving{};
    Blanks joining{};
    bool one_leaves = false;
    bool one_joins = false;
  };

  // There must always be at least one stop.
  explicit BlankMatching(std::span<const Blanks> stops);

  std::int64_t overlap() const { return overlap_; }
  std::int64_t overlap_after(const Exchange& exchange) const;
  void apply(const Exchange& exchange);

 private:
  using Lanes = Level __attribute__((vector_size(16)));
  using WrappingLanes = std::uint16_t __attribute__((vector_size(16)));
  static constexpr std::size_t kLanes = sizeof(Lanes) / sizeof(Level);
  enum List : std::uint8_t { befores, afters, maxima };

  static Lanes load(const Level* levels) {
    Lanes lanes;
    std::memcpy(&lanes, levels, sizeof lanes);
    return lanes;
  }
  static Lanes lower(Lanes a, Lanes b) { return a < b ? a : b; }
  static Lanes higher(Lanes a, Lanes b) { return a > b ? a : b; }
  static Level larger(Blanks blanks) { return std::max(blanks.before, blanks.after); }

  // What a falling list holds from `at` on, once one level has left it and another has joined.
  static Lanes exchanged(const Level* at, Level leaving, Level joining) {
    const Lanes previous = load(at - 1);
    const Lanes here = load(at);
    const Lanes without = higher(load(at + 1), here & (here > leaving));
    const Lanes previous_without = higher(here, previous & (previous > leaving));
    return higher(without, lower(previous_without, Lanes{} + joining));
  }

  // Each list follows a sentinel above all levels, and is padded with zeros.
  const Level* list(List which) const { return levels_.data() + which * stride_ + 1; }
  Level* list(List which) { return levels_.data() + which * stride_ + 1; }
  Level lowest_after(List which, const Exchange& exchange, Level leaving, Level joining) const;
  void reserve(std::size_t count);

  std::vector<Level> levels_;
  std::size_t stride_ = 0;
  std::size_t count_ = 0;
  std::int64_t overlap_ = 0;
};

inline Level BlankMatching::lowest_after(List which, const Exchange& exchange, Level leaving,
                                         Level joining) const {
  const Level* last = list(which) + count_ - 1;
  const Level staying = last[exchange.one_leaves && *last == leaving ? -1 : 0];
  return exchange.one_joins ? std::min(staying, joining) : staying;
}

inline std::int64_t BlankMatching::overlap_after(const Exchange& exchange) const {
  const Blanks out = exchange.leaving;
  const Blanks in = exchange.joining;
  WrappingLanes sums{};
  for (std::size_t j = 0; j < count_; j += kLanes) {
    const Lanes matched = lower(exchanged(list(befores) + j, out.before, in.before),
                                exchanged(list(afters) + j, out.after, in.after));
    sums += __builtin_convertvector(
        lower(matched, exchanged(list(maxima) + j + 1, larger(out), larger(in))), WrappingLanes);
  }
  std::uint16_t sum = std::min(lowest_after(befores, exchange, out.before, in.before),
                               lowest_after(afters, exchange, out.after, in.after));
  for (std::size_t lane = 0; lane < kLanes; ++lane) sum += sums[lane];
  // The sum has wrapped around, but its change is at most twice the top level.
  return overlap_ + static_cast<std::int16_t>(sum - static_cast<std::uint16_t>(overlap_));
}

}  // namespace eblow::osp::free
