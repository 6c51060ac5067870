#include "cli/shared/job_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/framework/syntax.hpp"
#include "cli/shared/summary.hpp"
#include "osp/io/json.hpp"

namespace eblow::cli {
namespace {

std::string layer_name(osp::LayerId layer) {
  return fmt::format("{}/{}", layer.number, layer.datatype);
}

}  // namespace

std::string job_json(const osp::JobSummary& summary) {
  std::vector<std::string> layers;
  layers.reserve(summary.layers.size());
  for (const osp::JobSummary::Layer& layer : summary.layers) {
    layers.push_back(fmt::format(
        R"(    "{}": {{"shots": {}, "region_shots": {}, "character_shots": {}, "vsb_shots": {}}})",
        layer_name(layer.layer), std::ranges::max(layer.region_shots).count(),
        json_array(layer.region_shots), layer.character_shots.count(), layer.vsb_shots.count()));
  }
  return fmt::format(
      "{{\n  \"shots\": {},\n  \"region_shots\": {},\n  \"vsb_only_shots\": {},\n"
      "  \"characters\": {},\n  \"used_characters\": {},\n  \"layers\": {{\n{}\n  }}\n}}\n",
      std::ranges::max(summary.region_shots).count(), json_array(summary.region_shots),
      std::ranges::max(summary.vsb_only_region_shots).count(), summary.characters,
      summary.used_characters, join(layers, ",\n"));
}

std::string job_text(const osp::JobSummary& job, const std::string& folder) {
  Summary summary;
  std::vector<std::string> labels(job.region_shots.size());
  for (std::size_t region = 0; region < labels.size(); ++region)
    labels[region] = std::to_string(region + 1);
  if (labels.size() > 1) summary.add_regions(labels, job.vsb_only_region_shots, job.region_shots);
  for (const osp::JobSummary::Layer& layer : job.layers) {
    summary.add("layer " + layer_name(layer.layer),
                fmt::format("{} and {}", count_of(layer.character_shots.count(), "character shot"),
                            count_of(layer.vsb_shots.count(), "shaped shot")));
  }
  summary.add("characters",
              job.used_characters == job.characters
                  ? std::to_string(job.characters)
                  : fmt::format("{} used, of {}", job.used_characters, job.characters));
  summary.add_shots(std::ranges::max(job.vsb_only_region_shots),
                    std::ranges::max(job.region_shots));
  summary.add("results", folder + " (checked)");
  return summary.text();
}

}  // namespace eblow::cli
