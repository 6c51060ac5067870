#include "osp/free/paper/paper_methods.hpp"

#include <algorithm>

#include "osp/free/pair/pair_annealer.hpp"
#include "osp/free/paper/clustering.hpp"

namespace eblow::osp::free {
namespace {

// The paper gives no parameters. The work trades the plan against the time of a run.
constexpr double kBlocksPackedPerItem = 6e4;
constexpr double kMostBlocksPacked = 2e9;
// Hotter leaves the start plan sooner; colder ends nearer to the best around it.
constexpr double kPaperHot = 0.03;
constexpr double kPaperCold = 0.002;

// The pre-filter keeps cores that cover the stencil, and this many items more.
constexpr std::size_t kKeptSpare = 20;

void anneal_blocks(Search& search, const Blocks& blocks, PairObjective objective,
                   Coupling coupling) {
  if (search.should_stop()) return;
  search.enter_phase("anneal");
  const auto items = static_cast<double>(search.problem().size());
  anneal_pair(search, blocks, pair_of_rows(blocks, search.problem().stencil(), search.deadline()),
              {.objective = objective,
               .coupling = coupling,
               .hot = kPaperHot,
               .cold = kPaperCold,
               .blocks_packed = std::min(kMostBlocksPacked, kBlocksPackedPerItem * items)});
}

std::vector<Item> prefilter(const Problem& problem, const IndexedVector<Item, double>& profits) {
  IndexedVector<Item, double> densities = profits;
  for (const Item item : problem.items()) densities[item] /= core_area(problem.box(item));
  std::vector<Item> ranking = rank_items(problem, densities);

  const Size stencil = problem.stencil();
  double room = stencil.width.to_double() * stencil.height.to_double();
  std::size_t kept = 0;
  while (kept < ranking.size() && (room > 0 || problem.is_required(ranking[kept]))) {
    room -= core_area(problem.box(ranking[kept++]));
  }
  ranking.resize(std::min(ranking.size(), kept + kKeptSpare));
  return ranking;
}

}  // namespace

void plan_free_as_yuan(Search& search) {
  const Problem& problem = search.problem();
  anneal_blocks(search,
                single_blocks(problem, problem.items().to_vector(), summed_profits(problem)),
                PairObjective::mean_region, Coupling::independent);
}

void plan_free_as_eblow(Search& search) {
  const Problem& problem = search.problem();
  const PaperOptions& options = search.options().paper;
  const IndexedVector<Item, double> profits = paper_profits(
      problem, search.best() ? problem.region_shots(*search.best()) : problem.vsb_shots());
  Blocks blocks = single_blocks(
      problem, options.prefilter ? prefilter(problem, profits) : problem.items().to_vector(),
      profits);
  if (options.clustering) {
    search.enter_phase("cluster");
    blocks = cluster(std::move(blocks), problem.stencil(), options.cluster_similarity,
                     search.deadline());
  }
  anneal_blocks(search, blocks, PairObjective::slowest_region, Coupling::tempering);
}

}  // namespace eblow::osp::free
