#include "osp/layout/layer_view.hpp"

#include <gtest/gtest.h>

#include <map>

#include "osp/layout/varint.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout {
namespace {

using osp::testing::layout_seeds;
using osp::testing::RandomLayout;

// Those that touch the window, from its corner, in a fixed order. Rectangles may be clipped to it.
std::vector<Contour> contours_in(const Shapes& shapes, const Rect& window, bool clips = false) {
  std::vector<Contour> found;
  Shapes simple{shapes.rects};
  for (const Contour& contour : shapes.contours) simple.add(contour);
  for (const Rect& rect : simple.rects) {
    if (touches(rect, window))
      found.push_back((clips ? common_part(rect, window) : rect).corners());
  }
  for (const Contour& contour : simple.contours) {
    if (touches(bounds(contour), window)) found.push_back(contour);
  }
  for (Contour& contour : found) {
    for (Point& point : contour) point = point - window.low;
  }
  std::sort(found.begin(), found.end());
  return found;
}

TEST(LayerView, GathersWhatFlatteningFindsInAWindow) {
  for (const int seed : layout_seeds(12)) {
    SCOPED_TRACE(seed);
    const Chip chip =
        chip_of(RandomLayout(seed, {100, seed % 2 == 1, seed % 3 > 0}).file().bytes());
    const LayerView view(chip, {1, 0}, 30);
    const Shapes flat = flat_shapes(chip);
    EXPECT_EQ(contours_in(flat, widened(view.extent(), 9999)).size(),
              contours_in(flat, view.extent()).size());
    Random random(seed);
    for (int i = 0; i < 12; ++i) {
      const Point low{random.between(-2000, 1500), random.between(-2000, 1500)};
      const Rect window{low, low + Point{random.below(1 << i), random.below(1000)}};
      const std::vector<Contour> wanted = contours_in(flat, window);
      EXPECT_TRUE(contours_in(view.gather(window), window) == wanted);
      EXPECT_TRUE(wanted.empty() || view.weigh(window) > 0);  // or a tile would be skipped
    }
  }
}

TEST(LayerView, GivesEqualSignaturesToEqualWindowsOnly) {
  for (const int seed : layout_seeds(8)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    GdsBuilder file;
    file.cell("LEAF").rect(1, 1, 14, 8).polygon({0, 11, 9, 11, 9, 14, 3, 14, 3, 19, 0, 19});
    const GdsBuilder::Turn turn{false, seed % 4 == 3 ? 30.0 : 0.0, seed % 2 == 0 ? 1.5 : 1.0};
    file.cell("CELL").place("LEAF", 3, 0, turn).rect(0, 0, 5, 40);
    const int pitch = random.pick(std::array{20, 40, 60});
    const int far = 1200 / pitch * pitch - 600;
    file.cell("TOP").array("CELL", 1200 / pitch, 1200 / pitch, {-600, -600, far, -600, -600, far});
    for (int i = 0; i < 100; ++i)
      file.rect(-700 + 14 * i, i % 2 * 1400 - 700, -695 + 14 * i, i % 2 * 1400 - 690);
    file.rect(-700, 100, 700, 130).place("LEAF", random.between(-500, 500), 300);
    const Chip chip = chip_of(file.bytes());
    const LayerView view(chip, {1, 0}, 10);

    std::map<std::vector<Coord>, std::vector<Contour>> seen;
    for (int tile = 0; tile < 144; ++tile) {
      const Point low{tile % 12 * 120 - 725, tile / 12 * 120 - 713};
      const Rect window{low, low + Point{seed < 4 ? 130 : 30, 50}};
      const std::vector<Coord> signature = view.signature(window);
      ASSERT_FALSE(signature.empty());
      const std::vector<Contour> shapes = contours_in(view.gather(window), window, true);
      EXPECT_TRUE(seen.try_emplace(signature, shapes).first->second == shapes) << tile;
    }
    EXPECT_LT(seen.size(), 100U);
  }
}

TEST(LayerView, WeighsALargeShapeWhereItLies) {
  GdsBuilder file;
  file.cell("TOP").rect(0, 0, 10'000, 10'000).rect(9'000'000, 9'000'000, 9'000'010, 9'000'010);
  const Chip chip = chip_of(file.bytes());
  EXPECT_NEAR(LayerView(chip, {1, 0}, 10).weigh({{0, 0}, {5000, 20'000}}), 500'000, 1000);
}

TEST(ShapeStore, GivesBackWhatItWasGivenInBlocksThatHoldIt) {
  Random random(1);
  ShapeStore store;
  Shapes given;
  for (int i = 1; i <= 1500; ++i) {
    const auto any = [&] { return static_cast<Coord>(random.next()) >> (32 + random.below(31)); };
    const Coord x = any();
    const Coord y = any();
    const Coord w = any();
    const Coord h = any();
    Contour contour =
        random.pick(std::vector<Contour>{Rect{{x, y}, {w, h}}.corners(),
                                         {{x, y}, {w, y}, {w, h}, {0, h}, {0, 0}, {x, 0}},
                                         {{x, y}, {x, y}, {x, h}, {x, 7}, {w, 7}, {w, y}},
                                         {{x, y}, {w, h}, {h, x}}});
    std::rotate(contour.begin(), contour.begin() + random.below(contour.size()), contour.end());
    store.add(contour);
    given.add(contour);
    if (i % 600 == 0) store.settle();
  }
  const Rect all = widened({{}, {}}, Coord{1} << 33);
  EXPECT_TRUE(contours_in(store.unpack(), all) == contours_in(given, all));
  EXPECT_GT(store.blocks().size(), 4U);
  for (const ShapeStore::Block& block : store.blocks()) {
    Shapes own;
    block.unpack(own);
    for (const Rect& rect : own.rects) EXPECT_TRUE(holds(block.bounds, rect));
    for (const Contour& contour : own.contours) EXPECT_TRUE(holds(block.bounds, bounds(contour)));
  }
}

TEST(Varint, HoldsEveryWidthOfNumber) {
  for (int shift = 0; shift < 64; ++shift) {
    for (const std::int64_t number : {INT64_MAX >> shift, INT64_MIN >> shift}) {
      std::string bytes;
      put_number(bytes, number);
      std::size_t read = 0;
      EXPECT_EQ(take_number([&] { return bytes.at(read++); }), number);
      EXPECT_EQ(read, bytes.size());
    }
  }
}

}  // namespace
}  // namespace eblow::osp::layout
