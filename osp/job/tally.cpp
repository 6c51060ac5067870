#include "osp/job/tally.hpp"

#include <map>

#include "osp/io/writer_keys.hpp"
#include "osp/stencil/marks.hpp"

namespace eblow::osp::layout {
namespace {

constexpr Coord kMapCells = 128;  // along the longer side
constexpr Coord kReachesInACloseView = 10;
constexpr std::size_t kMostShotsInACloseView = 6000;

// The centres are doubled. Those of a kind with many tiles are first gathered into clumps.
void add_to_map(const std::vector<Point>& centres, const std::vector<Point>& tiles,
                const TileGrid& map, std::vector<std::int64_t>& counts) {
  const auto add = [&](Point tile, Point at, std::int64_t count) {
    const Point from_corner = at + tile - map.extent.low;
    counts[std::clamp(from_corner.y / map.pitch.y, Coord{0}, map.rows() - 1) * map.columns() +
           std::clamp(from_corner.x / map.pitch.x, Coord{0}, map.columns() - 1)] += count;
  };
  if (tiles.size() == 1) {
    for (const Point centre : centres) add(tiles[0], centre / 2, 1);
    return;
  }
  const Coord step = map.pitch.x / 4 + 1;
  std::map<Point, std::int64_t> clumps;
  for (const Point centre : centres) ++clumps[centre / (2 * step)];
  for (const Point tile : tiles) {
    for (const auto& [clump, count] : clumps)
      add(tile, clump * step + Point{step, step} / 2, count);
  }
}

}  // namespace

Tally::Tally(const LayerWork& work, const CharacterSet& set)
    : layout(work.view.chip().library.file),
      layer(work.view.layer()),
      description(work.view.description()),
      unit(work.unit()),
      die(work.view.die()),
      characters(set.characters),
      uses(characters.size(), Counts(work.regions.size())),
      shaped_shots(work.regions.size()),
      plain_region_shots(work.regions.size()),
      off_grid(set.off_grid),
      rules(overlaid(shot_rules_in_force(work.machine, unit),
                     stencil_rules_in_force(work.machine, set.stencil.unit))),
      timing(of_topics(work.machine.given(), {WriterTopic::time})) {
  if (counts_fields(timing)) plain_fields = fields.emplace(work);
  for (const Pattern& pattern : set.on_stencil.patterns) plain_shots.push_back(pattern.plain_shots);
  const Rect extent = work.view.extent();
  if (extent.is_empty()) return;
  const Coord pitch = divide_up(std::max(extent.width(), extent.height()), kMapCells);
  map.grid = {extent, {pitch, pitch}};
  map.character_shots.resize(map.grid.size());
  map.shaped_shots.resize(map.grid.size());
  map.slivers.resize(map.grid.size());
}

void Tally::add(const LayerWork& work, const TileKind& kind, const KindResult& result) {
  const ShotList& shots = result.shots.own;
  std::vector<std::vector<Point>> centres_of(characters.size());
  std::vector<Point> by_characters;
  for (const auto& [at, character] : shots.character_shots) {
    by_characters.push_back(at * 2 + characters[character].size);
    centres_of[character].push_back(by_characters.back());
  }
  for (std::size_t i = 0; i < characters.size(); ++i)
    count_by_region(work, kind, centres_of[i], uses[i]);
  add_to_map(by_characters, corners_of(work, kind), map.grid, map.character_shots);

  std::vector<Point> shaped;
  for (const Rect& rect : shots.rects) shaped.push_back(rect.low + rect.high);
  for (const Contour& shot : shots.trapezoids)
    shaped.push_back(bounds(shot).low + bounds(shot).high);
  count_by_region(work, kind, shaped, shaped_shots);
  add_to_map(shaped, corners_of(work, kind), map.grid, map.shaped_shots);
  for (std::size_t region = 0; region < plain_region_shots.size(); ++region) {
    plain_region_shots[region] += result.plain_region_shots[region];
  }
  if (fields && plain_fields) {
    const std::vector<Point> corners = corners_of(work, kind);
    fields->add(by_characters, corners);
    fields->add(shaped, corners);
    plain_fields->add(result.plain_centres, corners);
  }

  if (kind.weight <= close_view.tile_weight || shots.size() == 0) return;
  const std::vector<Point>& centres = by_characters.empty() ? shaped : by_characters;
  const Point corner = work.tiling.grid.window(kind.tiles.front()).low;
  const Point middle = corner + centres[centres.size() / 3] / 2;
  for (Coord half = kReachesInACloseView * work.writer.reach / 2;; half /= 2) {
    close_view = {widened({middle, middle}, half), {}, kind.weight};
    for (const ShotList* list : {&shots, &result.shots.guests}) {
      close_view.shots.add(*list, characters, corner,
                           [&](const Rect& box) { return overlaps(box, close_view.window); });
    }
    if (close_view.shots.size() <= kMostShotsInACloseView) break;
  }
}

void Tally::add_slivers(const std::vector<Point>& centres, const std::vector<Point>& shifts) {
  if (!map.slivers.empty()) add_to_map(centres, shifts, map.grid, map.slivers);
}

Tally::Counts Tally::character_shots() const {
  Counts sums(shaped_shots.size());
  for (const Counts& counts : uses) {
    for (std::size_t region = 0; region < sums.size(); ++region) sums[region] += counts[region];
  }
  return sums;
}

}  // namespace eblow::osp::layout
