#include "osp/search/tour.hpp"

#include <algorithm>
#include <numeric>

namespace eblow::osp {

std::int64_t TourFinder::most_overlap(std::span<const Stop> stops) {
  const std::size_t count = stops.size();
  exits_.resize(count);
  entries_.resize(count);
  cycles_.reset(count);
  for (std::size_t stop = 0; stop < count; ++stop) {
    exits_[stop] = {stops[stop].after, stop};
    entries_[stop] = {stops[stop].before, stop};
  }
  std::ranges::sort(exits_, {}, &Key::level);
  std::ranges::sort(entries_, {}, &Key::level);

  std::int64_t overlap = 0;
  for (std::size_t rank = 0; rank < count; ++rank) {
    overlap += std::min(exits_[rank].level, entries_[rank].level);
    cycles_.join(exits_[rank].position, entries_[rank].position);
  }

  exchanges_.clear();
  for (std::size_t rank = 0; rank + 1 < count; ++rank) {
    if (cycles_.root(exits_[rank].position) == cycles_.root(exits_[rank + 1].position)) continue;
    const std::int64_t gap = std::min(exits_[rank + 1].level, entries_[rank + 1].level) -
                             std::max(exits_[rank].level, entries_[rank].level);
    exchanges_.push_back({std::max<std::int64_t>(gap, 0), rank});
  }
  std::ranges::sort(exchanges_, {}, &Key::level);
  std::size_t kept = 0;
  for (const Key exchange : exchanges_) {
    const std::size_t rank = exchange.position;
    if (!cycles_.join(exits_[rank].position, exits_[rank + 1].position)) continue;
    overlap -= exchange.level;
    exchanges_[kept++] = exchange;
  }
  exchanges_.resize(kept);
  return overlap;
}

std::vector<std::size_t> TourFinder::best_order(std::span<const Stop> stops) {
  most_overlap(stops);
  // The exchanges cost no more than their sum only in this sequence: first those at which the
  // tour climbs, by falling rank, then the others by rising rank.
  std::ranges::sort(exchanges_, {}, [&](Key exchange) {
    const std::size_t rank = exchange.position;
    const auto signed_rank = static_cast<std::int64_t>(rank);
    return entries_[rank].level >= exits_[rank].level ? -1 - signed_rank : signed_rank;
  });
  for (const Key exchange : exchanges_) {
    std::swap(entries_[exchange.position], entries_[exchange.position + 1]);
  }

  std::vector<std::size_t> successors(stops.size());
  for (std::size_t rank = 0; rank < stops.size(); ++rank) {
    successors[exits_[rank].position] = entries_[rank].position;
  }
  std::vector<std::size_t> order(stops.size());
  for (std::size_t i = 1; i < order.size(); ++i) order[i] = successors[order[i - 1]];
  return order;
}

}  // namespace eblow::osp
