#pragma once

#include <concepts>
#include <cstdint>

namespace eblow {

// 2^64 over the golden ratio, whose multiples are spread evenly.
inline constexpr std::uint64_t kGoldenStep = 0x9e3779b97f4a7c15;

// SplitMix64's finisher: each bit of the result depends on each bit given.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// Folds numbers into a hash, in order. It is the same on every machine and in every release, since
// jobs hold fingerprints that are made of it.
template <std::integral... Numbers>
constexpr std::uint64_t extend_hash(std::uint64_t hash, Numbers... numbers) {
  ((hash = mix_bits(hash + kGoldenStep + static_cast<std::uint64_t>(numbers))), ...);
  return hash;
}

}  // namespace eblow
