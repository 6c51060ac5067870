#include "osp/job/expose.hpp"

#include <fmt/core.h>

#include <numeric>

#include "osp/formats/layout_file.hpp"
#include "osp/stencil/stencil_gds.hpp"

namespace eblow::osp::layout {
namespace {

// An empty stencil tells no reach, but tiles are measured in it.
constexpr int kShotsInAReach = 4;
constexpr std::int64_t kLeastSavingPercent = 10;

Stencil read_stencil(const std::string& path, const JobOptions& options, Observer& observer) {
  Library library = read_layout(path, {std::vector{kOpeningLayer, kOutlineLayer, kBoxLayer},
                                       options.skip_missing_cells, options.interrupt});
  for (const std::string& warning : library.warnings) observer.warn(warning);
  Stencil stencil = to_stencil(std::move(library));
  if (stencil.reach == Length{}) stencil.reach = options.max_shot * kShotsInAReach;
  return stencil;
}

std::int64_t sum_of(const Tally::Counts& counts) {
  return std::reduce(counts.begin(), counts.end());
}

}  // namespace

Exposure::Exposure(const std::string& layout, const std::string& stencil, const JobOptions& options)
    : options_(options), observer_(options), pace_{[&options] {
        throw_if_interrupted(options.interrupt);
      }} {
  stencil_ = read_stencil(stencil, options, observer_);
  chips_ = read_chips({layout}, options, observer_);
  layers_ = prepare_layers(chips_, stencil_.reach, options);
}

std::vector<Tally> Exposure::write_jobs(const OpenResult& open) {
  std::vector<Tally> tallies;
  tallies.reserve(layers_.size());
  for (const LayerWork& work : layers_) {
    tallies.push_back(write_job(work, stencil_, options_.format,
                                open(job_file_name(work.scene.layer(), options_.format)), pace_,
                                observer_));
  }
  warn_of_few_matches(tallies);
  return tallies;
}

std::vector<Tally> Exposure::join_jobs(const std::string& folder, int parts,
                                       const OpenResult& open) {
  std::vector<Tally> tallies =
      join_parts(layers_, stencil_, folder, parts, options_.format, open, pace_.poll, observer_);
  warn_of_few_matches(tallies);
  return tallies;
}

void Exposure::write_share(Part part, const OpenResult& open) {
  write_part(layers_, stencil_, part, open(part_file_name(part)), pace_, observer_);
}

void Exposure::warn_of_few_matches(const std::vector<Tally>& tallies) {
  for (const Tally& tally : tallies) {
    const std::int64_t plain = sum_of(tally.plain_region_shots);
    const std::int64_t saved = plain - sum_of(tally.shaped_shots) - sum_of(tally.character_shots());
    if (100 * saved >= kLeastSavingPercent * plain) continue;
    const std::size_t off_grid = stencil_.characters.size() - tally.characters.size();
    observer_.warn(fmt::format(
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
