#include "osp/geometry/slabs.hpp"

#include <cmath>

#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout {
namespace {

// Sweeps upward over corners, each of which changes the winding number above and right of it.
class SlabSweep {
 public:
  enum class Inside { nonzero, positive };

  void add(const Rect& rect, int weight = 1) {
    add_edge(rect.low.y, rect.low.x, rect.high.x, weight);
    add_edge(rect.high.y, rect.low.x, rect.high.x, -weight);
  }
  template <typename Shape>
  void add_edges(const Shape& shape) {
    for_each_edge(shape, [&](Point from, Point to) {
      if (from.y == to.y) add_edge(from.y, from.x, to.x, 1);
    });
  }

  // Leaves the sweep empty.
  void run(Inside inside, Rects& slabs, std::size_t most = kMostSlabs) {
    std::sort(corners_.begin(), corners_.end(),
              [](const Corner& a, const Corner& b) { return a.y != b.y ? a.y < b.y : a.x < b.x; });
    steps_.clear();
    open_.clear();
    for (std::size_t next = 0; next < corners_.size();) {
      const Coord y = corners_[next].y;
      next = take_corners(next);
      close_and_open(y, inside, slabs);
      if (slabs.size() > most) {
        corners_.clear();
        throw TooManySlabs{};
      }
    }
    corners_.clear();
  }

 private:
  struct Corner {
    Coord y;
    Coord x;
    int weight;
  };

  void add_edge(Coord y, Coord from, Coord to, int weight) {
    corners_.push_back({y, from, weight});
    corners_.push_back({y, to, -weight});
  }

  // Merges the corners of one height into the steps, and returns the first that lies higher.
  std::size_t take_corners(std::size_t next) {
    merged_.clear();
    auto step = steps_.begin();
    for (const Coord y = corners_[next].y; next < corners_.size() && corners_[next].y == y;
         ++next) {
      const Corner& corner = corners_[next];
      for (; step != steps_.end() && step->x <= corner.x; ++step) merged_.push_back(*step);
      if (merged_.empty() || merged_.back().x != corner.x) {
        merged_.push_back(corner);
      } else if ((merged_.back().weight += corner.weight) == 0) {
        merged_.pop_back();
      }
    }
    merged_.insert(merged_.end(), step, steps_.end());
    steps_.swap(merged_);
    return next;
  }

  void close_and_open(Coord y, Inside inside, Rects& slabs) {
    const auto close = [&](const Rect& slab) { slabs.push_back({slab.low, {slab.high.x, y}}); };
    reopened_.clear();
    auto old = open_.begin();
    int winding = 0;
    bool was_inside = false;
    Coord left = 0;
    for (const Corner& step : steps_) {
      winding += step.weight;
      const bool is_inside = inside == Inside::positive ? winding > 0 : winding != 0;
      if (is_inside == was_inside) continue;
      was_inside = is_inside;
      if (is_inside) {
        left = step.x;
        continue;
      }
      for (; old != open_.end() && old->low.x < left; ++old) close(*old);
      const bool goes_on = old != open_.end() && old->low.x == left && old->high.x == step.x;
      reopened_.push_back(goes_on ? *old++ : Rect{{left, y}, {step.x, y}});
    }
    for (; old != open_.end(); ++old) close(*old);
    open_.swap(reopened_);
  }

  std::vector<Corner> corners_;
  std::vector<Corner> steps_;  // where the winding number changes along the sweep line
  std::vector<Corner> merged_;
  Rects open_;
  Rects reopened_;
};

// Most sweeps are of a few corners, so each thread keeps the memory.
SlabSweep& slab_sweep() {
  thread_local SlabSweep sweep;
  return sweep;
}

// A sweep pays at each height for all that crosses it, so a large area is swept in columns.
class SweepColumns {
 public:
  // For these rectangles, of which there are some.
  explicit SweepColumns(const Rects& rects) : extent_(bounds_of(rects)) {
    // Narrower columns keep the sweep's front shorter, and cut more rectangles in two.
    constexpr double kRectsAcrossAColumn = 12;
    double widths = 0;
    for (const Rect& rect : rects) widths += static_cast<double>(rect.width());
    const auto count = static_cast<double>(rects.size());
    const double wanted =
        static_cast<double>(extent_.width()) * kRectsAcrossAColumn / std::sqrt(count);
    pitch_ = static_cast<Coord>(std::max(wanted, 4 * widths / count)) + 1;
  }

  Coord count() const { return extent_.width() / pitch_ + 1; }

  // Calls visit(column, part). The first and the last column have no outer border.
  template <typename Visit>
  void cut(Rect rect, const Visit& visit) const {
    const Coord last = count() - 1;
    Coord column = std::clamp((rect.low.x - extent_.low.x) / pitch_, Coord{0}, last);
    for (; column < last; ++column) {
      const Coord right = extent_.low.x + (column + 1) * pitch_;
      if (right >= rect.high.x) break;
      visit(column, Rect{rect.low, {right, rect.high.y}});
      rect.low.x = right;
    }
    visit(column, rect);
  }

 private:
  Rect extent_;
  Coord pitch_ = 1;
};

}  // namespace

void add_slabs(std::span<const Rect> rects, Rects& slabs) {
  SlabSweep& sweep = slab_sweep();
  for (const Rect& rect : rects) sweep.add(rect);
  sweep.run(SlabSweep::Inside::positive, slabs);
}

void add_slabs(const Contour& contour, Rects& slabs) {
  slab_sweep().add_edges(contour);
  slab_sweep().run(SlabSweep::Inside::nonzero, slabs);
}

void add_slabs(const Polygon& polygon, Rects& slabs) {
  slab_sweep().add_edges(polygon);
  slab_sweep().run(SlabSweep::Inside::nonzero, slabs);
}

Rects slabs_of(const Polygon& polygon) {
  Rects slabs;
  slab_sweep().add_edges(polygon);
  slab_sweep().run(SlabSweep::Inside::nonzero, slabs, slabs.max_size());
  return slabs;
}

Rects disjoint_union(const Rects& rects) {
  if (rects.empty()) return {};
  const SweepColumns cuts(rects);
  std::vector<Rects> columns(cuts.count());
  for (const Rect& rect : rects) {
    cuts.cut(rect, [&](Coord column, const Rect& part) { columns[column].push_back(part); });
  }
  Rects slabs;
  for (const Rects& column : columns) add_slabs(column, slabs);
  return slabs;
}

Rects subtract(const Rects& rects, const Rects& removed) {
  if (removed.empty()) return rects;
  const RectGrid grid(removed);
  SlabSweep& sweep = slab_sweep();
  Rects rest;
  for (const Rect& rect : rects) {
    bool is_hit = false;
    grid.for_each_overlapping(rect, [&](std::size_t other) {
      sweep.add(common_part(rect, removed[other]), -1);
      is_hit = true;
    });
    if (is_hit) {
      sweep.add(rect);
      sweep.run(SlabSweep::Inside::positive, rest);
    } else {
      rest.push_back(rect);
    }
  }
  return rest;
}

Rects subtract_in_columns(const Rects& rects, const Rects& removed) {
  if (removed.empty()) return rects;
  const SweepColumns cuts(removed);
  Rects parts;
  for (const Rect& rect : rects) {
    cuts.cut(rect, [&](Coord, const Rect& part) { parts.push_back(part); });
  }
  return subtract(parts, removed);
}

Rects intersect(const Rects& one, const Rects& other) {
  if (other.empty()) return {};
  const RectGrid grid(other);
  Rects parts;
  for (const Rect& rect : one) {
    grid.for_each_overlapping(
        rect, [&](std::size_t, const Rect& found) { parts.push_back(common_part(rect, found)); });
    if (parts.size() > kMostSlabs) throw TooManySlabs{};
  }
  return parts;
}

Rects clipped(const Rects& rects, const Rect& window) {
  Rects parts;
  for (const Rect& rect : rects) {
    if (overlaps(rect, window)) parts.push_back(common_part(rect, window));
  }
  return parts;
}

}  // namespace eblow::osp::layout
