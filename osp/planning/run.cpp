#include "osp/planning/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/model/check.hpp"
#include "osp/model/table_rules.hpp"
#include "osp/model/threads.hpp"
#include "osp/planning/kept_plan.hpp"
#include "osp/planning/methods.hpp"
#include "osp/planning/run_record.hpp"
#include "osp/planning/start_plan.hpp"

namespace eblow::osp::planning {
namespace {

void validate(const Options& options) {
  const auto require = [](bool holds, const std::string& option, const std::string& range) {
    if (!holds) throw InputError({}, option + " is out of range", "make it " + range);
  };
  const auto is_share = [](double value) { return value > 0 && value <= 1; };
  require(options.threads >= 0, "the thread count", "0 or more");
  require(options.effort > 0 && std::isfinite(options.effort), "the effort", "more than 0");
  require(options.gap_percent >= 0, "the gap", "0 or more");
  require(options.replicas >= 0, "the replica count", "0 or more");
  require(options.time_limit.value_or(0) >= 0, "the time limit", "0 or more");
  require(is_share(options.paper.rounding_threshold), "the rounding threshold", "in (0, 1]");
  require(is_share(options.paper.round_share), "the round share", "in (0, 1]");
  require(options.paper.pruning_threshold >= 1, "the pruning threshold", "1 or more");
  require(options.paper.cluster_similarity >= 0, "the cluster similarity", "0 or more");
  if (options.keep && !options.start) {
    throw InputError({}, "there is no start plan to keep", "give one with --start");
  }
}

Size validated_stencil(const Table& table, const Options& options) {
  validate(table);
  validate(options);
  const std::optional<Size> stencil = options.stencil ? options.stencil : table.stencil;
  if (!stencil) {
    throw InputError({}, "no stencil size is given",
                     "add a line such as '# stencil: 1000 x 1000' to the table, or use --stencil");
  }
  if (const std::optional<TableFault> fault = find_stencil_fault(*stencil)) {
    throw InputError({}, fault->fault, fault->mend);
  }
  return *stencil;
}

// The planners may then take for granted that each item fits by itself.
void refuse_oversized(Search& search, const Table& table) {
  const Size stencil = search.problem().stencil();
  for (const Item item : search.problem().items()) {
    const Character& character = table.characters[search.problem().origin(item)];
    if (character.box.fits(stencil)) continue;
    const bool too_wide = character.box.width > stencil.width;
    const Length excess =
        too_wide ? character.box.width - stencil.width : character.box.height - stencil.height;
    search.prove_impossible(fmt::format("{} is {} {} {} than the stencil", quote(character.name),
                                        to_string(excess), to_string(table.unit),
                                        too_wide ? "wider" : "taller"));
    return;
  }
}

Result plan_freely(const Table& table, Size stencil, const Options& options) {
  RunRecord record(table, options);
  const Problem problem(table, stencil);
  Search search(problem, options, [&](const Search& state) { record.observe(state); });
  refuse_oversized(search, table);
  if (options.start && !search.impossibility()) {
    offer_start(search, to_arrangement(problem, surviving_placements(table, stencil, options)));
  }
  run_method(search);
  return record.finish(search);
}

// The bound is the table's own: it does not take for granted what is kept.
Result plan_around_kept(const Table& table, Size stencil, const Options& options) {
  // More gives a tighter bound, and leaves less for the plan.
  constexpr double kBoundTimeShare = 0.5;
  RunRecord record(table, options);
  const Deadline deadline(options);
  const Problem unconstrained(table, stencil);
  Search bounding(unconstrained, options, deadline.share(kBoundTimeShare), {});
  refuse_oversized(bounding, table);
  find_bound(bounding);
  if (bounding.impossibility()) return record.finish(bounding);

  const std::vector<PlacedCharacter> kept = surviving_placements(table, stencil, options);
  Table pinned = table;
  for (const PlacedCharacter& one : kept) pinned.characters[one.character].use = Use::always;
  const Problem problem(pinned, stencil);
  Search search(problem, options, deadline, [&](const Search& state) { record.observe(state); });
  search.raise_bound(bounding.lower_bound().to_double());
  return record.finish(search, fill_around(search, pinned, to_arrangement(problem, kept)));
}

}  // namespace

Result run_planner(const Table& table, const Options& options) {
  Options timed = options;
  timed.began = options.began.value_or(std::chrono::steady_clock::now());
  const Size stencil = validated_stencil(table, options);
  return with_threads(options.threads, [&] {
    return options.keep ? plan_around_kept(table, stencil, timed)
                        : plan_freely(table, stencil, timed);
  });
}

std::optional<Shots> run_bound(const Table& table, const Options& options) {
  const Problem problem(table, validated_stencil(table, options));
  Search search(problem, options);
  refuse_oversized(search, table);
  with_threads(options.threads, [&] { find_bound(search); });
  if (search.impossibility()) return std::nullopt;
  return search.lower_bound();
}

}  // namespace eblow::osp::planning
