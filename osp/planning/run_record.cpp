#include "osp/planning/run_record.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "lp/support/text.hpp"
#include "osp/model/check.hpp"
#include "osp/planning/start_plan.hpp"

namespace eblow::osp::planning {
namespace {

// Trades a lively display against a long history.
constexpr double kSecondsBetweenReports = 0.1;

PlanStatus final_status(const Search& search) {
  if (search.best_shots() == search.lower_bound()) return PlanStatus::optimal;
  if (search.deadline().is_interrupted()) return PlanStatus::interrupted;
  if (!search.is_done() && search.deadline().is_out_of_time()) return PlanStatus::time_limit;
  return PlanStatus::finished;
}

std::string describe_failure(const Search& search) {
  if (search.impossibility()) {
    return "the required characters provably cannot fit: " + *search.impossibility();
  }
  std::string text = "no way was found to place all the required characters";
  if (search.options().keep) text += " around the kept ones";
  if (search.deadline().has_passed()) text += " before the search was stopped";
  return text + ", though one may exist";
}

std::string names_of(const Table& table, const Problem& problem, const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item item : items) names.push_back(table.characters[problem.origin(item)].name);
  return quote_first_few(names);
}

std::vector<Placement> placements_from_below(const Table& table, const Problem& problem,
                                             Arrangement arrangement) {
  tbb::parallel_sort(arrangement, [](const Placed& a, const Placed& b) {
    return std::tie(a.y, a.x, a.item) < std::tie(b.y, b.x, b.item);
  });
  std::vector<Placement> placements(arrangement.size());
  tbb::parallel_for(std::size_t{0}, arrangement.size(), [&](std::size_t i) {
    const Placed& one = arrangement[i];
    placements[i] = {table.characters[problem.origin(one.item)].name, one.x, one.y};
  });
  return placements;
}

}  // namespace

void RunRecord::observe(const Search& search) {
  const double seconds = search.deadline().elapsed();
  note_progress(search, seconds);
  if (search.deadline().has_passed()) return;  // a checkpoint would only delay the plan itself
  if (options_.on_checkpoint && search.best() && search.best_shots() < checkpoint_shots_ &&
      seconds - last_checkpoint_ >= options_.checkpoint_seconds) {
    options_.on_checkpoint(checked_plan(search, PlanStatus::interrupted));
    last_checkpoint_ = search.deadline().elapsed();
    checkpoint_shots_ = search.best_shots();
  }
}

void RunRecord::note_progress(const Search& search, double seconds) {
  const Progress now{seconds, search.phase(),
                     std::min(search.best_shots(), search.problem().shots({})),
                     search.lower_bound()};
  const bool new_phase = history_.empty() || history_.back().phase != now.phase;
  const bool changed = history_.empty() || history_.back().shots != now.shots ||
                       history_.back().lower_bound != now.lower_bound;
  if (new_phase || changed) history_.push_back(now);
  if (options_.on_progress && (new_phase || seconds - last_report_ >= kSecondsBetweenReports)) {
    options_.on_progress(now);
    last_report_ = seconds;
  }
}

Result RunRecord::finish(const Search& search, const std::vector<Item>& left_off) {
  if (!search.best()) {
    const Problem& problem = search.problem();
    const std::string culprits =
        left_off.empty()
            ? "; required are " + names_of(table_, problem, required_but_absent(problem, {}))
            : "; no room was found for " + names_of(table_, problem, left_off);
    return {.proved_impossible = search.impossibility().has_value(),
            .failure = describe_failure(search) + culprits};
  }
  history_.push_back(
      {search.deadline().elapsed(), search.phase(), search.best_shots(), search.lower_bound()});
  return {.plan = checked_plan(search, final_status(search)), .history = std::move(history_)};
}

Plan RunRecord::checked_plan(const Search& search, PlanStatus status) const {
  const Problem& problem = search.problem();
  Plan plan{.unit = table_.unit,
            .stencil = problem.stencil(),
            .method = to_string(options_.method),
            .seed = options_.seed,
            .status = status,
            .shots = search.best_shots(),
            .lower_bound = search.lower_bound(),
            .vsb_only_shots = problem.shots({}),
            .region_shots = problem.region_shots(*search.best()),
            .placements = placements_from_below(table_, problem, *search.best())};
  const std::vector<std::string> faults = check_plan(table_, plan);
  if (!faults.empty()) throw std::logic_error("our own plan fails its check: " + faults.front());
  return plan;
}

}  // namespace eblow::osp::planning
