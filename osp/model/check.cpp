#include "osp/model/check.hpp"

#include <fmt/core.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/model/conflicts.hpp"
#include "osp/model/matching.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

using Faults = std::vector<std::string>;
using Matches = std::vector<std::optional<CharId>>;
using Names = std::vector<std::string_view>;

constexpr std::size_t kListedFaults = 10;  // of one kind

void report(Faults& faults, const Names& names, std::string_view what) {
  for (std::size_t i = 0; i < std::min(names.size(), kListedFaults); ++i) {
    faults.push_back(fmt::format("{} {}", quote(names[i]), what));
  }
  if (names.size() > kListedFaults) {
    faults.back() += fmt::format(" (and likewise {} more)", names.size() - kListedFaults);
  }
}

bool is_inside(const Box& box, const Placement& at, Size stencil) {
  return at.x >= Length{} && at.y >= Length{} && at.x <= stencil.width - box.width &&
         at.y <= stencil.height - box.height;
}

void check_overlaps(const std::vector<PlacedBox>& boxes, const Names& names, Faults& faults) {
  const auto conflict = find_conflict(boxes);
  if (!conflict) return;
  const auto describe = [&](std::size_t i) {
    return fmt::format("{} at ({}, {})", quote(names[i]), to_string(boxes[i].x),
                       to_string(boxes[i].y));
  };
  faults.push_back(fmt::format("{} and {} overlap beyond their blanks", describe(conflict->first),
                               describe(conflict->second)));
  if (const std::size_t count = boxes_in_conflict(boxes).size(); count > 2) {
    faults.back() += fmt::format(" ({} characters are in such overlaps)", count);
  }
}

void check_placements(const Table& table, const Plan& plan, const Matches& matches,
                      Faults& faults) {
  Names unknown, repeated, outside, inside;
  std::vector<PlacedBox> boxes;
  boxes.reserve(matches.size());
  inside.reserve(matches.size());
  IndexedVector<CharId, bool> seen(table.characters.size());
  for (std::size_t i = 0; i < matches.size(); ++i) {
    const Placement& placement = plan.placements[i];
    if (!matches[i]) {
      unknown.push_back(placement.name);
      continue;
    }
    const Box& box = table.characters[*matches[i]].box;
    if (seen[*matches[i]]) {
      repeated.push_back(placement.name);
    } else if (!is_inside(box, placement, plan.stencil)) {
      outside.push_back(placement.name);
    } else {
      inside.push_back(placement.name);
      boxes.push_back({box, placement.x, placement.y});
    }
    seen[*matches[i]] = true;
  }
  report(faults, unknown, "is not in the table");
  report(faults, repeated, "is placed twice");
  report(faults, outside, "leaves the stencil");
  check_overlaps(boxes, inside, faults);
}

void check_use(const Table& table, const IndexedVector<CharId, bool>& placed, Faults& faults) {
  Names missing, forbidden;
  for (const CharId id : table.characters.ids()) {
    const Character& character = table.characters[id];
    if (character.use == Use::always && !placed[id]) missing.push_back(character.name);
    if (character.use == Use::never && placed[id]) forbidden.push_back(character.name);
  }
  report(faults, missing, "is marked always, but is not placed");
  report(faults, forbidden, "is marked never, but is placed");
}

void check_figures(const Table& table, const Plan& plan, const std::vector<Shots>& regions,
                   Faults& faults) {
  const auto compare = [&](std::string_view what, Shots reported, Shots actual) {
    if (reported == actual) return;
    faults.push_back(fmt::format("the plan gives {} as {}, but it is {}", what, reported.count(),
                                 actual.count()));
  };
  const Shots shots = *std::max_element(regions.begin(), regions.end());
  const std::vector<Shots> without_stencil = vsb_region_shots(table);
  compare("shots", plan.shots, shots);
  compare("vsb_only_shots", plan.vsb_only_shots,
          *std::max_element(without_stencil.begin(), without_stencil.end()));
  if (plan.region_shots.size() != regions.size()) {
    faults.push_back(fmt::format("the plan gives region_shots for {} regions, but the table has {}",
                                 plan.region_shots.size(), regions.size()));
  } else if (plan.region_shots != regions) {
    const auto [actual, reported] =
        std::mismatch(regions.begin(), regions.end(), plan.region_shots.begin());
    compare("region_shots of region " + quote(table.regions[actual - regions.begin()]), *reported,
            *actual);
  }
  if (plan.lower_bound > shots) {
    faults.push_back(fmt::format("the lower bound {} is above the plan's own {} shots",
                                 plan.lower_bound.count(), shots.count()));
  } else if (plan.status == PlanStatus::optimal && plan.lower_bound != shots) {
    faults.push_back(fmt::format("the status is optimal, but {} shots is above the lower bound {}",
                                 shots.count(), plan.lower_bound.count()));
  }
}

}  // namespace

void validate(const Table& table) {
  if (const auto fault = find_table_fault(table)) throw InputError({}, fault->fault, fault->mend);
}

std::vector<std::string> check_plan(const Table& table, const Plan& plan) {
  if (plan.unit != table.unit) return check_plan(table, in_unit(plan, table.unit));
  if (const auto fault = find_stencil_fault(plan.stencil)) return {fault->fault};

  const Matches matches = match_placements(table, plan);
  const IndexedVector<CharId, bool> placed = placed_characters(table, matches);
  Faults faults;
  Faults other_faults;
  tbb::parallel_invoke([&] { check_placements(table, plan, matches, faults); },
                       [&] {
                         check_use(table, placed, other_faults);
                         check_figures(table, plan, region_shots(table, placed), other_faults);
                       });
  faults.insert(faults.end(), other_faults.begin(), other_faults.end());
  return faults;
}

}  // namespace eblow::osp
