#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace eblow {

// Finds things by name. An open-addressed table, since look-ups are most of the work of reading a
// model or matching a plan. The names must outlive it.
template <typename Id>
class NameIndex {
 public:
  // Returns false if the name is taken.
  bool insert(std::string_view name, Id id) {
    if (2 * entries_.size() >= cells_.size()) grow();
    const std::uint32_t hash = hash_of(name);
    Cell& cell = cells_[place_of(name, hash)];
    if (cell.entry >= 0) return false;
    cell = {hash, static_cast<std::int32_t>(entries_.size())};
    entries_.push_back({name, id});
    return true;
  }

  std::optional<Id> find(std::string_view name) const {
    const Cell cell = cells_[place_of(name, hash_of(name))];
    if (cell.entry < 0) return std::nullopt;
    return entries_[cell.entry].id;
  }

 private:
  struct Named {
    std::string_view name;
    Id id;
  };
  struct Cell {
    std::uint32_t hash = 0;
    std::int32_t entry = -1;
  };

  static std::uint32_t hash_of(std::string_view name) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
  }

  // The name's cell, or the empty one where it would go.
  std::size_t place_of(std::string_view name, std::uint32_t hash) const {
    for (std::size_t probe = hash;; ++probe) {
      const std::size_t place = probe & (cells_.size() - 1);
      const Cell cell = cells_[place];
      if (cell.entry < 0 || (cell.hash == hash && entries_[cell.entry].name == name)) return place;
    }
  }

  void grow() {
    std::vector<Cell> old(4 * cells_.size());
    old.swap(cells_);
    for (const Cell cell : old) {
      if (cell.entry >= 0) cells_[place_of(entries_[cell.entry].name, cell.hash)] = cell;
    }
  }

  std::vector<Named> entries_;
  std::vector<Cell> cells_ = std::vector<Cell>(256);  // a power of two
};

}  // namespace eblow
