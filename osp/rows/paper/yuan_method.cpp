#include "osp/rows/paper/yuan_method.hpp"

#include "osp/rows/core/exact_order.hpp"
#include "osp/rows/core/insertion.hpp"

namespace eblow::osp::rows {
namespace {

// Tables of the paper's size try every pair; larger ones try this many partners per item and pass.
constexpr std::size_t kMostPartners = 4096;
constexpr int kMostPasses = 50;

bool swap_if_shorter(StencilRows& rows, Item first, Item second) {
  const Seat a = rows.seat(first);
  const Seat b = rows.seat(second);
  if (a.row == b.row) return false;
  const Length new_a = rows[a.row].length_with(a.stretch(), rows.problem().box(second));
  const Length new_b = rows[b.row].length_with(b.stretch(), rows.problem().box(first));
  if (!rows.fits(new_a) || !rows.fits(new_b) ||
      new_a + new_b >= rows[a.row].length() + rows[b.row].length()) {
    return false;
  }
  rows.exchange(a.row, a.stretch(), b.row, b.stretch());
  return true;
}

bool swap_between_rows(const Search& search, StencilRows& rows, Random& random) {
  std::vector<Item> placed = rows.placed_items();
  random.shuffle(placed);
  bool changed = false;
  for (std::size_t i = 0; i < placed.size() && !search.should_stop(); ++i) {
    for (std::size_t j = i + 1; j < std::min(placed.size(), i + kMostPartners); ++j) {
      changed |= swap_if_shorter(rows, placed[i], placed[j]);
    }
  }
  return changed;
}

// The item takes the place of the least profitable one in whose row it then fits.
bool displace_worse(StencilRows& rows, Item item, std::span<const Item> ranked_below) {
  const Problem& problem = rows.problem();
  std::size_t tried = 0;
  for (auto worse = ranked_below.rbegin(); worse != ranked_below.rend(); ++worse) {
    if (problem.total_saving(*worse) >= problem.total_saving(item) || ++tried > kMostPartners)
      break;
    const Seat seat = rows.seat(*worse);
    if (!seat.is_taken()) continue;
    const Insertion insertion = rows[seat.row].best_insertion(problem.box(item), seat.stretch());
    if (!rows.fits(insertion.length)) continue;
    rows.remove(*worse);
    rows.insert(seat.row, insertion.joint, item);
    return true;
  }
  return false;
}

bool swap_with_left_off(const Search& search, StencilRows& rows, const std::vector<Item>& ranking) {
  std::vector<Item> replaceable = ranking;
  std::erase_if(replaceable,
                [&](Item item) { return !rows.holds(item) || rows.problem().is_required(item); });
  bool changed = false;
  for (const Item item : ranking) {
    if (rows.holds(item)) continue;
    if (search.should_stop()) break;
    changed |= displace_worse(rows, item, replaceable);
  }
  return changed;
}

}  // namespace

void run_yuan_method(Search& search, StencilRows rows) {
  search.enter_phase("swap");
  const std::vector<Item> ranking = rank_items(search.problem(), summed_profits(search.problem()));
  Random random = search.random();
  bool changed = true;
  for (int pass = 0; changed && pass < kMostPasses && !search.should_stop(); ++pass) {
    order_rows_exactly(rows);
    changed = swap_between_rows(search, rows, random);
    insert_greedily(rows, ranking, Joints::all, search.deadline());
    changed |= swap_with_left_off(search, rows, ranking);
    search.offer(rows.arrangement());
  }
}

}  // namespace eblow::osp::rows
