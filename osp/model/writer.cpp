#include "osp/model/writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "osp/model/table_rules.hpp"

namespace eblow::osp {
namespace {

// The defaults, as parts of the largest aperture or shot. They are ours, and no vendor's.
constexpr int kClearancesInAnAperture = 160;
constexpr int kOpeningsInAnAperture = 80;
constexpr int kBridgesInAnAperture = 80;

constexpr int kMostDoseClasses = 32'767;  // each is a datatype of GDSII

std::int64_t steps_up(Length length, Length unit) { return (length + unit - Length(1)) / unit; }

void require(bool holds, const std::string& key, const std::string& fault,
             const std::string& mend) {
  if (!holds) throw InputError({"--" + key}, fault, mend);
}

template <typename Value>
void require_at_least(const std::optional<Value>& value, Value least, const std::string& key) {
  require(!value || (*value >= least && *value <= Value(kMaxLength.count())), key,
          "the value is out of range", "see the writer's keys in the manual");
}

}  // namespace

Writer::Writer(WriterSettings settings) : given_(std::move(settings)) {
  std::ranges::sort(given_.apertures);
  std::ranges::sort(given_.stencils, {}, [](Size size) {
    return std::tuple(size.width.to_double() * size.height.to_double(), size.width);
  });
  given_.stencils.erase(std::unique(given_.stencils.begin(), given_.stencils.end()),
                        given_.stencils.end());
  check_ranges();
  check_room();
}

Writer Writer::for_stencil(Length aperture, Length reach) const {
  Writer writer = *this;
  writer.given_.apertures = {aperture};
  writer.reach_ = reach;
  return writer;
}

void Writer::check_ranges() const {
  for (const Length side : given_.apertures) require_at_least({side}, Length(1), "aperture");
  for (const Size size : given_.stencils) {
    if (const std::optional<TableFault> fault = find_stencil_fault(size)) {
      throw InputError({}, fault->fault, fault->mend);
    }
  }
  require(regions().columns >= 1 && regions().rows >= 1 && regions().total() <= limits::kRegions,
          "regions", fmt::format("the regions are not from 1 to the limit of {}", limits::kRegions),
          "give columns and rows, such as 3x2");
  require_at_least(given_.max_shot, Length(1), "max-shot");
  require_at_least(given_.margin, {}, "margin");
  require_at_least(given_.clearance, {}, "clearance");
  require_at_least(given_.min_opening, {}, "min-opening");
  require_at_least(given_.min_bridge, {}, "min-bridge");
  require_at_least(given_.max_overhang, {}, "max-overhang");
  require_at_least(given_.max_open_area, {}, "max-open-area");
  require_at_least(given_.reduction, 1.0, "reduction");
  require_at_least(given_.min_shot, {}, "min-shot");
  require_at_least(given_.tolerance, {}, "tolerance");
  require_at_least(given_.backscatter_range, {}, "backscatter-range");
  require_at_least(given_.backscatter_ratio, {}, "backscatter-ratio");
  require_at_least(given_.field, Length(1), "field");
  require_at_least(given_.dose, std::numeric_limits<double>::min(), "dose");
  require_at_least(given_.current_density, std::numeric_limits<double>::min(), "current-density");
  require_at_least(given_.settling, {}, "settling");
  require_at_least(given_.field_time, {}, "field-time");
  require(dose_classes() >= 1 && dose_classes() <= kMostDoseClasses, "dose-classes",
          "the value is out of range", fmt::format("give one from 1 to {}", kMostDoseClasses));
}

void Writer::check_room() const {
  const auto given = [](const std::optional<Length>& length) { return length.value_or(Length{}); };
  require(!given_.max_shot || given(given_.min_shot) <= max_shot(), "min-shot",
          fmt::format("every shot would be a sliver, since the largest is {} um",
                      to_string(max_shot())),
          "give less than max-shot, or 0 to allow slivers");
  if (given_.apertures.empty()) return;

  const Length smallest = given_.apertures.front();
  Length blanks;
  for (const auto& [key, length, sides] : {std::tuple("margin", given(given_.margin), 2),
                                           {"clearance", given(given_.clearance), 2},
                                           {"min-bridge", given(given_.min_bridge), 1}}) {
    require(length * sides < smallest, key,
            fmt::format("a {} of {} um{} leaves no room in the aperture of {} um", key,
                        to_string(length), sides == 2 ? " on each side" : "", to_string(smallest)),
            sides == 2 ? "give less than half of the aperture" : "give less than the aperture");
    blanks = std::max(blanks, length * sides);
  }
  const Length opening = given(given_.min_opening);
  require(opening <= aperture() - blanks, "min-opening",
          fmt::format("no opening of {} um fits the largest pattern, of {} um", to_string(opening),
                      to_string(aperture() - blanks)),
          "give a smaller opening, or a larger aperture");
  const double open_area = given_.max_open_area.value_or(0);
  require(open_area == 0 || open_area >= std::pow(opening.to_double() / kTicksPerUnit, 2),
          "max-open-area",
          fmt::format("{} um2 is less than one opening of {} um", open_area, to_string(opening)),
          "give a larger area, or a smaller min-opening");
}

// A default never takes the last room: on a grid as coarse as the aperture, it is off.
Length Writer::stencil_rule(const std::optional<Length>& given, int parts, Length unit) const {
  if (given) return unit * steps_up(*given, unit);
  const Length usual = unit * steps_up(aperture(), unit * parts);
  return usual * 2 + unit <= aperture() ? usual : Length{};
}

Length Writer::least_blank(Length unit) const {
  const Length clearance = stencil_rule(given_.clearance, kClearancesInAnAperture, unit);
  const Length bridge = stencil_rule(given_.min_bridge, kBridgesInAnAperture, unit);
  const Length for_rules = std::max(clearance, unit * steps_up(bridge, unit * 2));
  return std::max(given_.margin.value_or(Length{}), for_rules);
}

GridWriter Writer::on_grid(Length unit) const {
  const double steps_in_a_um = kTicksPerUnit / unit.to_double();
  // The factor keeps a product that is whole on paper from falling just below.
  const double open_area =
      given_.max_open_area.value_or(0) * steps_in_a_um * steps_in_a_um * (1 + 1e-12);
  const Length overhang = given_.max_overhang.value_or(aperture());
  return {.reach = reach_.value_or(aperture() - least_blank(unit) * 2) / unit,
          .max_shot = max_shot() / unit,
          .min_shot = given_.min_shot ? steps_up(*given_.min_shot, unit)
                                      : steps_up(max_shot(), unit * kSliversInAShot),
          .tolerance = given_.tolerance.value_or(Length{}) / unit,
          .shot_shapes = given_.shot_shapes.value_or(ShotShapes::trapezoids),
          .clearance = stencil_rule(given_.clearance, kClearancesInAnAperture, unit) / unit,
          .min_opening = stencil_rule(given_.min_opening, kOpeningsInAnAperture, unit) / unit,
          .min_bridge = stencil_rule(given_.min_bridge, kBridgesInAnAperture, unit) / unit,
          .max_overhang = overhang == Length{} ? 0 : std::max(overhang, unit) / unit,
          .max_open_area =
              open_area == 0 ? 0 : static_cast<std::int64_t>(std::clamp(open_area, 1.0, 0x1p62))};
}

WriterSettings settings_of(const JobOptions& options) {
  WriterSettings settings = options.writer;
  if (!settings.max_shot) settings.max_shot = options.max_shot;
  if (!settings.regions) settings.regions = {options.region_columns, options.region_rows};
  return settings;
}

WriterSettings settings_of(const DesignOptions& options) {
  WriterSettings settings = settings_of(options.job);
  if (settings.apertures.empty()) settings.apertures = options.apertures;
  if (settings.stencils.empty()) settings.stencils = {options.stencil};
  if (!settings.margin) settings.margin = options.margin;
  if (!settings.rows) settings.rows = options.rows;
  return settings;
}

}  // namespace eblow::osp
