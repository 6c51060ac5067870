#include <gtest/gtest.h>

#include <cmath>

#include "lp/support/random.hpp"
#include "osp/geometry/booleans.hpp"

namespace eblow::osp::layout {
namespace {

// They cross themselves and each other. On a small grid, every kind of coincidence is common.
Shapes random_tangle(Random& random, int reach) {
  Shapes shapes;
  for (int i = random.between(1, 4); i > 0; --i) {
    Contour contour(random.between(3, 6));
    for (Point& corner : contour) corner = {random.below(reach), random.below(reach)};
    shapes.add(contour);
  }
  const Point low{random.below(reach), random.below(reach)};
  if (random.chance(0.5)) shapes.rects.push_back({low, low + Point{reach / 2, reach / 3}});
  return shapes;
}

int reach_for(int seed) { return std::array{6, 15, 60, 100'000}.at(seed % 4); }

template <typename Figure>
int winding_at(const Figure& figure, Point point) {
  int winding = 0;
  for_each_edge(figure, [&](Point from, Point to) {
    if (from.y <= point.y && point.y < to.y && turn(from, to, point) > 0) ++winding;
    if (to.y <= point.y && point.y < from.y && turn(from, to, point) < 0) --winding;
  });
  return winding;
}

double distance_to(const Contour& contour, Point point) {
  double least = std::numeric_limits<double>::infinity();
  const auto dot = [](Point a, Point b) { return static_cast<double>(a.x * b.x + a.y * b.y); };
  for_each_edge(contour, [&](Point from, Point to) {
    const Point way = to - from;
    const Point aside = point - from;
    const double share = std::clamp(dot(aside, way) / dot(way, way), 0.0, 1.0);
    const double squared =
        dot(aside, aside) - 2 * share * dot(aside, way) + share * share * dot(way, way);
    least = std::min(least, std::sqrt(std::max(squared, 0.0)));
  });
  return least;
}

int crossings_in(const Geometry& geometry) {
  int crossings = 0;
  for_each_edge(geometry, [&](Point a, Point b) {
    for_each_edge(geometry, [&](Point c, Point d) {
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) ++crossings;
    });
  });
  return crossings;
}

TEST(Rounding, LeavesNoCrossingAndMovesNoEdgeFar) {
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Shapes shapes = random_tangle(random, reach_for(seed));
    const Geometry merged = merge(shapes);
    ASSERT_EQ(crossings_in(merged), 0);
    ASSERT_EQ(unite(merged), merged);
    for (const Rect& rect : shapes.rects) shapes.contours.push_back(rect.corners());
    for (int sample = 0; sample < 20; ++sample) {
      const Point point{random.below(reach_for(seed)), random.below(reach_for(seed))};
      const auto any = [&](const auto& holds) {
        return std::ranges::any_of(shapes.contours, holds);
      };
      // A contour that crosses itself is rounded twice.
      if (any([&](const Contour& drawn) { return distance_to(drawn, point) < 1.5; })) continue;
      const bool is_drawn =
          any([&](const Contour& drawn) { return winding_at(drawn, point) != 0; });
      ASSERT_EQ(std::ranges::count_if(
                    merged, [&](const Polygon& one) { return winding_at(one, point) != 0; }),
                is_drawn ? 1 : 0);
    }
  }
}

TEST(Rounding, DependsNeitherOnPlaceNorOnOrder) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    Shapes shapes = random_tangle(random, reach_for(seed));
    const auto shift = [](Point point) { return point + Point{-1'000'003, 77}; };
    const Geometry expected = mapped(merge(shapes), shift);
    std::reverse(shapes.contours.begin(), shapes.contours.end());
    for (Rect& rect : shapes.rects) rect = rect + shift({});
    for (Contour& contour : shapes.contours)
      contour = mapped(Polygon{contour}, shift, true).outline;
    ASSERT_EQ(merge(shapes), expected) << seed;
  }
}

TEST(Rounding, AFarOffCrossingChangesNothingElse) {
  constexpr Coord kFar = 2'000'000'000;
  const Shapes far{.contours = {{{kFar, 0}, {kFar + 100, 3}, {kFar + 7, 90}},
                                {{kFar + 20, -9}, {kFar + 90, 80}, {kFar - 5, 41}}}};
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Shapes shapes = random_tangle(random, reach_for(seed));
    Geometry expected = merge(shapes);
    expected.push_back(merge(far).at(0));
    shapes.contours.insert(shapes.contours.end(), far.contours.begin(), far.contours.end());
    ASSERT_EQ(merge(shapes), expected) << seed;
  }
}

TEST(Rounding, ACornerBesideAnEdgeStaysApartThoughTheirShapesCrossElsewhere) {
  const Contour wedge{{0, 0}, {1000, 0}, {1000, 301}};
  const Contour hovering{{500, 151}, {510, 400}, {490, 400}};  // half a step above the wedge
  const Contour crossing{{900, -50}, {1100, 7}, {930, 60}};
  const Geometry merged = merge({.contours = {wedge, hovering, crossing}});
  ASSERT_EQ(merged.size(), 2U);
  EXPECT_EQ(merged[0].outline.back(), (Point{1000, 301}));
  EXPECT_EQ(area(merged[1]), area(hovering));
}

}  // namespace
}  // namespace eblow::osp::layout
