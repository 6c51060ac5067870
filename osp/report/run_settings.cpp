#include "osp/report/run_settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/io/writer_keys.hpp"
#include "osp/model/writer.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/stencil_rules.hpp"

namespace eblow::osp::report {
namespace {

void add_job_settings(const JobOptions& options, const WriterSettings& given,
                      std::vector<WriterTopic> topics, const JobSummary& summary,
                      std::vector<Setting>& settings) {
  if (!summary.region_times.empty()) topics.push_back(WriterTopic::time);
  const WriterSettings in_force = overlaid(summary.rules, given);
  for (const WriterKey& key : writer_keys()) {
    if (std::ranges::count(topics, key.topic) == 0) continue;
    const std::string value = rule_value(in_force, key.name);
    settings.push_back({std::string(key.name),
                        value.empty() ? std::string(key.default_text) : value,
                        std::string(key.value_name)});
  }
  if (options.tile) settings.push_back({"tile", to_string(*options.tile), "UM"});
}

}  // namespace

std::vector<Setting> design_settings(const DesignOptions& options, Size stencil,
                                     const JobSummary& summary) {
  using enum WriterTopic;
  WriterSettings given = settings_of(options);
  given.stencils = {stencil};
  std::vector<Setting> settings;
  add_job_settings(options.job, given, {apertures, placement, shots, mask}, summary, settings);
  if (!options.start.empty()) {
    settings.push_back({"start", name_without_folder(options.start)});
    settings.push_back({"keep", options.keep ? "yes" : "no"});
  }
  settings.push_back({"effort", fmt::format("{}", options.effort)});
  settings.push_back({"seed", std::to_string(options.seed)});
  if (options.time_limit) {
    settings.push_back({"time-limit", fmt::format("{}", *options.time_limit), "S"});
  }
  return settings;
}

std::vector<Setting> expose_settings(const JobOptions& options, const std::string& stencil_file,
                                     const JobSummary& summary) {
  std::vector<Setting> settings{{"stencil", name_without_folder(stencil_file)}};
  add_job_settings(options, settings_of(options), {WriterTopic::shots}, summary, settings);
  return settings;
}

}  // namespace eblow::osp::report
