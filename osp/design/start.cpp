#include "osp/design/start.hpp"

#include <fmt/core.h>

#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/check/stencil_judge.hpp"
#include "osp/extract/extraction.hpp"
#include "osp/model/conflicts.hpp"
#include "osp/stencil/marks.hpp"

namespace eblow::osp::design {
namespace {

Box box_of(const Stencil::Character& character, Length unit) {
  const Point pattern = bounds(character.openings).high;
  const Point beyond = character.box.high - character.box.low - character.offset - pattern;
  return {unit * character.box.width(), unit * character.box.height(),
          unit * character.offset.x,    unit * beyond.x,
          unit * character.offset.y,    unit * beyond.y};
}

}  // namespace

StartStencil::StartStencil(const Stencil& stencil, const DesignOptions& options,
                           const Writer& writer, const Control& control)
    : writer_(writer),
      is_kept_(options.keep),
      layer_{options.job.layers.front().number, options.job.layers.front().datatype},
      stencil_(stencil) {
  const auto warn = [&](const std::string& fault) {
    control.warn(fmt::format("{}: {}; {}", stencil_.file, fault,
                             is_kept_ ? "such characters are kept all the same"
                                      : "only what suits the writer is taken over, so the result "
                                        "may take more shots than this stencil"));
  };
  for (const Size size : writer.given().stencils) {
    const auto misfit = misfit_on(size);
    if (misfit && is_kept_) {
      throw InputError({stencil_.file}, "this stencil cannot be kept: " + misfit->first,
                       misfit->second);
    }
    if (misfit && size == writer.given().stencils.back()) warn(misfit->first);
  }
  const check::StencilVerdict verdict =
      check::judge_stencil(stencil_, stencil_rules_in_force(writer, stencil_.unit));
  std::vector<std::string> faults = describe_faults(verdict, stencil_.unit);
  const Length margin = writer.given().margin.value_or(Length{});
  if (std::ranges::any_of(stencil_.characters, [&](const Stencil::Character& character) {
        const Box box = box_of(character, stencil_.unit);
        return std::min({box.left, box.right, box.bottom, box.top}) < margin;
      })) {
    faults.push_back(fmt::format("has blanks below the margin of {} um", osp::to_string(margin)));
  }
  obeys_rules_ = faults.empty();
  for (const std::string& fault : faults) warn("the stencil " + fault);
}

// What is wrong, and the mend.
std::optional<std::pair<std::string, std::string>> StartStencil::misfit_on(Size size) const {
  const Length unit = stencil_.unit;
  const PlannedStencil planned = planned_on(size, 1);
  std::vector<PlacedBox> boxes;
  for (const CharId id : planned.table.characters.ids()) {
    const Box& box = planned.table.characters[id].box;
    const Placement& place = planned.plan.placements[index(id)];
    boxes.push_back({box, place.x, place.y});
    if (box.width != box.height || std::ranges::count(writer_.given().apertures, box.width) == 0) {
      return std::pair(
          fmt::format("the box of character {} is {} x {} um, which is no aperture",
                      quote(place.name), osp::to_string(box.width), osp::to_string(box.height)),
          "give each side that its boxes have with --aperture");
    }
    if (std::min(place.x, place.y) < Length{} || place.x + box.width > size.width ||
        place.y + box.height > size.height) {
      return std::pair(
          fmt::format("character {} lies outside the stencil of {} x {} um", quote(place.name),
                      osp::to_string(size.width), osp::to_string(size.height)),
          fmt::format("give a --stencil of at least {}x{}, which begins at (0, 0)",
                      osp::to_string(unit * stencil_.outline.high.x),
                      osp::to_string(unit * stencil_.outline.high.y)));
    }
  }
  if (const auto pair = find_conflict(boxes)) {
    return std::pair(fmt::format("the box of character {} overlaps the bounds of the pattern of "
                                 "{}, or the other way round",
                                 quote(planned.plan.placements[pair->first].name),
                                 quote(planned.plan.placements[pair->second].name)),
                     "move the two apart, or leave --keep out");
  }
  return std::nullopt;
}

PlannedStencil StartStencil::planned_on(Size size, std::size_t regions) const {
  const Length unit = stencil_.unit;
  PlannedStencil planned = empty_stencil(size, regions, unit);
  std::set<std::string> names{std::string(kUncoveredName)};
  for (const Stencil::Character& character : stencil_.characters) {
    std::string name = character.name;
    for (int copy = 2; !names.insert(name).second; ++copy)
      name = fmt::format("{}~{}", character.name, copy);
    GridWriter on_grid = writer_.on_grid(unit);
    on_grid.max_shot = std::max<Coord>(on_grid.max_shot, 1);
    planned.add({name, unit * character.box.low.x, unit * character.box.low.y},
                box_of(character, unit), make_pattern(character.openings, on_grid).plain_shots,
                LayerPattern(layer_, character.openings, unit));
  }
  return planned;
}

std::optional<PlannedStencil> StartStencil::as_it_is(const StencilSpace& space,
                                                     std::size_t regions) const {
  if (!is_kept_ && (!obeys_rules_ || misfit_on(space.stencil()))) return std::nullopt;
  return planned_on(space.stencil(), regions);
}

double StartStencil::kept_area() const {
  double area = 0;
  if (!is_kept_) return area;
  const double unit = stencil_.unit.to_double() / kTicksPerUnit;
  for (const Stencil::Character& character : stencil_.characters) {
    const Point pitch = character.box.high - character.box.low + bounds(character.openings).high;
    area += static_cast<double>(pitch.x) * static_cast<double>(pitch.y) * unit * unit / 4;
  }
  return area;
}

StartPatterns StartStencil::patterns(const StencilSpace& space) const {
  StartPatterns start{.are_kept = is_kept_};
  for (const Stencil::Character& character : stencil_.characters) {
    const std::optional<Geometry> openings =
        regridded(character.openings, stencil_.unit, space.unit());
    if (!openings || (is_kept_ && space.writer().max_open_area > 0 &&
                      area(*openings) > static_cast<double>(space.writer().max_open_area)))
      continue;
    start.patterns.push_back(make_pattern(*openings, space.writer()));
  }
  return start;
}

}  // namespace eblow::osp::design
