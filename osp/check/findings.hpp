#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "osp/geometry/geometry.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::layout::check {

enum class Rule : std::uint8_t {
  // Of a stencil.
  clearance,
  min_opening,
  min_bridge,
  max_overhang,
  max_open_area,
  island,
  foreign_opening,
  box,
  // Of a job.
  wrong_stencil,
  unit,
  layer,
  unknown_character,
  turned_character,
  max_shot,
  shot_shapes,
  unexposed,
  not_drawn,
  exposed_twice,
  // Counted, but no faults.
  sliver,
  split_polygon,
  lengthwise_cut,
};

struct RuleText {
  Rule rule;
  std::string_view key;      // "min_bridge"
  std::string_view noun;     // what is counted: "character"
  std::string_view finding;  // follows "the stencil" or "the job"
};

inline constexpr auto kRules = std::to_array<RuleText>({
    {Rule::clearance, "clearance", "character", "has an opening too near the side of a box"},
    {Rule::min_opening, "min_opening", "character", "has an opening that is too narrow"},
    {Rule::min_bridge, "min_bridge", "character", "has a bridge that is too thin"},
    {Rule::max_overhang, "max_overhang", "character", "has membrane too far from its support"},
    {Rule::max_open_area, "max_open_area", "character", "has too much open area in a character"},
    {Rule::island, "island", "character", "encloses an island, which would fall out"},
    {Rule::foreign_opening, "foreign_opening", "character", "shows a foreign opening in a box"},
    {Rule::box, "box", "character",
     "has a box that is no aperture, leaves the outline or cuts its own openings"},
    {Rule::wrong_stencil, "wrong_stencil", "job", "does not belong to this stencil"},
    {Rule::unit, "unit", "job", "has another database unit than the layout"},
    {Rule::layer, "layer", "shape", "draws on another layer than the layout's"},
    {Rule::unknown_character, "unknown_character", "shot",
     "uses a character that is not on the stencil"},
    {Rule::turned_character, "turned_character", "shot", "turns, mirrors or magnifies a character"},
    {Rule::max_shot, "max_shot", "shot", "has a shaped shot that is too large"},
    {Rule::shot_shapes, "shot_shapes", "shot", "has a shape that the beam cannot form"},
    {Rule::unexposed, "unexposed", "place", "leaves a drawn area unexposed"},
    {Rule::not_drawn, "not_drawn", "place", "exposes an area that is not drawn"},
    {Rule::exposed_twice, "exposed_twice", "place", "exposes an area twice"},
    {Rule::sliver, "slivers", "shot", "has a shaped shot that is thinner than min-shot"},
    {Rule::split_polygon, "split_polygons", "polygon",
     "splits a polygon that one shot could write"},
    {Rule::lengthwise_cut, "lengthwise_cuts", "cut", "cuts a narrow wire along its length"},
});

inline const RuleText& text_of(Rule rule) { return kRules[static_cast<std::size_t>(rule)]; }
inline bool is_fault(Rule rule) { return rule < Rule::sliver; }

// How often each rule is broken, and where. It does not depend on the order of what is added.
class Findings {
 public:
  // More would not help anyone who steps through them in a viewer.
  static constexpr std::size_t kMostPlaces = 10'000;

  struct Place {
    Rect where{};  // empty for the whole file
    std::string note{};
  };

  void add(Rule rule, const Rect& where, std::string note = {}, std::int64_t count = 1);
  // The other's findings, once at each of these shifts.
  void add(const Findings& other, const std::vector<Point>& shifts);

  std::int64_t count(Rule rule) const { return entry(rule).count; }
  // The lowest kMostPlaces of those that were kept, bottom up.
  std::vector<Place> places(Rule rule) const;
  // In the order of the rules.
  std::vector<Rule> broken_rules() const;

 private:
  struct Entry {
    std::int64_t count = 0;
    std::vector<Place> places{};
  };

  const Entry& entry(Rule rule) const { return entries_[static_cast<std::size_t>(rule)]; }

  std::array<Entry, kRules.size()> entries_{};
};

// "at 1.5, 2 um"
std::string describe_place(const Rect& where, Length unit);

}  // namespace eblow::osp::layout::check
