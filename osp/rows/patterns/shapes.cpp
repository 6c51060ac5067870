#include "osp/rows/patterns/shapes.hpp"

#include <map>
#include <tuple>

namespace eblow::osp::rows {

Shapes shapes_of(const Problem& problem) {
  Shapes shapes;
  std::map<std::tuple<Length, Length, Length>, ShapeId> ids;
  for (const Item item : problem.items()) {
    const Box& box = problem.box(item);
    const auto [entry, is_new] = ids.try_emplace({box.width, box.left, box.right});
    if (is_new) entry->second = shapes.push_back({box});
    shapes[entry->second].items.push_back(item);
  }
  return shapes;
}

IndexedVector<Item, ShapeId> shape_of_each(const Problem& problem, const Shapes& shapes) {
  IndexedVector<Item, ShapeId> shape_of(problem.size());
  for (const ShapeId id : shapes.ids()) {
    for (const Item item : shapes[id].items) shape_of[item] = id;
  }
  return shape_of;
}

}  // namespace eblow::osp::rows
