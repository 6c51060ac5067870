#include "osp/model/score.hpp"

#include <algorithm>

#include "osp/model/check.hpp"
#include "osp/model/matching.hpp"

namespace eblow::osp {
namespace {

// Only the slowest region sets the writing time, so its savings rank first.
std::vector<Score::Missing> rank_missing(const Table& table, Size stencil,
                                         const IndexedVector<CharId, bool>& placed,
                                         std::size_t slowest_region) {
  std::vector<Score::Missing> missing;
  for (const CharId id : table.characters.ids()) {
    const Character& character = table.characters[id];
    if (placed[id] || !is_choosable(character, stencil)) continue;
    missing.push_back({character.name, character.saving(slowest_region), character.total_saving()});
  }
  std::ranges::stable_sort(missing, std::greater{}, [](const Score::Missing& one) {
    return std::pair(one.slowest_region_saving, one.total_saving);
  });
  return missing;
}

}  // namespace

Score score_plan(const Table& table, const Plan& plan) {
  const std::vector<std::optional<CharId>> matches = match_placements(table, plan);
  const IndexedVector<CharId, bool> placed = placed_characters(table, matches);
  Score score{.region_shots = region_shots(table, placed),
              .vsb_only_region_shots = vsb_region_shots(table)};
  const auto slowest = std::ranges::max_element(score.region_shots);
  score.shots = *slowest;
  score.vsb_only_shots = std::ranges::max(score.vsb_only_region_shots);
  score.missing = rank_missing(table, plan.stencil, placed, slowest - score.region_shots.begin());

  Plan matched{.unit = plan.unit,
               .stencil = plan.stencil,
               .shots = score.shots,
               .vsb_only_shots = score.vsb_only_shots,
               .region_shots = score.region_shots};
  for (std::size_t i = 0; i < matches.size(); ++i) {
    if (matches[i]) matched.placements.push_back(plan.placements[i]);
    if (!matches[i] || table.characters[*matches[i]].total_saving() == Shots{}) {
      score.unused.push_back(plan.placements[i].name);
    }
  }
  score.faults = check_plan(table, matched);
  return score;
}

}  // namespace eblow::osp
