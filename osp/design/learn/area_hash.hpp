#pragma once

#include <array>
#include <cstdint>

#include "osp/fracture/pieces.hpp"

namespace eblow::osp::design {

// Hashes an area as the sum of X^x Y^y over its corners, with signs. The hashes of parts add up to
// that of the whole, however it is cut, and a shift is one multiplication. A hash only proposes.
class AreaHash {
 public:
  static const AreaHash& get() {
    static const AreaHash hash;
    return hash;
  }

  // Coordinates count modulo 2^33.
  std::uint64_t shift(layout::Point by) const { return power(0, by.x) * power(1, by.y); }
  std::uint64_t of(const layout::Rect& rect) const {
    return (power(0, rect.high.x) - power(0, rect.low.x)) *
           (power(1, rect.high.y) - power(1, rect.low.y));
  }
  std::uint64_t of(const layout::Figures& figures) const {
    std::uint64_t sum = 0;
    for (const layout::Rect& bar : figures.bars) sum += of(bar);
    for (const layout::PlacedPiece& one : figures.pieces) sum += one.piece->hash * shift(one.at);
    return sum;
  }

 private:
  static constexpr int kDigitBits = 11;
  static constexpr std::size_t kDigits = 1 << kDigitBits;

  AreaHash() {
    std::array<std::uint64_t, 2> bases{0x9e3779b97f4a7c15, 0xbf58476d1ce4e5bb};
    for (int axis = 0; axis < 2; ++axis) {
      for (auto& table : powers_[axis]) {
        table[0] = 1;
        for (std::size_t i = 1; i < kDigits; ++i) table[i] = table[i - 1] * bases[axis];
        bases[axis] *= table.back();
      }
    }
  }

  std::uint64_t power(int axis, layout::Coord exponent) const {
    const auto bits = static_cast<std::uint64_t>(exponent);
    const auto& tables = powers_[axis];
    return tables[0][bits % kDigits] * tables[1][(bits >> kDigitBits) % kDigits] *
           tables[2][(bits >> 2 * kDigitBits) % kDigits];
  }

  std::array<std::array<std::array<std::uint64_t, kDigits>, 3>, 2> powers_{};
};

}  // namespace eblow::osp::design
