#include "osp/job/summary.hpp"

#include <set>

#include "osp/io/writer_keys.hpp"

namespace eblow::osp::layout {
namespace {

// Each job is written by itself, so a field counts once for each that has a shot in it.
std::vector<WritingTime> times_at_dose_1(const std::vector<Shots>& region_shots,
                                         const std::vector<Tally>& tallies,
                                         std::optional<FieldCount> Tally::*count) {
  std::vector<WritingTime> times;
  for (std::size_t region = 0; region < region_shots.size(); ++region) {
    std::int64_t fields = 0;
    for (const Tally& tally : tallies) {
      if (const auto& counted = tally.*count) fields += counted->by_region()[region];
    }
    const Shots shots = region_shots[region];
    times.push_back(writing_time(tallies.front().timing, shots.to_double(), shots.count(), fields));
  }
  return times;
}

}  // namespace

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil,
                     const check::StencilVerdict& verdict) {
  const std::vector<Shots> none(tallies.front().shaped_shots.size());
  JobSummary summary{{}, none, none, stencil.characters.size()};
  std::set<std::size_t> used;
  for (const Tally& tally : tallies) {
    const LayerId id{tally.layer.number, tally.layer.datatype};
    auto layer = std::ranges::find(summary.layers, id, &JobSummary::Layer::layer);
    if (layer == summary.layers.end()) layer = summary.layers.insert(layer, {id, none});
    layer->description = tally.description;
    layer->figures.add(tally.figures);
    summary.figures.add(tally.figures);
    const Tally::Counts by_characters = tally.character_shots();
    for (std::size_t region = 0; region < none.size(); ++region) {
      const Shots shots(by_characters[region] + tally.shaped_shots[region]);
      layer->character_shots += Shots(by_characters[region]);
      layer->vsb_shots += Shots(tally.shaped_shots[region]);
      layer->region_shots[region] += shots;
      summary.region_shots[region] += shots;
      summary.vsb_only_region_shots[region] += Shots(tally.plain_region_shots[region]);
    }
    for (std::size_t i = 0; i < tally.characters.size(); ++i) {
      if (std::ranges::max(tally.uses[i]) > 0) used.insert(tally.characters[i].number);
    }
  }
  summary.used_characters = used.size();
  summary.stencil = verdict.figures;
  summary.rules = overlaid(verdict.rules, tallies.front().rules);
  for (const check::Rule rule : verdict.findings.broken_rules()) {
    summary.broken_stencil_rules.emplace_back(text_of(rule).key);
  }
  if (wants_seconds(tallies.front().timing)) {
    summary.region_times = times_at_dose_1(summary.region_shots, tallies, &Tally::fields);
    summary.vsb_only_region_times =
        times_at_dose_1(summary.vsb_only_region_shots, tallies, &Tally::plain_fields);
  }
  return summary;
}

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil) {
  return summarise(tallies, stencil, check::judge_stencil(stencil, tallies.front().rules));
}

}  // namespace eblow::osp::layout
