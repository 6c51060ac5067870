#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "lp/support/indexed_vector.hpp"
#include "osp/search/problem.hpp"

// Legality along one axis. Two characters are apart on an axis when neither box reaches the
// other's pattern, and a placement is legal when every pair is apart on some axis.
namespace eblow::osp {

enum class Axis : std::uint8_t { x, y };

inline constexpr std::array kAxes{Axis::x, Axis::y};

constexpr Axis across(Axis axis) { return axis == Axis::x ? Axis::y : Axis::x; }

template <typename Value>
struct PerAxis {
  Value x{};
  Value y{};

  Value& operator[](Axis axis) { return axis == Axis::x ? x : y; }
  const Value& operator[](Axis axis) const { return axis == Axis::x ? x : y; }
  bool operator==(const PerAxis&) const = default;
};

using Point = PerAxis<Length>;

// A box seen along one axis.
struct Extent {
  Length size{};
  Length before{};  // the left or bottom blank
  Length after{};   // the right or top blank

  Length pattern() const { return size - before - after; }
  // What it takes of a line whose blanks all match, in ticks.
  double core() const { return size.to_double() - (before + after).to_double() / 2; }
  bool operator==(const Extent&) const = default;
};

inline Extent extent(const Box& box, Axis axis) {
  return axis == Axis::x ? Extent{box.width, box.left, box.right}
                         : Extent{box.height, box.bottom, box.top};
}

inline double core_area(const Box& box) {
  return extent(box, Axis::x).core() * extent(box, Axis::y).core();
}

inline Length side(Size size, Axis axis) { return axis == Axis::x ? size.width : size.height; }

inline Length& position(Placed& placed, Axis axis) { return axis == Axis::x ? placed.x : placed.y; }
inline Length position(const Placed& placed, Axis axis) {
  return axis == Axis::x ? placed.x : placed.y;
}

// The least distance from the start of `first` to the start of `second` behind it.
inline Length pitch(const Extent& first, const Extent& second) {
  return first.size - std::min(first.after, second.before);
}

// How far the patterns and the boxes of some items extend along one axis. What follows them starts
// after those patterns, and its own pattern after those boxes.
struct Reach {
  Length pattern{};
  Length box{};

  static Reach of(const Extent& item, Length start) {
    return {start + item.size - item.after, start + item.size};
  }

  void extend(const Reach& other) {
    pattern = std::max(pattern, other.pattern);
    box = std::max(box, other.box);
  }
  Length first_place(const Extent& next) const { return std::max(pattern, box - next.before); }
  bool operator==(const Reach&) const = default;
};

// A free stretch of one axis. A box may reach its neighbours' patterns, and a pattern their boxes.
struct Room {
  Length box_start{};
  Length pattern_start{};
  Length pattern_end{};
  Length box_end{};

  static Room of_length(Length length) { return {Length{}, Length{}, length, length}; }

  Length first_place(const Extent& guest) const {
    return std::max(box_start, pattern_start - guest.before);
  }
  Length last_place(const Extent& guest) const {
    return std::min(box_end, pattern_end + guest.after) - guest.size;
  }
  bool holds(const Extent& guest) const { return first_place(guest) <= last_place(guest); }

  // The parts that lie before and behind a neighbour that starts at `start`.
  Room before(const Extent& neighbour, Length start) const {
    return {box_start, pattern_start, std::min(pattern_end, start),
            std::min(box_end, start + neighbour.before)};
  }
  Room behind(const Extent& neighbour, Length start) const {
    const Length end = start + neighbour.size;
    return {std::max(box_start, end - neighbour.after), std::max(pattern_start, end), pattern_end,
            box_end};
  }

  bool contains(const Room& other) const {
    return box_start <= other.box_start && pattern_start <= other.pattern_start &&
           pattern_end >= other.pattern_end && box_end >= other.box_end;
  }
  bool operator==(const Room&) const = default;
};

}  // namespace eblow::osp
