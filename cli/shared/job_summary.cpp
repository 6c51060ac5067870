#include "cli/shared/job_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/framework/syntax.hpp"
#include "osp/io/json.hpp"
#include "osp/io/writer_keys.hpp"

namespace eblow::cli {
namespace {

std::string layer_name(osp::LayerId layer) {
  return fmt::format("{}/{}", layer.number, layer.datatype);
}

// How near the stencil comes to one rule.
struct Reached {
  std::string_view rule;
  std::string_view key;  // in JSON
  std::string_view word;
  std::optional<std::string> value;
  std::string_view unit = "um";
};

std::vector<Reached> reached_by(const osp::StencilFigures& stencil) {
  const auto text = [](const std::optional<osp::Length>& length) {
    return length ? std::optional(to_string(*length)) : std::nullopt;
  };
  const std::optional<double>& area = stencil.largest_open_area;
  return {{"clearance", "least_clearance", "least", text(stencil.least_clearance)},
          {"min-opening", "least_opening", "least", text(stencil.least_opening)},
          {"min-bridge", "least_bridge", "least", text(stencil.least_bridge)},
          {"max-overhang", "largest_overhang", "largest", text(stencil.largest_overhang)},
          {"max-open-area", "largest_open_area", "largest",
           area ? std::optional(fmt::format("{:.9g}", *area)) : std::nullopt, "um2"}};
}

// Empty if the rules lack it.
std::string rule_value(const osp::WriterSettings& rules, std::string_view key) {
  return join(osp::find_writer_key(key)->access.values(rules), ", ");
}

}  // namespace

std::string shot_figures_json(const osp::ShotFigures& figures) {
  return join({fmt::format(R"("slivers": {})", figures.slivers),
               fmt::format(R"("split_polygons": {})", figures.split_polygons),
               fmt::format(R"("lengthwise_cuts": {})", figures.lengthwise_cuts),
               fmt::format(R"("largest_deviation": {})", to_string(figures.largest_deviation))},
              ",\n  ");
}

std::string rules_json(const osp::WriterSettings& rules, const osp::StencilFigures& stencil) {
  std::vector<std::string> values;
  for (const osp::WriterKey& key : osp::writer_keys()) {
    const std::string value = rule_value(rules, key.name);
    if (value.empty()) continue;
    std::string name(key.name);
    std::ranges::replace(name, '-', '_');
    values.push_back(
        fmt::format(R"("{}": {})", name, key.access.is_number ? value : osp::json_string(value)));
  }
  std::vector<std::string> figures;
  for (const Reached& reached : reached_by(stencil)) {
    figures.push_back(fmt::format(R"("{}": {})", reached.key, reached.value.value_or("null")));
  }
  return fmt::format("\"rules\": {{{}}},\n  \"stencil\": {{{}}}", join(values, ", "),
                     join(figures, ", "));
}

void add_stencil_rules(const osp::WriterSettings& rules, const osp::StencilFigures& stencil,
                       Summary& summary) {
  for (const auto& [rule, key, word, value, unit] : reached_by(stencil)) {
    const std::string limit = rule_value(rules, rule);
    summary.add(rule, (limit == "0" ? "off" : fmt::format("{} {}", limit, unit)) +
                          (value ? fmt::format("; the {} is {} {}", word, *value, unit) : ""));
  }
}

void add_shot_rules(const osp::WriterSettings& rules, const osp::ShotFigures& figures,
                    Summary& summary) {
  summary.add("shaped shots", rule_value(rules, "shot-shapes") +
                                  (rules.max_shot ? " up to " + to_string(*rules.max_shot) + " um"
                                                  : " of any size"));
  summary.add("tolerance",
              fmt::format("{} um; the largest deviation is {} um", rule_value(rules, "tolerance"),
                          to_string(figures.largest_deviation)));
  summary.add("slivers",
              fmt::format("{} thinner than {} um", figures.slivers, rule_value(rules, "min-shot")));
  if (!rules.max_shot) return;
  summary.add("poor cuts",
              fmt::format("{} and {}", count_of(figures.split_polygons, "split polygon"),
                          count_of(figures.lengthwise_cuts, "lengthwise cut")));
}

std::string job_json(const osp::JobSummary& summary) {
  std::vector<std::string> layers;
  layers.reserve(summary.layers.size());
  for (const osp::JobSummary::Layer& layer : summary.layers) {
    layers.push_back(fmt::format(
        R"(    "{}": {{"shots": {}, "region_shots": {}, "character_shots": {}, "vsb_shots": {}, "slivers": {}}})",
        layer_name(layer.layer), std::ranges::max(layer.region_shots).count(),
        json_array(layer.region_shots), layer.character_shots.count(), layer.vsb_shots.count(),
        layer.figures.slivers));
  }
  std::vector<std::string> broken = summary.broken_stencil_rules;
  for (std::string& rule : broken) rule = osp::json_string(rule);
  return fmt::format(
      "{{\n  \"shots\": {},\n  \"region_shots\": {},\n  \"vsb_only_shots\": {},\n"
      "  \"characters\": {},\n  \"used_characters\": {},\n  {},\n  {},\n"
      "  \"broken_stencil_rules\": [{}],\n  \"layers\": {{\n{}\n  }}\n}}\n",
      std::ranges::max(summary.region_shots).count(), json_array(summary.region_shots),
      std::ranges::max(summary.vsb_only_region_shots).count(), summary.characters,
      summary.used_characters, shot_figures_json(summary.figures),
      rules_json(summary.rules, summary.stencil), join(broken, ", "), join(layers, ",\n"));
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
  add_stencil_rules(job.rules, job.stencil, summary);
  add_shot_rules(job.rules, job.figures, summary);
  summary.add("checked",
              job.broken_stencil_rules.empty()
                  ? "the stencil and the jobs as written, against these rules and the layout"
                  : "the jobs as written, against these rules and the layout; the stencil breaks " +
                        join(job.broken_stencil_rules, ", "));
  summary.add("results", folder + " (checked)");
  return summary.text();
}

}  // namespace eblow::cli
