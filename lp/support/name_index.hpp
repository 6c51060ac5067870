#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>
#include "lp/support/hash.hpp"

namespace eblow {

// Finds things by name. An open-addressed table, since look-ups are most of the work of reading a
// model or matching a plan. A name of up to eight bytes is its own key, so that finding it reads
// one cell and no text. The names must outlive the table.
template <typename Id>
class NameIndex {
 public:
  // Returns false if the name is taken.
  bool insert(std::string_view name, Id id) {
    if (2 * size_ >= cells_.size()) grow();
    const std::uint64_t key = key_of(name);
    Cell& cell = cells_[place_of(name, key)];
    if (cell.name != kVacant) return false;
    cell = {key, is_short(name) ? kShort : static_cast<std::int32_t>(long_names_.size()), id};
    if (!is_short(name)) long_names_.push_back(name);
    ++size_;
    return true;
  }

  std::optional<Id> find(std::string_view name) const {
    const Cell& cell = cells_[place_of(name, key_of(name))];
    if (cell.name == kVacant) return std::nullopt;
    return cell.id;
  }

 private:
  static constexpr std::int32_t kVacant = -1;
  static constexpr std::int32_t kShort = -2;

  struct Cell {
    std::uint64_t key = 0;
    std::int32_t name = kVacant;  // otherwise kShort, or its place among the long names
    Id id{};
  };

  static bool is_short(std::string_view name) {
    return !name.empty() && name.size() <= sizeof(std::uint64_t) && name.back() != 0;
  }

  static std::uint64_t key_of(std::string_view name) {
    if (!is_short(name)) return std::hash<std::string_view>{}(name);
    const auto byte = [&](std::size_t i) {
      return std::uint64_t{static_cast<unsigned char>(name[i])};
    };
    // Reads that overlap cover every length without a loop.
    const std::size_t last = name.size() - 1;
    if (last < 3) return byte(0) | byte(last / 2) << 8 * (last / 2) | byte(last) << 8 * last;
    const auto four = [&](std::size_t i) {
      return (byte(i) | byte(i + 1) << 8 | byte(i + 2) << 16 | byte(i + 3) << 24) << 8 * i;
    };
    return four(0) | four(last - 3);
  }

  std::size_t home_of(std::uint64_t key) const { return mix_bits(key) & (cells_.size() - 1); }
  std::size_t after(std::size_t place) const { return (place + 1) & (cells_.size() - 1); }

  // The name's cell, or the vacant one where it would go.
  std::size_t place_of(std::string_view name, std::uint64_t key) const {
    for (std::size_t place = home_of(key);; place = after(place)) {
      const Cell& cell = cells_[place];
      if (cell.name == kVacant) return place;
      if (cell.key != key) continue;
      if (cell.name == kShort ? is_short(name) : long_names_[cell.name] == name) return place;
    }
  }

  void grow() {
    std::vector<Cell> old(4 * cells_.size());
    old.swap(cells_);
    for (const Cell& cell : old) {
      if (cell.name == kVacant) continue;
      std::size_t place = home_of(cell.key);
      while (cells_[place].name != kVacant) place = after(place);
      cells_[place] = cell;
    }
  }

  std::vector<std::string_view> long_names_;
  std::vector<Cell> cells_ = std::vector<Cell>(256);  // a power of two
  std::size_t size_ = 0;
};

}  // namespace eblow
