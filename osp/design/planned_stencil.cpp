#include "osp/design/planned_stencil.hpp"

#include <map>
#include <numeric>
#include <stdexcept>

#include "osp/extract/extraction.hpp"
#include "osp/model/check.hpp"

namespace eblow::osp::design {

void PlannedStencil::add(const Placement& placement, const Box& box, std::int64_t plain_shots,
                         LayerPattern pattern) {
  table.characters.push_back({placement.name, box, Shots(std::max<std::int64_t>(plain_shots, 1)),
                              std::vector<std::int64_t>(table.regions.size())});
  plan.placements.push_back(placement);
  patterns.unit = Length(std::gcd(patterns.unit.count(), pattern.unit().count()));
  patterns.patterns.push_back({placement.name, std::move(pattern)});
}

void PlannedStencil::keep_only(const std::vector<bool>& stays) {
  const PlannedStencil all = *this;
  table.characters.clear();
  plan.placements.clear();
  patterns.patterns.clear();
  for (const CharId id : all.table.characters.ids()) {
    if (!stays[index(id)]) continue;
    table.characters.push_back(all.table.characters[id]);
    plan.placements.push_back(all.plan.placements[index(id)]);
    patterns.patterns.push_back(all.patterns.patterns[index(id)]);
  }
}

PlannedStencil empty_stencil(Size size, std::size_t regions, Length unit) {
  PlannedStencil planned{.table = {.stencil = size},
                         .plan = {.stencil = size, .method = "best"},
                         .patterns = {.unit = unit}};
  for (std::size_t region = 1; region <= regions; ++region)
    planned.table.regions.push_back(std::to_string(region));
  return planned;
}

PlannedStencil without_jobs(PlannedStencil planned, Size size) {
  planned.table.stencil = planned.plan.stencil = size;
  planned.table.characters.pop_back();
  for (Character& character : planned.table.characters) std::ranges::fill(character.repeats, 0);
  return planned;
}

void count_jobs(PlannedStencil& planned, const std::vector<Tally>& tallies, const Stencil& stencil,
                const StencilSpace& space) {
  Table& table = planned.table;
  std::map<std::string, CharId> lines;
  for (const CharId id : table.characters.ids()) lines[table.characters[id].name] = id;
  std::vector<std::int64_t> most_uses(table.characters.size());
  Character shaped{std::string(kUncoveredName), space.box({1, 1}, 1), Shots(1),
                   std::vector<std::int64_t>(table.regions.size())};
  shaped.box = {shaped.box.width, shaped.box.height};
  for (const Tally& tally : tallies) {
    for (std::size_t region = 0; region < table.regions.size(); ++region)
      shaped.repeats[region] += tally.shaped_shots[region];
    for (std::size_t i = 0; i < tally.characters.size(); ++i) {
      const CharId id = lines.at(stencil.characters[tally.characters[i].number].name);
      std::vector<std::int64_t>& repeats = table.characters[id].repeats;
      std::ranges::transform(repeats, tally.uses[i], repeats.begin(), std::plus());
      // A pattern names the layer that uses it most.
      const std::int64_t uses = std::reduce(tally.uses[i].begin(), tally.uses[i].end());
      if (uses <= most_uses[index(id)]) continue;
      most_uses[index(id)] = uses;
      LayerPattern& pattern = planned.patterns.patterns[index(id)].pattern;
      pattern = LayerPattern(tally.layer, pattern.geometry(), pattern.unit());
    }
  }

  Plan& plan = planned.plan;
  plan.region_shots.clear();
  for (std::size_t region = 0; region < table.regions.size(); ++region) {
    plan.region_shots.emplace_back(shaped.repeats[region]);
    for (const Character& character : table.characters)
      plan.region_shots.back() += Shots(character.repeats[region]);
  }
  table.characters.push_back(std::move(shaped));
  plan.shots = std::ranges::max(plan.region_shots);
  plan.vsb_only_shots = std::ranges::max(vsb_region_shots(table));
  plan.lower_bound = plan.shots;  // every line that saves anything is placed
  if (const std::vector<std::string> faults = check_plan(table, plan); !faults.empty()) {
    throw std::logic_error("the designed plan fails its check: " + faults.front());
  }
}

}  // namespace eblow::osp::design
