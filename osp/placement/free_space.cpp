#include "osp/placement/free_space.hpp"

#include <algorithm>
#include <utility>

namespace eblow::osp {
namespace {

// Trades the depth of the tree against the scan of a leaf.
constexpr std::size_t kLeafCapacity = 12;

bool contains(const Niche& outer, const Niche& inner) {
  return outer.x.contains(inner.x) && outer.y.contains(inner.y);
}

bool touches(const Niche& niche, const Box& box, Point corner) {
  return niche.x.box_start <= corner.x + box.width && corner.x <= niche.x.box_end &&
         niche.y.box_start <= corner.y + box.height && corner.y <= niche.y.box_end;
}

Room hull_of(const Room& a, const Room& b) {
  return {std::min(a.box_start, b.box_start), std::min(a.pattern_start, b.pattern_start),
          std::max(a.pattern_end, b.pattern_end), std::max(a.box_end, b.box_end)};
}

bool is_lower(Point a, Point b) { return a.y < b.y || (a.y == b.y && a.x < b.x); }

}  // namespace

Clearance Clearance::needed_by(const Box& box) {
  Clearance need;
  need.lengths_ = {box.width,
                   box.width - box.left,
                   box.width - box.right,
                   box.width - box.left - box.right,
                   box.height,
                   box.height - box.bottom,
                   box.height - box.top,
                   box.height - box.bottom - box.top,
                   std::min(box.width, box.height)};
  return need;
}

Clearance Clearance::offered_by(const Niche& niche) {
  const Room& x = niche.x;
  const Room& y = niche.y;
  Clearance offer;
  offer.lengths_ = {x.box_end - x.box_start,
                    x.box_end - x.pattern_start,
                    x.pattern_end - x.box_start,
                    x.pattern_end - x.pattern_start,
                    y.box_end - y.box_start,
                    y.box_end - y.pattern_start,
                    y.pattern_end - y.box_start,
                    y.pattern_end - y.pattern_start,
                    std::min(x.box_end - x.box_start, y.box_end - y.box_start)};
  return offer;
}

bool Clearance::covers(const Clearance& need) const {
  for (std::size_t i = 0; i < lengths_.size(); ++i) {
    if (lengths_[i] < need.lengths_[i]) return false;
  }
  return true;
}

void Clearance::raise_to(const Clearance& other) {
  for (std::size_t i = 0; i < lengths_.size(); ++i) {
    lengths_[i] = std::max(lengths_[i], other.lengths_[i]);
  }
}

void Clearance::lower_to(const Clearance& other) {
  for (std::size_t i = 0; i < lengths_.size(); ++i) {
    lengths_[i] = std::min(lengths_[i], other.lengths_[i]);
  }
}

struct FreeSpace::Query {
  PerAxis<Extent> guest;
  Clearance need;
  std::optional<Point> best{};

  Point first_place(const Niche& niche) const {
    return {niche.x.first_place(guest.x), niche.y.first_place(guest.y)};
  }
  bool would_improve(const Niche& niche) const {
    return !best || is_lower(first_place(niche), *best);
  }
};

void FreeSpace::Node::cover(const Niche& niche, const Clearance& clearance) {
  if (hull) {
    hull = Niche{hull_of(hull->x, niche.x), hull_of(hull->y, niche.y)};
    most.raise_to(clearance);
  } else {
    hull = niche;
    most = clearance;
  }
}

FreeSpace::FreeSpace(Size stencil, const Clearance& least) : least_(least) {
  nodes_.push_back({.low = {}, .high = {stencil.width, stencil.height}});
  insert({Room::of_length(stencil.width), Room::of_length(stencil.height)});
}

std::optional<Point> FreeSpace::lowest_place(const Box& box) const {
  Query query{{extent(box, Axis::x), extent(box, Axis::y)}, Clearance::needed_by(box)};
  search(0, query);
  return query.best;
}

void FreeSpace::search(std::size_t node, Query& query) const {
  const Node& here = nodes_[node];
  if (!here.hull || !query.would_improve(*here.hull) || !here.most.covers(query.need)) return;
  for (const Niche& niche : here.niches) {
    if (query.would_improve(niche) && niche.x.holds(query.guest.x) &&
        niche.y.holds(query.guest.y)) {
      query.best = query.first_place(niche);
    }
  }
  if (here.children == 0) return;
  const std::optional<Niche>& first = nodes_[here.children].hull;
  const std::optional<Niche>& second = nodes_[here.children + 1].hull;
  const bool second_is_lower =
      first && second && is_lower(query.first_place(*second), query.first_place(*first));
  search(here.children + (second_is_lower ? 1 : 0), query);
  search(here.children + (second_is_lower ? 0 : 1), query);
}

void FreeSpace::occupy(const Box& box, Point corner) {
  pieces_.clear();
  touching_.clear();
  cut_niches(0, box, corner);
  // Only another piece, or a niche that touches the box, can contain a piece.
  while (!pieces_.empty()) {
    const Niche piece = pieces_.back();
    pieces_.pop_back();
    const auto contains_piece = [&](const Niche& other) { return contains(other, piece); };
    if (std::ranges::none_of(pieces_, contains_piece) &&
        std::ranges::none_of(touching_, contains_piece)) {
      insert(piece);
      touching_.push_back(piece);
    }
  }
}

void FreeSpace::cut_niches(std::size_t node, const Box& box, Point corner) {
  Node& here = nodes_[node];
  if (!here.hull || !touches(*here.hull, box, corner)) return;
  if (here.children == 0) {
    if (std::erase_if(here.niches,
                      [&](const Niche& niche) { return cut_niche(niche, box, corner); }) == 0) {
      return;
    }
    here.hull.reset();
    for (const Niche& niche : here.niches) here.cover(niche, Clearance::offered_by(niche));
    if (here.niches.empty()) here.niches.shrink_to_fit();
    return;
  }
  cut_niches(here.children, box, corner);
  cut_niches(here.children + 1, box, corner);
  here.hull.reset();
  for (const std::size_t child : {here.children, here.children + 1}) {
    const Node& below = nodes_[child];
    if (below.hull) here.cover(*below.hull, below.most);
  }
}

// Whether the box reaches into the niche. If so, its pieces on the box's four sides are noted.
bool FreeSpace::cut_niche(const Niche& niche, const Box& box, Point corner) {
  if (!touches(niche, box, corner)) return false;
  std::array<Niche, 4> sides{niche, niche, niche, niche};
  sides[0].x = niche.x.before(extent(box, Axis::x), corner.x);
  sides[1].x = niche.x.behind(extent(box, Axis::x), corner.x);
  sides[2].y = niche.y.before(extent(box, Axis::y), corner.y);
  sides[3].y = niche.y.behind(extent(box, Axis::y), corner.y);
  if (std::ranges::any_of(sides, [&](const Niche& piece) { return contains(piece, niche); })) {
    touching_.push_back(niche);
    return false;
  }
  for (const Niche& piece : sides) {
    if (Clearance::offered_by(piece).covers(least_)) pieces_.push_back(piece);
  }
  return true;
}

void FreeSpace::insert(const Niche& niche) {
  const Clearance clearance = Clearance::offered_by(niche);
  std::size_t node = 0;
  for (; nodes_[node].children != 0; node = nodes_[node].child_for(niche)) {
    nodes_[node].cover(niche, clearance);
  }
  Node& leaf = nodes_[node];
  leaf.cover(niche, clearance);
  leaf.niches.push_back(niche);
  if (leaf.niches.size() > kLeafCapacity && leaf.middle() > leaf.low[leaf.split_axis()]) {
    split(node);
  }
}

void FreeSpace::split(std::size_t leaf) {
  Node first{.low = nodes_[leaf].low, .high = nodes_[leaf].high};
  Node second = first;
  first.high[second.split_axis()] = second.middle();
  second.low[nodes_[leaf].split_axis()] = nodes_[leaf].middle();
  nodes_[leaf].children = nodes_.size();
  nodes_.push_back(std::move(first));
  nodes_.push_back(std::move(second));
  for (const Niche& niche : std::exchange(nodes_[leaf].niches, {})) {
    Node& child = nodes_[nodes_[leaf].child_for(niche)];
    child.cover(niche, Clearance::offered_by(niche));
    child.niches.push_back(niche);
  }
}

}  // namespace eblow::osp
