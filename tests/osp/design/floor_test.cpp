#include "osp/design/floor.hpp"

#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include <bit>

#include "osp/design/floor/certain_area.hpp"
#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::layout {
namespace {

using osp::testing::GdsBuilder;

class Floor : public JobRuns {
 protected:
  // All in steps of the layout, and without a clearance.
  static WriterSettings writer_of(Coord aperture, Coord max_shot, RegionCounts regions = {}) {
    return {.apertures = {steps(aperture)},
            .max_shot = steps(max_shot),
            .regions = regions,
            .clearance = Length{},
            .min_opening = Length{},
            .min_bridge = Length{}};
  }

  static Coord floor_of(const GdsBuilder& file, const WriterSettings& settings,
                        std::optional<Length> tile = {}, std::uint16_t layer_count = 1) {
    const Chip chip = chip_of(file.bytes());
    const Writer writer(settings);
    std::vector<LayerWork> layers;
    layers.reserve(layer_count);
    for (std::uint16_t number = 1; number <= layer_count; ++number) {
      const Coord max_shot = writer.on_grid(chip.library.unit).max_shot;
      layers.emplace_back(LayerView(chip, {number, 0}, max_shot), writer, tile);
    }
    return design::floor_shots(layers, [] {}).count();
  }
};

// Unit squares, a writer, and two regions side by side.
struct TinyLayout {
  std::vector<Point> squares{};
  Coord width = 0;
  Coord aperture = 0;
  Coord max_shot = 0;
  Coord open_area = 0;
  int regions = 1;

  // The region of the shot that fires this set of squares, if one can.
  std::optional<int> region_of(unsigned set) const {
    Rect box;
    for (std::size_t i = 0; i < squares.size(); ++i) {
      if ((set >> i & 1) != 0) box.include({squares[i], squares[i] + Point{1, 1}});
    }
    const Coord side = std::max(box.width(), box.height());
    const Coord open = std::popcount(set);
    const bool is_shaped = side <= max_shot && open == area_of(box);
    if (!is_shaped && (side > aperture || open > open_area)) return std::nullopt;
    return regions > 1 && box.low.x + box.high.x >= width ? 1 : 0;
  }

  // Over every way to divide the squares into shots, with room for any number of characters.
  Coord fewest_shots() const {
    const unsigned all = (1U << squares.size()) - 1;
    const auto most = std::ssize(squares);
    // For each set and each allowance of the left region, the fewest shots of the right one.
    std::vector<std::vector<Coord>> right(all + 1, std::vector<Coord>(most + 1, most));
    std::ranges::fill(right[0], 0);
    for (unsigned shot = 1; shot <= all; ++shot) {
      const std::optional<int> region = region_of(shot);
      for (unsigned set = shot; region && set <= all; set = (set + 1) | shot) {
        for (Coord left = 1 - *region; left <= most; ++left) {
          const Coord with = right[set ^ shot][left - 1 + *region] + *region;
          right[set][left] = std::min(right[set][left], with);
        }
      }
    }
    Coord fewest = 0;
    while (right[all][fewest] > (regions > 1 ? fewest : 0)) ++fewest;
    return fewest;
  }
};

TEST_F(Floor, NeverExceedsAnExhaustiveSearchAndOftenMeetsIt) {
  constexpr int kLayouts = 300;
  int met = 0;
  for (const int seed : layout_seeds(kLayouts)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TinyLayout tiny{.aperture = random.between(1, 3), .max_shot = random.between(1, 4)};
    tiny.open_area = random.between(1, 9);
    tiny.regions = random.between(1, 2);
    // Two tiles, whose seam runs through the squares, as the border of the regions does.
    tiny.width = 16 * tiny.aperture;
    tiny.squares = {{0, 0}, {tiny.width - 1, 0}};
    for (int i = 0; i < 9; ++i) {
      const Point square{tiny.width / 2 + random.between(-3, 3), random.below(3)};
      if (std::ranges::count(tiny.squares, square) == 0) tiny.squares.push_back(square);
    }
    GdsBuilder file;
    file.cell("TOP");
    for (const auto [x, y] : tiny.squares) file.rect(x, y, x + 1, y + 1);
    WriterSettings writer = writer_of(tiny.aperture, tiny.max_shot, {tiny.regions, 1});
    writer.max_open_area = 1e-6 * static_cast<double>(tiny.open_area);

    const Coord fewest = tiny.fewest_shots();
    const Coord whole = floor_of(file, writer);
    EXPECT_LE(whole, fewest);
    EXPECT_LE(floor_of(file, writer, steps(1)), fewest);
    if (whole == fewest) ++met;
  }
  EXPECT_GT(met, kLayouts / 4);
}

TEST_F(Floor, CountsAPlateByItsLargestShot) {
  GdsBuilder plate;
  plate.cell("TOP").rect(0, 0, 1000, 1000).rect(0, 0, 100, 500, 2);
  WriterSettings writer = writer_of(100, 10);
  EXPECT_EQ(floor_of(plate, writer), 100);
  EXPECT_EQ(floor_of(plate, writer, {}, 2), 105);
  EXPECT_EQ(floor_of(plate, writer_of(100, 250)), 16);
  EXPECT_EQ(floor_of(plate, writer_of(100, 10, {2, 2})), 25);

  writer.min_bridge = steps(50);  // boxes may keep apart instead
  EXPECT_EQ(floor_of(plate, writer), 100);
  writer.clearance = steps(25);
  EXPECT_EQ(floor_of(plate, writer), 400);
  writer.max_open_area = 500e-6;
  EXPECT_EQ(floor_of(plate, writer), 2000);
  writer.max_open_area = 1e-6;  // shaped shots are larger
  EXPECT_EQ(floor_of(plate, writer), 10'000);
}

TEST_F(Floor, GivesARegionWhatLiesDeepWithinIt) {
  GdsBuilder file;
  file.cell("TOP").rect(0, 0, 400, 400).rect(0, 0, 1000, 1000, 2);
  EXPECT_EQ(floor_of(file, writer_of(100, 10, {2, 2})), 16);
}

TEST_F(Floor, CountsEqualTilesAsOftenAsTheyOccur) {
  GdsBuilder file;
  file.cell("DOT").rect(0, 0, 10, 10);
  file.cell("TOP").array("DOT", 1000, 1000, {0, 0, 200'000, 0, 0, 200'000});
  EXPECT_EQ(floor_of(file, writer_of(100, 10), steps(4000)), 1'000'000);
}

TEST_F(Floor, GrantsTheToleranceOnlyToWhatJoinsASlantedShape) {
  GdsBuilder file;
  file.cell("TOP").polygon({0, 0, 50, 0, 0, 50}).rect(0, -10, 950, 0).rect(0, 500, 950, 510);
  WriterSettings writer = writer_of(100, 10);
  EXPECT_EQ(floor_of(file, writer),
            18);  // rounding leaves 944 of each wire, and lets a shot span 106
  writer.tolerance = steps(30);
  EXPECT_EQ(floor_of(file, writer), 9);
}

TEST_F(Floor, SamplesOnlyWhatLiesDeepInASlantedShape) {
  constexpr Rect kAll{{-100, -100}, {200, 200}};
  std::size_t sampled = 0;
  for (const int seed : layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Contour contour(random.between(3, 7));  // it may cross itself
    for (Point& corner : contour) corner = {10 * random.below(10), 10 * random.below(10)};
    if (is_manhattan(contour)) continue;
    const Coord depth = random.between(1, 6);
    const Rects rects = design::certain_area({.contours = {contour}}, kAll, kAll, {1, depth - 1},
                                             {random.between(1, 9), random.chance(0.5)}, [] {});
    const auto is_inside = [&](Point doubled) {
      int winding = 0;
      bool is_on_an_edge = false;
      for_each_edge(contour, [&](Point from, Point to) {
        if ((2 * from.y < doubled.y) == (2 * to.y < doubled.y)) return;
        const int side = turn(from * 2, to * 2, doubled);
        is_on_an_edge = is_on_an_edge || side == 0;
        if ((side > 0) == (from.y < to.y)) winding += side;
      });
      return winding != 0 && !is_on_an_edge;
    };
    for (const Rect& rect : rects) {
      const Rect around = widened(rect, depth);
      for (Coord y = around.low.y; y < around.high.y; ++y) {
        for (Coord x = around.low.x; x < around.high.x; ++x)
          ASSERT_TRUE(is_inside({2 * x + 1, 2 * y + 1})) << x << ", " << y;
      }
    }
    sampled += rects.size();
  }
  EXPECT_GT(sampled, 200U);
}

TEST_F(Floor, LiesBelowDesignedJobsOnAnyNumberOfThreads) {
  for (const int seed : layout_seeds(2)) {
    SCOPED_TRACE(seed);
    const LayoutStyle style{.slants = seed % 2 == 1};
    const GdsBuilder file = RandomLayout(seed, style).file();
    DesignOptions options = options_for(style);
    options.job.region_columns = 2;
    const WriterSettings writer = settings_of(options);
    const Coord floor = floor_of(file, writer, options.job.tile);
    EXPECT_GT(floor, 0);
    EXPECT_LE(floor, design(file.bytes(), options).shots().count());
    EXPECT_EQ(tbb::task_arena(1).execute([&] { return floor_of(file, writer, options.job.tile); }),
              floor);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
