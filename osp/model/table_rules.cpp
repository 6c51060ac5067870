#include "osp/model/table_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>
#include <vector>

#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp {
namespace {

// One axis of a box, with the names of its columns.
struct Side {
  const char* name;
  Length length;
  const char* first_name;
  Length first;
  const char* second_name;
  Length second;
};

std::optional<TableFault> find_side_fault(const std::string& name, const Side& side) {
  if (side.length <= Length{} || side.length > kMaxLength) {
    return TableFault{
        fmt::format("the {} of {} is {}", side.name, quote(name), to_string(side.length)),
        fmt::format("give a size above 0, and at most {}", to_string(kMaxLength))};
  }
  for (const auto& [column, blank] :
       {std::pair(side.first_name, side.first), std::pair(side.second_name, side.second)}) {
    if (blank >= Length{} && blank <= kMaxLength) continue;
    return TableFault{fmt::format("{} of {} is {}", column, quote(name), to_string(blank)),
                      "give a blank of 0 or more that lies within the box"};
  }
  if (side.first + side.second < side.length) return std::nullopt;
  return TableFault{
      fmt::format("blanks of {} total {} but its {} is {}, which leaves no pattern", quote(name),
                  to_string(side.first + side.second), side.name, to_string(side.length)),
      fmt::format("shrink the blanks, or count them in the {}", side.name)};
}

// Also adds the character's shots to the regions' totals.
std::optional<TableFault> find_shots_fault(const Character& character, std::vector<Shots>& totals) {
  if (character.vsb_shots < Shots{1} || character.vsb_shots > kMaxRegionShots) {
    return TableFault{
        fmt::format("vsb_shots of {} is {}", quote(character.name), character.vsb_shots.count()),
        fmt::format("give the shots that write the pattern once: at least 1, at most {}",
                    kMaxRegionShots.count())};
  }
  if (character.repeats.size() != totals.size()) {
    return TableFault{fmt::format("{} has repeats for {} regions, but the table has {}",
                                  quote(character.name), character.repeats.size(), totals.size()),
                      "give one count for each region"};
  }
  const std::int64_t most_repeats = kMaxRegionShots / character.vsb_shots;
  for (std::size_t region = 0; region < totals.size(); ++region) {
    const std::int64_t repeats = character.repeats[region];
    if (repeats < 0) {
      return TableFault{fmt::format("{} has negative repeats ({})", quote(character.name), repeats),
                        "give how often it occurs in the region: 0 or more"};
    }
    if (repeats > most_repeats ||
        (totals[region] += character.vsb_shots * repeats) > kMaxRegionShots) {
      return TableFault{fmt::format("with {} the shots of a region overflow the limit of {}",
                                    quote(character.name), kMaxRegionShots.count()),
                        "check vsb_shots and the repeats, or divide all repeats by one factor"};
    }
  }
  return std::nullopt;
}

std::optional<TableFault> find_character_fault(const Character& character,
                                               std::vector<Shots>& totals) {
  const std::string& name = character.name;
  if (name.empty()) return TableFault{"a character has no name", "give each a name of its own"};
  if (!is_utf8(name)) {
    return TableFault{fmt::format("the name {} is not UTF-8", quote(name)), "encode it as UTF-8"};
  }
  const Box& box = character.box;
  for (const Side& side :
       {Side{"width", box.width, "blank_left", box.left, "blank_right", box.right},
        Side{"height", box.height, "blank_bottom", box.bottom, "blank_top", box.top}}) {
    if (auto fault = find_side_fault(name, side)) return fault;
  }
  return find_shots_fault(character, totals);
}

// Sorts hashes, which at a million names is several times faster than filling a hash table.
std::optional<TableFault> find_repeated_name(const Table& table) {
  const auto name_of = [&](CharId id) -> const std::string& { return table.characters[id].name; };
  std::vector<std::pair<std::size_t, CharId>> hashed;
  hashed.reserve(table.characters.size());
  for (const CharId id : table.characters.ids()) {
    hashed.emplace_back(std::hash<std::string>{}(name_of(id)), id);
  }
  std::sort(hashed.begin(), hashed.end(), [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    return std::tie(name_of(a.second), a.second) < std::tie(name_of(b.second), b.second);
  });

  std::optional<std::pair<CharId, CharId>> earliest;
  for (std::size_t i = 1; i < hashed.size(); ++i) {
    const std::pair ids(hashed[i].second, hashed[i - 1].second);
    if (hashed[i].first != hashed[i - 1].first || name_of(ids.first) != name_of(ids.second))
      continue;
    if (!earliest || ids < *earliest) earliest = ids;
  }
  if (!earliest) return std::nullopt;
  return TableFault{fmt::format("the name {} is repeated", quote(name_of(earliest->first))),
                    "rename one, or join the two and add up their repeats", earliest->first,
                    earliest->second};
}

}  // namespace

std::optional<TableFault> find_stencil_fault(Size stencil) {
  if (std::min(stencil.width, stencil.height) > Length{} &&
      std::max(stencil.width, stencil.height) <= kMaxLength) {
    return std::nullopt;
  }
  return TableFault{
      fmt::format("the stencil's size is {} x {}", to_string(stencil.width),
                  to_string(stencil.height)),
      fmt::format("give a width and a height above 0, and at most {}", to_string(kMaxLength))};
}

std::optional<TableFault> find_shape_fault(std::size_t candidates, std::size_t regions) {
  constexpr const char* kDropRare =
      "leave out the rarest candidates, and carry their shots in one line with vsb_shots 1";
  if (regions == 0) return TableFault{"the table has no region", "give it at least one"};
  if (regions > limits::kRegions) {
    return TableFault{fmt::format("the table has {} regions, more than the limit of {}", regions,
                                  limits::kRegions),
                      "give one region for each column of the writer"};
  }
  if (candidates > limits::kCandidates) {
    return TableFault{
        fmt::format("the table has more candidates than the limit of {}", limits::kCandidates),
        kDropRare};
  }
  if (candidates * regions > limits::kRepeatCounts) {
    return TableFault{
        fmt::format("candidates times regions is more than the limit of {}", limits::kRepeatCounts),
        kDropRare};
  }
  return std::nullopt;
}

std::optional<TableFault> find_table_fault(const Table& table) {
  if (auto fault = find_shape_fault(table.characters.size(), table.regions.size())) return fault;
  if (table.stencil) {
    if (auto fault = find_stencil_fault(*table.stencil)) return fault;
  }
  std::vector<Shots> totals(table.regions.size());
  for (const CharId id : table.characters.ids()) {
    if (auto fault = find_character_fault(table.characters[id], totals)) {
      fault->character = id;
      return fault;
    }
  }
  return find_repeated_name(table);
}

}  // namespace eblow::osp
