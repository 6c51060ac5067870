#include "osp/design/design.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/design/time_plan.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/job/inputs.hpp"
#include "osp/job/summary.hpp"
#include "osp/stencil/marks.hpp"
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

Shortlist learn_characters(const std::vector<LayerWork>& layers, const StencilSpace& space,
                           const DesignOptions& options, TimePlan& time_plan,
                           const Control& control) {
  const double scale = std::sqrt(options.effort);
  const auto scaled = [&](double rounds) {
    return time_plan.has_limit() ? kMostRoundsUnderALimit
                                 : std::max(static_cast<int>(std::lround(rounds * scale)), 2);
  };
  const double weight =
      std::min(time_plan.has_limit() ? time_plan.affordable_sample() : kSampleWeight * scale,
               kHeaviestSample);
  Shortlist shortlist{.region_shots = std::vector<double>(layers.front().regions.size())};
  try {
    control.progress("merging a sample");
    const double began = time_plan.elapsed();
    const Sample sample =
        take_sample(layers, space, weight, options.seed, time_plan.learning_poll());
    time_plan.calibrate(sample.weight, time_plan.elapsed() - began);
    const Poll poll = time_plan.learning_poll();
    Learner learner(layers, sample, space, options);
    shortlist = learner.shortlist();
    int rounds = scaled(kUsualRounds);
    for (int round = 0; round < rounds && !learner.has_settled(); ++round) {
      control.progress("learning characters", round, rounds);
      learner.run_round(poll);
      shortlist = learner.shortlist();
      time_plan.note_characters();
      if (round + 1 == rounds && rounds < scaled(kMostRoundsInFlux) && learner.is_in_flux())
        ++rounds;
    }
  } catch (const TimePlan::StopLearning&) {
    control.progress("learning is cut short");
  }
  return shortlist;
}

Options planning_options(const DesignOptions& options, const TimePlan& time_plan) {
  return {.seed = options.seed,
          .threads = options.job.threads,
          .effort = kPlanningEffort * options.effort,
          .time_limit = time_plan.planning_seconds(),
          .interrupt = options.job.interrupt};
}

// The jobs are made from the stencil as it will be read, so that `expose` gives the very same.
Stencil read_back(const PlannedStencil& planned, const StencilSpace& space,
                  const WriterSettings& rules) {
  const std::string bytes =
      format_stencil(planned.artwork(), LayoutFormat::gds, stencil_note(planned, space), rules);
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

void write_stencil_files(const PlannedStencil& planned, const StencilSpace& space,
                         const WriterSettings& rules, JobFormat format, const OpenResult& open) {
  const std::string ending = format == JobFormat::oasis ? ".oas" : ".gds";
  open("stencil" + ending)(format_stencil(planned.artwork(), to_layout_format(format),
                                          stencil_note(planned, space), rules));
  open("patterns" + ending)(format_patterns(planned.patterns, to_layout_format(format)));
  open("table.csv")(format_table(planned.table));
  open("plan.json")(format_plan(planned.plan));
}

}  // namespace

Design run_design(const std::vector<std::string>& layouts, const DesignOptions& options,
                  const OpenResult& open) {
  validate(options);
  const Writer writer(settings_of(options));
  StencilSpace::check_sizes(writer);
  const Control control(options);
  TimePlan time_plan(options);
  if (writer.rows() && writer.given().apertures.size() > 1) {
    control.warn("rows have one height, so only the largest aperture is used");
  }

  const std::vector<Chip> chips = read_chips(layouts, options.job, control);
  const StencilSpace space(writer, writer.stencil(), finest_unit(chips));
  const std::vector<LayerWork> layers = prepare_layers(chips, writer, options.job);
  time_plan.expect(weight_of(layers));

  const Shortlist shortlist = learn_characters(layers, space, options, time_plan, control);
  control.progress("placing characters");
  Design design{place_characters(shortlist, space, options, planning_options(options, time_plan))};

  const WriterSettings rules = rules_in_force(writer, space.unit());
  Stencil stencil = read_back(design.planned, space, rules);
  const std::map<const Chip*, std::string> folders = job_folders(chips);
  const auto open_job = [&](const LayerWork& work, const std::string& name) {
    return open(folders.at(&work.view.chip()) + name);
  };
  design.tallies =
      write_jobs(layers, stencil, options.job.format, open_job, time_plan.writing_pace(), control);

  design.planned.plan.status = time_plan.status();
  count_jobs(design.planned, design.tallies, stencil, space);
  write_stencil_files(design.planned, space, rules, options.job.format, open);
  design.summary = summarise(design.tallies, stencil);
  if (design.summary.used_characters == 0) {
    control.warn(time_plan.status() == PlanStatus::finished || !shortlist.candidates.empty()
                     ? "nothing repeats that a character would save shots on: the stencil is "
                       "empty, and the job is plain"
                     : "no character was found in the time given: the stencil is empty, and the "
                       "job is plain");
  }
  return design;
}

}  // namespace eblow::osp::design
