#include "osp/design/design.hpp"

#include <fmt/core.h>

#include <cmath>
#include <deque>

#include "lp/support/input_error.hpp"
#include "osp/design/floor.hpp"
#include "osp/design/learning.hpp"
#include "osp/design/placing.hpp"
#include "osp/design/results.hpp"
#include "osp/design/start.hpp"
#include "osp/io/writer_keys.hpp"
#include "osp/job/inputs.hpp"
#include "osp/job/run.hpp"
#include "osp/job/summary.hpp"
#include "osp/stencil/marks.hpp"

namespace eblow::osp::design {
namespace {

Writer checked_writer(const DesignOptions& options, const std::optional<Stencil>& start,
                      const Control& control) {
  if (!(options.effort > 0 && std::isfinite(options.effort) &&
        options.time_limit.value_or(0) >= 0)) {
    throw InputError({}, "the effort or the time limit is out of range", "make them more than 0");
  }
  if (options.keep && options.start.empty()) {
    throw InputError({"--keep"}, "there is no stencil to keep", "name it with --start");
  }
  // The start's characters were cut by its shot rules, and would not match under others.
  Writer writer(
      with_marked(settings_of(options),
                  start ? of_topics(start->rules, {WriterTopic::shots}) : WriterSettings{}));
  StencilSpace::check_sizes(writer);
  if (writer.rows() && writer.given().apertures.size() > 1) {
    control.warn("rows have one height, so only the largest aperture is used");
  }
  return writer;
}

std::optional<Stencil> read_start(const DesignOptions& options, const Control& control) {
  if (options.start.empty()) return std::nullopt;
  return to_stencil(read_stencil_layout(options.start, options.job, control));
}

Length finest_unit(const std::vector<Chip>& chips) {
  Coord unit = 0;
  for (const Chip& chip : chips) unit = std::gcd(unit, chip.library.unit.count());
  return Length(unit);
}

// Holds results back until it is known that they are wanted.
class HeldResults {
 public:
  OpenResult opener() {
    return [this](const std::string& name) {
      return
          [&bytes = files_.emplace_back(name, "").second](std::string_view more) { bytes += more; };
    };
  }
  void release(const OpenResult& open) const {
    for (const auto& [name, bytes] : files_) open(name)(bytes);
  }

 private:
  std::deque<std::pair<std::string, std::string>> files_;
};

class Designer {
 public:
  Designer(const std::vector<std::string>& layouts, const DesignOptions& options)
      : options_(options),
        control_(options),
        time_plan_(options, control_),
        start_file_(read_start(options, control_)),
        writer_(checked_writer(options, start_file_, control_)),
        start_(start_file_
                   ? std::make_optional<StartStencil>(*start_file_, options, writer_, control_)
                   : std::nullopt),
        chips_(read_chips(layouts, options.job, control_)),
        spaces_(make_spaces()),
        notes_{std::max(spaces_[0].reach(), start_ ? start_->kept_reach() : Length{}),
               rules_in_force(writer_, spaces_[0].unit())},
        job_writer_(writer_.for_stencil(std::max(writer_.aperture(), notes_.reach), notes_.reach)),
        layers_(prepare_layers(chips_, job_writer_, options.job)) {}

  std::vector<Design> run(const OpenResult& open) && {
    survey_layers(layers_, time_plan_.writing_pace().poll);
    expect_work();
    const StartPatterns start = start_ ? start_->patterns(spaces_[0]) : StartPatterns{};
    const std::vector<Shortlist> shortlists =
        learn_characters(layers_, spaces_, start, options_, time_plan_, control_);
    floor_ = floor_shots(layers_, time_plan_.writing_pace().poll);
    for (std::size_t size = 0; size < spaces_.size(); ++size) {
      designs_.push_back(write_best(place(shortlists[size], spaces_[size]), spaces_[size], open));
    }
    warn_if_plain(shortlists.back());
    return std::move(designs_);
  }

 private:
  // A stencil that a new one must not be worse than.
  struct Rival {
    PlannedStencil planned;
    Shots shots;
  };

  std::size_t regions() const { return writer_.regions().total(); }

  std::vector<StencilSpace> make_spaces() const {
    std::vector<StencilSpace> spaces;
    for (const Size size : writer_.given().stencils) {
      spaces.emplace_back(writer_, size, finest_unit(chips_), start_ ? start_->kept_area() : 0);
    }
    return spaces;
  }

  void expect_work() {
    double characters = 0;
    for (const StencilSpace& space : spaces_) characters += space.character_count();
    time_plan_.expect(weight_of(layers_) * static_cast<double>(spaces_.size() + (start_ ? 1 : 0)),
                      characters);
  }

  PlannedStencil place(const Shortlist& shortlist, const StencilSpace& space) const {
    control_.progress("placing characters");
    PlannedStencil kept = options_.keep ? start_.value().as_it_is(space, regions()).value()
                                        : empty_stencil(space.stencil(), regions(), space.unit());
    return place_characters(shortlist, space, std::move(kept), layers_.front().view.layer(),
                            time_plan_.planning_options());
  }

  // A rival's jobs are never hurried: its promise counts for more than the time limit.
  Pace steady_pace() { return {time_plan_.writing_pace().poll}; }

  // The best of the smaller stencils that fit, and of the start.
  std::optional<Rival> rival_on(const StencilSpace& space) {
    std::optional<Rival> best;
    if (const auto planned = start_ ? start_->as_it_is(space, regions()) : std::nullopt) {
      const auto nowhere = [](const std::string&) { return [](std::string_view) {}; };
      if (!start_shots_) start_shots_ = write(*planned, space, nowhere, steady_pace()).shots();
      best = {*planned, *start_shots_};
    }
    for (const Design& smaller : designs_) {
      const Size size = smaller.planned.plan.stencil;
      if (size.width > space.stencil().width || size.height > space.stencil().height) continue;
      if (!best || smaller.shots() < best->shots)
        best = {without_jobs(smaller.planned, space.stencil()), smaller.shots()};
    }
    return best;
  }

  Design write_best(PlannedStencil planned, const StencilSpace& space, const OpenResult& open) {
    std::optional<Rival> rival = rival_on(space);
    if (!rival) return write(std::move(planned), space, open, time_plan_.writing_pace());
    HeldResults held;
    Design design = write(std::move(planned), space, held.opener(), time_plan_.writing_pace());
    if (design.shots() > rival->shots)
      return write(std::move(rival->planned), space, open, steady_pace());
    held.release(open);
    return design;
  }

  // The jobs are made from the stencil as it will be read, so that `expose` gives the very same.
  Design write(PlannedStencil planned, const StencilSpace& space, const OpenResult& open,
               const Pace& pace) {
    const JobFormat format = options_.job.format;
    Design design{.planned = std::move(planned)};
    if (spaces_.size() > 1) {
      design.folder = fmt::format("{}x{}/", osp::to_string(space.stencil().width),
                                  osp::to_string(space.stencil().height));
    }
    const auto [stencil, verdict] =
        read_back(design.planned, notes_, format, options_.keep ? start_.value().size() : 0);

    const std::map<const Chip*, std::string> folders = job_folders(chips_);
    const auto open_job = [&](const LayerWork& work, const std::string& name) {
      return open(design.folder + folders.at(&work.view.chip()) + name);
    };
    settle_on_stencil(layers_, stencil, pace.poll);
    design.tallies = write_jobs(layers_, stencil, format, open_job, pace, control_);

    design.planned.plan.status = time_plan_.status();
    count_jobs(design.planned, design.tallies, stencil, space);
    write_stencil_files(design.planned, notes_, writer_, format,
                        [&](const std::string& name) { return open(design.folder + name); });
    design.summary = summarise(design.tallies, stencil, verdict);
    design.summary.floor_shots = floor_;
    return design;
  }

  void warn_if_plain(const Shortlist& shortlist) const {
    if (designs_.back().summary.used_characters > 0) return;
    control_.warn(time_plan_.status() == PlanStatus::finished || !shortlist.candidates.empty()
                      ? "nothing repeats that a character would save shots on: the stencil is "
                        "empty, and the job is plain"
                      : "no character was found in the time given: the stencil is empty, and the "
                        "job is plain");
  }

  const DesignOptions& options_;
  Control control_;
  TimePlan time_plan_;
  std::optional<Stencil> start_file_;
  Writer writer_;
  std::optional<StartStencil> start_;
  std::vector<Chip> chips_;
  std::vector<StencilSpace> spaces_;
  StencilNotes notes_;
  Writer job_writer_;  // as `expose` will take it from the stencil
  std::vector<LayerWork> layers_;
  Shots floor_;
  std::optional<Shots> start_shots_;
  std::vector<Design> designs_;
};

}  // namespace

std::vector<Design> run_design(const std::vector<std::string>& layouts,
                               const DesignOptions& options, const OpenResult& open) {
  return Designer(layouts, options).run(open);
}

}  // namespace eblow::osp::design
