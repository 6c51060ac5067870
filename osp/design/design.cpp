#include "osp/design/design.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/design/schedule.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/table_rules.hpp"
#include "osp/stencil/patterns_file.hpp"
#include "osp/stencil/stencil_gds.hpp"

namespace eblow::osp::design {
namespace {

// At an effort of 1. The rounds and the sample each grow with its root.
constexpr double kUsualRounds = 3;
constexpr double kMostRoundsInFlux = 7;
constexpr double kSampleWeight = 400'000;
constexpr double kPlanningEffort = 0.2;
constexpr double kHeaviestSample = 2'000'000;
constexpr int kMostRoundsUnderALimit = 40;

void validate(const DesignOptions& options) {
  if (const std::optional<TableFault> fault = find_stencil_fault(options.stencil)) {
    throw InputError({}, fault->fault, fault->mend);
  }
  if (!(options.effort > 0 && std::isfinite(options.effort) &&
        options.time_limit.value_or(0) >= 0)) {
    throw InputError({}, "the effort or the time limit is out of range", "make them more than 0");
  }
}

Length finest_unit(const std::vector<Chip>& chips) {
  Coord unit = 0;
  for (const Chip& chip : chips) unit = std::gcd(unit, chip.library.unit.count());
  return Length(unit);
}

Shortlist learn_characters(const std::vector<LayerWork>& layers, const Housing& housing,
                           const DesignOptions& options, Schedule& schedule, Observer& observer) {
  const double scale = std::sqrt(options.effort);
  const auto scaled = [&](double rounds) {
    return schedule.has_limit() ? kMostRoundsUnderALimit
                                : std::max(static_cast<int>(std::lround(rounds * scale)), 2);
  };
  const double weight = std::min(
      schedule.has_limit() ? schedule.affordable_sample() : kSampleWeight * scale, kHeaviestSample);
  Shortlist shortlist{.region_shots = std::vector<double>(layers.front().regions.size())};
  try {
    observer.progress("merging a sample");
    const double began = schedule.elapsed();
    const Sample sample =
        take_sample(layers, housing, weight, options.seed, schedule.learning_poll());
    schedule.calibrate(sample.weight, schedule.elapsed() - began);
    const Poll poll = schedule.learning_poll();
    Learner learner(layers, sample, housing, options);
    shortlist = learner.shortlist();
    int rounds = scaled(kUsualRounds);
    for (int round = 0; round < rounds && !learner.has_settled(); ++round) {
      observer.progress("learning characters", round, rounds);
      learner.run_round(poll);
      shortlist = learner.shortlist();
      schedule.note_characters();
      if (round + 1 == rounds && rounds < scaled(kMostRoundsInFlux) && learner.is_in_flux())
        ++rounds;
    }
  } catch (const Schedule::StopLearning&) {
    observer.progress("learning is cut short");
  }
  return shortlist;
}

Options planning_options(const DesignOptions& options, const Schedule& schedule) {
  return {.seed = options.seed,
          .threads = options.job.threads,
          .effort = kPlanningEffort * options.effort,
          .time_limit = schedule.planning_seconds(),
          .interrupt = options.job.interrupt};
}

// The jobs are made from the stencil as it will be read, so that `expose` gives the very same.
Stencil read_back(const Blueprint& blueprint, const Housing& housing) {
  const std::string bytes =
      format_stencil(blueprint.artwork(), LayoutFormat::gds, stencil_note(blueprint, housing));
  try {
    return to_stencil(parse_layout(bytes, "the designed stencil"));
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

// With several layouts, a folder for each: its file's name without the endings of a layout.
std::map<const Chip*, std::string> job_folders(const std::vector<Chip>& chips) {
  std::map<const Chip*, std::string> folders;
  std::set<std::string> taken;
  for (const Chip& chip : chips) {
    std::string stem = chip.library.file.substr(chip.library.file.rfind('/') + 1);
    for (const std::string_view ending : {".gz", ".gds", ".gds2", ".gdsii", ".oas", ".oasis"}) {
      if (to_lower(stem).ends_with(ending)) stem = stem.substr(0, stem.rfind('.'));
    }
    std::ranges::replace(stem, '\n', '_');
    if (stem.empty() || stem.front() == '.') stem.insert(0, "layout");
    std::string name = stem;
    for (int copy = 2; !taken.insert(to_lower(name)).second; ++copy)
      name = fmt::format("{}-{}", stem, copy);
    folders[&chip] = chips.size() > 1 ? name + '/' : "";
  }
  return folders;
}

void write_blueprint(const Blueprint& blueprint, const Housing& housing, JobFormat format,
                     const OpenResult& open) {
  const std::string ending = format == JobFormat::oasis ? ".oas" : ".gds";
  open("stencil" + ending)(format_stencil(blueprint.artwork(), to_layout_format(format),
                                          stencil_note(blueprint, housing)));
  open("patterns" + ending)(format_patterns(blueprint.patterns, to_layout_format(format)));
  open("table.csv")(format_table(blueprint.table));
  open("plan.json")(format_plan(blueprint.plan));
}

}  // namespace

Design run_design(const std::vector<std::string>& layouts, const DesignOptions& options,
                  const OpenResult& open) {
  validate(options);
  Housing housing(options);
  Observer observer(options.job);
  Schedule schedule(options);
  if (options.rows && options.apertures.size() > 1) {
    observer.warn("rows have one height, so only the largest aperture is used");
  }

  const std::vector<Chip> chips = read_chips(layouts, options.job, observer);
  housing.set_unit(finest_unit(chips));
  const std::vector<LayerWork> layers = prepare_layers(chips, housing.reach(), options.job);
  schedule.expect(weight_of(layers));

  const Shortlist shortlist = learn_characters(layers, housing, options, schedule, observer);
  observer.progress("placing characters");
  Design design{plan_blueprint(shortlist, housing, options, planning_options(options, schedule))};

  Stencil stencil = read_back(design.blueprint, housing);
  const std::map<const Chip*, std::string> folders = job_folders(chips);
  for (const LayerWork& work : layers) {
    const std::string name =
        folders.at(&work.scene.chip()) + job_file_name(work.scene.layer(), options.job.format);
    design.tallies.push_back(write_job(work, stencil, options.job.format, open(name),
                                       schedule.writing_pace(), observer));
  }

  design.blueprint.plan.status = schedule.status();
  count_jobs(design.blueprint, design.tallies, stencil, housing);
  write_blueprint(design.blueprint, housing, options.job.format, open);
  design.summary = summarise(design.tallies, stencil);
  design.summary.characters = design.summary.used_characters;
  if (design.summary.characters == 0) {
    observer.warn(schedule.status() == PlanStatus::finished || !shortlist.candidates.empty()
                      ? "nothing repeats that a character would save shots on: the stencil is "
                        "empty, and the job is plain"
                      : "no character was found in the time given: the stencil is empty, and the "
                        "job is plain");
  }
  return design;
}

}  // namespace eblow::osp::design
