#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/support/indexed_vector.hpp"

namespace eblow::lp {

// Rows or columns grouped by their number of nonzeros, with O(1) moves between the groups.
// Each group is a ring of links, through a head that lies behind the members' own links.
template <typename Id>
class CountBuckets {
 public:
  void reset(std::size_t id_count, std::size_t largest_count) {
    heads_ = static_cast<std::int32_t>(id_count);
    links_.resize(id_count + largest_count + 1);
    for (auto head = heads_; head < std::ssize(links_); ++head) links_[head] = {head, head};
  }

  void insert(Id id, std::int32_t count) {
    const std::int32_t head = heads_ + count;
    links_[index(id)] = {head, links_[head].next};
    links_[links_[head].next].previous = index(id);
    links_[head].next = index(id);
  }

  void remove(Id id) {
    const Link link = links_[index(id)];
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
  }

  void move(Id id, std::int32_t count) {
    remove(id);
    insert(id, count);
  }

  Id first(std::int32_t count) const { return Id{links_[heads_ + count].next}; }
  Id next(Id id) const { return Id{links_[index(id)].next}; }
  // False for what first() and next() return at the end of a group.
  bool is_member(Id id) const { return index(id) < heads_; }

 private:
  struct Link {
    std::int32_t previous = 0;
    std::int32_t next = 0;
  };

  std::vector<Link> links_;
  std::int32_t heads_ = 0;
};

}  // namespace eblow::lp
