#pragma once

#include <array>
#include <span>
#include <vector>

#include "osp/search/problem.hpp"

// The length of rows as a flow through blank levels.
//
// A row is a walk from level 0 back to level 0: an item carries it from its left blank to its
// right one, and a joint from one item's right blank to the next one's left. If U(v) counts how
// often the m rows climb to level v, their lengths add up to exactly
//     sum(width - max(left, right)) + integral of U(v) dv.
// Four demands hold U(v) up. It is at least
//   rising:   the items with left < v <= right;
//   falling:  the items with right < v <= left;
//   reaching: m - (items wholly below v), since any other row gets to v;
//   volume:   (what lies at or above v) / (W - v), since a row that gets to v spends v on that.
//             What lies there is sum(width - max) of the items that reach v, and U above v.
// An empty row counts as one climb to the top level, which is no longer than W.
// Averaging the demands over a band of levels keeps them valid, and makes them fewer.
namespace eblow::osp::rows {

enum class Demand { rising, falling, reaching, volume };

inline constexpr std::array kDemands{Demand::rising, Demand::falling, Demand::reaching,
                                     Demand::volume};

// What an item adds to a demand in `band` and in every band below it.
struct DemandStep {
  Demand demand{};
  int band = 0;
  double amount = 0;
};

// An item as the flow sees it. Lengths are in ticks.
struct FlowItem {
  double base_length = 0;  // width - max(left, right)
  int step_count = 0;
  std::array<DemandStep, 8> step_store{};

  std::span<const DemandStep> steps() const { return {step_store.data(), std::size_t(step_count)}; }
};

// A division of the blank levels into bands, numbered from the bottom. Each edge is a level.
class LevelBands {
 public:
  // At most `count` bands, with about equally many levels in each.
  LevelBands(const Problem& problem, int count);

  int size() const { return static_cast<int>(edges_.size()) - 1; }
  Length bottom(int band) const { return edges_[band]; }
  Length top(int band) const { return edges_[band + 1]; }
  double height(int band) const { return (top(band) - bottom(band)).to_double(); }
  // The lowest level above the band's bottom.
  Length first_level(int band) const { return levels_[edge_levels_[band] + 1]; }
  // The band's steps from level to level, as numbered by finest().
  int first_step(int band) const { return edge_levels_[band]; }
  int step_count(int band) const { return edge_levels_[band + 1] - edge_levels_[band]; }

  // One band for each step from level to level.
  LevelBands finest() const;
  // Each band cut into at most as many pieces as `pieces` says.
  LevelBands split(const std::vector<int>& pieces) const;

  FlowItem flow_item(const Box& box) const;

 private:
  void set_edges(std::vector<int> edge_levels);

  std::vector<Length> levels_;
  std::vector<int> edge_levels_;
  std::vector<Length> edges_;
};

}  // namespace eblow::osp::rows
