#include "osp/report/shots_report.hpp"

#include <fmt/core.h>

#include <map>

#include "osp/io/json.hpp"
#include "osp/report/colouring.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {
namespace {

std::string place_json(layout::Point point, Length unit) {
  return fmt::format("{},{}", to_string(unit * point.x), to_string(unit * point.y));
}

// The members of an array: x, y, width, height.
std::string extent_json(const layout::Rect& rect, Length unit) {
  return place_json(rect.low, unit) + ',' + place_json(rect.high - rect.low, unit);
}

std::string outline_json(const layout::Geometry& geometry, layout::Point origin, Length unit) {
  const auto in_ticks = [&](layout::Point point) { return (point - origin) * unit.count(); };
  return json_string(path_data(mapped(geometry, in_ticks)));
}

std::string dose_map_json(const shots::Picture& picture) {
  const auto square_json = [](const shots::Picture::Square& square) {
    if (square.shots == 0) return std::string("0");
    return fmt::format("{:.4g}", square.dose_sum / static_cast<double>(square.shots));
  };
  const auto field_json = [&](const shots::Picture::Outline& field) {
    return fmt::format("[{},{},{}]", extent_json(field.window, picture.unit), field.region + 1,
                       field.shots);
  };
  return json_object({{"extent", '[' + extent_json(picture.extent, picture.unit) + ']'},
                      {"pitch", to_string(picture.unit * picture.pitch)},
                      {"columns", std::to_string(picture.columns)},
                      {"doses", json_array(picture.squares, square_json)},
                      {"fields", json_array(picture.fields, field_json)}});
}

// A shot is [x, y, width, height, dose], and then its character's place in `characters`, or its
// outline if it is no rectangle.
std::string close_field_json(const shots::Picture& picture) {
  const shots::Field& field = picture.close_field;
  if (field.shots.empty()) return "null";
  std::map<int, std::size_t> place_of;
  std::vector<std::string> characters;
  auto dose = picture.close_doses.begin();
  const auto shot_json = [&](const shots::Shot& shot) {
    std::string json = fmt::format("[{},{}", extent_json(shot.bounds, picture.unit), *dose++);
    if (!shot.corners.empty()) {
      json += ',' + outline_json({layout::Polygon{shot.corners}}, shot.bounds.low, picture.unit);
    }
    if (!shot.is_character()) return json + ']';
    const auto [entry, is_new] = place_of.emplace(shot.character, characters.size());
    if (is_new) {
      const shots::Character& character = picture.characters[shot.character];
      characters.push_back(
          json_object({{"name", json_string(as_utf8(character.name))},
                       {"outline", outline_json(character.openings, {}, picture.unit)}}));
    }
    return fmt::format("{},{}]", json, entry->second);
  };
  const std::string shots = json_array(field.shots, shot_json);
  return json_object(
      {{"number", std::to_string(field.number + 1)},
       {"window", '[' + extent_json(field.window, picture.unit) + ']'},
       {"allShots", std::to_string(picture.close_field_shots)},
       {"pathLength", json_number(field.path_length * picture.unit.to_double() / kTicksPerUnit)},
       {"shots", shots},
       {"characters", json_array(characters, std::identity{})}});
}

std::string region_time_json(const ShotSummary::Region& region) {
  const WritingTime time = region.time.value_or(WritingTime{});
  return json_object({{"shots", std::to_string(region.shots.count())},
                      {"fields", std::to_string(region.fields)},
                      {"exposure", json_number(time.exposure)},
                      {"settling", json_number(time.settling)},
                      {"fieldMoves", json_number(time.field_moves)},
                      {"seconds", json_number(time.total())}});
}

std::string deviation_json(const ShotSummary::Deviation& deviation) {
  return json_object({{"share", json_number(deviation.share)},
                      {"x", to_string(deviation.x)},
                      {"y", to_string(deviation.y)},
                      {"character", json_string(as_utf8(deviation.character))}});
}

}  // namespace

std::string to_html(const shots::Listing& listing, const std::string& title) {
  const ShotSummary& summary = listing.summary;
  const auto dose_json = [](const ShotSummary::DoseClass& one) { return json_number(one.dose); };
  const std::string backscatter =
      listing.backscatter ? json_object({{"range", to_string(listing.backscatter->range)},
                                         {"ratio", json_number(listing.backscatter->ratio)}})
                          : "null";
  const std::string json = json_object(
      {{"unit", json_string("um")},
       {"membraneColour", json_string(kMembraneColour)},
       {"shots", std::to_string(summary.shots.count())},
       {"fields", std::to_string(summary.fields)},
       {"seconds", json_number(summary.seconds)},
       {"regions", json_array(summary.regions, region_time_json)},
       {"doses", json_array(summary.doses, dose_json)},
       {"backscatter", backscatter},
       {"largestError", summary.largest_error ? deviation_json(*summary.largest_error) : "null"},
       {"uneven", json_array(summary.uneven_characters, deviation_json)},
       {"map", dose_map_json(listing.picture.value())},
       {"close", close_field_json(listing.picture.value())}});
  return make_page(
      title, json,
      {"shots_report.html", "key_pointer.js", "viewport.js", "shots_views.js", "shots_report.js"});
}

}  // namespace eblow::osp::report
