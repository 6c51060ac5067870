#include "osp/geometry/winding_sweep.hpp"

#include <cassert>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>

namespace eblow::osp::layout {
namespace {

// Each runs toward its greater end. They are sorted by their starts and then from the lowest up,
// and equal ones are summed.
std::vector<WeightedEdge> in_sweep_order(std::vector<WeightedEdge> edges) {
  for (WeightedEdge& edge : edges) {
    if (edge.to < edge.from) edge = {edge.to, edge.from, -edge.weight};
  }
  // The edges of a curve come in long monotone runs, on which merging beats partitioning.
  std::stable_sort(edges.begin(), edges.end(), [](const WeightedEdge& a, const WeightedEdge& b) {
    if (a.from.x != b.from.x) return a.from.x < b.from.x;
    return a.from.y != b.from.y ? a.from.y < b.from.y : turn(a.from, a.to, b.to) > 0;
  });
  std::size_t kept = 0;
  for (const WeightedEdge edge : edges) {
    if (kept > 0 && edges[kept - 1].from == edge.from && edges[kept - 1].to == edge.to) {
      edges[kept - 1].weight += edge.weight;
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
  std::erase_if(edges, [](const WeightedEdge& edge) { return edge.weight == 0; });
  return edges;
}

// Visits the corners by x and then y, so that the left of an edge is above it, even of a vertical
// one. A border is an edge with the covered area on one side only.
class WindingSweep {
 public:
  WindingSweep(std::vector<WeightedEdge> edges, FillRule rule)
      : edges_(in_sweep_order(std::move(edges))), rule_(rule), facts_(edges_.size()) {}

  Geometry polygons() && {
    while (begun_ < edges_.size() || !ends_.empty()) {
      const bool begins =
          begun_ < edges_.size() && (ends_.empty() || edges_[begun_].from < ends_.top());
      visit(begins ? edges_[begun_].from : ends_.top());
    }
    return trace_borders();
  }

 private:
  using Index = std::uint32_t;
  static constexpr Index kNone = std::numeric_limits<Index>::max();

  struct Facts {
    int winding_above = 0;
    bool is_border = false;
    Index border_below = kNone;  // one that bounds the same piece of area, or of emptiness
    Index next = kNone;          // of a border, with the area on the left
    Index polygon = kNone;
  };

  bool covers(int winding) const {
    if (rule_ == FillRule::not_zero) return winding != 0;
    return winding >= (rule_ == FillRule::positive ? 1 : 2);
  }
  bool runs_forward(Index border) const { return covers(facts_[border].winding_above); }

  void visit(Point corner) {
    const auto first = std::partition_point(open_.begin(), open_.end(), [&](Index edge) {
      return turn(edges_[edge].from, edges_[edge].to, corner) > 0;
    });
    auto last = first;
    for (; !ends_.empty() && ends_.top() == corner; ++last) ends_.pop();

    Index below = first == open_.begin() ? kNone : first[-1];
    fan_.clear();
    for (; begun_ < edges_.size() && edges_[begun_].from == corner; below = begun_++) {
      begin_edge(begun_, below);
      fan_.push_back(begun_);
    }
    const auto begun = std::ssize(fan_);
    fan_.insert(fan_.end(), std::make_reverse_iterator(last), std::make_reverse_iterator(first));

    const auto common = std::min(begun, last - first);
    const auto rest = std::copy_n(fan_.begin(), common, first);
    open_.insert(open_.erase(rest, last), fan_.begin() + common, fan_.begin() + begun);
    link_borders(corner);
  }

  void begin_edge(Index edge, Index below) {
    Facts& facts = facts_[edge];
    const int winding = below == kNone ? 0 : facts_[below].winding_above;
    facts.winding_above = winding + edges_[edge].weight;
    facts.is_border = covers(winding) != covers(facts.winding_above);
    if (below != kNone) {
      facts.border_below = facts_[below].is_border ? below : facts_[below].border_below;
    }
    ends_.push(edges_[edge].to);
  }

  // A border that arrives goes on along the next one clockwise, which bounds the same wedge.
  void link_borders(Point corner) {
    std::erase_if(fan_, [&](Index edge) { return !facts_[edge].is_border; });
    for (std::size_t i = 0; i < fan_.size(); ++i) {
      if (runs_forward(fan_[i]) != (edges_[fan_[i]].to == corner)) continue;
      facts_[fan_[i]].next = fan_[(i > 0 ? i : fan_.size()) - 1];
    }
  }

  // The first edge of a contour has the area above it in an outline, and below it in a hole.
  Geometry trace_borders() {
    Geometry geometry;
    Contour corners;
    for (Index first = 0; first < edges_.size(); ++first) {
      if (!facts_[first].is_border || facts_[first].polygon != kNone) continue;
      const bool is_outline = runs_forward(first);
      const Index polygon = is_outline ? static_cast<Index>(geometry.size())
                                       : facts_[facts_[first].border_below].polygon;
      corners.clear();
      for (Index edge = is_outline ? first : facts_[first].next; facts_[edge].polygon == kNone;
           edge = facts_[edge].next) {
        assert(facts_[edge].next != kNone);
        facts_[edge].polygon = polygon;
        corners.push_back(runs_forward(edge) ? edges_[edge].from : edges_[edge].to);
      }
      if (is_outline) {
        geometry.push_back({simplified(corners)});
      } else {
        geometry[polygon].holes.push_back(simplified(corners));
      }
    }
    return geometry;
  }

  std::vector<WeightedEdge> edges_;
  FillRule rule_;
  std::vector<Facts> facts_;
  Index begun_ = 0;
  std::vector<Index> open_;  // the edges that have begun and not ended, from the lowest up
  std::priority_queue<Point, std::vector<Point>, std::greater<>> ends_;  // of those
  std::vector<Index> fan_;  // the edges at the current corner, counter-clockwise
};

}  // namespace

Geometry covered_area(const EdgeNet& net, FillRule rule) {
  return WindingSweep(net.cut_at_contacts(), rule).polygons();
}

}  // namespace eblow::osp::layout
