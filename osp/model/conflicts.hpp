#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "osp/model/table.hpp"

// Which placed boxes overlap by more than their blanks allow.
//
// Two boxes conflict exactly when, on both axes, one's box overlaps the other's pattern. Choosing
// on each axis whose pattern it is gives four cases. In each, a sweep counts for every box the
// rectangles that it meets, in O(n log n) however many pairs conflict. It always meets its own.
namespace eblow::osp {

// The box must be valid, and its coordinates within kMaxLength of the origin.
struct PlacedBox {
  Box box{};
  Length x{};
  Length y{};
};

// The rule for one pair, as the manual states it.
bool are_in_conflict(const PlacedBox& a, const PlacedBox& b);

// The positions of two boxes that conflict, the lower first. Absent if there are none.
std::optional<std::pair<std::size_t, std::size_t>> find_conflict(std::span<const PlacedBox> boxes);

// The positions of all boxes that conflict with some other, rising.
std::vector<std::size_t> boxes_in_conflict(std::span<const PlacedBox> boxes);

}  // namespace eblow::osp
