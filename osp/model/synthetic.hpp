#pragma once

#include <cstdint>
#include <optional>

#include "osp/model/table.hpp"

namespace eblow::osp {

// Both ends are included, and low <= high.
template <typename Value>
struct Interval {
  Value low{};
  Value high{};
};

enum class BlankShape {
  independent,  // each side is drawn by itself
  centred,      // opposite sides are equal
  lopsided,     // the left and bottom sides take nearly all of what the two were given
};

// Everything is drawn uniformly unless it says otherwise. The defaults give tables of the kind
// that the paper describes.
struct SyntheticShape {
  int candidates = 1000;
  int regions = 10;
  Size stencil{};
  bool rows = true;
  std::uint64_t seed = 1;

  Interval<Length> width{Length{40 * kTicksPerUnit}, Length{40 * kTicksPerUnit}};
  Interval<Length> height = width;  // in rows, all take the highest
  // Each blank, in percent of its side, below 50. By default it depends on `rows`.
  std::optional<Interval<double>> blank_percent{};
  BlankShape blank_shape = BlankShape::independent;
  Length row_blank{};               // below and above every pattern, in rows
  Length grid{kTicksPerUnit / 10};  // the step of every length that is drawn

  Interval<int> vsb_shots{30, 90};
  Interval<int> repeats{2, 20};
  double skew = 0;  // Zipf's law: the k-th commonest repeats (candidates / k)^skew times more
  double region_bias = 1;  // each candidate repeats this many times more in one region
  double required_percent = 0;
};

// Wider blanks give overlaps more to gain. Changing them changes every generated table.
inline constexpr Interval<double> kRowsBlankPercent{10, 48};
inline constexpr Interval<double> kFreeBlankPercent{5.5, 31};

// The same shape always gives the same table. Throws InputError if that is not valid.
Table synthetic_table(const SyntheticShape& shape);

}  // namespace eblow::osp
