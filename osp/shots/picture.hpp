#pragma once

#include <cstdint>
#include <vector>

#include "osp/shots/doses.hpp"

namespace eblow::osp::shots {

// What the report draws of a job. Its size is bounded, however many shots there are.
struct Picture {
  // One square of the map, into which the bounds of so many shots reach.
  struct Square {
    std::int64_t shots = 0;
    double dose_sum = 0;
  };
  struct Outline {
    layout::Rect window{};
    int region = 0;
    std::int64_t shots = 0;
  };

  // Takes the fields in writing order.
  explicit Picture(const Job& job);
  void add(const Field& field, const Doses& doses);

  Length unit;
  layout::Rect extent;
  layout::Coord pitch = 1;
  std::int64_t columns = 0;
  std::vector<Square> squares;  // row by row from the lower left
  std::vector<Outline> fields;  // the first ones

  // The fullest field that can be drawn whole; without one, the start of the least full.
  Field close_field;
  std::size_t close_field_shots = 0;  // with those left out
  std::vector<double> close_doses;
  std::vector<Character> characters;
};

}  // namespace eblow::osp::shots
