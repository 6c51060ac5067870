#include "osp/shots/neighbours.hpp"

#include <algorithm>
#include <limits>

namespace eblow::osp::shots {
namespace {

// A k-d tree that lies in one array: each range is split at its middle entry.
class SpotTree {
 public:
  explicit SpotTree(const std::vector<Spot>& spots) {
    entries_.reserve(spots.size());
    for (const Spot spot : spots) {
      entries_.push_back({spot, static_cast<std::uint32_t>(entries_.size())});
    }
    split(entries_);
  }

  std::vector<Neighbours> all_neighbours(const Poll& poll) const {
    std::vector<Neighbours> all(entries_.size());
    for (const Entry& entry : entries_) {
      if (entry.index % kSpotsBetweenPolls == 0) poll();
      Query query{entry, all[entry.index]};
      query.squares.fill(std::numeric_limits<double>::infinity());
      search(entries_, query);
    }
    return all;
  }

 private:
  static constexpr std::size_t kLeafSize = 8;
  static constexpr std::uint32_t kSpotsBetweenPolls = 4096;

  struct Entry {
    Spot spot{};
    std::uint32_t index = 0;
    bool splits_x = false;
  };

  struct Query {
    void offer(const Entry& other) {
      const Spot step{other.spot.x - from.spot.x, other.spot.y - from.spot.y};
      const double square = step.x * step.x + step.y * step.y;
      if (square >= squares.back() || other.index == from.index) return;
      if (found.count < Neighbours::kMost) ++found.count;
      std::size_t place = found.count - 1;
      for (; place > 0 && squares[place - 1] > square; --place) {
        squares[place] = squares[place - 1];
        found.indices[place] = found.indices[place - 1];
      }
      squares[place] = square;
      found.indices[place] = other.index;
    }

    const Entry& from;
    Neighbours& found;
    std::array<double, Neighbours::kMost> squares{};
  };

  static void split(std::span<Entry> range) {
    if (range.size() <= kLeafSize) return;
    Spot low = range[0].spot;
    Spot high = low;
    for (const Entry& entry : range) {
      low = {std::min(low.x, entry.spot.x), std::min(low.y, entry.spot.y)};
      high = {std::max(high.x, entry.spot.x), std::max(high.y, entry.spot.y)};
    }
    const bool splits_x = high.x - low.x > high.y - low.y;
    const std::size_t middle = range.size() / 2;
    std::nth_element(range.begin(), range.begin() + static_cast<std::ptrdiff_t>(middle),
                     range.end(), [&](const Entry& a, const Entry& b) {
                       return splits_x ? a.spot.x < b.spot.x : a.spot.y < b.spot.y;
                     });
    range[middle].splits_x = splits_x;
    split(range.first(middle));
    split(range.subspan(middle + 1));
  }

  static void search(std::span<const Entry> range, Query& query) {
    if (range.size() <= kLeafSize) {
      for (const Entry& entry : range) query.offer(entry);
      return;
    }
    const std::size_t middle = range.size() / 2;
    const Entry& pivot = range[middle];
    const Spot from = query.from.spot;
    const double beyond = pivot.splits_x ? from.x - pivot.spot.x : from.y - pivot.spot.y;
    search(beyond < 0 ? range.first(middle) : range.subspan(middle + 1), query);
    if (beyond * beyond >= query.squares.back()) return;
    query.offer(pivot);
    search(beyond < 0 ? range.subspan(middle + 1) : range.first(middle), query);
  }

  std::vector<Entry> entries_;
};

}  // namespace

std::vector<Neighbours> find_neighbours(const std::vector<Spot>& spots, const Poll& poll) {
  return SpotTree(spots).all_neighbours(poll);
}

}  // namespace eblow::osp::shots
