#include "osp/layout/drawn_layer.hpp"

#include "osp/layout/job_limits.hpp"

namespace eblow::osp::layout {
namespace {

// In shapes. Walking a placement takes time even where its cell adds nothing to the window.
constexpr double kPlacementWeight = 0.25;
// A load counts as evenly spread over its bounds, so a heavier block is weighed shape by shape.
constexpr double kHeaviestLoad = 200'000;

// Moves those of the shapes that touch the window into the top cell's coordinates.
void add_touching(Shapes& own, const Transform& transform, const Rect& window, Shapes& into) {
  if (!transform.keeps_axes()) {
    for (const Rect& rect : own.rects) own.contours.push_back(rect.corners());
    own.rects.clear();
  }
  for (const Rect& rect : own.rects) {
    const Rect moved = transform(rect);
    if (touches(moved, window) && moved.width() > 0 && moved.height() > 0) {
      into.rects.push_back(moved);
    }
  }
  for (Contour& contour : own.contours) {
    for (Point& point : contour) point = transform(point);
    if (touches(bounds(contour), window)) into.contours.push_back(std::move(contour));
  }
}

}  // namespace

DrawnLayer::DrawnLayer(const Chip& chip, Layer layer, Coord max_shot)
    : chip_(chip),
      layer_(layer),
      max_shot_(static_cast<double>(max_shot)),
      nodes_(chip.library.cells.size()) {
  for (const Pose& pose : chip.library.poses) poses_.push_back(Transform(pose));
  const std::vector<CellId>& cells = chip.hierarchy.cells;
  for (auto id = cells.rbegin(); id != cells.rend(); ++id) index_cell(*id);
}

// The cells that it places have been indexed.
void DrawnLayer::index_cell(CellId id) {
  const Cell& cell = chip_.library.cells[id];
  Node& node = nodes_[id];
  std::vector<Rect> boxes;
  if (const auto found = cell.shapes.find(layer_); found != cell.shapes.end()) {
    index_shapes(found->second, node);
  }
  for (std::size_t number = 0; number < cell.references.size() + cell.arrays.size(); ++number) {
    const Array array = child(id, number);
    const Node& below = nodes_[array.first.cell];
    if (below.extent.is_empty()) continue;
    const Transform& pose = poses_[array.first.pose];
    Rect box = widened(pose(below.extent), pose.is_exact() ? 0 : 1) + array.first.origin();
    box.include(box + array.columns.offset(array.columns.count - 1));
    box.include(box + array.rows.offset(array.rows.count - 1));
    boxes.push_back(box);
    node.children.push_back(static_cast<std::uint32_t>(number));
    node.extent.include(box);
    node.is_rounded |= below.is_rounded || !pose.is_exact();
    node.weight += static_cast<double>(array.columns.count) *
                   static_cast<double>(array.rows.count) *
                   (kPlacementWeight + below.weight * std::max(pose.area_scale(), 1.0));
  }
  node.child_bounds = RectTree(boxes);
}

// A block's weight counts as evenly spread over it. That would hide a large shape among far ones.
void DrawnLayer::index_shapes(const ShapeStore& shapes, Node& node) const {
  std::vector<Rect> block_boxes;
  std::vector<Rect> load_boxes;
  const auto add_load = [&](const ShapeStore::Block& block) {
    load_boxes.push_back(block.bounds);
    node.loads.push_back(weight_of(block));
    node.weight += node.loads.back();
  };
  for (const ShapeStore::Block& block : shapes.blocks()) {
    block_boxes.push_back(block.bounds);
    if (weight_of(block) <= kHeaviestLoad) {
      add_load(block);
      continue;
    }
    Shapes own;
    block.unpack(own);
    for (const Rect& rect : own.rects) own.contours.push_back(rect.corners());
    for (const Contour& contour : own.contours) {
      ShapeStore alone;
      alone.add(contour);
      add_load(alone.blocks().front());
    }
  }
  node.shapes = &shapes;
  node.extent = shapes.bounds();
  node.blocks = RectTree(block_boxes);
  node.load_bounds = RectTree(load_boxes);
}

double DrawnLayer::weight_of(const ShapeStore::Block& block) const {
  const double shots =
      std::max(block.area / (max_shot_ * max_shot_), block.perimeter / max_shot_ / 2);
  return block.corners / 4 + std::max(shots - block.shapes, 0.0);
}

Array DrawnLayer::child(CellId id, std::size_t number) const {
  const Cell& cell = chip_.library.cells[id];
  return number < cell.references.size() ? Array{.first = cell.references[number]}
                                         : cell.arrays[number - cell.references.size()];
}

Rect DrawnLayer::offsets_in(const Array& array, const Rect& window) const {
  const Rect first =
      poses_[array.first.pose](nodes_[array.first.cell].extent) + array.first.origin();
  return widened({window.low - first.high, window.high - first.low}, 1);
}

ArrayPart DrawnLayer::part_in(const Array& array, const Rect& window) const {
  const ArrayPart whole{{0, array.columns.count}, {0, array.rows.count}};
  if (array.columns.count == 1 && array.rows.count == 1) return whole;
  return narrowed(array, whole, offsets_in(array, window));
}

DrawnLayer::Instance DrawnLayer::element(const Instance& parent, const Array& array,
                                         std::int64_t column, std::int64_t row) const {
  const Point origin = array.first.origin() + array.columns.offset(column) + array.rows.offset(row);
  return {array.first.cell, parent.transform.inside(poses_[array.first.pose], origin)};
}

Shapes DrawnLayer::gather(const Rect& window) const {
  return gather({chip_.hierarchy.top()}, window);
}

Shapes DrawnLayer::gather(CellId cell, const Pose& pose) const {
  return gather({cell, Transform(pose)}, pose(nodes_[cell].extent));
}

// On a stack of its own, since a hierarchy may be very deep.
Shapes DrawnLayer::gather(const Instance& root, const Rect& window) const {
  Shapes found;
  Shapes own;
  std::vector<Instance> open{root};
  double placements = 0;
  const auto check_work = [&] {
    const auto shapes = static_cast<double>(found.rects.size() + found.contours.size());
    if (shapes + kPlacementWeight * placements > kWindowWeight) refuse_dense(chip_.library, layer_);
  };
  while (!open.empty()) {
    const Instance instance = open.back();
    open.pop_back();
    const Node& node = nodes_[instance.cell];
    const Rect local = instance.transform.back(window);
    node.blocks.for_each_touching(local, [&](std::size_t block, const Rect&) {
      own.rects.clear();
      own.contours.clear();
      node.shapes->blocks()[block].unpack(own);
      add_touching(own, instance.transform, window, found);
      check_work();
      return true;
    });
    node.child_bounds.for_each_touching(local, [&](std::size_t number, const Rect&) {
      const Array array = child(instance.cell, node.children[number]);
      const ArrayPart part = part_in(array, local);
      for (std::int64_t row = part.rows.first; row < part.rows.end; ++row) {
        Span columns = part.columns;
        if (columns.size() > 1) {
          columns = narrowed(array, {columns, {row, row + 1}}, offsets_in(array, local)).columns;
        }
        placements += static_cast<double>(columns.size());
        check_work();
        for (std::int64_t column = columns.first; column < columns.end; ++column) {
          open.push_back(element(instance, array, column, row));
        }
      }
      return true;
    });
  }
  return found;
}

}  // namespace eblow::osp::layout
