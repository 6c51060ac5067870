#include "cli/shared/job_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/framework/syntax.hpp"
#include "osp/io/json.hpp"
#include "osp/io/writer_keys.hpp"
#include "osp/report/stencil_rules.hpp"

namespace eblow::cli {
namespace {

std::string layer_name(osp::LayerId layer) {
  return fmt::format("{}/{}", layer.number, layer.datatype);
}

using osp::report::Reached;
using osp::report::reached_by;
using osp::report::rule_value;

std::string seconds_json(std::optional<double> seconds) {
  return seconds ? fmt::format("{:.10g}", *seconds) : "null";
}

// Members of a JSON object, whose names start with the prefix.
std::string times_json(std::string_view prefix, std::optional<double> slowest,
                       const std::vector<osp::WritingTime>& times) {
  std::vector<std::string> totals;
  std::vector<std::string> parts;
  for (const osp::WritingTime& time : times) {
    totals.push_back(seconds_json(time.total()));
    parts.push_back(fmt::format(R"({{"exposure": {}, "settling": {}, "field_moves": {}}})",
                                seconds_json(time.exposure), seconds_json(time.settling),
                                seconds_json(time.field_moves)));
  }
  return fmt::format(
      "\"{0}seconds\": {1},\n  \"{0}region_seconds\": {2},\n  \"{0}region_times\": {3}", prefix,
      seconds_json(slowest), slowest ? '[' + join(totals, ", ") + ']' : "null",
      slowest ? osp::json_lines(parts) : "null");
}

std::string sizes_json(const std::vector<osp::JobSummary::StencilSize>& sizes) {
  std::vector<std::string> lines;
  lines.reserve(sizes.size());
  for (const auto& size : sizes) {
    lines.push_back(fmt::format(
        R"({{"width": {}, "height": {}, "shots": {}, "characters": {}, "slivers": {}, "seconds": {}, "folder": {}}})",
        to_string(size.stencil.width), to_string(size.stencil.height), size.shots.count(),
        size.characters, size.slivers, seconds_json(size.seconds), osp::json_string(size.folder)));
  }
  return osp::json_lines(lines);
}

// A table and an empty line, like the next.
std::string sizes_text(const osp::JobSummary& job, const std::string& folder) {
  if (job.sizes.empty()) return {};
  Summary table;
  const auto add = [&](const std::string& label, const auto& shots, const auto& characters,
                       const auto& slivers, const std::string& seconds, const std::string& place) {
    table.add(label, fmt::format("{:>11} {:>11} {:>8}{}  {}", shots, characters, slivers,
                                 job.seconds() ? fmt::format(" {:>10}", seconds) : "", place));
  };
  add("stencil size", "shots", "characters", "slivers", "seconds", "stencil, jobs and report in");
  for (const auto& size : job.sizes) {
    add(describe(size.stencil, osp::Unit::um), size.shots.count(), size.characters, size.slivers,
        fmt::format("{:.4g}", size.seconds.value_or(0)), folder + size.folder);
  }
  table.add("curve", fmt::format("{0}curve.csv, and as a chart in {0}report.html", folder));
  table.add("details below", "for " + describe(job.sizes.back().stencil, osp::Unit::um));
  return table.text() + '\n';
}

std::string times_text(const osp::JobSummary& job) {
  if (job.region_times.empty()) return {};
  Summary table;
  table.add("seconds, dose 1", fmt::format("{:<7} {:>10} {:>10} {:>11} {:>10}", "stencil",
                                           "exposure", "settling", "field moves", "total"));
  const auto add = [&](const std::string& label, std::string_view stencil,
                       const osp::WritingTime& time, std::optional<double> slowest) {
    const bool is_slowest = job.region_times.size() > 1 && time.total() == slowest;
    table.add(label, fmt::format("{:<7} {:>10.4g} {:>10.4g} {:>11.4g} {:>10.4g}{}", stencil,
                                 time.exposure, time.settling, time.field_moves, time.total(),
                                 is_slowest ? "  slowest" : ""));
  };
  const std::optional<double> without = job.vsb_only_seconds();
  const std::optional<double> with = job.seconds();
  for (std::size_t region = 0; region < job.region_times.size(); ++region) {
    add(fmt::format("in region {}", region + 1), "without", job.vsb_only_region_times[region],
        without);
    add("", "with", job.region_times[region], with);
  }
  return table.text() + '\n';
}

void add_writing_time(double without, double with, Summary& summary) {
  const bool gains = with > 0 && with < without;
  summary.add("writing time",
              fmt::format("{} at dose 1, and {} without a stencil{}", duration_text(with),
                          duration_text(without),
                          gains ? fmt::format(": {:.2f} times as fast", without / with) : ""));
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
        R"(    "{}": {{"shots": {}, "region_shots": {}, "character_shots": {}, "vsb_shots": {}, "slivers": {}, "description": {}}})",
        layer_name(layer.layer), std::ranges::max(layer.region_shots).count(),
        json_array(layer.region_shots), layer.character_shots.count(), layer.vsb_shots.count(),
        layer.figures.slivers, osp::json_string(layer.description)));
  }
  std::vector<std::string> broken = summary.broken_stencil_rules;
  for (std::string& rule : broken) rule = osp::json_string(rule);
  return fmt::format(
      "{{\n  \"shots\": {},\n  \"region_shots\": {},\n  \"vsb_only_shots\": {},\n"
      "  \"characters\": {},\n  \"used_characters\": {},\n  {},\n  {},\n"
      "  \"broken_stencil_rules\": [{}],\n  \"floor_shots\": {},\n  {},\n  {},\n"
      "  \"layers\": {{\n{}\n  }},\n  \"sizes\": {}\n}}\n",
      std::ranges::max(summary.region_shots).count(), json_array(summary.region_shots),
      std::ranges::max(summary.vsb_only_region_shots).count(), summary.characters,
      summary.used_characters, shot_figures_json(summary.figures),
      rules_json(summary.rules, summary.stencil), join(broken, ", "),
      summary.floor_shots ? std::to_string(summary.floor_shots->count()) : "null",
      times_json("", summary.seconds(), summary.region_times),
      times_json("vsb_only_", summary.vsb_only_seconds(), summary.vsb_only_region_times),
      join(layers, ",\n"), sizes_json(summary.sizes));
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
    if (layer.description != layer_name(layer.layer)) summary.add("", "for " + layer.description);
  }
  summary.add("characters",
              job.used_characters == job.characters
                  ? std::to_string(job.characters)
                  : fmt::format("{} used, of {}", job.used_characters, job.characters));
  summary.add_shots(std::ranges::max(job.vsb_only_region_shots),
                    std::ranges::max(job.region_shots));
  if (job.floor_shots) {
    summary.add("floor",
                count_of(job.floor_shots->count(), "shot") +
                    ": no job has fewer with these apertures and shots, whatever its stencil");
  }
  if (const auto with = job.seconds(), without = job.vsb_only_seconds(); with && without) {
    add_writing_time(*without, *with, summary);
  }
  add_stencil_rules(job.rules, job.stencil, summary);
  add_shot_rules(job.rules, job.figures, summary);
  summary.add("checked",
              job.broken_stencil_rules.empty()
                  ? "the stencil and the jobs as written, against these rules and the layout"
                  : "the jobs as written, against these rules and the layout; the stencil breaks " +
                        join(job.broken_stencil_rules, ", "));
  summary.add("results", folder + " (checked)");
  return sizes_text(job, folder.ends_with('/') ? folder : folder + '/') + times_text(job) +
         summary.text();
}

}  // namespace eblow::cli
