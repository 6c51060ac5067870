#include "osp/report/sizes_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/io/json.hpp"
#include "osp/report/page.hpp"

namespace eblow::osp::report {

std::string sizes_csv(const JobSummary& summary) {
  const auto cell = [](std::optional<double> seconds) {
    return seconds ? fmt::format("{:.10g}", *seconds) : "";
  };
  std::string csv = "width,height,shots,characters,slivers,vsb_only_shots,floor_shots,seconds\n";
  for (const JobSummary::StencilSize& size : summary.sizes) {
    csv += fmt::format("{},{},{},{},{},{},{},{}\n", to_string(size.stencil.width),
                       to_string(size.stencil.height), size.shots.count(), size.characters,
                       size.slivers, std::ranges::max(summary.vsb_only_region_shots).count(),
                       summary.floor_shots.value_or(Shots{}).count(), cell(size.seconds));
  }
  return csv;
}

std::string sizes_html(const std::string& title, const JobSummary& summary) {
  const auto size_json = [](const JobSummary::StencilSize& size) {
    return json_object({{"width", to_string(size.stencil.width)},
                        {"height", to_string(size.stencil.height)},
                        {"shots", std::to_string(size.shots.count())},
                        {"characters", std::to_string(size.characters)},
                        {"slivers", std::to_string(size.slivers)},
                        {"seconds", json_number(size.seconds)},
                        {"folder", json_string(size.folder)}});
  };
  const std::string json = json_object(
      {{"unit", json_string(to_string(Unit::um))},
       {"regions", std::to_string(summary.region_shots.size())},
       {"vsbOnlyShots", std::to_string(std::ranges::max(summary.vsb_only_region_shots).count())},
       {"vsbOnlySeconds", json_number(summary.vsb_only_seconds())},
       {"floor", summary.floor_shots ? std::to_string(summary.floor_shots->count()) : "null"},
       {"sizes", json_array(summary.sizes, size_json)}});
  return make_page(title, json, {"sizes_report.html", "chart.js", "sizes_report.js"});
}

}  // namespace eblow::osp::report
