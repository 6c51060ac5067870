#include "osp/job/expose.hpp"

#include <fmt/core.h>

#include <numeric>

#include "osp/io/writer_keys.hpp"
#include "osp/job/inputs.hpp"
#include "osp/stencil/marks.hpp"

namespace eblow::osp::layout {
namespace {

// An empty stencil tells no reach, but tiles are measured in it.
constexpr int kShotsInAReach = 4;
constexpr std::int64_t kLeastSavingPercent = 10;

// Pieces of curves are cut by the design's rules, and match its characters only under those.
JobOptions with_rules_of(const Stencil& stencil, JobOptions options) {
  options.writer = with_marked(settings_of(options), stencil.rules);
  return options;
}

std::int64_t sum_of(const Tally::Counts& counts) {
  return std::reduce(counts.begin(), counts.end());
}

}  // namespace

Writer writer_for(const Stencil& stencil, const JobOptions& options) {
  WriterSettings settings = settings_of(options);
  settings.apertures.clear();  // the stencil tells its own
  const Writer writer(std::move(settings));
  const Length reach =
      stencil.reach > Length{} ? stencil.reach : writer.max_shot() * kShotsInAReach;
  return writer.for_stencil(std::max(stencil.aperture, reach), reach);
}

Exposure::Exposure(const std::string& layout, const std::string& stencil, const JobOptions& options)
    : control_(options),
      pace_{control_.poll()},
      stencil_(to_stencil(read_stencil_layout(stencil, options, control_))),
      options_(with_rules_of(stencil_, options)),
      writer_(writer_for(stencil_, options_)),
      verdict_(
          check::judge_stencil(stencil_, of_topics(options.writer, {WriterTopic::stencil_rules}))),
      chips_(read_chips({layout}, options_, control_)),
      layers_(prepare_layers(chips_, writer_, options_)) {
  warn_of_broken_rules();
  survey_layers(layers_, pace_.poll);
  settle_on_stencil(layers_, stencil_, pace_.poll);
}

std::vector<Tally> Exposure::write_jobs(const OpenResult& open) {
  const auto open_job = [&](const LayerWork&, const std::string& name) { return open(name); };
  std::vector<Tally> tallies =
      layout::write_jobs(layers_, stencil_, options_.format, open_job, pace_, control_);
  warn_of_few_matches(tallies);
  return tallies;
}

std::vector<Tally> Exposure::join_jobs(const std::string& folder, int parts,
                                       const OpenResult& open) {
  std::vector<Tally> tallies =
      join_parts(layers_, stencil_, folder, parts, options_.format, open, pace_.poll, control_);
  warn_of_few_matches(tallies);
  return tallies;
}

void Exposure::write_share(Part part, const OpenResult& open) {
  write_part(layers_, stencil_, part, open(part_file_name(part)), pace_, control_);
}

void Exposure::warn_of_broken_rules() {
  for (const std::string& fault : describe_faults(verdict_, stencil_.unit)) {
    control_.warn(fmt::format("{}: the stencil {}", stencil_.file, fault));
  }
  if (const std::int64_t count = verdict_.findings.count(check::Rule::max_open_area); count > 0) {
    control_.warn(
        fmt::format("{}: the job leaves out the characters above max-open-area ({} of {})",
                    stencil_.file, count, stencil_.characters.size()));
  }
}

void Exposure::warn_of_few_matches(const std::vector<Tally>& tallies) {
  for (const Tally& tally : tallies) {
    const std::int64_t plain = sum_of(tally.plain_region_shots);
    const std::int64_t saved = plain - sum_of(tally.shaped_shots) - sum_of(tally.character_shots());
    if (100 * saved >= kLeastSavingPercent * plain) continue;
    const std::size_t off_grid = tally.off_grid;
    control_.warn(fmt::format(
        "hardly anything on layer {} matches the stencil, which saves less than {}% of its "
        "shots{}; "
        "the job is right all the same. Is it the stencil for this layer and process?",
        to_string(tally.layer), kLeastSavingPercent,
        off_grid > 0
            ? fmt::format(" ({} of its characters do not lie on the layout's grid)", off_grid)
            : ""));
  }
}

}  // namespace eblow::osp::layout
