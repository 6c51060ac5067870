#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "osp/search/problem.hpp"

namespace eblow::osp::rows {

// The items by rising key, and then in the table's order. Each key is computed once: on a large
// table that is several times faster than looking two up for each comparison.
template <typename Key>
std::vector<Item> sorted_by(std::span<const Item> items, const Key& key) {
  std::vector<std::pair<decltype(key(Item{})), Item>> keyed;
  keyed.reserve(items.size());
  for (const Item item : items) keyed.emplace_back(key(item), item);
  std::sort(keyed.begin(), keyed.end());
  std::vector<Item> sorted;
  sorted.reserve(keyed.size());
  for (const auto& entry : keyed) sorted.push_back(entry.second);
  return sorted;
}

}  // namespace eblow::osp::rows
