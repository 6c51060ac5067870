#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "osp/check/findings.hpp"
#include "osp/check/finished_job.hpp"
#include "osp/check/wanted_layer.hpp"
#include "osp/layout/regions.hpp"

namespace eblow::osp::layout::check {

struct JobVerdict {
  Findings findings{};  // in the job's database unit
  ShotFigures figures{};
  // For each region.
  std::vector<std::int64_t> character_shots{};
  std::vector<std::int64_t> shaped_shots{};
};

// Who follows a check. All but the poll are called from one thread at a time.
struct JobWatch {
  Poll poll = [] {};
  std::function<void(std::size_t done, std::size_t total)> on_progress{};
  // Slivers that lie at each of the shifts. Their centres are doubled.
  std::function<void(const std::vector<Point>& centres, const std::vector<Point>& shifts)>
      on_slivers{};
};

// Judges all that a job must be, tile by tile and in parallel; the verdict does not depend on the
// threads. A max_shot of 0 leaves the shots' size unjudged. Throws InputError where the job or the
// layer is too dense.
JobVerdict judge_job(const FinishedJob& job, const Stencil& stencil, const WantedLayer& wanted,
                     const GridWriter& writer, const RegionGrid& regions,
                     const JobWatch& watch = {});

// Adds shots that lie at each of the shifts to their regions. Their centres are doubled.
void count_by_region(const RegionGrid& regions, const std::vector<Point>& centres,
                     const std::vector<Point>& shifts, std::vector<std::int64_t>& counts);

// "exposes an area twice, at 1.5, 2 um", for the first place of a broken rule.
std::string describe_first(const Findings& findings, Rule rule, Length unit);

}  // namespace eblow::osp::layout::check
