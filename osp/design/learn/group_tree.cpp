#include "osp/design/learn/group_tree.hpp"

#include <tbb/parallel_for.h>

#include <bit>
#include <cmath>

#include "osp/design/learn/area_hash.hpp"
#include "osp/fracture/bucket_sort.hpp"

namespace eblow::osp::design {
namespace {

// More would see past more strangers between two partners, and give as many more pairs to sort.
constexpr std::size_t kNeighbours = 5;
// A round at most doubles a group. This only ends growth that goes on by a few joins at a time.
constexpr int kMostRounds = 24;
// An item waits for a better partner if that pair is this many times as frequent.
constexpr float kPatience = 2;
// A round takes as long however little it joins, so growing ends when joins become this rare.
constexpr std::size_t kItemsPerJoinAtTheEnd = 100;
// Splits the sorting of pairs into parts that are small, and many enough for all threads.
constexpr int kBucketBits = 10;
constexpr std::int32_t kJoined = -1;

Rect both(Rect a, const Rect& b) {
  a.include(b);
  return a;
}

Coord gap_between(const Rect& a, const Rect& b) {
  return std::max(
      {a.low.x - b.high.x, b.low.x - a.high.x, a.low.y - b.high.y, b.low.y - a.high.y, Coord{0}});
}

}  // namespace

void GroupTree::begin_clip(double count) {
  clip_starts_.push_back(items_.size());
  clip_count_ = count;
}

std::int32_t GroupTree::leaf_kind(const Figures& area, double shots, bool is_character) {
  const std::uint64_t hash = AreaHash::get().of(area);
  const auto [known, is_new] = by_hash_.try_emplace(hash, kinds_.size());
  if (is_new)
    kinds_.push_back({.size = area.bounds().high,
                      .hash = hash,
                      .shots = shots,
                      .is_character = is_character,
                      .area = area});
  return known->second;
}

void GroupTree::add_item(std::int32_t kind, Point at, double importance) {
  items_.push_back({at, kind, static_cast<float>(clip_count_ * importance)});
  kinds_[kind].made += items_.back().count;
}

void GroupTree::grow(Coord length, Coord breadth, const Poll& poll) {
  clip_starts_.push_back(items_.size());
  for (int round = 0; round < kMostRounds; ++round) {
    std::vector<std::vector<Pair>> found(clip_starts_.size() - 1);
    tbb::parallel_for(std::size_t{0}, found.size(), [&](std::size_t clip) {
      poll();
      std::ranges::sort(
          items_.begin() + static_cast<std::ptrdiff_t>(clip_starts_[clip]),
          items_.begin() + static_cast<std::ptrdiff_t>(clip_starts_[clip + 1]), {},
          [](const Item& item) { return std::tuple(item.at.y, item.at.x, item.kind); });
      add_pairs(clip_starts_[clip], clip_starts_[clip + 1], length, breadth, found[clip]);
    });
    std::vector<Pair> pairs;
    for (const std::vector<Pair>& some : found) pairs.insert(pairs.end(), some.begin(), some.end());
    bucket_sort(
        pairs, 1 << kBucketBits, [](const Pair& pair) { return pair.hash >> (64 - kBucketBits); },
        [](const Pair& a, const Pair& b) {
          return std::tie(a.hash, a.first, a.second) < std::tie(b.hash, b.first, b.second);
        });
    const std::vector<Run> runs = frequent_runs(pairs);
    for (const Run& run : runs) {
      if (round == 0 && run.end > run.begin + 1)
        leaf_pairs_.push_back(pair_of(pairs[run.begin], run.count));
    }
    if (join(pairs, runs) * kItemsPerJoinAtTheEnd <= items_.size()) break;
  }
  for (const Item& item : items_) kinds_[item.kind].left += item.count;
}

// Each item with the nearest of the later ones that fit a group with it.
void GroupTree::add_pairs(std::size_t first, std::size_t end, Coord length, Coord breadth,
                          std::vector<Pair>& pairs) const {
  if (first == end) return;
  Rects boxes;
  for (std::size_t i = first; i < end; ++i) boxes.push_back(box_of(items_[i]));
  const RectGrid grid(boxes);
  const Rect extent = bounds_of(boxes);
  const auto spacing = static_cast<Coord>(
      std::sqrt(static_cast<double>(extent.width()) * static_cast<double>(extent.height()) /
                static_cast<double>(boxes.size())));
  const AreaHash& hash = AreaHash::get();
  std::vector<std::tuple<Coord, Coord, std::uint32_t>> near;
  for (std::uint32_t own = 0; own < boxes.size(); ++own) {
    const Rect& box = boxes[own];
    const Rect room{{box.high.x - length, box.low.y}, box.low + Point{length, length}};
    for (Coord radius = std::min(spacing + 1, breadth / 2 + 1);; radius *= 2) {
      near.clear();
      grid.for_each_touching(common_part(widened(box, radius), room), [&](std::size_t other) {
        const Rect group = both(box, boxes[other]);
        const auto [shorter, longer] = std::minmax({group.width(), group.height()});
        if (other <= own || longer > length || shorter > breadth) return;
        near.emplace_back(gap_between(box, boxes[other]), shorter + longer, other);
      });
      if (near.size() >= kNeighbours || radius >= breadth) break;
    }
    const std::size_t taken = std::min(near.size(), kNeighbours);
    std::partial_sort(near.begin(), near.begin() + static_cast<std::ptrdiff_t>(taken), near.end());
    for (std::size_t i = 0; i < taken; ++i) {
      const std::uint32_t other = std::get<2>(near[i]);
      const Point corner = both(box, boxes[other]).low;
      pairs.push_back(
          {kinds_[items_[first + own].kind].hash * hash.shift(box.low - corner) +
               kinds_[items_[first + other].kind].hash * hash.shift(boxes[other].low - corner),
           static_cast<std::uint32_t>(first + own), static_cast<std::uint32_t>(first + other)});
    }
  }
}

// The most frequent first; among those about as frequent, the most compact.
std::vector<GroupTree::Run> GroupTree::frequent_runs(const std::vector<Pair>& pairs) const {
  std::vector<std::tuple<std::uint32_t, Coord, std::uint32_t>> order;
  std::vector<Run> runs;
  for (std::uint32_t begin = 0, end = 0; begin < pairs.size(); begin = end) {
    float count = 0;
    for (; end < pairs.size() && pairs[end].hash == pairs[begin].hash; ++end) {
      count += items_[pairs[end].first].count;
    }
    const Item& first = items_[pairs[begin].first];
    const Item& second = items_[pairs[begin].second];
    // Even a pair that is seen once is worth a character if both of its parts are.
    const auto is_costly = [&](const Item& item) { return kinds_[item.kind].shots > 4; };
    if (end - begin < 2 && !(is_costly(first) && is_costly(second))) continue;
    const Rect group = both(box_of(first), box_of(second));
    order.emplace_back(~std::bit_cast<std::uint32_t>(count) >> 21, group.width() + group.height(),
                       runs.size());
    runs.push_back({begin, end, count});
  }
  std::sort(order.begin(), order.end());
  std::vector<Run> sorted;
  sorted.reserve(runs.size());
  for (const auto& [rank, size, run] : order) sorted.push_back(runs[run]);
  return sorted;
}

// Returns how many pairs it joined.
std::size_t GroupTree::join(const std::vector<Pair>& pairs, const std::vector<Run>& runs) {
  std::vector<float> best(items_.size());  // the count of each item's most frequent pair
  for (const Run& run : runs) {
    for (std::uint32_t i = run.begin; i < run.end; ++i) {
      for (const std::uint32_t item : {pairs[i].first, pairs[i].second}) {
        best[item] = std::max(best[item], run.count);
      }
    }
  }
  constexpr float kTaken = std::numeric_limits<float>::infinity();
  std::size_t joins = 0;
  for (const Run& run : runs) {
    for (std::uint32_t i = run.begin; i < run.end; ++i) {
      const Pair& pair = pairs[i];
      if (kPatience * run.count < std::max(best[pair.first], best[pair.second])) continue;
      best[pair.first] = best[pair.second] = kTaken;
      Item& item = items_[pair.first];
      item = {both(box_of(item), box_of(items_[pair.second])).low, group_kind(pair), item.count};
      items_[pair.second].kind = kJoined;
      kinds_[item.kind].made += item.count;
      ++joins;
    }
  }
  std::size_t kept = 0;
  auto start = clip_starts_.begin();
  for (std::size_t i = 0; i <= items_.size(); ++i) {
    for (; start != clip_starts_.end() && *start == i; ++start) *start = kept;
    if (i < items_.size() && items_[i].kind != kJoined) items_[kept++] = items_[i];
  }
  items_.resize(kept);
  return joins;
}

GroupTree::LeafPair GroupTree::pair_of(const Pair& pair, double count) const {
  const Item& first = items_[pair.first];
  const Item& second = items_[pair.second];
  const Rect group = both(box_of(first), box_of(second));
  return {{first.kind, second.kind},
          {first.at - group.low, second.at - group.low},
          group.high - group.low,
          count};
}

std::int32_t GroupTree::group_kind(const Pair& pair) {
  const auto [known, is_new] = by_hash_.try_emplace(pair.hash, kinds_.size());
  if (is_new) {
    const auto [parts, places, size, count] = pair_of(pair, 0);
    kinds_.push_back({.size = size,
                      .hash = pair.hash,
                      .shots = std::min(kinds_[parts[0]].shots, kinds_[parts[1]].shots),
                      .parts = parts,
                      .places = places});
  }
  return known->second;
}

Figures GroupTree::area_of(std::int32_t kind) const {
  const Kind& own = kinds_[kind];
  if (own.is_leaf()) return own.area;
  Figures area;
  for (const int part : {0, 1}) area.add(area_of(own.parts[part]), own.places[part]);
  return area;
}

}  // namespace eblow::osp::design
