#include <gtest/gtest.h>

#include <bitset>

#include "osp/fracture/bars.hpp"
#include "osp/fracture/bucket_sort.hpp"
#include "osp/fracture/curves/curve_shots.hpp"
#include "osp/fracture/pieces.hpp"
#include "osp/geometry/rect_grid.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"
#include "tests/support/shot_check.hpp"

namespace eblow::osp::layout {
namespace {

using osp::testing::layout_seeds;

constexpr int kPixelsAcross = 40;
using Pixels = std::bitset<std::size_t{kPixelsAcross} * kPixelsAcross>;

Rects random_rects(Random& random, int count) {
  Rects rects;
  for (int i = 0; i < count; ++i) {
    const Point low{random.below(28), random.below(28)};
    rects.push_back({low, low + Point{random.between(1, 12), random.between(1, 12)}});
  }
  return rects;
}

Pixels painted(const Rects& rects) {
  Pixels pixels;
  for (const Rect& rect : rects) {
    for (Coord y = rect.low.y; y < rect.high.y; ++y) {
      for (Coord x = rect.low.x; x < rect.high.x; ++x) pixels.set(y * kPixelsAcross + x);
    }
  }
  return pixels;
}

bool tile_exactly(const Rects& rects, const Pixels& pixels) {
  return painted(rects) == pixels && summed_area({rects}) == static_cast<double>(pixels.count()) &&
         std::ranges::all_of(rects, [](const Rect& rect) { return area_of(rect) > 0; });
}

TEST(Slabs, UniteAndSubtractAsPixelsDo) {
  for (const int seed : layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Rects rects = random_rects(random, 1 + seed % 25);
    const Rects removed = random_rects(random, seed % 7);
    const Rects united = disjoint_union(rects);
    EXPECT_TRUE(tile_exactly(united, painted(rects)));
    EXPECT_TRUE(tile_exactly(subtract(united, removed), painted(rects) & ~painted(removed)));

    Rects slabs;
    Rects again;
    add_slabs(rects, slabs);
    add_slabs(united, again);
    EXPECT_TRUE(tile_exactly(slabs, painted(rects)));
    EXPECT_TRUE(slabs == again);
  }
}

TEST(RectGrid, FindsEachTouchingRectangleOnce) {
  for (const int seed : layout_seeds(30)) {
    Random random(seed);
    const Rects rects = random_rects(random, seed % 30 * 3);
    const RectGrid grid(rects);
    for (const Rect& window : random_rects(random, 10)) {
      std::vector<int> visits(rects.size());
      grid.for_each_touching(window, [&](std::size_t i) { ++visits[i]; });
      for (std::size_t i = 0; i < rects.size(); ++i) {
        ASSERT_EQ(visits[i], touches(rects[i], window) ? 1 : 0) << seed;
      }
    }
  }
}

TEST(RectGrid, FindsAHolderOfEachPaintedPixel) {
  for (const int seed : layout_seeds(30)) {
    Random random(seed);
    const Rects rects = random_rects(random, seed % 30);
    const RectGrid grid(rects);
    for (int pixel = 0; pixel < kPixelsAcross * kPixelsAcross; ++pixel) {
      const Point at{pixel % kPixelsAcross, pixel / kPixelsAcross};
      const auto holds = [&](const Rect& rect) { return overlaps(rect, {at, at + Point{1, 1}}); };
      const std::optional<std::uint32_t> holder = grid.holder_of(at);
      ASSERT_EQ(holder && holds(rects[*holder]), holder.has_value()) << seed;
      ASSERT_EQ(holder.has_value(), std::ranges::any_of(rects, holds)) << seed;
    }
  }
}

TEST(BucketSort, AgreesWithAPlainSort) {
  for (const int seed : layout_seeds(30)) {
    Random random(seed);
    std::vector<int> values(random.below(500));
    for (int& value : values) value = random.below(1000);
    std::vector<int> expected = values;
    std::sort(expected.begin(), expected.end());
    const int width = 1 + random.below(1000);
    bucket_sort(
        values, 999 / width + 1, [&](int value) { return value / width; }, std::less());
    EXPECT_EQ(values, expected) << seed;
  }
}

TEST(Bars, TileTheAreaHoweverItWasCutAndWhereverItLies) {
  for (const int seed : layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Rects rects = random_rects(random, 1 + seed % 25);
    RectCutter cutter(1 + seed % 9);
    Rects bars = cut_into_bars(disjoint_union(rects), cutter);
    EXPECT_TRUE(tile_exactly(bars, painted(rects)));

    const Point shift{-1003, 77};
    Rects others;
    for (const Rect& rect : rects) {
      for (const Rect& part : subtract({rect + shift}, others)) others.push_back(part);
    }
    others = cut_into_bars(others, cutter);
    for (Rect& bar : others) bar = bar + -shift;
    std::ranges::sort(bars, lies_before);
    std::ranges::sort(others, lies_before);
    EXPECT_TRUE(bars == others);
  }
}

TEST(RectCutter, CutsTheShotsThatItCountsAndNeverMoreThanWithoutRectCharacters) {
  for (const int seed : layout_seeds(200)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Point> rect_characters(seed % 4);
    for (Point& rect_character : rect_characters)
      rect_character = {random.between(1, 12), random.between(1, 12)};
    const Coord side = random.between(1, 6);
    RectCutter cutter(GridWriter{.max_shot = side}, rect_characters);
    const Rect rect{{2, 3}, {random.between(3, 40), random.between(4, 40)}};
    Rects shots;
    cutter.cut(rect, [&](const Rect& shot, int rect_character) {
      shots.push_back(shot);
      EXPECT_TRUE(rect_character == RectCutter::kShaped
                      ? std::max(shot.width(), shot.height()) <= side
                      : shot.high - shot.low == rect_characters.at(rect_character));
    });
    EXPECT_TRUE(tile_exactly(shots, painted({rect})));
    EXPECT_EQ(std::ssize(shots), cutter.shots(rect));
    EXPECT_LE(cutter.shots(rect), divide_up(rect.width(), side) * divide_up(rect.height(), side));
  }
}

Shapes random_tangle(Random& random, int size) {
  Shapes shapes;
  for (int i = random.between(1, 3); i > 0; --i) {
    Contour contour(random.between(3, 7));
    for (Point& corner : contour) corner = {random.below(size), random.below(size)};
    if (random.chance(0.5)) contour[1].x = contour[0].x;
    shapes.add(contour);
  }
  return shapes;
}

TEST(Dissector, GivesPiecesThatFitAndShotsThatWriteTheShapes) {
  for (const int seed : layout_seeds(150)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int size = random.pick(std::array{12, 100, 1000, 100'000});
    const Shapes drawn = random_tangle(random, size);
    const GridWriter writer{size / random.between(1, 6), size / random.between(1, 12)};
    Figures figures;
    Dissector(writer).dissect(merge(drawn), figures);

    TileShots shots;
    RectCutter cutter(writer.max_shot);
    for (const Rect& bar : figures.bars) {
      cutter.cut(bar, [&](const Rect& shot, int) { shots.own.rects.push_back(shot); });
    }
    for (const auto& [piece, at] : figures.pieces) {
      EXPECT_LE(std::max(piece->size.x, piece->size.y), writer.reach);
      shots.own.add({.trapezoids = piece->shots}, {}, at, [](const Rect&) { return true; });
    }
    const auto fault = check::find_fault(drawn, shots.own, writer.max_shot, {{0, 0}, {size, size}});
    EXPECT_FALSE(fault) << fault->what << " at " << fault->where.x << ", " << fault->where.y;
  }
}

TEST(Dissector, CutsAShapeTheSameWhereverItLies) {
  for (const int seed : layout_seeds(30)) {
    Random random(seed);
    const Geometry here = merge(random_tangle(random, 1000));
    const Point shift{-random.below(5000), random.below(5000)};
    Figures first;
    Figures second;
    Dissector({300, 100}).dissect(here, first);
    Dissector({300, 100}).dissect(mapped(here, [&](Point point) { return point + shift; }), second);
    Figures moved;
    moved.add(first, shift);
    EXPECT_TRUE(moved.bars == second.bars && moved.pieces == second.pieces) << seed;
  }
}

TEST(Trapezoids, KeepTheAreaOfEdgesAt45Degrees) {
  const Polygon octagon{
      {{0, 30}, {30, 0}, {70, 0}, {100, 30}, {100, 70}, {70, 100}, {30, 100}, {0, 70}}};
  EXPECT_EQ(cut_into_shots(octagon, {}, {.max_shot = 100}).size(), 3U);
  for (const Coord side : {7, 20, 33, 99}) {
    // A row may pass a corner by a step.
    EXPECT_NEAR(summed_area({.contours = cut_into_shots(octagon, {}, {.max_shot = side})}),
                area(octagon), 2);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
