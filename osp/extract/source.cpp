#include "osp/extract/source.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "osp/extract/shot_count.hpp"
#include "osp/extract/source_tiles.hpp"

namespace eblow::osp::layout {
namespace {

// In pieces: a rectangle cut from a Manhattan polygon counts 1.
constexpr double kSlantedCutCost = 10;
// In steps.
constexpr double kShotBlockCost = 2;

// In ticks.
RegionGrid regions_of(const Chip& chip, const Writer& writer) {
  return {chip.hierarchy.outlines[chip.hierarchy.top()] * chip.library.unit.count(),
          writer.regions()};
}

// The blank before a pattern when the span `centred` is centred in the aperture, as far as the
// pattern then still fits. All along one axis, in ticks.
Length blank_before(Coord Point::*axis, const Rect& pattern, const Rect& centred, Length aperture) {
  const Coord margin = (aperture.count() - (centred.high.*axis - centred.low.*axis)) / 2;
  const Coord slack = aperture.count() - (pattern.high.*axis - pattern.low.*axis);
  return Length(std::clamp(margin + pattern.low.*axis - centred.low.*axis, Coord{0}, slack));
}

Box box_around(const Rect& pattern, const Rect& centred, Length aperture) {
  Box box{.width = aperture, .height = aperture};
  box.left = blank_before(&Point::x, pattern, centred, aperture);
  box.right = aperture - box.left - Length(pattern.width());
  box.bottom = blank_before(&Point::y, pattern, centred, aperture);
  box.top = aperture - box.bottom - Length(pattern.height());
  return box;
}

// Geometry on a grid of its own.
struct Regridded {
  Geometry geometry;
  Length unit;
  Point origin;  // in ticks

  Rect in_ticks(const Rect& rect) const { return rect * unit.count() + origin; }
};

Regridded regrid(Geometry geometry, Length unit, const std::vector<Length>& grids,
                 Length aperture) {
  const Point low = bounds(geometry).low;
  geometry = mapped(std::move(geometry), [&](Point point) { return point - low; });
  const Length step = unit * common_step(geometry);
  const Length grid = *std::find_if(grids.begin(), grids.end(), [&](Length other) {
    return step % other == Length{} && other <= aperture;
  });
  const auto rescale = [&](Point point) { return point * unit.count() / grid.count(); };
  return {mapped(std::move(geometry), rescale), grid, low * unit.count()};
}

}  // namespace

std::vector<Candidate> cut_candidates(const Source& source, const Writer& writer,
                                      const std::vector<Length>& grids) {
  const Pose& pose = source.occurrences->pose;
  const Length unit = source.chip->library.unit;
  const RegionGrid regions = regions_of(*source.chip, writer);
  const Rect outline =
      pose(source.chip->hierarchy.outlines[source.occurrences->cell]) * unit.count();
  Regridded posed = regrid(pose(*source.merged), unit, grids, writer.aperture());
  const Rect whole = bounds(posed.geometry);

  std::vector<Candidate> candidates;
  std::unordered_map<LayerPattern, std::size_t, LayerPattern::Hash> positions;
  for (Tile& tile : cut_into_tiles(std::move(posed.geometry), writer.aperture() / posed.unit)) {
    const Rect drawn = posed.in_ticks(bounds(tile.geometry));
    const auto [entry, is_new] = positions.try_emplace(
        LayerPattern(source.layer, std::move(tile.geometry), posed.unit), candidates.size());
    if (is_new) {
      Character character{
          .name = fmt::format("{}/{}.{}/{}/{}", source.cell().name, source.layer.number,
                              source.layer.datatype, pose.name(), tile.number),
          .box = box_around(drawn, tile.window == whole ? outline : drawn, writer.aperture()),
          .repeats = std::vector<std::int64_t>(regions.size())};
      candidates.push_back({entry->first, std::move(character)});
    }
    std::vector<std::int64_t>& repeats = candidates[entry->second].character.repeats;
    for (const Site& site : source.occurrences->sites) {
      const Rect placed = drawn + site.origin * unit.count();
      add_capped(repeats[regions.holding_centre(placed)], site.count, 1);
    }
  }
  return candidates;
}

std::vector<std::int64_t> count_uncovered_shots(const Source& source, const Writer& writer) {
  const Length unit = source.chip->library.unit;
  const RegionGrid regions = regions_of(*source.chip, writer);
  std::vector<std::int64_t> shots(regions.size());
  Geometry posed = source.occurrences->pose(*source.merged);
  std::erase_if(posed, [](const Polygon& polygon) { return area(polygon) <= 0; });  // shrunk away
  for (const ShotBlock& block : fracture(posed, unit, writer.max_shot())) {
    for (const Site& site : source.occurrences->sites) {
      add_shots_by_region({block.span + site.origin * unit.count(), block.columns, block.rows},
                          site.count, regions, shots);
    }
  }
  return shots;
}

void charge(const Source& source, const Writer& writer, Quota& pieces, Quota& steps) {
  const Pose& pose = source.occurrences->pose;
  const double step = source.chip->library.unit.to_double() * pose.magnification();
  double cuts = 0;
  double corners = 0;
  for (const Polygon& polygon : *source.merged) {
    const bool is_slanted = !pose.keeps_axes() || !is_manhattan(polygon);
    double perimeter = 0;
    for_each_edge(polygon, [&](Point from, Point to) {
      perimeter += static_cast<double>(std::abs(to.x - from.x) + std::abs(to.y - from.y));
      ++corners;
    });
    if (source.is_coverable()) {
      const double side = writer.aperture().to_double() / step;
      const double tiles = area(polygon) / (side * side) + perimeter / (2 * side);
      cuts += is_slanted ? kSlantedCutCost * tiles : tiles;
    }
    if (is_slanted) cuts += perimeter * step / (2 * writer.max_shot().to_double());
  }
  // A cell has eight regular poses at most, but any number of others.
  pieces.spend(pose.is_regular() ? cuts : cuts + corners, source.cell());
  const double per_site = source.is_coverable() ? 1 + cuts : kShotBlockCost * (corners + cuts);
  steps.spend(per_site * static_cast<double>(source.occurrences->sites.size()), source.cell());
}

}  // namespace eblow::osp::layout
