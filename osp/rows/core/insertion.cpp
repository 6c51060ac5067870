#include "osp/rows/core/insertion.hpp"

#include <limits>

namespace eblow::osp::rows {
namespace {

// So that even a run that is out of time has a plan; more delay its end.
constexpr std::size_t kItemsTriedRegardless = 4096;
// Trades the cost of the clock against a late stop.
constexpr std::size_t kItemsPerClockReading = 64;

Insertion best_end(const RowPacking& row, const Box& box) {
  const Insertion front{0, row.length_with({0, 0}, box)};
  const Insertion back{row.size(), row.length_with({row.size(), row.size()}, box)};
  return front.length < back.length ? front : back;
}

void insert_where_cheapest(StencilRows& rows, Item item, Joints joints) {
  std::optional<Seat> best;
  Length least_added;
  for (const StencilRow row : rows.ids()) {
    const std::optional<Insertion> at = fitting_insertion(rows, row, item, joints);
    if (at && (!best || at->length - rows[row].length() < least_added)) {
      best = Seat{row, at->joint};
      least_added = at->length - rows[row].length();
    }
  }
  if (best) rows.insert(best->row, best->position, item);
}

std::optional<Item> cheapest_to_evict(const StencilRows& rows, const RowPacking& row,
                                      const IndexedVector<Item, double>& profits) {
  const Length overflow = row.length() - rows.frame().capacity;
  std::optional<Item> cheapest;
  double least_loss = std::numeric_limits<double>::infinity();
  for (const Item item : row.items()) {
    if (rows.problem().is_required(item)) continue;
    const Length freed = row.length() - row.length_without(rows.seat(item).stretch());
    const double loss = profits[item] / std::min(freed, overflow).to_double();
    if (loss < least_loss) {
      least_loss = loss;
      cheapest = item;
    }
  }
  return cheapest;
}

}  // namespace

std::optional<Insertion> fitting_insertion(const StencilRows& rows, StencilRow row, Item item,
                                           Joints joints) {
  const Box& box = rows.problem().box(item);
  if (box.width - box.left - box.right > rows.room(row)) return std::nullopt;
  const Insertion at =
      joints == Joints::all ? rows[row].best_insertion(box) : best_end(rows[row], box);
  return rows.fits(at.length) ? std::optional(at) : std::nullopt;
}

void insert_greedily(StencilRows& rows, std::span<const Item> order, Joints joints,
                     const Deadline& deadline) {
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i >= kItemsTriedRegardless && i % kItemsPerClockReading == 0 && deadline.has_passed())
      return;
    if (!rows.holds(order[i])) insert_where_cheapest(rows, order[i], joints);
  }
}

void evict_overflow(StencilRows& rows, const IndexedVector<Item, double>& profits) {
  for (const StencilRow id : rows.ids()) {
    while (!rows.fits(rows[id].length())) {
      const std::optional<Item> item = cheapest_to_evict(rows, rows[id], profits);
      if (!item) break;
      rows.remove(*item);
    }
  }
}

std::vector<Item> rank_by_density(const Problem& problem, IndexedVector<Item, double> profits) {
  for (const Item item : problem.items()) profits[item] /= core_width(problem.box(item));
  return rank_items(problem, profits);
}

}  // namespace eblow::osp::rows
