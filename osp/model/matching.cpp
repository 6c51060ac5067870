#include "osp/model/matching.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include "lp/support/input_error.hpp"
#include "lp/support/name_index.hpp"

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
  NameIndex<std::size_t> first_placements;
  std::vector<std::size_t> repeated;
  for (std::size_t i = 0; i < plan.placements.size(); ++i) {
    if (!first_placements.insert(plan.placements[i].name, i)) repeated.push_back(i);
  }
  // A table's names are unique, so no two tasks write one match.
  std::vector<std::optional<CharId>> matches(plan.placements.size());
  tbb::parallel_for(std::size_t{0}, table.characters.size(), [&](std::size_t number) {
    const auto id = static_cast<CharId>(number);
    if (const auto first = first_placements.find(table.characters[id].name)) matches[*first] = id;
  });
  for (const std::size_t i : repeated) {
    matches[i] = matches[first_placements.find(plan.placements[i].name).value_or(i)];
  }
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
