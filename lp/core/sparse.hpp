#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/support/indexed_vector.hpp"

namespace eblow::lp {

// Results of solves and products that are smaller than this are rounding noise, and are dropped.
inline constexpr double kNoise = 1e-14;

// Packed into 12 bytes, since the inner loops are bound by memory traffic. Loop over these by
// reference: GCC copies packed structs through the stack, which is several times slower.
template <typename Id>
struct [[gnu::packed, gnu::aligned(4)]] Nonzero {
  Id id;
  double value;
};

template <typename Id>
using Nonzeros = std::span<const Nonzero<Id>>;

// A list of bounded length, which hot loops fill without tests for room or branches.
template <typename Item>
class BoundedList {
 public:
  // Empties the list, and makes room for `capacity` items.
  void reset(std::size_t capacity) {
    if (items_.size() <= capacity) items_.resize(capacity + 1);
    size_ = 0;
  }
  void clear() { size_ = 0; }
  void push(const Item& item) { push_if(true, item); }
  void push_if(bool keep, const Item& item) {
    assert(static_cast<std::size_t>(size_) < items_.size());
    items_[size_] = item;
    size_ += keep ? 1 : 0;
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const Item* begin() const { return items_.data(); }
  const Item* end() const { return items_.data() + size_; }

 private:
  std::vector<Item> items_;
  std::ptrdiff_t size_ = 0;
};

// The nonzeros of a vector, in no particular order.
template <typename Id>
using SparseVector = BoundedList<Nonzero<Id>>;

// O(nonzeros).
template <typename Id>
double value_at(const SparseVector<Id>& vector, Id wanted) {
  for (const auto& [id, value] : vector) {
    if (id == wanted) return value;
  }
  return 0;
}

template <typename Sparse>
double squared_norm(const Sparse& vector) {
  double sum = 0;
  for (const auto& [id, value] : vector) sum += value * value;
  return sum;
}

// Two partial sums halve the chain of dependent additions.
template <typename Id>
inline double dot(Nonzeros<Id> sparse, const IndexedVector<Id, double>& dense) {
  double even = 0;
  double odd = 0;
  std::size_t k = 0;
  for (; k + 1 < sparse.size(); k += 2) {
    even += sparse[k].value * dense[sparse[k].id];
    odd += sparse[k + 1].value * dense[sparse[k + 1].id];
  }
  if (k < sparse.size()) even += sparse[k].value * dense[sparse[k].id];
  return even + odd;
}

// dense += factor * sparse
template <typename Id>
inline void add_multiple(Nonzeros<Id> sparse, double factor, IndexedVector<Id, double>& dense) {
  for (const auto& [id, value] : sparse) dense[id] += factor * value;
}

// A compressed matrix, built line by line. SparseMatrix<Col, Row> is stored by columns.
template <typename Line, typename Id>
class SparseMatrix {
 public:
  void clear() {
    starts_.assign(1, 0);
    nonzeros_.clear();
  }
  void reserve(std::size_t lines, std::size_t nonzeros) {
    starts_.reserve(lines + 1);
    nonzeros_.reserve(nonzeros);
  }
  void push(Id id, double value) { nonzeros_.push_back({id, value}); }
  void push(Nonzeros<Id> many) { nonzeros_.insert(nonzeros_.end(), many.begin(), many.end()); }
  void finish_line() { starts_.push_back(static_cast<std::int32_t>(nonzeros_.size())); }

  std::size_t line_count() const { return starts_.size() - 1; }
  std::size_t nonzero_count() const { return nonzeros_.size(); }
  IdRange<Line> lines() const { return IdRange<Line>(line_count()); }
  // How many nonzeros the lines before this one hold.
  std::int32_t offset(Line line) const { return starts_[index(line)]; }

  Nonzeros<Id> operator[](Line line) const {
    return {nonzeros_.data() + starts_[index(line)], nonzeros_.data() + starts_[index(line) + 1]};
  }
  std::span<Nonzero<Id>> edit(Line line) {
    return {nonzeros_.data() + starts_[index(line)], nonzeros_.data() + starts_[index(line) + 1]};
  }
  Nonzeros<Id> nonzeros() const { return nonzeros_; }
  std::span<Nonzero<Id>> edit_nonzeros() { return nonzeros_; }

  // The line of each nonzero.
  void list_lines(std::vector<Line>& lines) const {
    lines.assign(nonzero_count() + 1, Line{});
    for (std::size_t i = 1; i < starts_.size(); ++i) lines[starts_[i]] = static_cast<Line>(i);
    Line current{};
    for (Line& line : lines) line = current = std::max(line, current);
    lines.pop_back();
  }

  // The caller fills the lines in.
  void assign_lengths(const IndexedVector<Line, std::int32_t>& lengths) {
    starts_.assign(1, 0);
    for (const std::int32_t length : lengths) starts_.push_back(starts_.back() + length);
    nonzeros_.resize(starts_.back());
  }

  void assign_transpose(const SparseMatrix<Id, Line>& other, std::size_t lines) {
    // Shifted by one, each start serves as its line's cursor and ends up in its proper place.
    starts_.assign(lines + 2, 0);
    for (const auto& [line, value] : other.nonzeros()) ++starts_[index(line) + 2];
    for (std::size_t i = 2; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
    nonzeros_.resize(other.nonzero_count());
    for (const Id id : other.lines()) {
      for (const auto& [line, value] : other[id])
        nonzeros_[starts_[index(line) + 1]++] = {id, value};
    }
    starts_.pop_back();
  }

 private:
  std::vector<std::int32_t> starts_{0};
  std::vector<Nonzero<Id>> nonzeros_;
};

}  // namespace eblow::lp
