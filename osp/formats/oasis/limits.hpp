#pragma once

#include <cstddef>
#include <cstdint>

// What the OASIS reader accepts at most, beyond the limits that hold for any layout.
// data/README.md states these figures; change both together.
namespace eblow::limits {

// Of a cell's name or a text. Properties and extensions are skipped, and may have any length.
inline constexpr std::size_t kOasisNameBytes = 65'535;
// The places of one irregular repetition.
inline constexpr std::int64_t kOasisListedPlaces = 16'000'000;

// Beyond kOasisFreeBytes, what the compressed blocks hold may be this many times the file.
inline constexpr std::int64_t kOasisBlockRatio = 500;
inline constexpr std::int64_t kOasisFreeBytes = std::int64_t{64} << 20;

// A few bytes can repeat a long list. So the points and placements that a file makes us handle one
// by one are limited to kOasisFreePoints, and this many more for each byte of it.
inline constexpr std::int64_t kOasisPointsPerByte = 100;
inline constexpr std::int64_t kOasisFreePoints = 32'000'000;

}  // namespace eblow::limits
