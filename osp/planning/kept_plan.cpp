#include "osp/planning/kept_plan.hpp"

#include <algorithm>
#include <cmath>

#include "osp/placement/axes.hpp"
#include "osp/placement/hole_filler.hpp"
#include "osp/planning/methods.hpp"
#include "osp/planning/start_plan.hpp"

namespace eblow::osp::planning {
namespace {

struct Strip {
  Length x;
  Length y;
  Size size;
};

// They overlap what is placed, and each other, only by the blank that every item has.
std::vector<Strip> empty_strips(const Problem& problem, const Arrangement& placed) {
  const Size stencil = problem.stencil();
  if (placed.empty()) return {{Length{}, Length{}, stencil}};
  Size common_blank = stencil;
  for (const Item item : problem.items()) {
    const Box& box = problem.box(item);
    common_blank = {std::min({common_blank.width, box.left, box.right}),
                    std::min({common_blank.height, box.bottom, box.top})};
  }
  Size used;
  for (const Placed& one : placed) {
    used = {std::max(used.width, one.x + problem.box(one.item).width),
            std::max(used.height, one.y + problem.box(one.item).height)};
  }
  const Length x = used.width - common_blank.width;
  const Length y = used.height - common_blank.height;
  return {{Length{}, y, {stencil.width, stencil.height - y}},
          {x, Length{}, {stencil.width - x, used.height}}};
}

// To a later search, a character on the stencil is one that takes one shot and is never chosen.
// A required one that is too large for the strip must find its place elsewhere.
Table table_of_the_rest(Table table, const Problem& problem, const Arrangement& placed,
                        Size strip) {
  for (Character& character : table.characters) {
    if (!character.box.fits(strip)) character.use = Use::never;
  }
  for (const Placed& one : placed) {
    Character& character = table.characters[problem.origin(one.item)];
    character.vsb_shots = Shots{1};
    character.use = Use::never;
  }
  return table;
}

void plan_strip(Search& search, const Table& table, const Strip& strip, Arrangement& placed) {
  // The rest is for the strips that follow, and for the holes.
  constexpr double kTimeShare = 0.6;
  const Problem& whole = search.problem();
  const Problem part(table_of_the_rest(table, whole, placed, strip.size), strip.size);
  Search part_search(part, search.options(), search.deadline().share(kTimeShare),
                     [&](const Search&) { search.heartbeat(); });
  run_method(part_search);
  for (const Placed& one : part_search.best().value_or(Arrangement{})) {
    placed.push_back({*whole.item_of(part.origin(one.item)), strip.x + one.x, strip.y + one.y});
  }
}

// Each try weights the regions more that the last one left slow.
void fill_holes_evenly(Search& search, const Arrangement& placed) {
  // More even out the regions further; each is a whole filling.
  constexpr int kTries = 8;
  const Problem& problem = search.problem();
  std::vector<double> weights(problem.region_count(), 1);
  for (int attempt = 0; attempt < kTries && !search.should_stop(); ++attempt) {
    IndexedVector<Item, double> scores = weighted_profits(problem, weights);
    if (attempt > 0) {
      for (const Item item : problem.items()) scores[item] /= core_area(problem.box(item));
    }
    const Arrangement filled =
        with_holes_filled(problem, placed, rank_items(problem, scores), search.deadline());
    search.offer(filled);
    if (filled.size() == placed.size()) return;

    const std::vector<Shots> shots = problem.region_shots(filled);
    const double slowest = std::max(1.0, std::ranges::max(shots).to_double());
    for (std::size_t region = 0; region < shots.size(); ++region) {
      weights[region] *= std::pow(shots[region].to_double() / slowest, 3);
    }
  }
}

}  // namespace

std::vector<Item> fill_around(Search& search, const Table& table, const Arrangement& kept) {
  const Problem& problem = search.problem();
  search.enter_phase("fill");
  search.offer(kept);
  if (search.best() && search.deadline().is_interrupted()) return {};

  // Required items take the holes first, the largest of them ahead.
  IndexedVector<Item, double> areas;
  for (const Item item : problem.items()) areas.push_back(core_area(problem.box(item)));
  std::vector<Item> required = rank_items(problem, areas);
  std::erase_if(required, [&](Item item) { return !problem.is_required(item); });
  Arrangement placed = with_holes_filled(problem, kept, required, search.deadline());
  search.offer(placed);
  fill_holes_evenly(search, placed);

  const std::vector<Item> left_off = required_but_absent(problem, placed);
  if (!left_off.empty()) placed = kept;
  for (const Strip& strip : empty_strips(problem, placed)) {
    if (!search.should_stop()) plan_strip(search, table, strip, placed);
  }
  search.offer(placed);
  fill_holes_evenly(search, placed);
  return search.best() ? std::vector<Item>{} : left_off;
}

}  // namespace eblow::osp::planning
