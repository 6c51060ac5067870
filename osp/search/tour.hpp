#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/support/disjoint_sets.hpp"

// The order of a closed line of boxes in which neighbours share the most blank. This is the
// travelling salesman of Gilmore and Gomory (1964): match the blanks by rank, then join the cycles
// of that matching along a minimum spanning tree of exchanges between adjacent ranks.
namespace eblow::osp {

// The blanks at the two ends of a box, in any one unit.
struct Stop {
  std::int64_t before = 0;
  std::int64_t after = 0;
};

// Holds only scratch space. Both functions take O(k log k) for k stops.
class TourFinder {
 public:
  // The most that the stops can share, summed over all k junctions.
  std::int64_t most_overlap(std::span<const Stop> stops);
  // An order that achieves it: the positions in `stops`, starting with 0.
  std::vector<std::size_t> best_order(std::span<const Stop> stops);

 private:
  struct Key {
    std::int64_t level = 0;
    std::size_t position = 0;
  };

  std::vector<Key> exits_;
  std::vector<Key> entries_;
  std::vector<Key> exchanges_;  // what each loses, and the lower of its two ranks
  DisjointSets cycles_;
};

}  // namespace eblow::osp
