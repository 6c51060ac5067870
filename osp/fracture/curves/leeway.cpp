#include "osp/fracture/curves/leeway.hpp"

#include "osp/fracture/curves/narrows.hpp"
#include "osp/fracture/curves/spot.hpp"

namespace eblow::osp::layout {
namespace {

bool is_slanted(Point from, Point to) { return from.x != to.x && from.y != to.y; }

// Whether the outline goes on within some 25 degrees of `way`, from a corner in steps of `stride`.
// It looks past the zigzag of the grid.
bool goes_on_smoothly(const Contour& ring, std::size_t corner, std::size_t stride, Point way) {
  constexpr double kLookAhead = 8;
  constexpr double kLeastCosine = 0.9;
  Spot ahead;
  for (std::size_t i = 1; i < ring.size() && length_of(ahead) < kLookAhead; ++i) {
    ahead = to_spot(ring[(corner + i * stride) % ring.size()] - ring[corner]);
  }
  return dot(ahead, to_spot(way)) > kLeastCosine * length_of(ahead) * length_of(to_spot(way));
}

}  // namespace

Leeway::Leeway(const Geometry& geometry, const GridWriter& writer, const Rect& window) {
  for (const Polygon& polygon : geometry) {
    add_flats(polygon.outline, writer, window);
    for (const Contour& hole : polygon.holes) add_flats(hole, writer, window);
  }
  if (writer.tolerance > 0) {
    constexpr double kFacing =
        80;  // degrees; the sides of a wider notch cannot run over each other
    Geometry smooth;
    for (const Polygon& polygon : geometry) smooth.push_back(smoothed(polygon));
    for (const Narrow& gap :
         find_narrows(smooth, Across::gap, 2 * allowed_deviation(writer) + 2, kFacing)) {
      gaps_.push_back({widened(gap.where, 2), static_cast<Coord>(gap.width)});
    }
  }
  index();
}

void Leeway::add_flats(const Contour& ring, const GridWriter& writer, const Rect& window) {
  const std::size_t count = ring.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Point from = ring[i];
    const Point to = ring[(i + 1) % count];
    if (is_slanted(from, to)) continue;
    const auto axis = from.x == to.x ? &Point::x : &Point::y;
    if (from.*axis == window.low.*axis || from.*axis == window.high.*axis) continue;
    const int slanted_neighbours =
        static_cast<int>(is_slanted(ring[(i + count - 1) % count], from)) +
        static_cast<int>(is_slanted(to, ring[(i + 2) % count]));
    const Coord length = std::abs(to.x - from.x) + std::abs(to.y - from.y);
    if (length <= slanted_neighbours * (writer.tolerance + 1) ||
        (writer.tolerance > 0 && slanted_neighbours == 2 && length < writer.max_shot &&
         goes_on_smoothly(ring, (i + 1) % count, 1, to - from) &&
         goes_on_smoothly(ring, i, count - 1, from - to))) {
      add_flat(from, to);
    }
  }
}

void Leeway::add_flat(Point from, Point to) {
  const auto [low, high] = std::minmax(from, to);
  if (from.y == to.y) {
    level_.push_back({low.y, low.x, high.x});
  } else {
    upright_.push_back({low.x, low.y, high.y});
  }
}

void Leeway::index() {
  for (std::vector<Flat>* flats : {&level_, &upright_}) {
    std::sort(flats->begin(), flats->end());
    std::vector<Flat> whole;
    for (const Flat& flat : *flats) {
      if (!whole.empty() && whole.back()[0] == flat[0] && whole.back()[2] >= flat[1]) {
        whole.back()[2] = std::max(whole.back()[2], flat[2]);
      } else {
        whole.push_back(flat);
      }
    }
    *flats = std::move(whole);
  }
  if (gaps_.empty()) return;
  std::ranges::sort(
      gaps_, {}, [](const Gap& gap) { return std::tie(gap.where.low, gap.where.high, gap.width); });
  Rects boxes;
  for (const Gap& gap : gaps_) boxes.push_back(gap.where);
  gap_tree_ = RectTree(boxes);
}

bool Leeway::is_flat(Point from, Point to) const {
  const std::vector<Flat>& flats = from.y == to.y ? level_ : upright_;
  const Point low = from.y == to.y ? flipped(std::min(from, to)) : std::min(from, to);
  const Point high = from.y == to.y ? flipped(std::max(from, to)) : std::max(from, to);
  const auto next =
      std::ranges::upper_bound(flats, Flat{low.x, low.y, std::numeric_limits<Coord>::max()});
  return next != flats.begin() && next[-1][0] == low.x && next[-1][2] >= high.y;
}

bool Leeway::has_cuts(const Polygon& part) const {
  bool has = false;
  for_each_edge(part,
                [&](Point from, Point to) { has |= !is_slanted(from, to) && !is_flat(from, to); });
  return has;
}

std::vector<Leeway::Gap> Leeway::gaps_near(const Rect& box) const {
  std::vector<Gap> near;
  gap_tree_.for_each_touching(box, [&](std::size_t gap) {
    near.push_back({common_part(gaps_[gap].where, box), gaps_[gap].width});
  });
  return near;
}

Leeway Leeway::of_part(const Polygon& part, Point shift) const {
  Leeway own;
  for_each_edge(part, [&](Point from, Point to) {
    if (!is_slanted(from, to) && is_flat(from, to)) own.add_flat(from + shift, to + shift);
  });
  own.gaps_ = gaps_near(bounds(part.outline));
  for (Gap& gap : own.gaps_) gap.where = gap.where + shift;
  own.index();
  return own;
}

Leeway Leeway::joined(const std::vector<std::pair<const Leeway*, Point>>& parts) {
  Leeway all;
  for (const auto& [part, shift] : parts) {
    for (const auto& [y, from, to] : part->level_)
      all.add_flat(Point{from, y} + shift, Point{to, y} + shift);
    for (const auto& [x, from, to] : part->upright_)
      all.add_flat(Point{x, from} + shift, Point{x, to} + shift);
    for (const Gap& gap : part->gaps_) all.gaps_.push_back({gap.where + shift, gap.width});
  }
  all.index();
  return all;
}

Leeway Leeway::turned() const {
  Leeway other;
  other.level_ = upright_;
  other.upright_ = level_;
  for (const Gap& gap : gaps_) other.gaps_.push_back({flipped(gap.where), gap.width});
  other.index();
  return other;
}

}  // namespace eblow::osp::layout
