#include "osp/report/job_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "osp/io/json.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/report/colouring.hpp"
#include "osp/report/job_pictures.hpp"
#include "osp/report/markup.hpp"
#include "osp/report/page.hpp"
#include "osp/report/stencil_json.hpp"
#include "osp/report/stencil_rules.hpp"

namespace eblow::osp::report {
namespace {

using layout::Tally;

// These keep the page small and quick to read.
constexpr std::size_t kBestCharacters = 16;
constexpr std::size_t kStencilPatternBytes = 2'000'000;
constexpr std::size_t kLayoutsInTheTitle = 3;

std::int64_t sum_of(const Tally::Counts& counts) {
  return std::reduce(counts.begin(), counts.end());
}

std::string json_count(std::int64_t count) { return std::to_string(count); }

// The layouts' file names without their folders; equal ones are numbered.
class LayoutNames {
 public:
  explicit LayoutNames(const std::vector<Tally>& tallies) {
    std::map<std::string, int> copies;
    for (const Tally& tally : tallies) {
      if (!positions_.emplace(tally.layout, names_.size()).second) continue;
      const std::string name = name_without_folder(tally.layout);
      names_.push_back(++copies[name] == 1 ? name : fmt::format("{} ({})", name, copies[name]));
    }
  }

  const std::vector<std::string>& all() const { return names_; }
  std::size_t position_of(const Tally& tally) const { return positions_.at(tally.layout); }

  std::string title() const {
    if (names_.size() <= kLayoutsInTheTitle) return fmt::format("{}", fmt::join(names_, ", "));
    return fmt::format("{} and {} more layouts", names_.front(), names_.size() - 1);
  }

 private:
  std::map<std::string, std::size_t> positions_;
  std::vector<std::string> names_;
};

// Each region's shots, without and with the stencil.
struct RegionShots {
  explicit RegionShots(std::size_t regions) : before(regions), after(regions) {}

  void add(const Tally& tally) {
    const Tally::Counts by_characters = tally.character_shots();
    for (std::size_t region = 0; region < before.size(); ++region) {
      before[region] += tally.plain_region_shots[region];
      after[region] += by_characters[region] + tally.shaped_shots[region];
    }
  }

  Tally::Counts before;
  Tally::Counts after;
};

// With all layouts added.
std::string layers_json(const JobReport& report) {
  std::map<layout::Layer, RegionShots> layers;
  for (const Tally& tally : report.tallies) {
    layers.try_emplace(tally.layer, tally.shaped_shots.size()).first->second.add(tally);
  }
  return json_array(layers, [](const auto& layer) {
    return json_object({{"name", json_string(to_string(layer.first))},
                        {"before", json_array(layer.second.before, json_count)},
                        {"after", json_array(layer.second.after, json_count)}});
  });
}

// What one character of the stencil does in all the jobs.
struct Service {
  const layout::JobCharacter* character = nullptr;
  Length unit{};
  std::int64_t uses = 0;
  std::int64_t saving = 0;
};

// Of the characters in use, those that save most first.
std::vector<Service> rank_characters(const std::vector<Tally>& tallies) {
  std::map<std::size_t, Service> by_number;
  for (const Tally& tally : tallies) {
    for (std::size_t i = 0; i < tally.characters.size(); ++i) {
      const std::int64_t uses = sum_of(tally.uses[i]);
      if (uses == 0) continue;
      const layout::JobCharacter& character = tally.characters[i];
      Service& service =
          by_number.try_emplace(character.number, Service{&character, tally.unit}).first->second;
      service.uses += uses;
      service.saving += uses * (tally.plain_shots[i] - 1);
    }
  }
  std::vector<Service> ranked;
  ranked.reserve(by_number.size());
  for (const auto& [number, service] : by_number) ranked.push_back(service);
  std::ranges::stable_sort(ranked, std::greater(), &Service::saving);
  return ranked;
}

std::string characters_json(const std::vector<Tally>& tallies) {
  std::vector<Service> ranked = rank_characters(tallies);
  const std::size_t used = ranked.size();
  ranked.resize(std::min(used, kBestCharacters));
  const auto service_json = [](const Service& service) {
    return json_object({{"pattern", pattern_json(*service.character, service.unit)},
                        {"uses", json_count(service.uses)},
                        {"saving", json_count(service.saving)}});
  };
  return json_object({{"used", std::to_string(used)}, {"best", json_array(ranked, service_json)}});
}

std::string figures_json(const ShotFigures& figures) {
  return json_object({{"slivers", json_count(figures.slivers)},
                      {"splitPolygons", json_count(figures.split_polygons)},
                      {"lengthwiseCuts", json_count(figures.lengthwise_cuts)},
                      {"largestDeviation", to_string(figures.largest_deviation)}});
}

std::string stencil_rules_json(const JobSummary& summary) {
  return json_array(reached_by(summary.stencil), [&](const Reached& reached) {
    return json_object({{"rule", json_string(reached.rule)},
                        {"limit", rule_value(summary.rules, reached.rule)},
                        {"word", json_string(reached.word)},
                        {"value", reached.value.value_or("null")},
                        {"unit", json_string(reached.unit)}});
  });
}

std::string setting_json(const Setting& setting) {
  return json_object({{"name", json_string(setting.name)},
                      {"value", json_string(setting.value)},
                      {"unit", json_string(setting.unit)}});
}

std::string job_times_json(const JobSummary& summary) {
  if (summary.region_times.empty()) return "null";
  const auto parts_json = [](const WritingTime& time) {
    return json_object({{"exposure", json_number(time.exposure)},
                        {"settling", json_number(time.settling)},
                        {"fieldMoves", json_number(time.field_moves)},
                        {"seconds", json_number(time.total())}});
  };
  return json_object({{"before", json_array(summary.vsb_only_region_times, parts_json)},
                      {"after", json_array(summary.region_times, parts_json)}});
}

}  // namespace

std::string title_of(const std::vector<Tally>& tallies) { return LayoutNames(tallies).title(); }

std::string to_html(const JobReport& report) {
  const std::vector<Tally>& tallies = report.tallies;
  const layout::Artwork* artwork = report.artwork;
  const LayoutNames layouts(tallies);
  const JobSummary& summary = report.summary;
  const RegionCounts regions = summary.rules.regions.value_or(RegionCounts{});
  RegionShots all(regions.total());
  for (const Tally& tally : tallies) all.add(tally);
  const auto job_json = [&](const Tally& tally) {
    return json_object({{"layout", std::to_string(layouts.position_of(tally))},
                        {"layer", json_string(to_string(tally.layer))},
                        {"before", json_count(sum_of(tally.plain_region_shots))},
                        {"characterShots", json_count(sum_of(tally.character_shots()))},
                        {"shapedShots", json_count(sum_of(tally.shaped_shots))},
                        {"description", json_string(tally.description)},
                        {"figures", figures_json(tally.figures)},
                        {"map", map_json(tally, tallies.size())},
                        {"closeView", close_view_json(tally, tallies.size())}}) +
           '\n';
  };
  const bool is_designed = artwork != nullptr;
  const std::string json = json_object({
      {"unit", json_string(to_string(Unit::um))},
      {"layouts", json_array(layouts.all(), json_string)},
      {"regionColumns", std::to_string(regions.columns)},
      {"regionRows", std::to_string(regions.rows)},
      {"before", json_array(all.before, json_count)},
      {"after", json_array(all.after, json_count)},
      {"layers", layers_json(report)},
      {"jobs", json_array(tallies, job_json)},
      {"characters", characters_json(tallies)},
      {"times", job_times_json(summary)},
      {"figures", figures_json(summary.figures)},
      {"minShot", to_string(summary.rules.min_shot.value_or(Length{}))},
      {"rules", stencil_rules_json(summary)},
      {"brokenRules", json_array(summary.broken_stencil_rules, json_string)},
      {"settings", json_array(report.settings, setting_json)},
      {"floor", summary.floor_shots ? json_count(summary.floor_shots->count()) : "null"},
      {"planBefore", is_designed ? json_count(artwork->plan.vsb_only_shots.count()) : "null"},
      {"membraneColour", json_string(kMembraneColour)},
      {"status", is_designed ? json_string(to_string(artwork->plan.status)) : "null"},
      {"stencil", is_designed ? stencil_json(*artwork, kStencilPatternBytes) : "null"},
  });

  std::vector<std::string_view> assets{"job_report.html", "key_pointer.js", "viewport.js",
                                       "job_views.js",    "job_report.js",  "job_checks.js"};
  if (is_designed) {
    assets.insert(assets.end(), {"designed_stencil.html", "workbench.html", "stencil_view.js",
                                 "workbench.js", "designed_stencil.js"});
  }
  return make_page(layouts.title(), json, assets);
}

}  // namespace eblow::osp::report
