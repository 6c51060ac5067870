#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/random.hpp"
#include "osp/extract/shot_count.hpp"
#include "osp/extract/source_tiles.hpp"
#include "osp/fracture/trapezoids.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/plain_contours.hpp"
#include "osp/layout/layer_pattern.hpp"

namespace eblow::osp::layout {
namespace {

constexpr int kSide = 7;
using Pixels = std::set<Point>;

Pixels random_pixels(Random& random) {
  Pixels pixels{{0, 0}};
  const double density = 0.2 + 0.6 * random.uniform();
  for (int i = 0; i < kSide * kSide; ++i) {
    if (random.chance(density)) pixels.insert({i % kSide, i / kSide});
  }
  return pixels;
}

// Slanting keeps all corners on the grid, and multiplies areas by 5.
Geometry merged(const Pixels& pixels, bool is_slanted = false) {
  Shapes shapes;
  for (const Point pixel : pixels) {
    Contour square = Rect{pixel, pixel + Point{1, 1}}.corners();
    for (Point& corner : square) {
      if (is_slanted) corner = Point{2 * corner.x - corner.y, corner.x + 2 * corner.y} * 100;
    }
    shapes.add(square);
  }
  return merge(shapes);
}

bool has_island_by_flooding(Pixels filled) {
  for (std::vector<Point> front{{-1, -1}}; !front.empty();) {
    const Point at = front.back();
    front.pop_back();
    if (std::min(at.x, at.y) < -1 || std::max(at.x, at.y) > kSide) continue;
    if (!filled.insert(at).second) continue;
    for (const Point step : {Point{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) front.push_back(at + step);
  }
  return filled.size() < (kSide + 2) * (kSide + 2);
}

Geometry random_triangles(Random& random, int reach) {
  Shapes shapes;
  for (int i = 0; i < 6; ++i) {
    Contour triangle(3);
    for (Point& corner : triangle) corner = {random.below(reach), random.below(reach)};
    shapes.add(triangle);
  }
  return merge(shapes);
}

Contour circle(double radius, int corners, Point centre = {}) {
  Contour contour;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    contour.push_back(centre + Point{std::llround(radius * std::cos(angle)),
                                     std::llround(radius * std::sin(angle))});
  }
  return contour;
}

LayerPattern pattern_of(Geometry geometry) { return {{}, std::move(geometry), Length(1)}; }

std::int64_t shots_for(const Shapes& shapes, int max_shot) {
  return count_shots(fracture(merge(shapes), Length(1), Length(max_shot)));
}

TEST(Booleans, AreasAndIslandsMatchPixels) {
  int islands = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Pixels pixels = random_pixels(random);
    islands += has_island_by_flooding(pixels) ? 1 : 0;
    for (const bool is_slanted : {false, true}) {
      const Geometry geometry = merged(pixels, is_slanted);
      EXPECT_EQ(area(geometry), pixels.size() * (is_slanted ? 50'000 : 1));
      EXPECT_EQ(encloses_island(geometry), has_island_by_flooding(pixels));
    }
  }
  EXPECT_GT(islands, 50);
  EXPECT_LT(islands, 280);
}

TEST(Booleans, AContourCoversAllThatItWindsAroundAndErasesNothing) {
  Shapes bow_tie{.contours = {{{0, 0}, {40, 20}, {40, 0}, {0, 20}}}};
  EXPECT_EQ(area(merge(bow_tie)), 400);
  bow_tie.rects.push_back({{0, 0}, {40, 20}});
  EXPECT_EQ(area(merge(bow_tie)), 800);
  const Shapes eight{.contours = {{{0, 0}, {5, 0}, {5, 20}, {9, 20}, {9, 10}, {0, 10}}}};
  EXPECT_EQ(area(merge(eight)), 50 + 40);
}

TEST(Booleans, HoldsTheWholeRangeOf32Bits) {
  constexpr Coord kFar = 2'147'483'000;
  const Shapes shapes{.contours = {{{-kFar, -kFar}, {kFar, -kFar}, {kFar, kFar}},
                                   {{-kFar, -kFar}, {kFar, -kFar}, {-kFar, kFar}}}};
  EXPECT_DOUBLE_EQ(area(merge(shapes)), 3.0 * kFar * kFar);
}

TEST(Tiling, EachTileHoldsThePixelsOfItsWindow) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Pixels pixels = random_pixels(random);
    const Rect whole = bounds(merged(pixels));
    const int side = random.between(1, kSide);
    const Point count{divide_up(whole.width(), side), divide_up(whole.height(), side)};
    const auto cut = [&](Point at) {
      return Point{whole.width() * at.x / count.x, whole.height() * at.y / count.y};
    };
    double total = 0;
    for (const Tile& tile : cut_into_tiles(merged(pixels), side)) {
      const Point at{tile.number % count.x, tile.number / count.x};
      const Rect window{cut(at), cut(at + Point{1, 1})};
      Pixels inside = pixels;
      std::erase_if(inside, [&](Point pixel) {
        return pixel.x < window.low.x || pixel.x >= window.high.x || pixel.y < window.low.y ||
               pixel.y >= window.high.y;
      });
      EXPECT_EQ(tile.window, window);
      EXPECT_TRUE(pattern_of(tile.geometry) == pattern_of(merged(inside)));
      total += area(tile.geometry);
    }
    EXPECT_EQ(total, pixels.size());
  }
}

TEST(Tiling, SlantedTilesStayInTheirWindowsAndKeepTheArea) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int reach = seed % 2 == 0 ? 10'000 : 30;  // on the coarse grid, rounding is rife
    const Geometry geometry = random_triangles(random, reach);
    double total = 0;
    for (const Tile& tile : cut_into_tiles(geometry, reach / 5)) {
      Rect reached = bounds(tile.geometry);
      reached.include(tile.window);
      EXPECT_EQ(reached, tile.window);
      EXPECT_GT(count_shots(fracture(tile.geometry, Length(1), Length(reach))), 0);
      total += area(tile.geometry);
    }
    EXPECT_NEAR(total, area(geometry), 4 * reach);
  }
}

TEST(Fracture, TakesTheBetterDirectionAndDividesByTheLargestShot) {
  EXPECT_EQ(shots_for({.rects = {{{0, 0}, {25, 10}}}}, 10), 3);
  // An H: three shots when sliced vertically, five otherwise.
  const Shapes letter{.rects = {{{0, 0}, {2, 9}}, {{7, 0}, {9, 9}}, {{0, 4}, {9, 5}}}};
  EXPECT_EQ(shots_for(letter, 10), 3);
  EXPECT_EQ(count_shots(fracture(Pose(false, 90)(merge(letter)), Length(1), Length(10))), 3);
}

TEST(Fracture, SlantedEdgesMakeTrapezoids) {
  EXPECT_EQ(shots_for({.contours = {{{0, 0}, {90, 0}, {60, 50}, {20, 50}}}}, 100), 1);
  EXPECT_EQ(shots_for({.contours = {circle(40, 8)}}, 100), 4);
  // A long diagonal wire costs its length, not its bounding box.
  EXPECT_EQ(shots_for({.contours = {{{0, 0}, {10, 0}, {510, 1000}, {500, 1000}}}}, 100), 10);
}

TEST(Fracture, TrapezoidsAddUpToTheArea) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    for (const Polygon& polygon : random_triangles(random, 10'000)) {
      double total = 0;
      for (const Band& slab : slice_into_bands(polygon)) {
        const auto width_at = [&](Coord y) { return x_at(slab.right, y) - x_at(slab.left, y); };
        const Coord sides = width_at(slab.bottom) + width_at(slab.top);
        total += static_cast<double>(sides * (slab.top - slab.bottom)) / 2;
      }
      EXPECT_NEAR(total, area(polygon), 20'000) << seed;
    }
  }
}

void expect_exact_in_plain_contours(const Geometry& geometry, std::size_t max_points) {
  Shapes shapes;
  double total = 0;
  for (const Polygon& polygon : geometry) {
    for (const Contour& contour : to_plain_contours(polygon, max_points)) {
      EXPECT_LE(contour.size(), max_points);
      total += std::abs(area(contour));
      shapes.add(contour);
    }
  }
  EXPECT_EQ(total, area(geometry));
  EXPECT_TRUE(pattern_of(merge(shapes)) == pattern_of(geometry));
}

TEST(PlainContours, KeepHolesAndCornersExactly) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Pixels pixels = random_pixels(random);
    expect_exact_in_plain_contours(merged(pixels), 12);
    expect_exact_in_plain_contours(merged(pixels, true), seed % 2 == 0 ? 12 : 4000);
    expect_exact_in_plain_contours(random_triangles(random, 1'000'000), seed % 2 == 0 ? 12 : 4000);
  }
}

TEST(PlainContours, SurviveAGridAsCoarseAsTheirEdges) {
  const Contour jagged = simplified(circle(1900, 8000));
  EXPECT_TRUE(pattern_of(merge({.contours = {jagged}})) == pattern_of({{jagged}}));
  expect_exact_in_plain_contours({{jagged}}, 1000);
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    for (const Tile& tile : cut_into_tiles(random_triangles(random, 60), 40)) {
      expect_exact_in_plain_contours(tile.geometry, 4000);
    }
  }
}

TEST(PlainContours, SplitALargeRing) {
  Contour hole = circle(5e7, 5000, {1000, 0});
  std::reverse(hole.begin(), hole.end());
  expect_exact_in_plain_contours({{circle(1e8, 8000), {hole}}}, 4000);
}

TEST(PlainContours, RefuseWhatWouldTakeTooLong) {
  EXPECT_THROW(to_plain_contours({circle(1e9, 60'000)}, 4000), InputError);
}

TEST(LayerPattern, IsEqualUpToTranslationAndGridOnly) {
  const Geometry shape = merged({{0, 0}, {1, 0}, {0, 1}});
  const LayerPattern pattern({1, 0}, shape, Length(1000));
  const Geometry finer = mapped(shape, [](Point point) { return point * 10 + Point{3, -7}; });
  EXPECT_TRUE(pattern == LayerPattern({1, 0}, finer, Length(100)));
  EXPECT_FALSE(pattern == LayerPattern({1, 0}, shape, Length(100)));
  EXPECT_FALSE(pattern == LayerPattern({1, 1}, shape, Length(1000)));
  EXPECT_FALSE(pattern == LayerPattern({1, 0}, Pose(true, 0)(shape), Length(1000)));
}

}  // namespace
}  // namespace eblow::osp::layout
