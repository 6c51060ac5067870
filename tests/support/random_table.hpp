#pragma once

#include <cstdint>
#include <string>

#include "lp/support/random.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::testing {

constexpr Length units(std::int64_t count) { return Length(count * kTicksPerUnit); }

// Lengths are whole units, so that ties are frequent.
struct TableShape {
  int candidates = 8;
  int regions = 2;
  bool rows = true;
  int stencil_width = 60;
  int stencil_height = 40;
  int min_size = 8;
  int max_size = 20;
  double blank_share = 0.9;  // of a box's side, at most, for its two blanks together
  double required_share = 0;
};

inline Table random_table(std::uint64_t seed, const TableShape& shape = {}) {
  Random random(seed);
  const auto draw_side = [&](Length& side, Length& first, Length& second) {
    const int size = random.between(shape.min_size, shape.max_size);
    const int blanks = random.between(0, static_cast<int>((size - 1) * shape.blank_share));
    side = units(size);
    first = units(random.between(0, blanks));
    second = units(blanks) - first;
  };
  Table table{.stencil = Size{units(shape.stencil_width), units(shape.stencil_height)}};
  for (int region = 1; region <= shape.regions; ++region) {
    table.regions.push_back(std::to_string(region));
  }
  Box box;
  for (int i = 0; i < shape.candidates; ++i) {
    draw_side(box.width, box.left, box.right);
    if (i == 0 || !shape.rows) draw_side(box.height, box.bottom, box.top);
    Character character{
        .name = 'c' + std::to_string(i), .box = box, .vsb_shots = Shots(random.between(2, 30))};
    for (int region = 0; region < shape.regions; ++region) {
      character.repeats.push_back(random.between(0, 12));
    }
    if (random.chance(shape.required_share)) character.use = Use::always;
    table.characters.push_back(character);
  }
  return table;
}

}  // namespace eblow::osp::testing
