#pragma once

#include <cstdint>

#include "osp/geometry/geometry.hpp"

// Signed numbers in as few bytes as they need: seven bits in each, and the sign in the lowest.
namespace eblow::osp::layout {

template <typename Bytes>
void put_number(Bytes& bytes, std::int64_t number) {
  using Byte = typename Bytes::value_type;
  auto bits = static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63);
  for (; bits >= 0x80; bits >>= 7) bytes.push_back(static_cast<Byte>(bits | 0x80));
  bytes.push_back(static_cast<Byte>(bits));
}

template <typename Bytes>
void put_point(Bytes& bytes, Point point) {
  put_number(bytes, point.x);
  put_number(bytes, point.y);
}

// next() gives the following byte.
template <typename Next>
std::int64_t take_number(const Next& next) {
  std::uint64_t bits = 0;
  for (int shift = 0;; shift = (shift + 7) % 64) {
    const std::uint8_t byte = next();
    bits |= static_cast<std::uint64_t>(byte & 0x7f) << shift;
    if (byte < 0x80)
      return static_cast<std::int64_t>(bits >> 1) ^ -static_cast<std::int64_t>(bits & 1);
  }
}

template <typename Next>
Point take_point(const Next& next) {
  return {take_number(next), take_number(next)};
}

}  // namespace eblow::osp::layout
