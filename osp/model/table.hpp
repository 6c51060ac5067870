#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lp/support/indexed_vector.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp {

enum class CharId : std::int32_t {};

// A character's outline, and the empty margins between its pattern and each side.
// Invariant: no blank is negative, left + right < width, and bottom + top < height.
struct Box {
  Length width{};
  Length height{};
  Length left{};
  Length right{};
  Length bottom{};
  Length top{};

  bool fits(Size stencil) const { return width <= stencil.width && height <= stencil.height; }
  bool operator==(const Box&) const = default;
};

enum class Use { optional, always, never };

struct Character {
  std::string name{};
  Box box{};
  Shots vsb_shots{1};                   // to write the pattern once without the stencil
  std::vector<std::int64_t> repeats{};  // one count per region
  Use use = Use::optional;

  // The shots that placing it saves in one region, and in all together.
  Shots saving(std::size_t region) const { return (vsb_shots - Shots{1}) * repeats[region]; }
  Shots total_saving() const;

  bool operator==(const Character&) const = default;
};

// Invariant: names are unique, there is at least one region, and no length or region's total
// exceeds kMaxLength or kMaxRegionShots.
struct Table {
  Unit unit = Unit::um;
  std::optional<Size> stencil{};
  std::vector<std::string> regions{};  // their labels: "3" for the column repeats_3
  IndexedVector<CharId, Character> characters{};

  bool operator==(const Table&) const = default;
};

// Whether a plan for this stencil may place it: it is required, or else allowed, fits and saves.
bool is_choosable(const Character& character, Size stencil);

// Each region's shots without a stencil.
std::vector<Shots> vsb_region_shots(const Table& table);

}  // namespace eblow::osp
