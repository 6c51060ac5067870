#include "osp/model/conflicts.hpp"

#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <array>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstdint>

namespace eblow::osp {
namespace {

// Which of a character's two intervals on one axis is meant.
enum class Extent : std::uint8_t { box, pattern };

Extent other(Extent extent) { return extent == Extent::box ? Extent::pattern : Extent::box; }

// One end of an interval. Intervals are open, so at equal places those that close sort first.
struct Edge {
  std::int64_t order;
  std::uint32_t owner;
  Extent extent;
  bool opens;
};

void add_edges(std::vector<Edge>& edges, std::uint32_t owner, Extent extent, Length low,
               Length high) {
  edges.push_back({2 * low.count() + 1, owner, extent, true});
  edges.push_back({2 * high.count(), owner, extent, false});
}

std::vector<Edge> sorted_edges(std::span<const PlacedBox> boxes, bool horizontal) {
  std::vector<Edge> edges;
  edges.reserve(4 * boxes.size());
  for (std::uint32_t owner = 0; owner < boxes.size(); ++owner) {
    const auto& [box, x, y] = boxes[owner];
    const Length low = horizontal ? x : y;
    const Length high = low + (horizontal ? box.width : box.height);
    add_edges(edges, owner, Extent::box, low, high);
    add_edges(edges, owner, Extent::pattern, low + (horizontal ? box.left : box.bottom),
              high - (horizontal ? box.right : box.top));
  }
  boost::sort::pdqsort_branchless(edges.begin(), edges.end(),
                                  [](const Edge& a, const Edge& b) { return a.order < b.order; });
  return edges;
}

// A vertical interval by the ranks of its ends. Two overlap when each opens before the other
// closes.
struct RankInterval {
  std::uint32_t low = 0;
  std::uint32_t high = 0;
};

// A growing set of intervals, on two Fenwick trees.
class IntervalCounter {
 public:
  explicit IntervalCounter(std::size_t ranks) : lows_(ranks + 1), highs_(ranks + 1) {}

  void add(RankInterval interval) {
    increment(lows_, interval.low);
    increment(highs_, interval.high);
  }
  int overlapping(RankInterval interval) const {
    return count_below(lows_, interval.high) - count_below(highs_, interval.low);
  }

 private:
  static void increment(std::vector<int>& tree, std::size_t rank) {
    for (std::size_t node = rank + 1; node < tree.size(); node += node & -node) ++tree[node];
  }
  static int count_below(const std::vector<int>& tree, std::size_t rank) {
    int count = 0;
    for (std::size_t node = rank; node > 0; node &= node - 1) count += tree[node];
    return count;
  }

  std::vector<int> lows_;
  std::vector<int> highs_;
};

class ConflictSweep {
 public:
  explicit ConflictSweep(std::span<const PlacedBox> boxes) : heights_(boxes.size()) {
    tbb::parallel_invoke([&] { rank_heights(boxes); }, [&] { edges_ = sorted_edges(boxes, true); });
  }

  // The boxes that conflict in either of the two cases with this horizontal extent.
  std::vector<std::size_t> in_conflict(Extent horizontal) const {
    std::vector<std::size_t> found;
    std::vector<std::size_t> more;
    tbb::parallel_invoke([&] { found = meeting_others(horizontal, Extent::box); },
                         [&] { more = meeting_others(horizontal, Extent::pattern); });
    found.insert(found.end(), more.begin(), more.end());
    return found;
  }

 private:
  // A run of opening edges, or of closing ones, can share a rank: only their order to the other
  // kind matters.
  void rank_heights(std::span<const PlacedBox> boxes) {
    bool opening = true;
    for (const Edge& edge : sorted_edges(boxes, false)) {
      if (edge.opens != std::exchange(opening, edge.opens)) ++last_rank_;
      RankInterval& interval = heights_[edge.owner][index(edge.extent)];
      (edge.opens ? interval.low : interval.high) = last_rank_;
    }
  }

  // The boxes whose rectangle of these extents meets another's rectangle of the opposite ones.
  std::vector<std::size_t> meeting_others(Extent horizontal, Extent vertical) const {
    IntervalCounter opened(last_rank_ + 1);
    IntervalCounter closed(last_rank_ + 1);
    std::vector<int> met(heights_.size());
    for (const Edge& edge : edges_) {
      const auto& heights = heights_[edge.owner];
      if (edge.extent != horizontal) {
        (edge.opens ? opened : closed).add(heights[index(other(vertical))]);
      } else if (edge.opens) {
        met[edge.owner] -= closed.overlapping(heights[index(vertical)]);
      } else {
        met[edge.owner] += opened.overlapping(heights[index(vertical)]);
      }
    }
    std::vector<std::size_t> found;
    for (std::size_t owner = 0; owner < met.size(); ++owner) {
      if (met[owner] > 1) found.push_back(owner);
    }
    return found;
  }

  std::vector<std::array<RankInterval, 2>> heights_;  // by owner and extent
  std::uint32_t last_rank_ = 0;
  std::vector<Edge> edges_;
};

}  // namespace

bool are_in_conflict(const PlacedBox& a, const PlacedBox& b) {
  const auto precedes = [](const PlacedBox& first, const PlacedBox& second) {
    return first.x + first.box.width - std::min(first.box.right, second.box.left) <= second.x ||
           first.y + first.box.height - std::min(first.box.top, second.box.bottom) <= second.y;
  };
  return !precedes(a, b) && !precedes(b, a);
}

std::optional<std::pair<std::size_t, std::size_t>> find_conflict(std::span<const PlacedBox> boxes) {
  // The other two cases are these two, seen from the pair's other box.
  for (const std::size_t first : ConflictSweep(boxes).in_conflict(Extent::box)) {
    for (std::size_t second = 0; second < boxes.size(); ++second) {
      if (second != first && are_in_conflict(boxes[first], boxes[second])) {
        return std::pair(std::min(first, second), std::max(first, second));
      }
    }
  }
  return std::nullopt;
}

std::vector<std::size_t> boxes_in_conflict(std::span<const PlacedBox> boxes) {
  const ConflictSweep sweep(boxes);
  std::vector<std::size_t> all = sweep.in_conflict(Extent::box);
  const std::vector<std::size_t> more = sweep.in_conflict(Extent::pattern);
  all.insert(all.end(), more.begin(), more.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace eblow::osp
