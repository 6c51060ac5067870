#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "lp/support/hash.hpp"

namespace eblow {

// A seeded stream of random numbers (SplitMix64). Unlike the distributions of <random>, it gives
// the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = next(); }

  std::uint64_t next() { return mix_bits(state_ += kGoldenStep); }

  // A new stream, unrelated to what this one gives from here on.
  Random split() { return Random(next()); }

  // In [0, count), for 0 < count < 2^31.
  int below(std::size_t count) { return static_cast<int>(((next() >> 32) * count) >> 32); }
  // In [low, high].
  int between(int low, int high) { return low + below(high - low + 1); }
  // In [0, 1).
  double uniform() {
    return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53;
  }
  bool chance(double probability) { return uniform() < probability; }

  template <typename Sequence>
  auto pick(const Sequence& values) {
    return values[below(values.size())];
  }

  template <typename Sequence>
  void shuffle(Sequence& values) {
    for (std::size_t i = values.size(); i > 1; --i) std::swap(values[i - 1], values[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace eblow
