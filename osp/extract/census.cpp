#include "osp/extract/census.hpp"

#include <map>
#include <utility>

#include "lp/support/limits.hpp"

namespace eblow::osp::layout {
namespace {

// In steps, of which one is a look-up of a region.
constexpr double kReferenceCost = 4;
// Finding where a run ends is a search, with many look-ups.
constexpr double kRunCost = 100;
// In sites, as to memory.
constexpr double kPoseCost = 4;

// Where the span from origin + low to origin + high lies in one band, the origin that moves it to
// the band's start; otherwise the origin itself.
Coord representative(const Bands& bands, Coord origin, Coord low, Coord high) {
  const int band = bands.holding(2 * (origin + low));
  if (band != bands.holding(2 * (origin + high))) return origin;
  return std::min(origin, bands.start(band) - low);
}

template <typename Item>
std::vector<Item> distinct(std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

class CensusTaker {
 public:
  CensusTaker(const Library& library, const Hierarchy& hierarchy, RegionCounts regions,
              Quota& steps)
      : library_(library),
        hierarchy_(hierarchy),
        grid_(hierarchy.outlines[hierarchy.top()], regions),
        steps_(steps),
        sites_(library.file, limits::kLayoutSites,
               "placements that lie differently across the borders of regions",
               "use fewer regions, or check for arrays of overlapping cells"),
        pending_(library.cells.size()),
        listed_(library.cells.size()),
        census_{.are_spots_counted_once = hierarchy.placements <= kMostListedPlacements} {}

  Census take() && {
    pending_[hierarchy_.top()][Pose{}][Point{}] = 1;
    listed_[hierarchy_.top()][Pose{}] = {Point{}};
    for (const CellId id : hierarchy_.cells) {
      for (auto& [pose, counts] : std::exchange(pending_[id], {})) {
        if (census_.are_spots_counted_once) count_spots_once(id, pose, counts);
        Occurrences occurrences{id, pose};
        for (const auto& [origin, count] : counts) occurrences.sites.push_back({origin, count});
        place_children(occurrences);
        if (!library_.cells[id].shapes.empty()) {
          census_.occurrences.push_back(std::move(occurrences));
        }
      }
    }
    return std::move(census_);
  }

 private:
  using SiteCounts = std::map<Point, std::int64_t>;

  // Counts anew if some placements coincide, and lists those of the cell's children.
  void count_spots_once(CellId id, const Pose& pose, SiteCounts& counts) {
    const std::size_t placements = listed_[id][pose].size();
    const std::vector<Point> spots = distinct(std::move(listed_[id][pose]));
    if (spots.size() < placements) {
      const Rect extent = pose(hierarchy_.extents[id]);
      counts.clear();
      for (const Point spot : spots) ++counts[site_origin(spot, extent)];
    }
    for_each_array(library_.cells[id], [&](const Array& array) {
      if (hierarchy_.extents[array.first.cell].is_empty()) return;
      std::vector<Point>& origins =
          listed_[array.first.cell][pose * library_.poses[array.first.pose]];
      const Repetition columns = posed(pose, array.columns);
      const Repetition rows = posed(pose, array.rows);
      for (std::int64_t i = 0; i < columns.count * rows.count; ++i) {
        const Point place = pose(array.first.origin()) + columns.offset(i / rows.count) +
                            rows.offset(i % rows.count);
        for (const Point spot : spots) origins.push_back(spot + place);
      }
    });
  }

  void place_children(const Occurrences& parent) {
    const Cell& cell = library_.cells[parent.cell];
    const auto references = static_cast<double>(cell.references.size() + cell.arrays.size());
    steps_.spend(kReferenceCost * references * static_cast<double>(parent.sites.size()), cell);
    census_.for_each_counted_array(cell, [&](const Array& array) {
      if (!hierarchy_.extents[array.first.cell].is_empty()) place_array(parent, array);
    });
  }

  void place_array(const Occurrences& parent, const Array& array) {
    const Cell& child = library_.cells[array.first.cell];
    const Pose pose = parent.pose * library_.poses[array.first.pose];
    if (!pose.is_regular()) {
      check_reach(library_, child, hierarchy_.extents[array.first.cell], pose.magnification());
    }
    const Rect extent = pose(hierarchy_.extents[array.first.cell]);
    SiteCounts& counts = pending_[array.first.cell][pose];
    if (counts.empty()) sites_.spend(kPoseCost, child);

    // The array is taken as lines that run along its longer side.
    const bool is_wide = array.columns.count >= array.rows.count;
    const Repetition along = posed(parent.pose, is_wide ? array.columns : array.rows);
    const Repetition across = posed(parent.pose, is_wide ? array.rows : array.columns);
    Rect line_extent = extent;
    line_extent.include(extent + along.offset(along.count - 1));

    for (const Site& site : parent.sites) {
      if (parent.pose.is_regular() && !pose.is_regular()) {
        census_.irregular_placements += site.count * along.count * across.count;
      }
      const Site first{site.origin + parent.pose(array.first.origin()), site.count};
      for_each_run(first, across, line_extent, child, [&](const Site& lines) {
        for_each_run(lines, along, extent, child, [&](const Site& elements) {
          std::int64_t& count = counts[site_origin(elements.origin, extent)];
          if (count == 0) sites_.spend(1, child);
          count += elements.count;
        });
      });
    }
  }

  // Repeats a site, and visits the first of each run of repeats that lie alike, with their count.
  template <typename Visit>
  void for_each_run(const Site& first, const Repetition& repetition, const Rect& extent,
                    const Cell& cell, const Visit& visit) {
    const auto origin = [&](std::int64_t i) { return first.origin + repetition.offset(i); };
    const auto key = [&](std::int64_t i) { return site_origin(origin(i), extent); };
    for (std::int64_t begin = 0; begin < repetition.count;) {
      if (repetition.count > 1) steps_.spend(kRunCost, cell);
      const std::int64_t end = end_of_run(begin, repetition.count, key);
      visit(Site{origin(begin), first.count * (end - begin)});
      begin = end;
    }
  }

  Point site_origin(Point origin, const Rect& extent) const {
    return {representative(grid_.columns, origin.x, extent.low.x, extent.high.x),
            representative(grid_.rows, origin.y, extent.low.y, extent.high.y)};
  }

  const Library& library_;
  const Hierarchy& hierarchy_;
  RegionGrid grid_;
  Quota& steps_;
  Quota sites_;
  IndexedVector<CellId, std::map<Pose, SiteCounts>> pending_;
  IndexedVector<CellId, std::map<Pose, std::vector<Point>>> listed_;
  Census census_;
};

}  // namespace

void Census::for_each_counted_array(const Cell& cell,
                                    const std::function<void(const Array&)>& visit) const {
  if (are_spots_counted_once) return for_each_array(cell, visit);
  std::vector<Reference> references = cell.references;
  std::vector<Array> arrays;
  for (Array array : cell.arrays) {
    for (Repetition* line : {&array.columns, &array.rows}) {
      if (line->count == 1 || line->span == Point{}) *line = {};
    }
    if (array.columns < array.rows) std::swap(array.columns, array.rows);
    array.columns.count > 1 ? arrays.push_back(array) : references.push_back(array.first);
  }
  for (const Reference& reference : distinct(std::move(references))) visit(Array{reference});
  for (const Array& array : distinct(std::move(arrays))) visit(array);
}

Census take_census(const Library& library, const Hierarchy& hierarchy, RegionCounts regions,
                   Quota& steps) {
  return CensusTaker(library, hierarchy, regions, steps).take();
}

}  // namespace eblow::osp::layout
