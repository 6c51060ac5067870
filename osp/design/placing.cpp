#include "osp/design/placing.hpp"

#include <fmt/core.h>

#include <set>

#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/planner.hpp"

namespace eblow::osp::design {
namespace {

// Without a margin or a rule, the openings of neighbours may touch, and so cut an island off
// between them. The less valuable of such characters, which come later, are left off.
void open_shared_islands(PlannedStencil& planned, std::size_t kept) {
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
  std::vector<bool> stays(boxes.size(), true);
  const auto always = [](const Rect&, const Rect&) { return true; };
  cluster(boxes, always).for_each_set(numbers, [&](const std::vector<std::size_t>& touching) {
    if (touching.size() == 1) return;
    Geometry all;
    for (const std::size_t number : touching) {
      Geometry more = all;
      for (const Polygon& polygon : openings[number]) {
        more.push_back(mapped(polygon, [&](Point point) { return point / step; }));
      }
      stays[number] = number < kept || !encloses_island(unite(more));
      if (stays[number]) all = std::move(more);
    }
  });
  planned.keep_only(stays);
}

// Adds the kept characters to the planner's table as required ones, and to its start plan.
void hold_in_place(const PlannedStencil& kept, Table& choice, Options& planning) {
  planning.start = kept.plan;
  planning.keep = true;
  for (const CharId id : kept.table.characters.ids()) {
    Character character = kept.table.characters[id];
    planning.start->placements[index(id)].name = character.name =
        std::to_string(choice.characters.size());
    character.use = Use::always;
    choice.characters.push_back(std::move(character));
  }
}

std::size_t line_of(const Placement& placement) { return std::stoul(placement.name); }

}  // namespace

PlannedStencil place_characters(const Shortlist& shortlist, const StencilSpace& space,
                                PlannedStencil kept, Layer layer, Options planning) {
  const std::size_t kept_count = kept.plan.placements.size();
  const Coord tallest = shortlist.tallest();
  const Length padding = kept_count > 0 ? space.padding() : Length{};
  Table choice = to_table(shortlist, space.stencil(), [&](Point size) {
    if (kept_count == 0) return space.guarded_box(size, tallest);
    Box box = space.box(size, tallest);
    box.width = box.height += padding * 2;
    return box;
  });
  if (kept_count > 0) hold_in_place(kept, choice, planning);
  std::vector<Placement> placements = plan_stencil(choice, planning).plan.value().placements;
  std::erase_if(placements,
                [&](const Placement& one) { return line_of(one) >= shortlist.candidates.size(); });
  std::ranges::sort(placements, std::greater(), [&](const Placement& one) {
    return std::pair(choice.characters[static_cast<CharId>(line_of(one))].total_saving(),
                     line_of(one));
  });

  PlannedStencil planned = std::move(kept);
  planned.plan.seed = planning.seed;
  std::set<std::string> names;
  for (const Placement& one : planned.plan.placements) names.insert(one.name);
  std::size_t number = kept_count;
  for (const Placement& one : placements) {
    const Pattern& pattern = shortlist.candidates[line_of(one)].pattern;
    std::string name;
    while (name.empty() || names.contains(name))
      name = fmt::format("{}{}", pattern.is_rectangle() ? kRectPrefix : "CP_", ++number);
    planned.add({name, one.x + padding, one.y + padding}, space.box(pattern.size, tallest),
                pattern.plain_shots,
                LayerPattern(layer, merged_geometry(pattern.parts), space.unit()));
  }
  open_shared_islands(planned, kept_count);
  return planned;
}

}  // namespace eblow::osp::design
