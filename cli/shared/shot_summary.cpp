#include "cli/shared/shot_summary.hpp"

#include <fmt/core.h>

#include "cli/framework/syntax.hpp"
#include "cli/shared/summary.hpp"
#include "lp/support/text.hpp"
#include "osp/io/json.hpp"

namespace eblow::cli {
namespace {

using Deviation = osp::ShotSummary::Deviation;
using ListedRegion = osp::ShotSummary::Region;

// The others are in the JSON and the report.
constexpr std::size_t kUnevenCharactersShown = 3;

template <typename Item, typename ToJson>
std::vector<std::string> each_as_json(const std::vector<Item>& items, const ToJson& to_json) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Item& item : items) texts.push_back(fmt::format("{}", to_json(item)));
  return texts;
}

std::string deviation_json(const Deviation& deviation) {
  return fmt::format(R"({{"percent": {:.4f}, "x": {}, "y": {}, "character": {}}})",
                     100 * deviation.share, to_string(deviation.x), to_string(deviation.y),
                     osp::json_string(deviation.character));
}

std::string listed_region_json(const ListedRegion& region) {
  const std::string counts =
      fmt::format(R"("shots": {}, "fields": {})", region.shots.count(), region.fields);
  if (!region.time) return '{' + counts + '}';
  return fmt::format(R"({{{}, "exposure": {:.10g}, "settling": {:.10g}, "field_moves": {:.10g}}})",
                     counts, region.time->exposure, region.time->settling,
                     region.time->field_moves);
}

std::string deviation_text(const Deviation& deviation) {
  return fmt::format(
      "{:.2f}% at {}, {} ({})", 100 * deviation.share, to_string(deviation.x),
      to_string(deviation.y),
      deviation.character.empty() ? "a shaped shot" : printable(deviation.character));
}

void add_region_times(const osp::ShotSummary& listed, Summary& summary) {
  std::string heading = fmt::format("{:>11} {:>7}", "shots", "fields");
  if (listed.seconds) {
    heading += fmt::format(" {:>10} {:>10} {:>11} {:>10}", "exposure", "settling", "field moves",
                           "seconds");
  }
  summary.add("region", heading);
  for (std::size_t i = 0; i < listed.regions.size(); ++i) {
    const auto& [shots, fields, time] = listed.regions[i];
    std::string line = fmt::format("{:>11} {:>7}", shots.count(), fields);
    if (time) {
      const bool is_slowest = listed.regions.size() > 1 && time->total() == listed.seconds;
      line +=
          fmt::format(" {:>10.4g} {:>10.4g} {:>11.4g} {:>10.4g}{}", time->exposure, time->settling,
                      time->field_moves, time->total(), is_slowest ? "  slowest" : "");
    }
    summary.add(std::to_string(i + 1), line);
  }
}

}  // namespace

std::string shots_json(const osp::ShotSummary& summary) {
  const auto array = [](const auto& items, const auto& to_json) {
    return '[' + join(each_as_json(items, to_json), ", ") + ']';
  };
  const auto shots_of = [](const ListedRegion& region) { return region.shots.count(); };
  const auto seconds_of = [](const ListedRegion& region) {
    return fmt::format("{:.10g}", region.time.value().total());
  };
  const auto dose_of = [](const osp::ShotSummary::DoseClass& one) { return one.dose; };
  std::vector<std::string> members;
  const auto add = [&](std::string_view key, const std::string& value) {
    members.push_back(fmt::format("  \"{}\": {}", key, value));
  };
  add("shots", std::to_string(summary.shots.count()));
  add("region_shots", array(summary.regions, shots_of));
  add("seconds", summary.seconds ? fmt::format("{:.10g}", *summary.seconds) : "null");
  add("region_seconds", summary.seconds ? array(summary.regions, seconds_of) : "null");
  add("fields", std::to_string(summary.fields));
  add("path_length", fmt::format("{:.3f}", summary.path_length));
  add("doses", array(summary.doses, dose_of));
  add("regions", osp::json_lines(each_as_json(summary.regions, listed_region_json)));
  add("largest_error", summary.largest_error ? deviation_json(*summary.largest_error) : "null");
  add("uneven_characters",
      osp::json_lines(each_as_json(summary.uneven_characters, deviation_json)));
  return "{\n" + join(members, ",\n") + "\n}\n";
}

std::string shots_text(const osp::ShotSummary& listed, std::vector<std::string> results) {
  Summary regions;
  if (listed.regions.size() > 1 || listed.seconds) add_region_times(listed, regions);

  Summary summary;
  summary.add("shots", fmt::format("{} in {}", listed.shots.count(),
                                   count_of(static_cast<std::size_t>(listed.fields), "field")));
  summary.add("path", fmt::format("{:.1f} um within the fields", listed.path_length));
  if (listed.largest_error) {
    summary.add("doses", fmt::format("{} distinct, from {} to {}", listed.doses.size(),
                                     listed.doses.front().dose, listed.doses.back().dose));
    summary.add("energy error", "at most " + deviation_text(*listed.largest_error));
  } else {
    summary.add("doses", "all 1; to correct them, give the backscatter's range and ratio");
  }
  for (std::size_t i = 0; i < std::min(listed.uneven_characters.size(), kUnevenCharactersShown);
       ++i) {
    summary.add(i == 0 ? "most uneven" : "", deviation_text(listed.uneven_characters[i]));
  }
  summary.add("writing time", listed.seconds ? duration_text(*listed.seconds)
                                             : "unknown; give --dose and --current-density");
  std::erase(results, "");
  if (!results.empty()) summary.add("results", join(results, ", "));
  return regions.text() + (regions.text().empty() ? "" : "\n") + summary.text();
}

}  // namespace eblow::cli
