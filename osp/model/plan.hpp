#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "osp/model/measure.hpp"

namespace eblow::osp {

// The lower-left corner of a character's box.
struct Placement {
  std::string name{};
  Length x{};
  Length y{};
  bool operator==(const Placement&) const = default;
};

enum class PlanStatus { optimal, finished, time_limit, interrupted };

// What a plan file holds. It names its characters, so that it can be laid beside another table.
struct Plan {
  Unit unit = Unit::um;
  Size stencil{};
  std::string method{};
  std::uint64_t seed = 1;
  PlanStatus status = PlanStatus::finished;
  Shots shots{};           // the slowest region's
  Shots lower_bound{};     // no legal plan has fewer
  Shots vsb_only_shots{};  // the slowest region's without a stencil
  std::vector<Shots> region_shots{};
  std::vector<Placement> placements{};

  bool operator==(const Plan&) const = default;
};

// The share of `shots` that a better plan could avoid at most.
inline double gap_percent(Shots shots, Shots lower_bound) {
  return shots > Shots{} ? 100 * (shots - lower_bound).to_double() / shots.to_double() : 0;
}

}  // namespace eblow::osp
