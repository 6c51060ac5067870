#include "osp/job/periodic/elements.hpp"

#include <numeric>

#include "lp/support/hash.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout::periodic {
namespace {

constexpr std::uint32_t kInNoCluster = ~std::uint32_t{0};

// Boxes that are joined until no two touch. Those that would outgrow the reach are set apart.
struct Clusters {
  Rects boxes{};
  std::vector<std::uint32_t> of_shape{};
};

Clusters join_touching(Rects boxes, Coord reach, Rects& set_apart) {
  Clusters clusters{std::move(boxes)};
  clusters.of_shape.resize(clusters.boxes.size());
  std::iota(clusters.of_shape.begin(), clusters.of_shape.end(), 0);
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    Rects all = clusters.boxes;
    DisjointSets sets = cluster(clusters.boxes, [](const Rect&, const Rect&) { return true; });
    for (std::size_t i = 0; i < all.size(); ++i) all[sets.root(i)].include(all[i]);
    Rects joined;
    std::vector<std::uint32_t> numbers(all.size(), kInNoCluster);
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::uint32_t root = sets.root(i);
      if (!fits_reach(all[root], reach)) {
        set_apart.push_back(clusters.boxes[i]);
      } else if (root == i) {
        numbers[i] = static_cast<std::uint32_t>(joined.size());
        joined.push_back(all[i]);
      } else {
        numbers[i] = numbers[root];
        has_grown = true;
      }
    }
    for (std::uint32_t& number : clusters.of_shape) {
      if (number != kInNoCluster) number = numbers[number];
    }
    clusters.boxes = std::move(joined);
  }
  return clusters;
}

// Corners that meet cancel, so the sum is the same however an area is cut into rectangles.
std::uint64_t look_of(const Rect& rect, Point origin) {
  const auto [low, high] = rect + -origin;
  return extend_hash(0, low.x, low.y) - extend_hash(0, low.x, high.y) -
         extend_hash(0, high.x, low.y) + extend_hash(0, high.x, high.y);
}

// The same wherever a contour starts, and whichever way it runs.
std::uint64_t look_of(const Contour& contour, Point origin) {
  std::uint64_t look = 0;
  if (is_manhattan(contour)) {
    Rects slabs;
    add_slabs(contour, slabs);
    for (const Rect& slab : slabs) look += look_of(slab, origin);
    return look;
  }
  for_each_edge(contour, [&](Point from, Point to) {
    const Point first = std::min(from, to) - origin;
    const Point last = std::max(from, to) - origin;
    look += extend_hash(1, first.x, first.y, last.x, last.y);
  });
  return mix_bits(look);
}

}  // namespace

bool Sighting::has_others_in(const Rect& box) const {
  return std::ranges::any_of(others, [&](const Rect& other) { return touches(other, box); }) ||
         large_contours.touches(box);
}

Sighting sight_elements(const Shapes& shapes, const Rect& window, Coord reach) {
  Rects rects;
  Rects others;
  for (const Rect& rect : shapes.rects) (fits_reach(rect, reach) ? rects : others).push_back(rect);
  Rects boxes = rects;
  std::vector<const Contour*> small;
  std::vector<Contour> large;
  for (const Contour& contour : shapes.contours) {
    if (const Rect box = bounds(contour); fits_reach(box, reach)) {
      small.push_back(&contour);
      boxes.push_back(box);
    } else {
      large.push_back(contour);
    }
  }
  const Clusters clusters = join_touching(std::move(boxes), reach, others);
  Sighting sighting{{}, std::move(others), ContourProbe(large)};

  std::vector<bool> is_met(clusters.boxes.size());
  if (sighting.large_contours.touches(window)) {
    for (std::size_t i = 0; i < is_met.size(); ++i)
      is_met[i] = sighting.large_contours.touches(clusters.boxes[i]);
  }
  if (!sighting.others.empty()) {
    const RectGrid grid(clusters.boxes);
    for (const Rect& other : sighting.others)
      grid.for_each_touching(other, [&](std::size_t i) { is_met[i] = true; });
  }

  std::vector<std::uint64_t> looks(clusters.boxes.size());
  for (std::size_t shape = 0; shape < clusters.of_shape.size(); ++shape) {
    const std::uint32_t i = clusters.of_shape[shape];
    if (i == kInNoCluster || is_met[i]) continue;
    const Point origin = clusters.boxes[i].low;
    looks[i] += shape < rects.size() ? look_of(rects[shape], origin)
                                     : look_of(*small[shape - rects.size()], origin);
  }
  for (std::size_t i = 0; i < looks.size(); ++i) {
    if (!is_met[i] && holds(window, widened(clusters.boxes[i], 1)))
      sighting.elements.push_back({clusters.boxes[i], looks[i]});
  }
  return sighting;
}

}  // namespace eblow::osp::layout::periodic
