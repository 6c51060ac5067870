#pragma once

#include <cstddef>
#include <cstdint>

// What the readers accept at most. data/README.md states these figures; change both together.
namespace eblow::limits {

inline constexpr std::size_t kMiB = std::size_t{1} << 20;

// Of a file that is read whole, after decompression.
inline constexpr std::size_t kFileBytes = 4096 * kMiB;
// Beyond kGzipFreeBytes, a gzip or bzip2 file may grow this many times. Real data stays far below.
inline constexpr std::size_t kGzipRatio = 500;
inline constexpr std::size_t kGzipFreeBytes = 64 * kMiB;

// Of a table, MPS or basis file. A plan may be all on one line.
inline constexpr std::size_t kLineBytes = kMiB;

inline constexpr std::size_t kCandidates = 5'000'000;
inline constexpr std::size_t kRegions = 4096;
// Candidates times regions.
inline constexpr std::size_t kRepeatCounts = 512'000'000;

inline constexpr int kJsonDepth = 64;

// Of a layout: references within references, the elements of one array, and all placements.
inline constexpr int kHierarchyDepth = 10'000;
inline constexpr std::int64_t kArrayElements = std::int64_t{32'767} * 32'767;
inline constexpr std::int64_t kPlacements = 1'000'000'000'000'000;
// Of one GDSII element.
inline constexpr std::size_t kElementPoints = 1'000'000;

// Of extracting from one layout; osp/extraction.md says what these count.
inline constexpr std::int64_t kLayoutPieces = 20'000'000;
inline constexpr std::int64_t kLayoutSites = 4'000'000;
inline constexpr std::int64_t kLayoutSteps = 2'000'000'000;
inline constexpr std::int64_t kEdgeCrossings = 10'000'000;
// Of one polygon with slanted edges, in a pattern that is written as GDSII.
inline constexpr std::size_t kPatternCorners = 50'000;
inline constexpr std::size_t kPatternHoles = 1000;

}  // namespace eblow::limits
