#include "osp/rows/flow/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "osp/rows/core/interruption.hpp"
#include "osp/rows/core/sorting.hpp"
#include "osp/rows/flow/bundling.hpp"
#include "osp/rows/flow/level_profile.hpp"

namespace eblow::osp::rows {
namespace {

// Few bands give a quick first LP, and many a tight bound. These set how far it is refined.
constexpr int kFirstBands = 6;
constexpr int kPiecesPerSplit = 4;
constexpr int kMostRefinements = 10;
constexpr int kMostBundlings = 8;
constexpr int kMostBands = 400;
// Averaging may hide this many shots, or this share of the bound.
constexpr double kHiddenShots = 0.02;
constexpr double kHiddenShare = 2e-6;
// Finer bands change the LP's mind about few items: at most this many, or this share.
constexpr std::size_t kLeastSifted = 400;
constexpr double kSiftedShare = 0.08;

double tolerated_shots(double bound) { return std::max(kHiddenShots, kHiddenShare * bound); }

Relaxation read_optimum(const Search& search, const LevelBands& bands, const FlowLp& flow,
                        const lp::Solution& solution, double bound) {
  Relaxation relaxation{.bands = bands, .bound = bound, .prices = flow.prices(solution)};
  relaxation.values.assign(search.problem().size(), 1);
  relaxation.regrets.assign(search.problem().size(), lp::kInfinity);
  std::vector<Item> optional;
  const auto note = [&](Item item, double value, double reduced_cost) {
    relaxation.values[item] = value;
    relaxation.regrets[item] = std::max(0.0, value > 0.5 ? -reduced_cost : reduced_cost);
    optional.push_back(item);
  };
  const OpenChoice& choice = flow.choice();
  for (std::size_t number = 0; number < choice.open.size(); ++number) {
    const lp::Col column = FlowLp::item_column(number);
    note(choice.open[number], solution.values[column], solution.reduced_costs[column]);
  }
  for (std::size_t number = 0; number < choice.bundles.size(); ++number) {
    abandon_if_interrupted(search.deadline());
    const std::vector<Item>& bundle = choice.bundles[number];
    const double value = solution.values[flow.bundle_column(number)] / bundle.size();
    for (const Item item : bundle) note(item, value, flow.reduced_cost(item, solution));
  }
  relaxation.by_regret = sorted_by(optional, [&](Item item) {
    return std::pair(relaxation.regrets[item], std::abs(relaxation.values[item] - 0.5));
  });
  return relaxation;
}

void prefer_shortest(Relaxation& relaxation, const Search& search, FlowLp& flow, double shots,
                     const lp::Options& options) {
  const std::optional<FlowLp::Shortest> shortest = flow.solve_for_length(shots, options);
  if (!shortest) return;
  relaxation = read_optimum(search, relaxation.bands, flow, shortest->solution, relaxation.bound);
  relaxation.bound -= relaxation.prices.length * shortest->spare_length;
  relaxation.has_length_to_spare = true;
}

std::vector<double> climbing_lengths(const Problem& problem, const RowFrame& frame,
                                     const LevelBands& bands, const Relaxation& relaxation) {
  LevelProfile profile(bands, frame);
  for (const Item item : problem.items()) {
    const double value = relaxation.values[item];
    if (value > 0) profile.add(bands.flow_item(problem.box(item)), value);
  }
  return profile.climbing_lengths();
}

// For each band, the shots by which it understates the LP's own optimum.
std::vector<double> hidden_shots(const Problem& problem, const RowFrame& frame,
                                 const Relaxation& relaxation) {
  const LevelBands& bands = relaxation.bands;
  const std::vector<double> exact = climbing_lengths(problem, frame, bands.finest(), relaxation);
  std::vector<double> hidden = climbing_lengths(problem, frame, bands, relaxation);
  for (int band = 0; band < bands.size(); ++band) {
    const auto first = exact.begin() + bands.first_step(band);
    hidden[band] = (std::accumulate(first, first + bands.step_count(band), 0.0) - hidden[band]) *
                   relaxation.prices.length;
  }
  return hidden;
}

std::optional<LevelBands> refined_bands(const Problem& problem, const RowFrame& frame,
                                        const Relaxation& relaxation) {
  const std::vector<double> hidden = hidden_shots(problem, frame, relaxation);
  const double total = std::accumulate(hidden.begin(), hidden.end(), 0.0);
  if (total <= tolerated_shots(relaxation.bound)) return std::nullopt;

  // Those that hide less than half the mean wait for a later round.
  std::vector<int> pieces;
  pieces.reserve(hidden.size());
  for (const double shots : hidden) {
    pieces.push_back(2 * shots * hidden.size() >= total ? kPiecesPerSplit : 1);
  }
  LevelBands bands = relaxation.bands.split(pieces);
  if (bands.size() == relaxation.bands.size() || bands.size() > kMostBands) return std::nullopt;
  return bands;
}

// Solves first with the clear items held as the coarser optimum has them. That LP is small, and its
// basis leaves few pivots to the whole one.
const lp::Solution& solve_by_sifting(FlowLp& flow, const Relaxation& coarser,
                                     const lp::Options& options) {
  const std::vector<Item>& open = flow.choice().open;
  const std::size_t sifted =
      kLeastSifted + static_cast<std::size_t>(kSiftedShare * static_cast<double>(open.size()));
  lp::Solver& solver = flow.solver();
  if (2 * sifted > open.size()) return solver.solve(options);

  const double most_regret = coarser.regrets[coarser.by_regret[sifted]];
  for (std::size_t number = 0; number < open.size(); ++number) {
    const double value = std::round(coarser.values[open[number]]);
    if (coarser.regrets[open[number]] > most_regret) {
      solver.set_bounds(FlowLp::item_column(number), {value, value});
    }
  }
  lp::Options without_held = options;
  without_held.presolve = true;
  solver.solve(without_held);
  for (const lp::Col column : flow.item_columns()) solver.set_bounds(column, {0, 1});
  return solver.solve(options);
}

// Replaces `last` by the optimum on these bands. Bundles are made anew until splitting them would
// gain nothing. False if a solve is cut short.
bool solve_flow(Search& search, const RowFrame& frame, const LevelBands& bands,
                const lp::Options& options, std::optional<Relaxation>& last) {
  const Problem& problem = search.problem();
  for (int bundling = 0; bundling < kMostBundlings; ++bundling) {
    FlowLp flow(problem, frame, bands, last ? next_choice(problem, *last) : first_choice(problem),
                &search.deadline());
    if (options.should_stop()) return false;
    const lp::Solution& solution =
        last ? solve_by_sifting(flow, *last, options) : flow.solver().solve(options);
    const double bound = flow.bound(solution);
    search.raise_bound(bound);
    abandon_if_interrupted(search.deadline());
    if (solution.status != lp::Status::optimal) return false;
    const bool is_exact =
        flow.choice().bundles.empty() ||
        (!flow.choice().open.empty() && solution.objective - bound <= tolerated_shots(bound));
    last = read_optimum(search, bands, flow, solution, bound);
    if (!flow.prices_length(solution) && !search.should_stop()) {
      prefer_shortest(*last, search, flow, solution.objective, options);
    }
    abandon_if_interrupted(search.deadline());
    if (is_exact) break;
  }
  return true;
}

}  // namespace

OpenChoice Relaxation::core(std::size_t count) const {
  OpenChoice choice;
  choice.open.assign(by_regret.begin(), by_regret.begin() + std::min(count, by_regret.size()));
  IndexedVector<Item, bool> is_open(values.size());
  for (const Item item : choice.open) is_open[item] = true;
  for (const Item item : values.ids()) {
    if (!is_open[item] && values[item] > 0.5) choice.chosen.push_back(item);
  }
  return choice;
}

std::size_t Relaxation::count_within(double regret) const {
  return std::ranges::upper_bound(by_regret, regret, {}, [&](Item item) { return regrets[item]; }) -
         by_regret.begin();
}

std::optional<Relaxation> relax(Search& search, const RowFrame& frame, TimeShares shares,
                                const std::function<void(const Relaxation&)>& on_first) {
  const Problem& problem = search.problem();
  lp::Options options = search.lp_options(shares.first_solve);
  std::optional<Relaxation> relaxation;
  std::optional<LevelBands> bands = LevelBands(problem, kFirstBands);
  for (int round = 0; bands && round <= kMostRefinements; ++round) {
    search.enter_phase("bound");
    if (!solve_flow(search, frame, *bands, options, relaxation)) break;
    if (round == 0) {
      if (on_first) on_first(*relaxation);
      options = search.lp_options(shares.refining);
    }
    if (search.is_done() || options.should_stop()) break;
    bands = refined_bands(problem, frame, *relaxation);
  }
  return relaxation;
}

lp::Model bound_model(const Problem& problem, const RowFrame& frame) {
  const Options options;
  Search search(problem, options);
  const std::optional<Relaxation> relaxation = relax(search, frame);
  const LevelBands bands = relaxation ? relaxation->bands : LevelBands(problem, kFirstBands);
  return FlowLp(problem, frame, bands, root_choice(problem)).solver().model();
}

}  // namespace eblow::osp::rows
