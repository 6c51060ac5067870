#include "osp/planning/start_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "lp/support/text.hpp"
#include "osp/model/conflicts.hpp"
#include "osp/model/matching.hpp"
#include "osp/placement/hole_filler.hpp"

namespace eblow::osp::planning {
namespace {

// The names dropped, by reason.
using Drops = std::map<std::string_view, std::vector<std::string>>;

bool is_inside(const Box& box, const Placement& at, Size stencil) {
  return at.x >= Length{} && at.y >= Length{} && at.x + box.width <= stencil.width &&
         at.y + box.height <= stencil.height;
}

std::vector<PlacedCharacter> placeable(const Table& table, Size stencil, const Plan& start,
                                       Drops& drops) {
  const std::vector<std::optional<CharId>> matches = match_placements(table, start);
  IndexedVector<CharId, bool> seen(table.characters.size());
  std::vector<PlacedCharacter> placed;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    const Placement& at = start.placements[i];
    if (!matches[i]) {
      drops["not in the table"].push_back(at.name);
    } else if (table.characters[*matches[i]].use == Use::never) {
      drops["marked never"].push_back(at.name);
    } else if (!is_inside(table.characters[*matches[i]].box, at, stencil)) {
      drops["outside the stencil"].push_back(at.name);
    } else if (seen[*matches[i]]) {
      drops["placed a second time"].push_back(at.name);
    } else {
      seen[*matches[i]] = true;
      placed.push_back({*matches[i], at.x, at.y});
    }
  }
  return placed;
}

std::vector<PlacedCharacter> without_conflicts(const Table& table,
                                               const std::vector<PlacedCharacter>& placed,
                                               Drops& drops) {
  std::vector<PlacedBox> boxes;
  Length widest;
  for (const PlacedCharacter& one : placed) {
    boxes.push_back({table.characters[one.character].box, one.x, one.y});
    widest = std::max(widest, boxes.back().box.width);
  }
  std::vector<std::size_t> disputed = boxes_in_conflict(boxes);
  std::ranges::stable_sort(disputed, std::greater{}, [&](std::size_t i) {
    const Character& character = table.characters[placed[i].character];
    return std::pair(character.use == Use::always, character.total_saving());
  });

  std::multimap<Length, PlacedBox> winners_by_x;
  std::vector<bool> lost(placed.size());
  for (const std::size_t i : disputed) {
    const PlacedBox& box = boxes[i];
    lost[i] = std::any_of(winners_by_x.upper_bound(box.x - widest),
                          winners_by_x.lower_bound(box.x + box.box.width),
                          [&](const auto& winner) { return are_in_conflict(winner.second, box); });
    if (!lost[i]) winners_by_x.emplace(box.x, box);
  }

  std::vector<PlacedCharacter> kept;
  for (std::size_t i = 0; i < placed.size(); ++i) {
    if (lost[i]) {
      drops["overlapping a neighbour"].push_back(table.characters[placed[i].character].name);
    } else {
      kept.push_back(placed[i]);
    }
  }
  return kept;
}

std::string describe_drop(std::string_view reason, const std::vector<std::string>& names) {
  return fmt::format("dropped {} character{} of the start plan, {}: {}", names.size(),
                     names.size() == 1 ? "" : "s", reason, quote_first_few(names));
}

}  // namespace

std::vector<PlacedCharacter> surviving_placements(const Table& table, Size stencil,
                                                  const Options& options) {
  if (!options.start) return {};
  Drops drops;
  std::vector<PlacedCharacter> kept = without_conflicts(
      table, placeable(table, stencil, in_unit(*options.start, table.unit), drops), drops);
  if (!options.keep) {
    std::erase_if(kept, [&](const PlacedCharacter& one) {
      const Character& character = table.characters[one.character];
      if (is_choosable(character, stencil)) return false;
      drops["saving no shots"].push_back(character.name);
      return true;
    });
  }
  if (options.on_warning) {
    for (const auto& [reason, names] : drops) options.on_warning(describe_drop(reason, names));
  }
  return kept;
}

Arrangement to_arrangement(const Problem& problem, const std::vector<PlacedCharacter>& placed) {
  Arrangement arrangement;
  for (const PlacedCharacter& one : placed) {
    if (const std::optional<Item> item = problem.item_of(one.character)) {
      arrangement.push_back({*item, one.x, one.y});
    }
  }
  return arrangement;
}

std::vector<Item> required_but_absent(const Problem& problem, const Arrangement& arrangement) {
  IndexedVector<Item, bool> is_placed(problem.size());
  for (const Placed& one : arrangement) is_placed[one.item] = true;
  std::vector<Item> absent;
  for (const Item item : problem.items()) {
    if (problem.is_required(item) && !is_placed[item]) absent.push_back(item);
  }
  return absent;
}

void offer_start(Search& search, const Arrangement& start) {
  // The rest is for the search that improves on it.
  constexpr double kTimeShare = 0.2;
  const Problem& problem = search.problem();
  search.offer(start);
  if (search.best() && search.deadline().is_interrupted()) return;
  const std::vector<Item> order =
      rank_items(problem, paper_profits(problem, problem.region_shots(start)));
  search.offer(with_holes_filled(problem, start, order, search.deadline().share(kTimeShare)));
}

}  // namespace eblow::osp::planning
