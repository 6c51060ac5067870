#include "osp/design/planned_stencil.hpp"

#include <fmt/core.h>

#include <map>
#include <stdexcept>

#include "osp/extract/extraction.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/model/check.hpp"
#include "osp/planner.hpp"

namespace eblow::osp::design {
namespace {

template <typename IsKept>
void keep_characters(PlannedStencil& planned, const IsKept& is_kept) {
  PlannedStencil kept = planned;
  kept.table.characters.clear();
  kept.plan.placements.clear();
  kept.patterns.patterns.clear();
  for (const CharId id : planned.table.characters.ids()) {
    if (!is_kept(static_cast<std::size_t>(id))) continue;
    kept.table.characters.push_back(planned.table.characters[id]);
    kept.plan.placements.push_back(planned.plan.placements[index(id)]);
    kept.patterns.patterns.push_back(planned.patterns.patterns[index(id)]);
  }
  planned = std::move(kept);
}

// Without a margin or a rule, the openings of neighbours may touch, and so cut an island off
// between them. The less valuable of such characters, which come later, are left off.
void open_shared_islands(PlannedStencil& planned) {
  const Artwork artwork = planned.artwork();
  std::vector<Geometry> openings;
  Rects boxes;
  Coord step = 0;
  for (const DrawnCharacter& drawn : artwork.characters) {
    openings.push_back(mapped(drawn.openings, [&](Point point) { return point + drawn.origin; }));
    boxes.push_back(bounds(openings.back()));
    step = std::gcd(step, common_step(openings.back()));
  }
  std::vector<std::size_t> numbers(boxes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<bool> is_kept(boxes.size(), true);
  const auto always = [](const Rect&, const Rect&) { return true; };
  cluster(boxes, always).for_each_set(numbers, [&](const std::vector<std::size_t>& touching) {
    if (touching.size() == 1) return;
    Geometry all;
    for (const std::size_t number : touching) {
      Geometry more = all;
      for (const Polygon& polygon : openings[number]) {
        more.push_back(mapped(polygon, [&](Point point) { return point / step; }));
      }
      is_kept[number] = !encloses_island(unite(more));
      if (is_kept[number]) all = std::move(more);
    }
  });
  keep_characters(planned, [&](std::size_t number) { return is_kept[number]; });
}

}  // namespace

PlannedStencil place_characters(const Shortlist& shortlist, const StencilSpace& space,
                                const DesignOptions& options, const Options& planning) {
  const Table choice = to_table(shortlist, space, space.stencil());
  Result result = plan_stencil(choice, planning);
  Plan plan = std::move(result.plan.value());
  const auto line_of = [](const Placement& placement) {
    return static_cast<CharId>(std::stoi(placement.name));
  };
  std::ranges::sort(plan.placements, std::greater(), [&](const Placement& placement) {
    return std::pair(choice.characters[line_of(placement)].total_saving(), line_of(placement));
  });

  PlannedStencil planned{.table = {.stencil = space.stencil(), .regions = choice.regions},
                         .patterns = {.unit = space.unit()}};
  const Layer layer{options.job.layers.front().number, options.job.layers.front().datatype};
  const Coord tallest = shortlist.tallest();
  for (Placement& placement : plan.placements) {
    const Pattern& pattern = shortlist.candidates[index(line_of(placement))].pattern;
    const Box box = space.box(pattern.size, tallest);
    placement.name = fmt::format("{}{}", pattern.is_rectangle() ? kRectPrefix : "CP_",
                                 planned.table.characters.size() + 1);
    planned.table.characters.push_back({placement.name, box, Shots(pattern.plain_shots),
                                        std::vector<std::int64_t>(choice.regions.size())});
    planned.patterns.patterns.push_back(
        {placement.name, LayerPattern(layer, merged_geometry(pattern.parts), space.unit())});
  }
  planned.plan = std::move(plan);
  open_shared_islands(planned);
  return planned;
}

std::string stencil_note(const PlannedStencil& planned, const StencilSpace& space) {
  const auto tells_the_reach = [&](const Character& character) {
    return character.box.width == space.reach();
  };
  const bool has_margin = std::ranges::any_of(
      planned.table.characters,
      [&](const Character& character) { return character.box.width > space.reach(); });
  return !has_margin && std::ranges::any_of(planned.table.characters, tells_the_reach)
             ? ""
             : reach_note(space.reach());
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
