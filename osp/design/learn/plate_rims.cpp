#include "osp/design/learn/plate_rims.hpp"

#include <functional>
#include <map>
#include <numeric>

#include "osp/design/learn/stencil_rules.hpp"
#include "osp/job/drawing.hpp"

namespace eblow::osp::design {
namespace {

constexpr Coord kLeastPlateSide = 3;  // in reaches
constexpr std::size_t kMostCornersBesidePlates = 2000;
constexpr std::size_t kMostKindsWithPlates = 256;
constexpr std::size_t kMostRims = 12;
// Narrower rectangle characters would write a rim in about so many shots more.
constexpr std::int64_t kMostSavedOnARim = 2;

bool has_few_corners(const Shapes& shapes) {
  std::size_t corners = 4 * shapes.rects.size();
  for (const Contour& contour : shapes.contours) corners += contour.size();
  return corners <= kMostCornersBesidePlates;
}

// Of a tile that has one under one of a few points.
Rects plates_in(const LayerWork& work, const Rect& tile) {
  const Coord least = kLeastPlateSide * work.writer.reach;
  const auto is_plate = [&](const Rect& box) {
    return std::min(box.width(), box.height()) >= least;
  };
  const auto is_around_plate = [&](const Contour& contour) { return is_plate(bounds(contour)); };
  bool is_likely = false;
  for (const Coord sixths_up : {1, 3, 5}) {
    for (const Coord sixths_across : {1, 3, 5}) {
      const Point at =
          tile.low + Point{tile.width() * sixths_across, tile.height() * sixths_up} / 6;
      const Shapes under = work.view.gather({at, at});
      is_likely = is_likely || std::ranges::any_of(under.rects, is_plate) ||
                  std::ranges::any_of(under.contours, is_around_plate);
    }
  }
  if (!is_likely) return {};
  const Shapes shapes = work.view.gather(tile);
  if (!has_few_corners(shapes)) return {};
  const Drawing drawing(work.view, shapes, work.writer, [](const Rect&) { return true; });
  Rects plates = drawing.figures_in(tile).bars;
  std::erase_if(plates, std::not_fn(is_plate));
  return plates;
}

// Calls visit(size, count, where) for its two rims and their corner.
template <typename Visit>
void for_each_rim(const Rect& plate, Coord reach, const Visit& visit) {
  const Point squares = (plate.high - plate.low) / reach;
  const Point rest = plate.high - plate.low - squares * reach;
  const Point middle = (plate.low + plate.high) / 2;
  visit(Point{rest.x, reach}, squares.y, Point{plate.high.x, middle.y});
  visit(Point{reach, rest.y}, squares.x, Point{middle.x, plate.high.y});
  visit(rest, 1, plate.high);
}

}  // namespace

std::vector<Candidate> choose_plate_rims(const std::vector<LayerWork>& layers,
                                         const StencilSpace& space, const Poll& poll) {
  const GridWriter& writer = space.writer();
  if (writer.max_open_area > 0 && writer.max_open_area < writer.reach * writer.reach) return {};
  std::map<Point, std::vector<double>> savings;
  for (const LayerWork& work : layers) {
    if (work.tiling.kinds.size() > kMostKindsWithPlates) continue;
    RectCutter plain(work.writer.max_shot);
    for (const TileKind& kind : work.tiling.kinds) {
      poll();
      const auto add = [&](Point size, Coord count, Point where) {
        if (size.x == 0 || size.y == 0 || plain.shots(size) == 1) return;
        std::vector<double>& regions = savings[size * (work.unit() / space.unit())];
        regions.resize(work.regions.size());
        regions[work.regions.holding_centre({where, where})] += static_cast<double>(
            count * std::ssize(kind.tiles) * std::min(plain.shots(size) - 1, kMostSavedOnARim));
      };
      for (const Rect& plate : plates_in(work, work.tiling.grid.window(kind.tiles.front())))
        for_each_rim(plate, work.writer.reach, add);
    }
  }
  std::vector<Candidate> rims;
  for (auto& [size, regions] : savings) {
    Pattern pattern = make_pattern(Figures{{{{}, size}}}, writer.max_shot);
    if (!space.fits(size) || broken_rule(pattern, writer)) continue;
    const double saving = std::reduce(regions.begin(), regions.end());
    rims.push_back({std::move(pattern), saving / kMostSavedOnARim, std::move(regions)});
  }
  std::ranges::stable_sort(rims, std::greater(), &Candidate::uses);
  rims.resize(std::min(rims.size(), kMostRims));
  return rims;
}

}  // namespace eblow::osp::design
