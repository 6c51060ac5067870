#include "osp/geometry/keyhole.hpp"

#include <numeric>
#include <utility>

namespace eblow::osp::layout {
namespace {

// Sweeps from left to right, as a partition into monotone polygons does: the least corner of a hole
// sees the last corner that the sweep met just above the edge below it.
class SlitSweep {
 public:
  explicit SlitSweep(const Polygon& polygon) {
    add_ring(polygon.outline);
    for (const Contour& hole : polygon.holes) {
      const auto least = corners_.size() + (std::ranges::min_element(hole) - hole.begin());
      add_ring(hole);
      corners_[least].starts_hole = true;
    }
  }

  Contour keyhole() && {
    std::vector<std::size_t> order(corners_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t corner) { return corners_[corner].at; });
    for (const std::size_t corner : order) visit(corner);
    for (const auto& [hole, anchor] : slits_) cut_slit(hole, anchor);
    Contour contour;
    for (std::size_t at = 0; contour.size() < corners_.size(); at = corners_[at].next) {
      contour.push_back(corners_[at].at);
    }
    return simplified(contour);
  }

 private:
  struct Corner {
    Point at;
    std::size_t previous;
    std::size_t next;
    bool starts_hole = false;
  };
  // An open edge that has the area above it.
  struct Floor {
    std::size_t from;
    std::size_t last_seen;
  };

  void add_ring(const Contour& ring) {
    const std::size_t first = corners_.size();
    const std::size_t size = ring.size();
    for (std::size_t i = 0; i < size; ++i) {
      corners_.push_back({ring[i], first + (i + size - 1) % size, first + (i + 1) % size});
    }
  }

  void visit(std::size_t number) {
    const Corner& corner = corners_[number];
    auto place = std::ranges::partition_point(floors_, [&](const Floor& floor) {
      const Corner& from = corners_[floor.from];
      return turn(from.at, corners_[from.next].at, corner.at) > 0;
    });
    const Point before = corners_[corner.previous].at;
    const Point after = corners_[corner.next].at;
    const bool ends_floor = before < corner.at;
    const bool starts_floor = corner.at < after;
    const bool sees_down =
        ends_floor == starts_floor ? !ends_floor : turn(before, corner.at, after) < 0;
    const bool has_floor = sees_down && place != floors_.begin();
    // Where rings touch there may be no floor. Any slit leaves the winding numbers as they are.
    if (corner.starts_hole) slits_.emplace_back(number, has_floor ? place[-1].last_seen : 0);
    if (has_floor) place[-1].last_seen = number;
    if (ends_floor) {
      auto ended = std::ranges::find(place, floors_.end(), corner.previous, &Floor::from);
      if (ended == floors_.end()) ended = std::ranges::find(floors_, corner.previous, &Floor::from);
      place = floors_.erase(ended);
    }
    if (starts_floor) floors_.insert(place, {number, number});
  }

  void cut_slit(std::size_t hole, std::size_t anchor) {
    const Corner in_hole = corners_[hole];
    const Corner on_ring = corners_[anchor];
    corners_[anchor].next = corners_.size();
    corners_.push_back(in_hole);
    corners_[hole].next = corners_.size();
    corners_.push_back(on_ring);
  }

  std::vector<Corner> corners_;
  std::vector<Floor> floors_;  // from the lowest up
  std::vector<std::pair<std::size_t, std::size_t>> slits_;
};

}  // namespace

Contour to_keyhole(const Polygon& polygon) {
  return polygon.holes.empty() ? polygon.outline : SlitSweep(polygon).keyhole();
}

}  // namespace eblow::osp::layout
