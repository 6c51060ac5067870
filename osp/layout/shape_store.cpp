#include "osp/layout/shape_store.hpp"

#include <cmath>
#include <cstdlib>
#include <utility>

#include "lp/support/indexed_vector.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/layout/varint.hpp"

namespace eblow::osp::layout {
namespace {

// A window unpacks whole blocks: smaller ones waste less of that, and take more memory for bounds.
constexpr std::uint32_t kShapesPerBlock = 256;
// Settling unpacks so many shapes at once. More would give tighter blocks, and need more memory.
constexpr std::uint32_t kMostUnsettled = 1 << 19;

// A shape starts with its count of points times four, plus one of these.
enum class Packing : std::uint8_t { rect, flat_first, upright_first, slanted };

bool steps_along_x(Packing packing, std::size_t point) {
  return (packing == Packing::flat_first) == (point % 2 == 1);
}

void pack(const Rect& rect, ShapeStore::Block& block, Point& last) {
  put_number(block.bytes, index(Packing::rect));
  put_point(block.bytes, rect.low - std::exchange(last, rect.low));
  put_point(block.bytes, rect.high - rect.low);
  block.bounds.include(rect);
  ++block.shapes;
  block.corners += 4;
  block.area += static_cast<float>(rect.width()) * static_cast<float>(rect.height());
  block.perimeter += 2 * static_cast<float>(rect.width() + rect.height());
}

// The edges of a simplified Manhattan contour take turns, so each needs one number.
void pack(const Contour& contour, ShapeStore::Block& block, Point& last) {
  Packing packing = contour[0].y == contour[1].y ? Packing::flat_first : Packing::upright_first;
  if (!is_manhattan(contour)) packing = Packing::slanted;
  put_number(block.bytes, std::ssize(contour) * 4 + index(packing));
  put_point(block.bytes, contour[0] - std::exchange(last, contour[0]));
  for (std::size_t i = 1; i < contour.size(); ++i) {
    const Point step = contour[i] - contour[i - 1];
    if (packing == Packing::slanted) {
      put_point(block.bytes, step);
    } else {
      put_number(block.bytes, step.x + step.y);
    }
    block.perimeter += static_cast<float>(std::abs(step.x) + std::abs(step.y));
  }
  block.bounds.include(bounds(contour));
  ++block.shapes;
  block.corners += static_cast<float>(contour.size());
  block.area += static_cast<float>(std::abs(area(contour)));
}

}  // namespace

void ShapeStore::Block::unpack(Shapes& into) const {
  const std::uint8_t* at = bytes.data();
  const auto next = [&] { return *at++; };
  Point first{};
  for (std::uint32_t shape = 0; shape < shapes; ++shape) {
    const Coord head = take_number(next);
    const auto packing = static_cast<Packing>(head % 4);
    first = first + take_point(next);
    if (packing == Packing::rect) {
      into.rects.push_back({first, first + take_point(next)});
      continue;
    }
    Contour& contour = into.contours.emplace_back(head / 4, first);
    for (std::size_t i = 1; i < contour.size(); ++i) {
      if (packing == Packing::slanted) {
        contour[i] = contour[i - 1] + take_point(next);
      } else {
        const Coord step = take_number(next);
        contour[i] = contour[i - 1] + (steps_along_x(packing, i) ? Point{step, 0} : Point{0, step});
      }
    }
  }
}

void ShapeStore::add(const Contour& contour) {
  thread_local Shapes one;  // keeps its memory from call to call
  one.rects.clear();
  one.contours.clear();
  one.add(contour);
  if (one.rects.empty() && one.contours.empty()) return;
  if (!std::exchange(is_open_, true)) {
    blocks_.emplace_back();
    last_ = {};
  }
  for (const Rect& rect : one.rects) pack(rect, blocks_.back(), last_);
  for (const Contour& simple : one.contours) pack(simple, blocks_.back(), last_);
  if (blocks_.back().shapes == kMostUnsettled) settle();
}

void ShapeStore::settle() {
  if (!std::exchange(is_open_, false) || blocks_.back().shapes <= kShapesPerBlock) return;
  Shapes shapes;
  blocks_.back().unpack(shapes);
  blocks_.pop_back();
  std::vector<Point> places;
  places.reserve(shapes.rects.size() + shapes.contours.size());
  for (const Rect& rect : shapes.rects) places.push_back(rect.low);
  for (const Contour& contour : shapes.contours) places.push_back(contour[0]);

  const std::vector<std::uint32_t> order = spatial_order(places);
  Block block;
  for (std::size_t first = 0; first < order.size(); first += kShapesPerBlock) {
    Point last{};
    for (std::size_t i = first; i < std::min(first + kShapesPerBlock, order.size()); ++i) {
      if (order[i] < shapes.rects.size()) {
        pack(shapes.rects[order[i]], block, last);
      } else {
        pack(shapes.contours[order[i] - shapes.rects.size()], block, last);
      }
    }
    blocks_.push_back(block);  // a copy has no spare capacity
    block = {.bytes = std::move(block.bytes)};
    block.bytes.clear();
  }
}

Rect ShapeStore::bounds() const {
  Rect rect;
  for (const Block& block : blocks_) rect.include(block.bounds);
  return rect;
}

Shapes ShapeStore::unpack() const {
  Shapes shapes;
  for (const Block& block : blocks_) block.unpack(shapes);
  return shapes;
}

}  // namespace eblow::osp::layout
