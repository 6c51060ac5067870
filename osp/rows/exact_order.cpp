#include "osp/rows/exact_order.hpp"

#include <tbb/parallel_for.h>

#include <numeric>

namespace eblow::osp::rows {
namespace {

// One side of a stop on the tour. Stop k, after the k items, stands for the row's two ends.
struct Side {
  Length level;
  int stop = 0;
  auto operator<=>(const Side&) const = default;
};

std::vector<Side> sorted_sides(const Problem& problem, std::span<const Item> items,
                               Length Box::*blank) {
  std::vector<Side> sides;
  sides.reserve(items.size() + 1);
  for (const Item item : items) {
    sides.push_back({problem.box(item).*blank, static_cast<int>(sides.size())});
  }
  sides.push_back({Length{}, static_cast<int>(items.size())});
  std::ranges::sort(sides);
  return sides;
}

class Cycles {
 public:
  explicit Cycles(std::size_t stops) : parent_(stops) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  // False if the two stops were on one cycle already.
  bool join(int a, int b) {
    a = root(a);
    b = root(b);
    parent_[a] = b;
    return a != b;
  }

 private:
  int root(int stop) {
    while (parent_[stop] != stop) stop = parent_[stop] = parent_[parent_[stop]];
    return stop;
  }

  std::vector<int> parent_;
};

// Matching the i-th exit to the i-th entry is cheapest, but leaves cycles. Returns for each i
// whether pairs i and i + 1 exchange their entries: a minimum spanning tree over the cycles.
std::vector<bool> cheapest_patches(const std::vector<Side>& exits,
                                   const std::vector<Side>& entries) {
  Cycles cycles(exits.size());
  for (std::size_t i = 0; i < exits.size(); ++i) cycles.join(exits[i].stop, entries[i].stop);

  std::vector<std::pair<Length, std::size_t>> patches;
  patches.reserve(exits.size());
  for (std::size_t i = 0; i + 1 < exits.size(); ++i) {
    const Length gap = std::min(exits[i + 1].level, entries[i + 1].level) -
                       std::max(exits[i].level, entries[i].level);
    patches.emplace_back(std::max(gap, Length{}), i);
  }
  std::ranges::sort(patches);

  std::vector<bool> chosen(exits.size());
  for (const auto& [cost, i] : patches) chosen[i] = cycles.join(exits[i].stop, exits[i + 1].stop);
  return chosen;
}

// The costs of the patches add up only in this order: rising pairs from the top down, then
// falling pairs from the bottom up.
std::vector<int> patched_successors(const std::vector<Side>& exits,
                                    const std::vector<Side>& entries,
                                    const std::vector<bool>& patches) {
  std::vector<int> successor(exits.size());
  for (std::size_t i = 0; i < exits.size(); ++i) successor[exits[i].stop] = entries[i].stop;
  const auto patch_if = [&](std::size_t i, bool rising) {
    if (patches[i] && (entries[i].level >= exits[i].level) == rising) {
      std::swap(successor[exits[i].stop], successor[exits[i + 1].stop]);
    }
  };
  for (std::size_t i = exits.size(); i-- > 0;) patch_if(i, true);
  for (std::size_t i = 0; i < exits.size(); ++i) patch_if(i, false);
  return successor;
}

}  // namespace

std::vector<Item> shortest_order(const Problem& problem, std::span<const Item> items) {
  const std::vector<Side> exits = sorted_sides(problem, items, &Box::right);
  const std::vector<Side> entries = sorted_sides(problem, items, &Box::left);
  const std::vector<int> successor =
      patched_successors(exits, entries, cheapest_patches(exits, entries));

  const int ends = static_cast<int>(items.size());
  std::vector<Item> order;
  order.reserve(items.size());
  for (int stop = successor[ends]; stop != ends; stop = successor[stop]) {
    order.push_back(items[stop]);
  }
  return order;
}

void order_rows_exactly(StencilRows& rows) {
  IndexedVector<StencilRow, std::vector<Item>> orders(rows.frame().row_count);
  tbb::parallel_for(0, rows.frame().row_count, [&](int number) {
    const StencilRow row{number};
    orders[row] = shortest_order(rows.problem(), rows[row].items());
  });
  for (const StencilRow row : rows.ids()) rows.assign(row, orders[row]);
}

}  // namespace eblow::osp::rows
