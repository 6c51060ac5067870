#include "osp/free/free_planner.hpp"

#include <utility>
#include <vector>

#include "osp/free/best/shelf_round.hpp"
#include "osp/free/bound/area_relaxation.hpp"
#include "osp/free/bound/exhaustive.hpp"
#include "osp/free/pair/finish.hpp"
#include "osp/free/paper/greedy.hpp"
#include "osp/free/paper/paper_methods.hpp"

namespace eblow::osp::free {
namespace {

// No plan fills the whole area, and prices for all of it would favour items that stay off.
constexpr double kExpectedFill = 0.96;
// More prove more small tables optimal, and delay the others.
constexpr double kExhaustiveNodes = 2e5;

// Under a time limit all but the pricing starts afresh, each time with twice the patience, until
// the time is up.
void plan_best(Search& search) {
  search.enter_phase("price");
  const AreaPrices prices = price_area(search, kExpectedFill);
  search_exhaustively(search, kExhaustiveNodes / 10);
  if (search.should_stop()) return;

  const ItemsByAxis by_axis = prepare_items(search, prices);
  for (double scale = 1; !search.should_stop(); scale *= 2) {
    ShelfRound round(search, by_axis, scale);
    const std::vector<ShelfShape> shapes = round.survey();
    std::vector<Trial> replicas = round.temper(shapes);
    round.fit(std::move(replicas));
    refine_as_pair(search, prices, scale);
    search_exhaustively(search, scale * kExhaustiveNodes * search.options().effort);
    if (!search.deadline().remaining()) break;
  }
}

}  // namespace

void bound_free(Search& search) {
  search.enter_phase("bound");
  bound_by_area(search);
}

void plan_free(Search& search) {
  search.enter_phase("greedy");
  offer_greedy(search, summed_profits(search.problem()));
  if (search.is_done()) return;
  bound_free(search);
  if (search.should_stop()) return;
  switch (search.options().method) {
    case Method::best:
      plan_best(search);
      break;
    case Method::eblow:
      plan_free_as_eblow(search);
      break;
    case Method::yuan:
      plan_free_as_yuan(search);
      break;
    case Method::greedy:
      break;
  }
}

}  // namespace eblow::osp::free
