#include "osp/check/job_judge.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <cmath>
#include <mutex>

#include "osp/check/equal_tiles.hpp"
#include "osp/check/pairing.hpp"
#include "osp/check/window_judge.hpp"
#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout::check {
namespace {

// A window of this weight stays in the processor's cache, and its halo is still a small share.
constexpr double kWeightInAWindow = 30'000;
// The layout's weight says nothing of a wrong job, which may have any number of shots.
constexpr std::size_t kMostShotsInAWindow = 200'000;
constexpr Coord kSmallestWindow = 16;

class JobJudge {
 public:
  JobJudge(const FinishedJob& job, const WantedLayer& wanted, const WindowJudge& judge,
           const RegionGrid& regions, const JobWatch& watch, JobVerdict& verdict)
      : job_(job),
        wanted_(wanted),
        judge_(judge),
        regions_(regions),
        watch_(watch),
        verdict_(verdict) {}

  void run(Coord max_shot) {
    const CheckTiling tiling =
        find_equal_tiles(job_, wanted_, max_shot, judge_.drawn_halo(), watch_.poll);
    std::size_t done = 0;
    tbb::parallel_for(std::size_t{0}, tiling.kinds.size(), [&](std::size_t kind) {
      judge_window(tiling.kinds[kind].first, tiling.kinds[kind].shifts, tiling.span);
      const std::scoped_lock lock(mutex_);
      if (watch_.on_progress) watch_.on_progress(++done, tiling.kinds.size());
    });
    verdict_.figures = {verdict_.findings.count(Rule::sliver),
                        verdict_.findings.count(Rule::split_polygon),
                        verdict_.findings.count(Rule::lengthwise_cut),
                        Length(std::llround(deviation_ * job_.unit().to_double()))};
  }

 private:
  void judge_window(const Rect& window, const std::vector<Point>& shifts, Coord span) {
    watch_.poll();
    const Coord side = std::max(window.width(), window.height());
    std::optional<FoundShots> shots;
    if (side <= kSmallestWindow || wanted_.weigh(window) <= kWeightInAWindow) {
      shots = job_.shots_touching(widened(window, span + 1), kMostShotsInAWindow);
    }
    if (!shots) {
      if (side <= kSmallestWindow) refuse_dense(job_.chip().library, wanted_.layer());
      Coord Point::*const axis = side == window.width() ? &Point::x : &Point::y;
      Rect lower = window;
      Rect upper = window;
      lower.high.*axis = upper.low.*axis = window.low.*axis + side / 2;
      tbb::parallel_invoke([&] { judge_window(lower, shifts, std::min(span, side / 2)); },
                           [&] { judge_window(upper, shifts, std::min(span, side / 2)); });
      return;
    }
    const WindowVerdict found = judge_.judge(window, std::move(*shots), span, shifts.back());
    if (found.has_looked_afar && shifts.size() > 1) {
      for (const Point shift : shifts) judge_window(window + shift, {Point{}}, span);
    } else {
      add(found, shifts);
    }
  }

  void add(const WindowVerdict& found, const std::vector<Point>& shifts) {
    const std::scoped_lock lock(mutex_);
    verdict_.findings.add(found.findings, shifts);
    deviation_ = std::max(deviation_, found.deviation);
    count_by_region(regions_, found.character_shots, shifts, verdict_.character_shots);
    count_by_region(regions_, found.shaped_shots, shifts, verdict_.shaped_shots);
    if (watch_.on_slivers && !found.slivers.empty()) watch_.on_slivers(found.slivers, shifts);
  }

  const FinishedJob& job_;
  const WantedLayer& wanted_;
  const WindowJudge& judge_;
  const RegionGrid& regions_;
  const JobWatch& watch_;
  std::mutex mutex_;  // for what follows
  JobVerdict& verdict_;
  double deviation_ = 0;
};

}  // namespace

JobVerdict judge_job(const FinishedJob& job, const Stencil& stencil, const WantedLayer& wanted,
                     const GridWriter& writer, const RegionGrid& regions, const JobWatch& watch) {
  const std::vector<std::int64_t> none(regions.size());
  JobVerdict verdict{.character_shots = none, .shaped_shots = none};
  const Pairing pairing = pair_characters(job, stencil);
  if (pairing.mismatch) verdict.findings.add(Rule::wrong_stencil, {}, *pairing.mismatch);
  for (const auto& [layer, count] : job.chip().library.shape_counts) {
    if (layer.number == wanted.layer().number || count == 0) continue;
    verdict.findings.add(Rule::layer, {}, "layer " + to_string(layer), count);
  }
  if (job.unit() != wanted.unit()) {
    verdict.findings.add(Rule::unit, {},
                         fmt::format("{} um and not {} um, so its shots were not judged",
                                     osp::to_string(job.unit()), osp::to_string(wanted.unit())));
    return verdict;
  }

  std::vector<bool> is_unknown;
  is_unknown.reserve(pairing.on_stencil.size());
  for (const auto& character : pairing.on_stencil) is_unknown.push_back(!character);
  const WindowJudge judge(wanted, writer, job.characters(), std::move(is_unknown));
  JobJudge(job, wanted, judge, regions, watch, verdict).run(writer.max_shot);
  return verdict;
}

void count_by_region(const RegionGrid& regions, const std::vector<Point>& centres,
                     const std::vector<Point>& shifts, std::vector<std::int64_t>& counts) {
  if (centres.empty()) return;
  const Rect extent = bounds(centres);
  for (const Point shift : shifts) {
    const auto region = [&](Point centre) {
      return regions.region(regions.columns.holding(centre.x + 2 * shift.x),
                            regions.rows.holding(centre.y + 2 * shift.y));
    };
    if (region(extent.low) == region(extent.high)) {
      counts[region(extent.low)] += std::ssize(centres);
    } else {
      for (const Point centre : centres) ++counts[region(centre)];
    }
  }
}

std::string describe_first(const Findings& findings, Rule rule, Length unit) {
  const auto [where, note] = findings.places(rule).front();
  std::string text(text_of(rule).finding);
  if (!where.is_empty()) text += ", " + describe_place(where, unit);
  return note.empty() ? text : fmt::format("{} ({})", text, note);
}

}  // namespace eblow::osp::layout::check
