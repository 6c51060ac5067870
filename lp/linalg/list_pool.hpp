#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/support/indexed_vector.hpp"

namespace eblow::lp {

// Many short unordered lists in one allocation. A list that outgrows its room moves to the end,
// so push() and reserve() invalidate every span.
template <typename Id, typename Item>
class ListPool {
 public:
  void reset(std::size_t list_count, std::size_t expected_items = 0) {
    extents_.assign(list_count, {});
    if (items_.size() < expected_items) items_.resize(expected_items);
    used_ = 0;
  }

  void add_lists(std::size_t list_count) { extents_.resize(list_count); }

  void reserve(Id id, std::int32_t capacity) {
    Extent& extent = extents_[id];
    if (capacity <= extent.capacity) return;
    if (used_ + capacity > items_.size()) items_.resize(used_ + capacity + used_ / 2);
    std::copy_n(items_.data() + extent.start, extent.size, items_.data() + used_);
    extent.start = used_;
    extent.capacity = capacity;
    used_ += capacity;
  }

  void push(Id id, const Item& item) {
    Extent& extent = extents_[id];
    if (extent.size == extent.capacity) reserve(id, 2 * extent.size + kLeastRoom);
    items_[extent.start + extent.size++] = item;
  }

  // Removes and returns the first item that matches. There must be one.
  template <typename Predicate>
  Item extract(Id id, Predicate matches) {
    Extent& extent = extents_[id];
    Item* place = items_.data() + extent.start;
    while (!matches(*place)) ++place;
    const Item item = *place;
    *place = items_[extent.start + --extent.size];
    return item;
  }

  template <typename Predicate>
  void erase_if(Id id, Predicate matches) {
    const std::span<Item> list = (*this)[id];
    extents_[id].size = std::remove_if(list.begin(), list.end(), matches) - list.begin();
  }

  void clear(Id id) { extents_[id].size = 0; }
  std::int32_t size(Id id) const { return extents_[id].size; }

  std::span<Item> operator[](Id id) {
    return {items_.data() + extents_[id].start, static_cast<std::size_t>(extents_[id].size)};
  }
  std::span<const Item> operator[](Id id) const {
    return {items_.data() + extents_[id].start, static_cast<std::size_t>(extents_[id].size)};
  }

 private:
  static constexpr std::int32_t kLeastRoom = 4;

  struct Extent {
    std::size_t start = 0;
    std::int32_t size = 0;
    std::int32_t capacity = 0;
  };

  IndexedVector<Id, Extent> extents_;
  std::vector<Item> items_;
  std::size_t used_ = 0;
};

}  // namespace eblow::lp
