#include "osp/design/learn/stencil_rules.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "osp/check/stencil_judge.hpp"
#include "osp/design/learn/mending.hpp"
#include "tests/osp/design/learn/hand_sample.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::design {
namespace {

// Each is named by its lower left corner.
using PixelSet = std::set<Point>;

constexpr std::array<Point, 4> kPixelSteps{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

PixelSet pixels_of(const Rects& rects) {
  PixelSet pixels;
  for (const Rect& rect : rects) {
    for (Coord x = rect.low.x; x < rect.high.x; ++x) {
      for (Coord y = rect.low.y; y < rect.high.y; ++y) pixels.insert({x, y});
    }
  }
  return pixels;
}

PixelSet empty_pixels(const Rect& window, const Rects& bars) {
  PixelSet empty = pixels_of({window});
  for (const Point pixel : pixels_of(bars)) empty.erase(pixel);
  return empty;
}

// Wires that cross, on a grid of `step`.
Pattern random_tangle(Random& random, Coord step) {
  Rects rects;
  for (int count = random.between(1, 9); count > 0; --count) {
    const Point low{random.below(9), random.below(9)};
    const Point size{random.between(2, 10), random.between(1, 3)};
    rects.push_back(Rect{low, low + (count % 2 == 0 ? size : flipped(size))} * step);
  }
  return pattern_of(disjoint_union(rects));
}

// Tries each pair of pixel sides at which an opening begins and ends.
bool has_narrow_place(const PixelSet& open, const GridWriter& writer) {
  for (const Point along : {Point{1, 0}, Point{0, 1}}) {
    for (const Point first : open) {
      if (open.contains(first - along)) continue;
      for (const Point last : open) {
        if (open.contains(last + along)) continue;
        const Point way = along.x == 1 ? last + along - first : flipped(last + along - first);
        const Coord aside = std::max<Coord>(std::abs(way.y) - 1, 0);
        const Coord opening = way.x >= 0 ? writer.min_opening : 0;
        const Coord limit = std::max(opening, way.x <= 0 ? writer.min_bridge : 0);
        if (way.x * way.x + aside * aside < limit * limit) return true;
      }
    }
  }
  return false;
}

// The steps from the nearest start to each point that can be reached.
template <typename MayStep>
std::map<Point, Coord> flood_from(std::vector<Point> queue, const MayStep& may_step) {
  std::map<Point, Coord> steps;
  for (const Point start : queue) steps[start] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Point from = queue[next];
    for (const Point step : kPixelSteps) {
      if (may_step(from, from + step) && steps.emplace(from + step, steps[from] + 1).second)
        queue.push_back(from + step);
    }
  }
  return steps;
}

std::set<std::pair<Point, Point>> flooded_islands(const Rects& bars) {
  const Rect frame = widened(bounds_of(bars), 1);
  PixelSet empty = empty_pixels(frame, bars);
  std::set<std::pair<Point, Point>> islands;
  while (!empty.empty()) {
    Rect box;
    for (const auto& [pixel, steps] :
         flood_from({*empty.begin()}, [&](Point, Point to) { return empty.contains(to); })) {
      box.include({pixel, pixel + Point{1, 1}});
      empty.erase(pixel);
    }
    if (box != frame) islands.emplace(box.low, box.high);
  }
  return islands;
}

// The longest of the shortest ways from the bounds to a corner of the membrane's pixels, along
// their sides.
Coord walked_overhang(const Pattern& pattern) {
  const PixelSet membrane = empty_pixels({{}, pattern.size}, pattern.parts.bars);
  std::vector<Point> rim;
  for (const Point point : pixels_of({{{}, pattern.size + Point{1, 1}}})) {
    if (point.x % pattern.size.x == 0 || point.y % pattern.size.y == 0) rim.push_back(point);
  }
  const auto is_on_membrane = [&](Point from, Point to) {
    const Point low = std::min(from, to);
    return membrane.contains(low) || membrane.contains(low - flipped(std::max(from, to) - low));
  };
  Coord longest = 0;
  for (const auto& [point, steps] : flood_from(rim, is_on_membrane))
    longest = std::max(longest, steps);
  return longest;
}

TEST(StencilRules, FindTheNarrowPlacesAndIslandsThatPixelsShow) {
  std::set<std::pair<bool, bool>> outcomes;
  for (const int seed : osp::testing::layout_seeds(300)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Rects bars = random_tangle(random, 1).parts.bars;
    const GridWriter writer{.min_opening = random.below(4), .min_bridge = random.below(4)};
    const bool is_narrow = has_narrow_place(pixels_of(bars), writer);
    EXPECT_EQ(!narrow_places(bars, writer).empty(), is_narrow);

    std::set<std::pair<Point, Point>> islands;
    for (const Rect& island : islands_of(bars)) islands.emplace(island.low, island.high);
    EXPECT_EQ(islands, flooded_islands(bars));
    outcomes.emplace(is_narrow, islands.empty());
  }
  EXPECT_EQ(outcomes.size(), 4);
}

TEST(StencilRules, PassNoOverhangThatIsTooLongAndRefuseNoneOfHalfTheLimit) {
  for (const int seed : osp::testing::layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Pattern pattern = random_tangle(random, 2);
    if (!islands_of(pattern.parts.bars).empty()) {
      EXPECT_EQ(broken_rule(pattern, {.max_overhang = 1000}).value_or(Breach{}).rule,
                StencilRule::no_island);
      continue;
    }
    // Two openings that meet at a corner let the walk through, and no membrane.
    if (!narrow_places(pattern.parts.bars, {.min_bridge = 1}).empty()) continue;
    const Coord overhang = walked_overhang(pattern);
    if (overhang > 1) {
      EXPECT_TRUE(broken_rule(pattern, {.max_overhang = overhang - 1}));
    }
    EXPECT_FALSE(broken_rule(pattern, {.max_overhang = 2 * overhang + 2}));
  }
}

TEST(StencilRules, AllowJustTheOpenArea) {
  const Pattern pattern = pattern_of(squares_at({{0, 0}, {100, 0}}));
  EXPECT_FALSE(broken_rule(pattern, {.max_open_area = 5000}));
  EXPECT_EQ(broken_rule(pattern, {.max_open_area = 4999}).value_or(Breach{}).rule,
            StencilRule::max_open_area);
}

std::string judged_faults(const std::vector<check::PlantedCharacter>& characters,
                          const WriterSettings& rules) {
  return check::faults_in(check::judge_stencil(check::planted_stencil(characters), rules).findings);
}

check::PlantedCharacter planted_at(const Rects& bars, Point in_box, Point box) {
  Figures moved;
  moved.add({bars}, in_box);
  return {{moved.bars}, box};
}

bool lies_somewhere_in(const Pattern& part, const Pattern& whole) {
  const PixelSet open = pixels_of(whole.parts.bars);
  const PixelSet wanted = pixels_of(part.parts.bars);
  return std::ranges::any_of(open, [&](Point first) {
    return std::ranges::all_of(
        wanted, [&](Point pixel) { return open.contains(pixel - *wanted.begin() + first); });
  });
}

TEST(MakeablePatterns, LieWithinThePatternAndPassTheJudge) {
  int mended = 0;
  for (const int seed : osp::testing::layout_seeds(150)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    WriterSettings rules = hand_rules();
    rules.min_shot = nm(random.below(4));
    rules.min_opening = nm(random.below(5));
    rules.min_bridge = nm(random.below(5));
    rules.max_overhang = nm(random.pick(std::array{0, 6, 15}));
    rules.max_open_area = random.pick(std::array{0.0, 60e-6, 200e-6});
    const Pattern pattern = random_tangle(random, 2);
    for (const Pattern& part : makeable_patterns(pattern, Writer(rules).on_grid(nm(1)))) {
      EXPECT_TRUE(lies_somewhere_in(part, pattern));
      EXPECT_EQ(judged_faults({planted_at(part.parts.bars, {100, 100}, {})}, rules), "none");
      mended += part == pattern ? 0 : 1;
    }
  }
  EXPECT_GT(mended, 50);
}

TEST(MakeablePatterns, AreAGoodPatternItselfAndTheTwoHalvesOfARing) {
  const Pattern good = pattern_of(squares_at({{0, 0}, {70, 0}}));
  EXPECT_EQ(makeable_patterns(good, hand_writer()), std::vector{good});

  const Rects ring = subtract({{{0, 0}, {300, 300}}}, {{{50, 50}, {250, 250}}});
  const std::vector<Pattern> halves = makeable_patterns(pattern_of(ring), hand_writer());
  ASSERT_EQ(halves.size(), 2);
  EXPECT_EQ(summed_area({halves[0].parts.bars}) + summed_area({halves[1].parts.bars}),
            summed_area({ring}));
}

// Neighbours are as close as the planner may put them: the smaller guarded blank is shared.
TEST(GuardedBoxes, KeepTheClearanceAndABridgeBetweenNeighbours) {
  for (const int seed : osp::testing::layout_seeds(100)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    WriterSettings rules = hand_rules();
    rules.clearance = nm(random.below(60));
    rules.min_bridge = nm(random.between(1, 150));
    rules.margin = nm(random.below(40));
    const Writer writer(rules);
    const StencilSpace space(writer, writer.stencil(), nm(1));
    const Coord reach = space.writer().reach;
    const auto random_side = [&] { return reach - random.below(random.pick(std::array{2, 200})); };
    const Point first{random_side(), random_side()};
    const Point second{random_side(), random_side()};
    const auto planted = [&](Point size, Point at) {
      const Box box = space.box(size, reach);
      return planted_at({{{}, size}}, {box.left / nm(1), box.bottom / nm(1)}, at);
    };
    const Box one = space.guarded_box(first, reach);
    const Box other = space.guarded_box(second, reach);
    EXPECT_GE(std::min({one.left, one.right, one.bottom, one.top}), Length{});
    for (const Point at : {Point{1000 - std::min(one.right, other.left) / nm(1), 0},
                           Point{0, 1000 - std::min(one.top, other.bottom) / nm(1)}}) {
      EXPECT_EQ(judged_faults({planted(first, {}), planted(second, at)}, rules), "none");
    }
  }
}

}  // namespace
}  // namespace eblow::osp::design
