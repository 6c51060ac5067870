#include "osp/rows/core/exact_order.hpp"

#include <tbb/parallel_for.h>

#include "osp/search/tour.hpp"

namespace eblow::osp::rows {

std::vector<Item> shortest_order(const Problem& problem, std::span<const Item> items) {
  std::vector<Stop> stops;
  stops.reserve(items.size() + 1);
  stops.emplace_back();
  for (const Item item : items) {
    stops.push_back({problem.box(item).left.count(), problem.box(item).right.count()});
  }
  std::vector<Item> order;
  order.reserve(items.size());
  for (const std::size_t stop : TourFinder().best_order(stops)) {
    if (stop > 0) order.push_back(items[stop - 1]);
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
