#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace eblow {

// Sets of things that have been joined (union-find). Things are numbered from 0.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count = 0) { reset(count); }

  // Each thing is alone again.
  void reset(std::size_t count) {
    parents_.resize(count);
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  // The first member of its set.
  std::uint32_t root(std::size_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return static_cast<std::uint32_t>(member);
  }
  // Returns whether they were apart.
  bool join(std::size_t a, std::size_t b) {
    const auto [first, second] = std::minmax({root(a), root(b)});
    parents_[second] = first;
    return first != second;
  }

  // Calls visit(members) for each set, in the order of their first members. It may reorder them.
  template <typename Value, typename Visit>
  void for_each_set(std::vector<Value> values, const Visit& visit) {
    std::vector<std::uint32_t> next(values.size(), 0);  // 0 ends a list
    for (std::size_t i = values.size(); i-- > 0;) {
      if (const std::uint32_t first = root(i); first != i) {
        next[i] = std::exchange(next[first], static_cast<std::uint32_t>(i));
      }
    }
    std::vector<Value> members;
    for (std::size_t first = 0; first < values.size(); ++first) {
      if (parents_[first] != first) continue;
      members.clear();
      members.push_back(std::move(values[first]));
      for (std::uint32_t i = next[first]; i != 0; i = next[i])
        members.push_back(std::move(values[i]));
      visit(members);
    }
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace eblow
