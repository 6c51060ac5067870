// What a DrawnLayer can tell without gathering shapes.

#include <cmath>
#include <map>

#include "osp/layout/drawn_layer.hpp"

namespace eblow::osp::layout {
namespace {

// Bounds the work of weighing a window. With fewer, more of it is estimated and less is walked.
constexpr double kWeighingSteps = 4096;
// Below 1, so that the steps of all levels have a bounded sum however deep the hierarchy is.
constexpr double kStepsLeftAtEachLevel = 0.8;
// These keep a signature cheap. A window that needs more gets none, and is like no other.
constexpr int kSigningSteps = 400;
constexpr int kMostSignedBoxes = 64;
constexpr int kMostSignedBlocks = 8;

// What an entry of a signature stands for.
enum Entry : Coord { kWholeCell, kOwnShapes, kClippedRect, kSlantedBounds, kArrayPart };

// The share of a box that lies in a window which touches it.
double share_in(const Rect& box, const Rect& window) {
  const Rect part = common_part(box, window);
  return static_cast<double>(part.width() + 1) / static_cast<double>(box.width() + 1) *
         static_cast<double>(part.height() + 1) / static_cast<double>(box.height() + 1);
}

bool is_even(const Repetition& repetition) {
  return repetition.span.x % repetition.count == 0 && repetition.span.y % repetition.count == 0;
}

// Whether it surely covers no point of the window, as a chip's seal ring does not.
bool stays_clear(const Contour& contour, const Rect& window) {
  bool is_near = false;
  int winding = 0;
  for_each_edge(contour, [&](Point from, Point to) {
    Rect box{from, from};
    box.include(to);
    is_near |= touches(box, window);
    if (box.high.x >= window.low.x) return;
    winding += static_cast<int>(from.y < window.low.y) - static_cast<int>(to.y < window.low.y);
  });
  return !is_near && winding == 0;
}

// Halves are rounded away from zero. So what is rounded repeats only within one quadrant, and what
// lies on an axis only along it.
void sign_quadrant(const Rect& box, std::vector<Coord>& out) {
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    out.push_back(std::clamp(box.low.*axis, box.low.*axis - box.high.*axis - 1, Coord{1}));
  }
}

}  // namespace

double DrawnLayer::weigh(const Rect& window) const {
  return weigh({chip_.hierarchy.top()}, window, kWeighingSteps);
}

// Where the steps run out, what is left counts as evenly spread.
double DrawnLayer::weigh(const Instance& instance, const Rect& window, double steps) const {
  const Node& node = nodes_[instance.cell];
  const Rect local = instance.transform.back(window);
  if (node.extent.is_empty() || !touches(node.extent, local)) return 0;
  const double scale = std::max(instance.transform.area_scale(), 1.0);
  if (steps < 1 || holds(local, node.extent)) {
    return scale * node.weight * share_in(node.extent, local);
  }

  double weight = 0;
  node.load_bounds.for_each_touching(local, [&](std::size_t load, const Rect& box) {
    weight += scale * node.loads[load] * share_in(box, local);
    return true;
  });
  std::vector<std::pair<Array, ArrayPart>> large;
  double large_elements = 0;
  node.child_bounds.for_each_touching(local, [&](std::size_t number, const Rect& box) {
    const Array array = child(instance.cell, node.children[number]);
    const Transform& pose = poses_[array.first.pose];
    const Node& below = nodes_[array.first.cell];
    const Rect one = pose(below.extent);
    const ArrayPart part = part_in(array, local);
    const double elements =
        static_cast<double>(part.columns.size()) * static_cast<double>(part.rows.size());
    const bool is_large = 4 * one.width() > local.width() || 4 * one.height() > local.height();
    if (is_large && elements <= steps) {
      large.emplace_back(array, part);
      large_elements += elements;
    } else {
      weight += scale * std::max(pose.area_scale(), 1.0) * below.weight * share_in(box, local) *
                static_cast<double>(array.columns.count) * static_cast<double>(array.rows.count);
    }
    return true;
  });
  const double steps_each = kStepsLeftAtEachLevel * steps / std::max(large_elements, 1.0);
  for (const auto& [array, part] : large) {
    for (std::int64_t row = part.rows.first; row < part.rows.end; ++row) {
      for (std::int64_t column = part.columns.first; column < part.columns.end; ++column) {
        weight += weigh(element(instance, array, column, row), window, steps_each);
      }
    }
  }
  return weight;
}

std::vector<Coord> DrawnLayer::signature(const Rect& window) const {
  std::vector<Coord> out{window.width(), window.height()};
  int steps = kSigningSteps;
  if (!sign_parts({chip_.hierarchy.top()}, window, steps, out)) out.clear();
  return out;
}

// By its parts if they are few and regular, and else as a whole. Its transform is exact.
void DrawnLayer::sign(const Instance& instance, const Rect& window, int& steps,
                      std::vector<Coord>& out) const {
  const std::size_t before = out.size();
  const int allowed = steps / 2;
  int left = allowed;
  if (!sign_parts(instance, window, left, out)) {
    const Point at = instance.transform.origin() - window.low;
    out.resize(before);
    out.insert(out.end(),
               {kWholeCell, index(instance.cell), instance.transform.orientation(), at.x, at.y});
    const Node& node = nodes_[instance.cell];
    if (node.is_rounded) sign_quadrant(instance.transform(node.extent), out);
  }
  steps -= allowed - left;
}

// Rectangle by rectangle if no more than a few of them touch the window, and else as a whole.
void DrawnLayer::sign_own_shapes(const Instance& instance, const Rect& window,
                                 std::vector<Coord>& out) const {
  const Node& node = nodes_[instance.cell];
  const Rect local = instance.transform.back(window);
  const std::size_t before = out.size();
  int blocks = 0;
  int boxes = 0;
  const auto sign_box = [&](Entry entry, const Rect& box) {
    if (!touches(box, window)) return true;
    const Rect part = common_part(box, window) + -window.low;
    out.insert(out.end(), {entry, part.low.x, part.low.y, part.high.x, part.high.y});
    return ++boxes <= kMostSignedBoxes;
  };
  const auto sign_rect = [&](const Rect& rect) {
    return sign_box(kClippedRect, instance.transform(rect));
  };
  // Seams keep out of the bounds of a slanted contour, so those count even where it does not.
  const auto sign_contour = [&](const Contour& contour) {
    return stays_clear(contour, local) &&
           (is_manhattan(contour) || sign_box(kSlantedBounds, instance.transform(bounds(contour))));
  };
  const auto sign_block = [&](std::size_t number, const Rect&) {
    Shapes own;
    node.shapes->blocks()[number].unpack(own);
    return ++blocks <= kMostSignedBlocks && std::ranges::all_of(own.rects, sign_rect) &&
           std::ranges::all_of(own.contours, sign_contour);
  };
  if (node.blocks.for_each_touching(local, sign_block)) return;
  const Point at = instance.transform.origin() - window.low;
  out.resize(before);
  out.insert(out.end(),
             {kOwnShapes, index(instance.cell), instance.transform.orientation(), at.x, at.y});
}

bool DrawnLayer::sign_parts(const Instance& instance, const Rect& window, int& steps,
                            std::vector<Coord>& out) const {
  const Node& node = nodes_[instance.cell];
  const Rect local = instance.transform.back(window);
  sign_own_shapes(instance, window, out);
  return node.child_bounds.for_each_touching(local, [&](std::size_t number, const Rect&) {
    const Array array = child(instance.cell, node.children[number]);
    const ArrayPart part = part_in(array, local);
    if (part.columns.size() == 0 || part.rows.size() == 0) return true;
    if (--steps < 0 || !poses_[array.first.pose].is_exact()) return false;
    if (part.columns.size() <= 2 && part.rows.size() <= 2) {
      for (std::int64_t row = part.rows.first; row < part.rows.end; ++row) {
        for (std::int64_t column = part.columns.first; column < part.columns.end; ++column) {
          sign(element(instance, array, column, row), window, steps, out);
        }
      }
      return true;
    }
    const Transform first = element(instance, array, part.columns.first, part.rows.first).transform;
    const Point at = first.origin() - window.low;
    out.insert(out.end(), {kArrayPart, index(instance.cell), static_cast<Coord>(number),
                           first.orientation(), at.x, at.y, part.columns.size(), part.rows.size()});
    if (const Node& below = nodes_[array.first.cell]; below.is_rounded) {
      Rect box;
      for (const std::int64_t row : {part.rows.first, part.rows.end - 1}) {
        for (const std::int64_t column : {part.columns.first, part.columns.end - 1}) {
          box.include(element(instance, array, column, row).transform(below.extent));
        }
      }
      sign_quadrant(box, out);
    }
    return is_even(array.columns) && is_even(array.rows);
  });
}

std::vector<DrawnLayer::Usage> DrawnLayer::usages() const {
  IndexedVector<CellId, std::map<Pose, double>> counts(nodes_.size());
  counts[chip_.hierarchy.top()][Pose()] = 1;
  std::vector<Usage> found;
  for (const CellId id : chip_.hierarchy.cells) {
    const Node& node = nodes_[id];
    if (node.extent.is_empty()) continue;
    std::map<std::pair<CellId, PoseId>, double> placed;
    for (const std::uint32_t number : node.children) {
      const Array array = child(id, number);
      placed[{array.first.cell, array.first.pose}] +=
          static_cast<double>(array.columns.count) * static_cast<double>(array.rows.count);
    }
    for (const auto& [pose, count] : counts[id]) {
      found.push_back({id, pose, count, pose(node.extent), node.weight});
      for (const auto& [what, times] : placed) {
        const Pose& inner = chip_.library.poses[what.second];
        if (inner.is_regular()) counts[what.first][pose * inner] += count * times;
      }
    }
  }
  return found;
}

Coord DrawnLayer::largest_slanted() const {
  const bool may_be_turned = nodes_[chip_.hierarchy.top()].is_rounded;
  Coord largest = may_be_turned ? 1 : 0;
  const auto include = [&](const Rect& box) {
    largest = std::max({largest, box.width(), box.height()});
  };
  for (const Node& node : nodes_) {
    if (node.shapes == nullptr) continue;
    for (const ShapeStore::Block& block : node.shapes->blocks()) {
      Shapes own;
      block.unpack(own);
      if (may_be_turned) std::ranges::for_each(own.rects, include);
      for (const Contour& contour : own.contours) {
        if (may_be_turned || !is_manhattan(contour)) include(bounds(contour));
      }
    }
  }
  return largest;
}

Coord DrawnLayer::array_step(Coord Point::*axis, Coord length) const {
  Coord best_step = 0;
  double best_weight = 0;
  for (const Usage& usage : usages()) {
    for (const Array& array : chip_.library.cells[usage.cell].arrays) {
      const double weight = usage.count * nodes_[array.first.cell].weight *
                            static_cast<double>(array.columns.count) *
                            static_cast<double>(array.rows.count);
      for (const Repetition& repetition : {array.columns, array.rows}) {
        const Coord span = std::abs(usage.pose(repetition.span).*axis);
        if (repetition.count == 1 || span <= length || !is_even(repetition)) continue;
        if (weight <= best_weight) continue;
        best_weight = weight;
        best_step = span / repetition.count;
      }
    }
  }
  return best_step;
}

}  // namespace eblow::osp::layout
