#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "lp/support/indexed_vector.hpp"

namespace eblow::lp {

// The other items keep their order. `deleted` may be in any order, and hold repeats.
template <typename Id, typename Item>
void delete_from(IndexedVector<Id, Item>& items, const std::vector<Id>& deleted) {
  IndexedVector<Id, bool> is_deleted(items.size(), false);
  for (const Id id : deleted) is_deleted[id] = true;
  std::size_t kept = 0;
  for (const Id id : items.ids()) {
    if (is_deleted[id]) continue;
    const auto place = static_cast<Id>(kept++);
    if (place != id) items[place] = std::move(items[id]);
  }
  items.resize(kept);
}

}  // namespace eblow::lp
