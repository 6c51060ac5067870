#pragma once

#include <cassert>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace eblow {

// The position behind a typed index such as lp::Row or osp::CharId.
template <typename Id>
constexpr std::underlying_type_t<Id> index(Id id) {
  return static_cast<std::underlying_type_t<Id>>(id);
}

// The indices 0 to count - 1, for range-based loops.
template <typename Id>
class IdRange {
 public:
  class Iterator {
   public:
    constexpr explicit Iterator(std::size_t position) : position_(position) {}
    constexpr Id operator*() const { return static_cast<Id>(position_); }
    constexpr Iterator& operator++() {
      ++position_;
      return *this;
    }
    constexpr bool operator==(const Iterator&) const = default;

   private:
    std::size_t position_;
  };

  constexpr explicit IdRange(std::size_t count) : count_(count) {}
  constexpr Iterator begin() const { return Iterator(0); }
  constexpr Iterator end() const { return Iterator(count_); }

  std::vector<Id> to_vector() const {
    std::vector<Id> ids;
    ids.reserve(count_);
    for (const Id id : *this) ids.push_back(id);
    return ids;
  }

 private:
  std::size_t count_;
};

// A vector that accepts one kind of index only, so that mixing kinds up fails to compile.
template <typename Id, typename Value>
class IndexedVector : private std::vector<Value> {
  using Base = std::vector<Value>;

 public:
  using Base::assign;
  using Base::back;
  using Base::Base;
  using Base::begin;
  using Base::clear;
  using Base::data;
  using Base::empty;
  using Base::end;
  using Base::pop_back;
  using Base::reserve;
  using Base::resize;
  using Base::size;
  using typename Base::const_iterator;
  using typename Base::iterator;
  using typename Base::value_type;

  typename Base::reference operator[](Id id) {
    assert(static_cast<std::size_t>(id) < size());
    return Base::operator[](static_cast<std::size_t>(id));
  }
  typename Base::const_reference operator[](Id id) const {
    assert(static_cast<std::size_t>(id) < size());
    return Base::operator[](static_cast<std::size_t>(id));
  }

  // Returns the new element's index.
  Id push_back(Value value) {
    Base::push_back(std::move(value));
    return static_cast<Id>(size() - 1);
  }

  IdRange<Id> ids() const { return IdRange<Id>(size()); }

  friend bool operator==(const IndexedVector& a, const IndexedVector& b) {
    return static_cast<const Base&>(a) == static_cast<const Base&>(b);
  }
};

}  // namespace eblow
