#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "osp/job/match/matcher.hpp"

namespace eblow::osp::design {

using namespace layout;

// Byte-pair coding in two dimensions. Items that often lie beside each other in the same way are
// joined, round after round, into groups, each of which can fall back on its two parts.
class GroupTree {
 public:
  struct Kind {
    Point size{};
    std::uint64_t hash = 0;
    double shots = 1;  // that a leaf takes if it is no character; of a group, the least of those
    double made = 0;   // how many there ever were
    double left = 0;   // how many are in no larger group
    bool is_character = false;  // a leaf that is one already
    // A leaf has its area. A group has two earlier kinds, and their places.
    Figures area{};
    std::array<std::int32_t, 2> parts{-1, -1};
    std::array<Point, 2> places{};

    bool is_leaf() const { return parts[0] < 0; }
  };

  // Items are joined only within one clip. Each stands for `count` of its like.
  void begin_clip(double count);
  // The area's bounds start at (0, 0).
  std::int32_t leaf_kind(const Figures& area, double shots, bool is_character = false);
  void add_item(std::int32_t kind, Point at, double importance);

  // Two leaves that lie beside each other in one way, however they are joined later.
  struct LeafPair {
    std::array<std::int32_t, 2> parts{};
    std::array<Point, 2> places{};
    Point size{};
    double count = 0;
  };

  // Groups are at most `length` one way and `breadth` the other.
  void grow(Coord length, Coord breadth, const Poll& poll);

  const std::vector<Kind>& kinds() const { return kinds_; }
  // Those that were seen more than once, after grow().
  const std::vector<LeafPair>& leaf_pairs() const { return leaf_pairs_; }
  Figures area_of(std::int32_t kind) const;

 private:
  struct Item {
    Point at;
    std::int32_t kind;
    float count;
  };
  struct Pair {
    std::uint64_t hash;
    std::uint32_t first;
    std::uint32_t second;
  };
  // The pairs of one hash.
  struct Run {
    std::uint32_t begin;
    std::uint32_t end;
    float count;
  };

  Rect box_of(const Item& item) const { return {item.at, item.at + kinds_[item.kind].size}; }
  void add_pairs(std::size_t first, std::size_t end, Coord length, Coord breadth,
                 std::vector<Pair>& pairs) const;
  std::vector<Run> frequent_runs(const std::vector<Pair>& pairs) const;
  std::size_t join(const std::vector<Pair>& pairs, const std::vector<Run>& runs);
  LeafPair pair_of(const Pair& pair, double count) const;
  std::int32_t group_kind(const Pair& pair);

  std::vector<Kind> kinds_;
  std::unordered_map<std::uint64_t, std::int32_t> by_hash_;
  std::vector<LeafPair> leaf_pairs_;
  std::vector<Item> items_;
  std::vector<std::size_t> clip_starts_;
  double clip_count_ = 1;
};

}  // namespace eblow::osp::design
