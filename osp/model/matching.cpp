#include "osp/model/matching.hpp"

#include <fmt/core.h>

#include <string_view>
#include <unordered_map>

#include "lp/support/input_error.hpp"

namespace eblow::osp {
namespace {

std::int64_t nanometres(Unit unit) {
  if (unit == Unit::nm) return 1;
  return unit == Unit::um ? 1'000 : 1'000'000;
}

Length convert(Length length, Unit from, Unit to) {
  if (nanometres(from) >= nanometres(to)) {
    const std::int64_t factor = nanometres(from) / nanometres(to);
    if (abs(length) <= kMaxLength / factor) return length * factor;
  } else {
    const std::int64_t divisor = nanometres(to) / nanometres(from);
    if (length.count() % divisor == 0) return length / divisor;
  }
  throw InputError({},
                   fmt::format("the plan's length {} {} cannot be held exactly in {}",
                               to_string(length), to_string(from), to_string(to)),
                   fmt::format("give the table in {}, like the plan", to_string(from)));
}

}  // namespace

std::vector<std::optional<CharId>> match_placements(const Table& table, const Plan& plan) {
  // Indexes the placements, which are often far fewer than the candidates.
  std::unordered_map<std::string_view, std::optional<CharId>> by_name(plan.placements.size());
  std::vector<const std::optional<CharId>*> slots;
  slots.reserve(plan.placements.size());
  for (const Placement& placement : plan.placements) slots.push_back(&by_name[placement.name]);
  for (const CharId id : table.characters.ids()) {
    const auto found = by_name.find(table.characters[id].name);
    if (found != by_name.end()) found->second = id;
  }
  std::vector<std::optional<CharId>> matches;
  matches.reserve(slots.size());
  for (const std::optional<CharId>* slot : slots) matches.push_back(*slot);
  return matches;
}

IndexedVector<CharId, bool> placed_characters(const Table& table,
                                              const std::vector<std::optional<CharId>>& matches) {
  IndexedVector<CharId, bool> placed(table.characters.size());
  for (const std::optional<CharId>& match : matches) {
    if (match) placed[*match] = true;
  }
  return placed;
}

std::vector<Shots> region_shots(const Table& table, const IndexedVector<CharId, bool>& placed) {
  std::vector<Shots> shots(table.regions.size());
  for (const CharId id : table.characters.ids()) {
    const Character& character = table.characters[id];
    const Shots each = placed[id] ? Shots{1} : character.vsb_shots;
    for (std::size_t region = 0; region < shots.size(); ++region) {
      shots[region] += each * character.repeats[region];
    }
  }
  return shots;
}

Plan in_unit(Plan plan, Unit unit) {
  if (plan.unit == unit) return plan;
  const auto change = [&](Length& length) { length = convert(length, plan.unit, unit); };
  change(plan.stencil.width);
  change(plan.stencil.height);
  for (Placement& placement : plan.placements) {
    change(placement.x);
    change(placement.y);
  }
  plan.unit = unit;
  return plan;
}

}  // namespace eblow::osp
