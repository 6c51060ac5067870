#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "osp/search/problem.hpp"

// Obvious answers for tiny rows problems, written from the rules alone.
namespace eblow::osp::testing {

inline Length plain_length(const Problem& problem, std::span<const Item> order) {
  Length length;
  Length open_blank;
  for (const Item item : order) {
    length += problem.box(item).width - std::min(open_blank, problem.box(item).left);
    open_blank = problem.box(item).right;
  }
  return length;
}

inline Length shortest_of_all_permutations(const Problem& problem, std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  Length shortest = plain_length(problem, items);
  while (std::next_permutation(items.begin(), items.end())) {
    shortest = std::min(shortest, plain_length(problem, items));
  }
  return shortest;
}

inline std::vector<Item> items_of(unsigned subset) {
  std::vector<Item> items;
  for (int i = 0; subset >> i != 0; ++i) {
    if ((subset >> i & 1) != 0) items.push_back(Item{i});
  }
  return items;
}

// For each subset of the items, the fewest rows that hold it.
inline std::vector<int> fewest_rows(const Problem& problem) {
  const int count = static_cast<int>(problem.size());
  // ends[subset][i]: the fewest rows, then the shortest last row, of orders that end in item i.
  using End = std::pair<int, Length>;
  std::vector<End> ends((std::size_t{1} << count) * count, End{count + 1, Length{}});
  std::vector<int> fewest(std::size_t{1} << count, count + 1);
  fewest[0] = 0;
  for (unsigned subset = 1; subset < fewest.size(); ++subset) {
    for (int last = 0; last < count; ++last) {
      if ((subset >> last & 1) == 0) continue;
      const unsigned rest = subset ^ (1U << last);
      const Box& box = problem.box(Item{last});
      End best{fewest[rest] + 1, box.width};
      for (int before = 0; before < count; ++before) {
        if ((rest >> before & 1) == 0) continue;
        End end = ends[rest * count + before];
        end.second += box.width - std::min(problem.box(Item{before}).right, box.left);
        if (end.second <= problem.stencil().width) best = std::min(best, end);
      }
      ends[subset * count + last] = best;
      fewest[subset] = std::min(fewest[subset], best.first);
    }
  }
  return fewest;
}

inline int plain_row_count(const Problem& problem) {
  const Box& box = problem.box(Item{0});
  int count = 0;
  for (Length y; y + box.height <= problem.stencil().height; ++count) {
    y += box.height - std::min(box.bottom, box.top);
  }
  return count;
}

// Absent if the required items do not fit.
inline std::optional<Shots> brute_force_optimum(const Problem& problem) {
  if (problem.size() == 0) return problem.shots({});
  const std::vector<int> fewest = fewest_rows(problem);
  const int row_count = plain_row_count(problem);
  std::optional<Shots> optimum;
  for (unsigned subset = 0; subset < fewest.size(); ++subset) {
    if (fewest[subset] > row_count) continue;
    Arrangement chosen;
    for (const Item item : items_of(subset)) chosen.push_back({.item = item});
    if (!problem.places_all_required(chosen)) continue;
    optimum = std::min(optimum.value_or(kMaxRegionShots), problem.shots(chosen));
  }
  return optimum;
}

}  // namespace eblow::osp::testing
