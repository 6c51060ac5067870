#pragma once

#include <cstdint>
#include <vector>

#include "osp/geometry/rect_tree.hpp"
#include "osp/layout/chip.hpp"
#include "osp/layout/transform.hpp"

namespace eblow::osp::layout {

// One layer of a chip as it was drawn, seen through windows, without ever being flattened whole.
//
// Work is counted in *weight*: about one for each rectangle, for four corners of a polygon, for
// each largest shot that a shape needs beyond that, and for four placements.
class DrawnLayer {
 public:
  // Keeps a reference to the chip. `max_shot` is in its database unit.
  DrawnLayer(const Chip& chip, Layer layer, Coord max_shot);

  Layer layer() const { return layer_; }
  // Empty if the layer is.
  Rect extent() const { return nodes_[chip_.hierarchy.top()].extent; }
  Rect extent(CellId cell) const { return nodes_[cell].extent; }
  double weight() const { return nodes_[chip_.hierarchy.top()].weight; }

  // All shapes that touch the window, each whole. Throws InputError past limits::kWindowWeight.
  Shapes gather(const Rect& window) const;
  // All of one cell, by itself.
  Shapes gather(CellId cell, const Pose& pose) const;

  // An estimate, in time that does not grow with arrays or with nesting.
  double weigh(const Rect& window) const;

  // Windows with equal signatures hold equal shapes, relative to their lower-left corners, but for
  // contours that only run around them.
  // Empty if it cannot tell.
  std::vector<Coord> signature(const Rect& window) const;

  // A cell in one regular pose, and how often it lies so in the chip.
  struct Usage {
    CellId cell{};
    Pose pose{};
    double count = 0;
    Rect extent{};
    double weight = 0;
  };
  // Of the cells that have shapes on the layer, in themselves or below.
  std::vector<Usage> usages() const;

  // The step of the heaviest array that runs along an axis for more than `length`; 0 without one.
  Coord array_step(Coord Point::*axis, Coord length) const;

  // About the longest side of a slanted shape's bounds. It is 0 only if there is no such shape.
  // Reads all that the file holds of the layer.
  Coord largest_slanted() const;

 private:
  struct Node {
    Rect extent{};
    double weight = 0;
    bool is_rounded = false;  // some placement below it is magnified or oddly turned
    const ShapeStore* shapes = nullptr;
    RectTree blocks{};
    std::vector<double> loads{};  // the weights of its blocks; of a heavy one, those of its shapes
    RectTree load_bounds{};
    std::vector<std::uint32_t> children{};  // the references, then the arrays, that show the layer
    RectTree child_bounds{};
  };
  struct Instance {
    CellId cell{};
    Transform transform{};
  };

  void index_cell(CellId id);
  void index_shapes(const ShapeStore& shapes, Node& node) const;
  double weight_of(const ShapeStore::Block& block) const;
  Array child(CellId id, std::size_t number) const;
  // The elements that may touch a window, which is in the coordinates of the array's parent.
  ArrayPart part_in(const Array& array, const Rect& window) const;
  Rect offsets_in(const Array& array, const Rect& window) const;
  Instance element(const Instance& parent, const Array& array, std::int64_t column,
                   std::int64_t row) const;

  Shapes gather(const Instance& root, const Rect& window) const;
  double weigh(const Instance& instance, const Rect& window, double steps) const;
  void sign(const Instance& instance, const Rect& window, int& steps,
            std::vector<Coord>& out) const;
  void sign_own_shapes(const Instance& instance, const Rect& window, std::vector<Coord>& out) const;
  bool sign_parts(const Instance& instance, const Rect& window, int& steps,
                  std::vector<Coord>& out) const;

  const Chip& chip_;
  Layer layer_;
  double max_shot_;
  IndexedVector<PoseId, Transform> poses_;
  IndexedVector<CellId, Node> nodes_;
};

}  // namespace eblow::osp::layout
