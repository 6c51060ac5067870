#include "osp/report/job_pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "osp/io/json.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {
namespace {

using layout::Coord;
using layout::Point;
using layout::Rect;
using layout::Tally;

// For all the jobs on a page.
constexpr double kFullMaps = 8;
constexpr std::size_t kCloseViewBytes = 1'500'000;

// Through doubles, since a die may be too large to count in ticks.
std::string json_um(Coord length, Length unit) {
  return json_number(static_cast<double>(length) * unit.to_double() / kTicksPerUnit);
}

std::string rect_json(const Rect& rect, Length unit) {
  return json_object({{"x", json_um(rect.low.x, unit)},
                      {"y", json_um(rect.low.y, unit)},
                      {"width", json_um(rect.width(), unit)},
                      {"height", json_um(rect.height(), unit)}});
}

std::string path_json(const layout::Geometry& geometry, Length unit) {
  return json_string(path_data(mapped(geometry, [&](Point at) { return at * unit.count(); })));
}

// A shot counts where its centre is, so cells much smaller than the shots would show speckle.
Coord cells_to_join(const Tally& tally, std::size_t jobs_on_page) {
  Coord reach = 0;
  for (const layout::JobCharacter& character : tally.characters) {
    reach = std::max({reach, character.size.x, character.size.y});
  }
  for (const Rect& rect : tally.close_view.shots.rects) {
    reach = std::max({reach, rect.width(), rect.height()});
  }
  const double crowding = std::ceil(std::sqrt(static_cast<double>(jobs_on_page) / kFullMaps));
  return std::max(static_cast<Coord>(crowding), layout::divide_up(reach, tally.map.grid.pitch.x));
}

std::string window_json(const Tally& tally, const Rect& window) {
  layout::ShotList shots;
  shots.add(tally.close_view.shots, tally.characters, -window.low, [&](const Rect& box) {
    return box.high.x > 0 && box.high.y > 0 && box.low.x < window.width() &&
           box.low.y < window.height();
  });
  if (shots.size() == 0) return "null";

  layout::Geometry shaped;
  for (const Rect& rect : shots.rects) shaped.push_back({rect.corners()});
  for (const layout::Contour& trapezoid : shots.trapezoids) shaped.push_back({trapezoid});
  std::map<std::int32_t, std::vector<Point>> places;
  for (const auto& [at, pattern] : shots.character_shots) places[pattern].push_back(at);
  const auto place_json = [&](Point at) {
    return fmt::format("[{},{}]", json_um(at.x, tally.unit), json_um(at.y, tally.unit));
  };
  const auto character_json = [&](const auto& entry) {
    return json_object({{"pattern", pattern_json(tally.characters[entry.first], tally.unit)},
                        {"plainShots", std::to_string(tally.plain_shots[entry.first])},
                        {"places", json_array(entry.second, place_json)}});
  };
  return json_object({{"window", rect_json(window, tally.unit)},
                      {"shapedShots", std::to_string(shaped.size())},
                      {"shapedPath", path_json(shaped, tally.unit)},
                      {"characters", json_array(places, character_json)}});
}

}  // namespace

std::string map_json(const Tally& tally, std::size_t jobs_on_page) {
  if (tally.map.shaped_shots.empty()) return "null";
  const layout::TileGrid& fine = tally.map.grid;
  const Coord joined = cells_to_join(tally, jobs_on_page);
  const layout::TileGrid coarse{fine.extent, fine.pitch * joined};
  const auto counts_json = [&](const std::vector<std::int64_t>& counts) {
    std::vector<Shots> sums(coarse.size());
    for (Coord cell = 0; cell < fine.size(); ++cell) {
      const Point at = Point{cell % fine.columns(), cell / fine.columns()} / joined;
      sums[at.y * coarse.columns() + at.x] += Shots(counts[cell]);
    }
    return json_array(sums, [](Shots sum) { return std::to_string(sum.count()); });
  };
  return json_object(
      {{"die", rect_json(tally.die, tally.unit)},
       {"extent", rect_json(coarse.extent, tally.unit)},
       {"pitch", json_um(coarse.pitch.x, tally.unit)},
       {"columns", std::to_string(coarse.columns())},
       {"characterShots", counts_json(tally.map.character_shots)},
       {"shapedShots", counts_json(tally.map.shaped_shots)},
       {"slivers", tally.figures.slivers > 0 ? counts_json(tally.map.slivers) : "[]"}});
}

std::string close_view_json(const Tally& tally, std::size_t jobs_on_page) {
  if (tally.close_view.shots.size() == 0) return "null";
  const Rect& whole = tally.close_view.window;
  const Rect& extent = tally.map.grid.extent;
  const Point middle = (whole.low + whole.high) / 2;
  for (Coord half = whole.width() / 2; half > 0; half = half * 3 / 4) {
    const Rect window{
        {std::max(middle.x - half, extent.low.x), std::max(middle.y - half, extent.low.y)},
        {std::min(middle.x + half, extent.high.x), std::min(middle.y + half, extent.high.y)}};
    std::string json = window_json(tally, window);
    if (json.size() <= kCloseViewBytes / jobs_on_page) return json;
  }
  return "null";
}

std::string pattern_json(const layout::JobCharacter& character, Length unit) {
  return json_object({{"name", json_string(as_utf8(character.name))},
                      {"width", json_um(character.size.x, unit)},
                      {"height", json_um(character.size.y, unit)},
                      {"pathData", path_json(character.geometry, unit)}});
}

}  // namespace eblow::osp::report
