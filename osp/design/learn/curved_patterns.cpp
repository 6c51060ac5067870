#include "osp/design/learn/curved_patterns.hpp"

#include <array>
#include <bit>

#include "osp/fracture/curves/curve_rules.hpp"
#include "osp/fracture/curves/narrows.hpp"
#include "osp/fracture/curves/parting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {

using namespace layout;

namespace {

constexpr int kMostCurveHalvings = 3;
constexpr std::size_t kMostCurveGroups = 4;

// A stencil holds merged polygons, from which the same pieces must come again.
bool is_a_character(const Pattern& pattern, const GridWriter& writer) {
  const Geometry geometry = merged_geometry(pattern.parts);
  if (!can_be_made(geometry, writer)) return false;
  Rects bars;
  const Geometry pieces = part_to_fit(geometry, writer, bars);
  return pieces.size() == pattern.parts.pieces.size() &&
         std::ranges::all_of(pieces, [&](const Polygon& polygon) {
           const Point at = bounds(polygon.outline).low;
           const Polygon own = in_normal_form(polygon);
           return std::ranges::any_of(pattern.parts.pieces, [&](const PlacedPiece& placed) {
             return placed.at == at && placed.piece->polygon == own;
           });
         });
}

// Each piece, and each polygon of the bars, that obeys the rules by itself.
std::vector<Figures> sound_figures(const Figures& parts, const GridWriter& writer) {
  std::vector<Figures> sound;
  for (const PlacedPiece& placed : parts.pieces) sound.push_back({.pieces = {placed}});
  cluster(parts.bars, share_an_edge).for_each_set(parts.bars, [&](const Rects& polygon) {
    sound.push_back({polygon});
  });
  std::erase_if(sound, [&](const Figures& one) {
    const Geometry geometry = merged_geometry(one);
    return geometry.size() != 1 || !thin_places(geometry[0], writer).empty();
  });
  return sound;
}

// Sorts the figures into groups in which no two are closer than a bridge. The largest choose first.
std::vector<Figures> groups_apart(std::vector<Figures> figures, const GridWriter& writer) {
  std::ranges::stable_sort(figures, std::greater(), [](const Figures& one) {
    return one.pieces.empty() ? 0 : one.pieces[0].piece->shots.size();
  });
  Geometry polygons;
  for (const Figures& one : figures) polygons.push_back(merged_geometry(one)[0]);
  const auto conflicts =
      close_pairs(polygons, static_cast<double>(std::max<Coord>(writer.min_bridge, 1)));
  std::vector<unsigned> barred(figures.size());
  std::vector<Figures> groups(kMostCurveGroups);
  auto conflict = conflicts.begin();
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const auto group = static_cast<std::size_t>(std::countr_one(barred[i]));
    if (group < groups.size()) groups[group].add(figures[i]);
    for (; conflict != conflicts.end() && conflict->first == i; ++conflict) {
      if (group < groups.size()) barred[conflict->second] |= 1U << group;
    }
  }
  return groups;
}

// A group that is still too open, or hangs too far, is halved between its figures.
void add_in_halves(const Figures& group, const GridWriter& writer, int halvings,
                   std::vector<Pattern>& patterns) {
  if (group.pieces.empty()) return;
  const Pattern pattern = make_pattern(group, writer.max_shot);
  if (is_a_character(pattern, writer)) return patterns.push_back(pattern);
  if (halvings == kMostCurveHalvings) return;
  Rect centres;
  for (const PlacedPiece& placed : group.pieces)
    centres.include(placed.at * 2 + placed.piece->size);
  for (const Rect& bar : group.bars) centres.include(bar.low + bar.high);
  if (centres.low == centres.high) return;
  const auto axis = centres.width() >= centres.height() ? &Point::x : &Point::y;
  std::array<Figures, 2> halves;
  const auto half_for = [&](const Rect& box) -> Figures& {
    return halves[2 * (box.low + box.high).*axis > (centres.low + centres.high).*axis ? 1 : 0];
  };
  for (const PlacedPiece& placed : group.pieces) half_for(placed.bounds()).pieces.push_back(placed);
  for (const Rect& bar : group.bars) half_for(bar).bars.push_back(bar);
  for (const Figures& half : halves) add_in_halves(half, writer, halvings + 1, patterns);
}

}  // namespace

std::vector<Pattern> makeable_curved_patterns(const Pattern& pattern, const GridWriter& writer) {
  if (is_a_character(pattern, writer)) return {pattern};
  std::vector<Pattern> patterns;
  for (const Figures& group : groups_apart(sound_figures(pattern.parts, writer), writer)) {
    add_in_halves(group, writer, 0, patterns);
  }
  return patterns;
}

}  // namespace eblow::osp::design
