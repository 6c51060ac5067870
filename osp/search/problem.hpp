#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "osp/model/table.hpp"

namespace eblow::osp {

// A choosable character. Unlike CharId, it skips the lines of the table that no plan places.
enum class Item : std::int32_t {};

struct Placed {
  Item item{};
  Length x{};
  Length y{};
  bool operator==(const Placed&) const = default;
};

using Arrangement = std::vector<Placed>;

// What a search sees of a table: the choosable characters, laid out for fast access.
class Problem {
 public:
  Problem(const Table& table, Size stencil);

  Size stencil() const { return stencil_; }
  std::size_t size() const { return boxes_.size(); }
  IdRange<Item> items() const { return boxes_.ids(); }
  std::size_t region_count() const { return vsb_shots_.size(); }

  const Box& box(Item item) const { return boxes_[item]; }
  bool is_required(Item item) const { return required_[item] != 0; }
  CharId origin(Item item) const { return origins_[item]; }
  // Absent for a character that is not choosable.
  std::optional<Item> item_of(CharId character) const;

  // R_ic of the paper, for each region c.
  std::span<const Shots> savings(Item item) const {
    return {savings_.data() + static_cast<std::size_t>(item) * region_count(), region_count()};
  }
  Shots total_saving(Item item) const { return total_savings_[item]; }
  // Each region's shots with an empty stencil.
  const std::vector<Shots>& vsb_shots() const { return vsb_shots_; }

  // Whether all items share one height and one pair of vertical blanks.
  bool is_rows() const;
  // The finest step: it divides every length of every item.
  Length grain() const { return grain_; }

  std::vector<Shots> region_shots(const Arrangement& arrangement) const;
  std::vector<Shots> region_shots(std::span<const Item> chosen) const;
  Shots shots(const Arrangement& arrangement) const;
  bool places_all_required(const Arrangement& arrangement) const;

 private:
  Size stencil_;
  Length grain_;
  IndexedVector<Item, Box> boxes_;
  IndexedVector<Item, std::uint8_t> required_;
  IndexedVector<Item, CharId> origins_;
  IndexedVector<Item, Shots> total_savings_;
  std::vector<Shots> savings_;
  std::vector<Shots> vsb_shots_;
};

// Each item's savings, weighted by region.
IndexedVector<Item, double> weighted_profits(const Problem& problem,
                                             std::span<const double> region_weights);

// Eq. (4) of the paper: a region counts by its shots over the slowest region's.
IndexedVector<Item, double> paper_profits(const Problem& problem,
                                          std::span<const Shots> region_shots);

// Savings summed over the regions: the ranking of the two baselines.
IndexedVector<Item, double> summed_profits(const Problem& problem);

// All items: the required ones first, then by falling score, then in the table's order.
std::vector<Item> rank_items(const Problem& problem, const IndexedVector<Item, double>& scores);

}  // namespace eblow::osp
