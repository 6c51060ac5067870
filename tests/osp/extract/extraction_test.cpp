#include "osp/extract/extraction.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/random.hpp"
#include "osp/stencil/patterns_file.hpp"
#include "tests/support/flatten.hpp"

namespace eblow::osp::layout {
namespace {

using Gds = GdsBuilder;
using Counts = std::vector<std::int64_t>;
using Names = std::vector<std::string>;

constexpr Length nm(std::int64_t count) { return Length(1000 * count); }

ExtractOptions options_with(RegionCounts regions = {}) {
  return {.layers = {{1, 0}},
          .writer = {.apertures = {nm(4000)},
                     .stencils = {{nm(50'000), nm(50'000)}},
                     .max_shot = nm(1000),
                     .regions = regions}};
}

Names names_in(const Extraction& extraction) {
  Names names;
  for (const Character& character : extraction.table.characters) names.push_back(character.name);
  return names;
}

const Character& line(const Extraction& extraction, int position) {
  return extraction.table.characters[CharId{position}];
}

Gds ell(double unit = 0.001, int scale = 1, int length = 2000) {
  return Gds(unit)
      .cell("ell")
      .rect(0, 0, length * scale, 200 * scale)
      .rect(0, 0, 200 * scale, 900 * scale);
}

void expect_refusal(const Gds& file, const ExtractOptions& options, const std::string& cause) {
  try {
    extract(chips_of({file}), options);
    ADD_FAILURE() << "accepted, though: " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

TEST(Extraction, BlanksCentreTheOutlineAsFarAsThePatternFits) {
  Gds file = ell().rect(-500, -100, 2101, 9000, 7);
  file.cell("top").place("ell").place("ell", 0, 0, {.mirrored = true, .degrees = 180});
  const Extraction free = extract(chips_of({file}), options_with());
  EXPECT_EQ(names_in(free), (Names{"ell/1.0/R0/0", "ell/1.0/MY/0"}));
  const Length left(1'199'500);
  const Length right(800'500);
  EXPECT_EQ(line(free, 0).box, (Box{nm(4000), nm(4000), left, right, nm(0), nm(3100)}));
  EXPECT_EQ(line(free, 1).box, (Box{nm(4000), nm(4000), right, left, nm(0), nm(3100)}));
  EXPECT_EQ(line(free, 0).vsb_shots, Shots(3));

  ExtractOptions options = options_with();
  options.writer.rows = true;
  EXPECT_EQ(line(extract(chips_of({file}), options), 1).box.top, nm(0));
}

TEST(Extraction, EqualTilesAreOneCandidateNamedAfterTheFirstSource) {
  Gds file = Gds().cell("wire").rect(0, 0, 9001, 100).cell("a").rect(7, 7, 3007, 107);
  file.cell("top").place("wire").place("a", 0, 500, {.degrees = 180});
  const Extraction extraction = extract(chips_of({file}), options_with());
  EXPECT_EQ(names_in(extraction), (Names{"a/1.0/R180/0", "wire/1.0/R0/2"}));
  EXPECT_EQ(line(extraction, 0).repeats, Counts{3});
  EXPECT_EQ(line(extraction, 1).box.left, Length(499'500));
}

TEST(Extraction, ACentreOnABorderGoesRightAndUp) {
  Gds file = Gds().cell("dot").rect(-5, -5, 5, 5);
  file.cell("top").rect(0, 0, 100, 100, 2).place("dot", 50, 50).place("dot", 49, 50);
  EXPECT_EQ(line(extract(chips_of({file}), options_with({2, 2})), 0).repeats, (Counts{0, 0, 1, 1}));
}

// Each leaf's pattern is one rectangle whose size tells leaf and direction apart.
Gds random_hierarchy(Random& random) {
  constexpr int kLeaves = 3;
  constexpr int kCells = 7;
  const auto near = [&] { return random.between(-300, 300); };
  Gds file;
  for (int cell = 0; cell < kCells; ++cell) {
    file.cell(std::to_string(cell));
    if (cell < kLeaves) file.rect(10, 20, 41 + cell, 100);
    for (int i = 0; cell > 0 && i < 2; ++i) {
      const std::string child = std::to_string(i == 0 ? cell - 1 : random.below(cell));
      const Gds::Turn turn{random.chance(0.5), 90.0 * random.below(4)};
      const int columns = random.chance(0.4) ? random.between(1, 7) : 1;
      const int rows = random.chance(0.3) ? random.between(1, 4) : 1;
      const int skew = random.below(2);
      const int x = near();
      const int y = near();
      file.array(child, columns, rows,
                 {x, y, x + columns * near() + random.below(3), y + skew * near(),
                  x + skew * near(), y + rows * near()},
                 turn);
    }
  }
  return file;
}

TEST(Extraction, RepeatsMatchAVisitToEveryPlacement) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::vector<Chip> chips = chips_of({random_hierarchy(random)});
    if (chips[0].hierarchy.placements > 2000) continue;  // the visit would take long
    const Library& library = chips[0].library;
    const ExtractOptions options = options_with({random.between(1, 5), random.between(1, 4)});

    std::vector<Rect> rects;
    Rect chip;
    std::set<std::tuple<CellId, Pose, Point>> spots;
    for_each_placement(library, chips[0].hierarchy.top(),
                       [&](CellId id, const Pose& pose, Point at) {
                         if (library.cells[id].shapes.empty()) return;
                         if (!spots.emplace(id, pose, at).second) return;
                         rects.push_back(pose(library.cells[id].own_bounds) + at);
                         chip.include(rects.back());
                       });
    std::map<Point, Counts> expected;
    for (const Rect& rect : rects) {
      const Point doubled = rect.low + rect.high - chip.low * 2;
      const Coord column = doubled.x * options.writer.regions.value().columns / (2 * chip.width());
      const Coord row = doubled.y * options.writer.regions.value().rows / (2 * chip.height());
      Counts& counts = expected[rect.high - rect.low];
      counts.resize(options.writer.regions.value().total());
      ++counts[row * options.writer.regions.value().columns + column];
    }

    const Extraction extraction = extract(chips, options);
    std::map<Point, Counts> found;
    for (int i = 0; i < std::ssize(extraction.patterns.patterns); ++i) {
      found[bounds(extraction.patterns.patterns[i].pattern.geometry()).high] =
          line(extraction, i).repeats;
    }
    EXPECT_TRUE(found == expected);
  }
}

TEST(Extraction, CountsHugeArraysAndDoublingHierarchiesByArithmetic) {
  Gds file = Gds().cell("dot").rect(0, 0, 10, 10);
  file.cell("block").array("dot", 30'000, 30'000, {0, 0, 300'000, 0, 0, 300'000});
  file.cell("0").array("block", 1000, 100, {0, 0, 300'000'000, 0, 0, 30'000'000});
  EXPECT_EQ(line(extract(chips_of({file}), options_with({3, 3})), 0).repeats,
            Counts(9, 10'000'000'000'000));

  Gds doubling = Gds().cell("0").rect(0, 0, 10, 10);
  for (int level = 1; level <= 45; ++level) {
    const std::string child = std::to_string(level - 1);
    doubling.cell(std::to_string(level)).place(child).place(child, 0, 1);
  }
  EXPECT_EQ(line(extract(chips_of({doubling}), options_with({2, 1})), 0).repeats,
            (Counts{0, std::int64_t{1} << 45}));

  Gds skewed = Gds().cell("dot").rect(0, 0, 10, 10);
  skewed.cell("top").array("dot", 30'000, 30'000, {0, 0, 900'000, 30'000, 30'000, 900'000});
  EXPECT_EQ(extract(chips_of({skewed}), options_with({2, 2})).shots_in_cells, Shots(900'000'000));
}

TEST(Extraction, WhatLiesOnOneSpotCountsOnce) {
  const auto shots = [](const Gds& file) {
    const Extraction extraction = extract(chips_of({file}), options_with({2, 2}));
    EXPECT_EQ(extraction.warnings, Names{});
    return extraction.shots_in_cells.count();
  };
  const auto dots = [] { return Gds().cell("dot").rect(0, 0, 10, 10).cell("top"); };
  EXPECT_EQ(shots(dots().place("dot").place("dot").place("dot", 50, 0)), 2);
  EXPECT_EQ(shots(dots().place("dot", 5, 0).place("wrap").cell("wrap").place("dot", 5, 0)), 1);
  EXPECT_EQ(shots(dots().array("dot", 3, 3, {0, 0, 60, 0, 60, 0})), 5);
  Gds shifted = dots().array("dot", 4, 4, {0, 0, 80, 0, 0, 80}).place("dot", 20, 20);
  EXPECT_EQ(shots(shifted.array("dot", 4, 4, {40, 40, 120, 40, 40, 120})), 28);
  Gds huge = dots().array("dot", 9000, 8000, {0, 0, 180'000, 0, 0, 160'000});
  huge.array("dot", 8000, 9000, {0, 0, 0, 160'000, 180'000, 0}).place("dot", -50, 0);
  EXPECT_EQ(shots(huge.array("dot", 7, 7, {-50, 0, -50, 0, -50, 0})), 72'000'001);
}

TEST(Extraction, WarnsWhereCellsOverlapHoweverSparseTheLayout) {
  const auto warnings = [](int pitch) {
    Gds file = Gds().cell("bar").rect(0, 0, 100, 1000).cell("top");
    file.array("bar", 1000, 2, {0, 0, 1000 * pitch, 0, 0, 2'000'000'000}, {.degrees = 90});
    return extract(chips_of({file}), options_with()).warnings;
  };
  EXPECT_EQ(warnings(1000), Names{});
  ASSERT_EQ(warnings(500).size(), 1U);
  EXPECT_NE(warnings(500)[0].find("about 50% of 1/0"), std::string::npos) << warnings(500)[0];
}

TEST(Extraction, ShotsThatNoCandidateCoversGoIntoOneLine) {
  Gds file = Gds().cell("dot").rect(0, 0, 900, 900).cell("pair").place("dot").place("dot", 0, 3000);
  file.cell("top").rect(0, 0, 40'000, 500).rect(0, 0, 30'000, 500).place("dot", 0, 1000);
  file.place("pair", 1000, 5000, {.magnification = 2});
  file.array("dot", 3, 1, {30'000, 5000, 36'000, 5000, 0, 0}, {.degrees = 45});
  const Extraction extraction = extract(chips_of({file}), options_with({2, 1}));
  EXPECT_EQ(names_in(extraction), (Names{"dot/1.0/R0/0", "(uncovered)"}));
  EXPECT_EQ(line(extraction, 0).repeats, (Counts{1, 0}));
  // A diamond is two triangles, each too wide for one shot.
  EXPECT_EQ(line(extraction, 1).repeats, (Counts{20 + 2 * 4, 20 + 3 * 4}));
  EXPECT_EQ(line(extraction, 1).vsb_shots, Shots(1));
  ASSERT_EQ(extraction.warnings.size(), 2U);
  EXPECT_TRUE(extraction.warnings[0].starts_with("chip.gds: 4 placements are magnified"));
  EXPECT_TRUE(extraction.warnings[1].starts_with("98% of the shots are in no candidate"));
}

TEST(Extraction, APatternAroundAnIslandIsNeverUsed) {
  Gds file = ell().cell("ring").path(2, 100, {0, 0, 900, 0, 900, 900, 0, 900, 0, 0});
  // Cut into tiles, a larger ring encloses nothing.
  file.cell("wide").path(2, 100, {0, 0, 5000, 0, 5000, 900, 0, 900, 0, 0});
  const Extraction extraction = extract(
      chips_of({file.cell("top").place("ell").place("ring", 0, 2000).place("wide", 0, 4000)}),
      options_with());
  for (const Character& character : extraction.table.characters) {
    EXPECT_EQ(character.use, character.name.starts_with("ring") ? Use::never : Use::optional);
  }
  ASSERT_EQ(extraction.warnings.size(), 1U);
  EXPECT_TRUE(extraction.warnings[0].starts_with("1 pattern encloses an island"));
}

TEST(Extraction, LayoutsMergeEqualGeometryWhateverTheirUnits) {
  // A third of 10,000 nm lies on neither grid.
  const Gds coarse = ell(0.001, 1, 10'000).cell("top").place("ell");
  const Gds fine = ell(0.0001, 10, 10'000).cell("top").place("ell", 3, 3).place("ell", 3, 50'000);
  const Extraction alone = extract(chips_of({coarse}), options_with());
  const Extraction both = extract(chips_of({fine, coarse}), options_with());
  ASSERT_EQ(names_in(both), names_in(alone));
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(line(both, i).box, line(alone, i).box);
    EXPECT_EQ(line(both, i).repeats, Counts{3});
  }
}

TEST(Extraction, DifferentCellsOfOneNameGetDifferentNames) {
  const std::vector<Chip> chips =
      chips_of({ell().cell("top").place("ell"), ell(0.0001).cell("top").place("ell")});
  EXPECT_EQ(names_in(extract(chips, options_with())), (Names{"ell/1.0/R0/0", "ell/1.0/R0/0~2"}));
}

TEST(Extraction, KnownNamesFollowTheGeometryThroughAPatternsFile) {
  Gds old_chip = ell(0.001, 1, 10'000).cell("ring").path(1, 100, {0, 0, 900, 70, 500, 900, 0, 0});
  old_chip.cell("top").place("ell").place("ring");
  const Extraction first = extract(chips_of({old_chip}), options_with());
  const PatternSet known =
      to_patterns(parse_layout(format_patterns(first.patterns, LayoutFormat::gds), "known.gds"));
  EXPECT_EQ(extract(chips_of({old_chip}), options_with(), {known}).known_names, 4U);

  Gds new_chip = Gds(0.0001).cell("renamed").rect(0, 0, 100'000, 2000).rect(0, 0, 2000, 9000);
  new_chip.cell("ell").rect(0, 0, 55, 55).cell("top").place("ell").place("renamed");
  const Extraction second = extract(chips_of({new_chip}), options_with(), {known});
  EXPECT_EQ(names_in(second),
            (Names{"ell/1.0/R0/0~2", "ell/1.0/R0/0", "ell/1.0/R0/1", "ell/1.0/R0/2"}));
}

// On a grid this coarse nearly every crossing rounds onto another edge or corner.
TEST(Extraction, TangledShapesSurviveAPatternsFile) {
  Random random(2);
  const auto scribble = [&](int points) {
    Gds::Numbers xy;
    for (int i = 0; i < 2 * points; ++i) xy.push_back(random.below(14));
    return xy;
  };
  constexpr int kCells = 300;
  Gds file;
  for (int cell = 0; cell < kCells; ++cell) {
    file.cell(std::to_string(cell)).polygon(scribble(7)).polygon(scribble(4));
    file.path(random.below(3), random.between(1, 3), scribble(random.between(1, 4)));
  }
  file.cell("top");
  for (int cell = 0; cell < kCells; ++cell) {
    file.place(std::to_string(cell), 0, 0, {random.chance(0.5), 90.0 * random.below(4)});
  }
  ExtractOptions options = options_with();
  options.writer.apertures = {nm(14)};
  const PatternSet saved = extract(chips_of({file}), options).patterns;
  const PatternSet read =
      to_patterns(parse_layout(format_patterns(saved, LayoutFormat::gds), "known.gds"));
  ASSERT_EQ(read.patterns.size(), saved.patterns.size());
  for (std::size_t i = 0; i < read.patterns.size(); ++i) {
    EXPECT_TRUE(read.patterns[i].pattern == saved.patterns[i].pattern) << saved.patterns[i].name;
  }
}

TEST(Extraction, DoesNotDependOnThreads) {
  Random random(5);
  const std::vector<Chip> chips = chips_of({random_hierarchy(random)});
  ExtractOptions options = options_with({3, 2});
  options.writer.apertures = {nm(17)};
  const Table parallel = extract(chips, options).table;
  options.threads = 1;
  EXPECT_TRUE(extract(chips, options).table == parallel);
}

TEST(SlowExtractionLimits, RefusesWorkThatASmallFileCanDescribe) {
  constexpr int kFar = 2'000'000'000;
  expect_refusal(Gds().cell("plate").rect(0, 0, kFar, kFar).cell("top").place("plate"),
                 options_with(), "pieces");

  Gds mesh = Gds().cell("top");
  for (int i = 0; i < 4000; ++i)
    mesh.rect(0, 2 * i, 8000, 2 * i + 1).rect(2 * i, 0, 2 * i + 1, 8000);
  expect_refusal(mesh, options_with(), "cross or pass");
  Gds bus = Gds().cell("top");
  for (int x = 0; x < 100'000; x += 4) bus.polygon({x, 0, x + 2, 0, x + 900'000, 900'000});
  expect_refusal(bus, options_with(), "cross or pass");

  Gds heap = Gds().cell("big").rect(0, 0, 3000, 3000).rect(90'000, 90'000, 93'000, 93'000);
  heap.cell("top").array("big", 30'000, 30'000, {0, 0, 30'000, 0, 0, 30'000});
  expect_refusal(heap, options_with({2, 2}), "across the borders");

  Gds countless = Gds().cell("plate").rect(0, 0, kFar, kFar);
  countless.cell("top").array("plate", 30'000, 30'000, {0, 0, 30'000, 0, 0, 30'000},
                              {.magnification = 2});
  expect_refusal(countless, options_with(), "the table cannot be made");
}

}  // namespace
}  // namespace eblow::osp::layout
