#include "osp/check/job_judge.hpp"

#include <gtest/gtest.h>

#include "osp/check/coverage.hpp"
#include "osp/check/equal_tiles.hpp"
#include "tests/osp/check/planted.hpp"
#include "tests/support/job_judge.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr Layer kWritten{7, 0};
const Shapes kCorner{.contours = {{{0, 0}, {60, 0}, {60, 10}, {10, 10}, {10, 40}, {0, 40}}}};

struct PlantedJob {
  Shapes drawn{};
  Shapes shaped{};
  std::vector<Point> corners{};  // shots of the one character
  GridWriter writer{.max_shot = 100, .min_shot = 5};
  std::vector<Point> copies{{0, 0}};  // of all that, in the layout and in the job
  std::function<void(LayoutWriter&)> add_to_job = [](LayoutWriter&) {};
  Shapes on_stencil = kCorner;
  double unit = 0.001;

  void add_top(LayoutWriter& file) const {
    file.end_cell();
    file.begin_cell("TOP");
    file.add_references("TILE", copies);
  }
  std::string layout() const {
    return drawn_file([&](LayoutWriter& file) {
      file.begin_cell("TILE");
      draw_shapes(file, kWritten, drawn);
      add_top(file);
      file.end_cell();
    });
  }
  std::string job(LayoutFormat format = LayoutFormat::gds) const {
    const auto draw = [&](LayoutWriter& file) {
      if (!corners.empty()) {
        file.begin_cell("CP_1");
        draw_shapes(file, kWritten, kCorner);
        file.end_cell();
      }
      file.begin_cell("TILE");
      draw_shapes(file, kWritten, shaped);
      if (!corners.empty()) file.add_references("CP_1", corners);
      add_top(file);
      add_to_job(file);
      file.end_cell();
    };
    return drawn_file(draw, format, unit);
  }
  JobVerdict verdict_on(Library library) const {
    const Chip chip = chip_of(layout());
    const LayerView view(chip, kWritten, writer.max_shot);
    return check::judge_job(FinishedJob(std::move(library), kWritten.number),
                            planted_stencil({{on_stencil}}), WantedLayer(view), writer,
                            RegionGrid(view.die(), {}));
  }
  JobVerdict verdict(LayoutFormat format = LayoutFormat::gds) const {
    return verdict_on(parse_layout(job(format), "job"));
  }
  std::string faults() const { return faults_in(verdict().findings); }
};

// Places of 200 x 200, each with a plate in four shots, a character, and maybe a slanted shape.
PlantedJob sound_job(Coord across, bool slants) {
  PlantedJob job;
  for (Coord i = 0; i < across * across; ++i) {
    const Point at{i % across * 200, i / across * 200 + i % 3};
    const auto moved = [&](Contour contour, Point by) {
      for (Point& point : contour) point = point + at + by;
      return contour;
    };
    job.drawn.rects.push_back(Rect{{0, 0}, {120, 80}} + at);
    job.drawn.rects.push_back(Rect{{0, 50}, {120, 130}} + at);
    for (const Point part : {Point{0, 0}, {60, 0}, {0, 65}, {60, 65}}) {
      job.shaped.rects.push_back(Rect{{0, 0}, {60, 65}} + (at + part));
    }
    job.drawn.contours.push_back(moved(kCorner.contours[0], {0, 140}));
    job.corners.push_back(at + Point{0, 140});
    if (!slants) continue;
    job.drawn.contours.push_back(moved({{0, 0}, {60, 0}, {31, 120}}, {130, 0}));
    job.shaped.contours.push_back(moved({{0, 0}, {60, 0}, {46, 60}, {16, 60}}, {130, 0}));
    job.shaped.contours.push_back(moved({{16, 60}, {46, 60}, {31, 120}}, {130, 0}));
  }
  return job;
}

// Calls plant(shots, place) for one random shot of each kind, in jobs of several sizes.
template <typename Plant>
void expect_caught(const std::string& faults, const Plant& plant) {
  for (const int seed : osp::testing::layout_seeds(16)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto try_on = [&](const auto& shots_of) {
      PlantedJob job = sound_job(1 + seed % 16 / 2, seed % 2 == 1);
      auto& shots = shots_of(job);
      if (shots.empty()) return;
      plant(shots, shots.begin() + random.below(shots.size()));
      const LayoutFormat format = random.chance(0.5) ? LayoutFormat::gds : LayoutFormat::oasis;
      const std::string found = faults_in(job.verdict(format).findings);
      EXPECT_TRUE(faults == "any" ? found != "none" : found == faults) << found;
    };
    try_on([](PlantedJob & job) -> auto& { return job.corners; });
    try_on([](PlantedJob & job) -> auto& { return job.shaped.rects; });
    try_on([](PlantedJob & job) -> auto& { return job.shaped.contours; });
  }
}

void shift_shot(Point& at, Point by) { at = at + by; }
void shift_shot(Rect& rect, Point by) { rect = rect + by; }
void shift_shot(Contour& corners, Point by) {
  for (Point& corner : corners) corner = corner + by * 4;
}

TEST(JobJudge, PassesASoundJob) {
  expect_caught("none", [](auto&, auto) {});
}

TEST(JobJudge, CatchesAMissingShot) {
  expect_caught("unexposed 1", [](auto& shots, auto shot) { shots.erase(shot); });
}

TEST(JobJudge, CatchesADoubledShot) {
  expect_caught("exposed_twice 1", [](auto& shots, auto shot) { shots.push_back(*shot); });
}

// By one step where it is Manhattan, and past rounding where it is not.
TEST(JobJudge, CatchesAShiftedShot) {
  for (const Point by : {Point{1, 0}, {0, -1}}) {
    expect_caught("any", [&](auto&, auto shot) { shift_shot(*shot, by); });
  }
}

TEST(JobJudge, KnowsWhatTheBeamCanForm) {
  const auto faults = [](const Contour& shot, ShotShapes shapes) {
    PlantedJob job{{.contours = {shot}}, {.contours = {shot}}};
    job.writer.shot_shapes = shapes;
    return job.faults();
  };
  using enum ShotShapes;
  EXPECT_EQ(faults(Rect{{0, 0}, {100, 100}}.corners(), rectangles), "none");
  EXPECT_EQ(faults(Rect{{0, 0}, {100, 101}}.corners(), rectangles), "max_shot 1");
  EXPECT_EQ(faults({{0, 0}, {50, 0}, {0, 50}}, rectangles), "shot_shapes 1");
  EXPECT_EQ(faults({{0, 0}, {50, 0}, {0, 50}}, triangles), "none");
  EXPECT_EQ(faults({{0, 0}, {50, 0}, {0, 51}}, triangles), "shot_shapes 1");
  EXPECT_EQ(faults({{0, 0}, {50, 0}, {21, 40}}, trapezoids), "none");
  for (const Contour& shot : {Contour{{0, 0}, {50, 1}, {21, 40}},
                              {{0, 0}, {50, 0}, {0, 40}, {40, 40}},
                              {{0, 0}, {50, 0}, {60, 20}, {50, 40}, {0, 40}}}) {
    EXPECT_EQ(faults(shot, trapezoids), "shot_shapes 1");
  }
}

TEST(JobJudge, CatchesWrongCharactersLayersAndUnits) {
  PlantedJob job = sound_job(2, false);
  job.on_stencil.contours[0][1].x = job.on_stencil.contours[0][2].x = 59;
  EXPECT_EQ(job.faults(), "wrong_stencil 1, unknown_character 4");

  job = sound_job(1, false);
  job.add_to_job = [](LayoutWriter& file) { file.add_rects({8, 0}, {{{0, 0}, {9, 9}}}); };
  EXPECT_EQ(job.faults(), "layer 1");
  job.shaped.rects.erase(job.shaped.rects.begin());  // to another dose class
  job.add_to_job = [](LayoutWriter& file) { file.add_rects({7, 3}, {{{0, 0}, {60, 65}}}); };
  EXPECT_EQ(job.faults(), "none");
  job.unit = 0.0005;
  job.corners.clear();
  EXPECT_EQ(job.faults(), "unit 1");

  job = {.drawn = {.contours = {Pose(true, 0)(Geometry{{kCorner.contours[0]}})[0].outline}},
         .corners = {{0, 0}}};
  Library mirrored = parse_layout(job.job(), "job");
  mirrored.poses.push_back(Pose(true, 0));
  mirrored.cells[mirrored.find_cell("TOP").value_or(CellId{})].references.at(0).pose =
      static_cast<PoseId>(mirrored.poses.size() - 1);
  EXPECT_EQ(faults_in(job.verdict_on(std::move(mirrored)).findings), "turned_character 1");
}

TEST(JobJudge, LetsAnOutlineMoveByTheToleranceAndRounding) {
  // The slanted edge runs 3 to 4, so 5 along x are 4 across it.
  const auto wedge = [](Coord right, Coord left) {
    return Shapes{.contours = {{{left, 0}, {right + 30, 0}, {right, 40}, {left, 40}}}};
  };
  PlantedJob job{wedge(40, 0), wedge(42, 0)};
  EXPECT_EQ(job.faults(), "none");
  job.shaped = wedge(43, 0);
  EXPECT_EQ(job.faults(), "not_drawn 1");
  job.writer.tolerance = 10;
  job.shaped = wedge(26, 0);
  EXPECT_EQ(job.faults(), "none");
  job.shaped = wedge(24, 0);
  EXPECT_EQ(job.faults(), "unexposed 1");
  job.shaped = wedge(40, -12);
  EXPECT_EQ(job.faults(), "none");
  EXPECT_EQ(job.verdict().figures.largest_deviation, nm(12));
  job.shaped = wedge(40, -13);
  EXPECT_EQ(job.faults(), "not_drawn 1");

  job.shaped = wedge(40, 0);
  job.drawn.rects = {{{0, 45}, {50, 90}}};  // a Manhattan polygon stays exact
  job.shaped.rects = {{{0, 45}, {50, 91}}};
  EXPECT_EQ(job.faults(), "not_drawn 1");
}

TEST(JobJudge, GivesNoToleranceToAHiddenEdgeOrToExposingTwice) {
  PlantedJob job{{.contours = {{{0, 0}, {90, 0}, {0, 90}}, {{90, 0}, {95, 90}, {0, 90}}}},
                 {.contours = {{{0, 0}, {90, 0}, {0, 90}}, {{90, 0}, {95, 90}, {10, 90}}}}};
  job.writer.tolerance = 10;
  EXPECT_EQ(job.faults(), "unexposed 1");
  job.shaped.contours[1][2].x = 0;
  job.shaped.rects = {{{20, 0}, {40, 8}}};
  EXPECT_EQ(job.faults(), "exposed_twice 1");
}

TEST(JobJudge, FollowsAWireToItsSlantedEnd) {
  constexpr Coord kShots = 70'000;  // several windows
  PlantedJob job{{{{{0, 0}, {50 * kShots, 50}}, {{50 * kShots, 0}, {100 * kShots, 50}}}}};
  job.writer.tolerance = 3;
  for (Coord i = 0; i < kShots; ++i)
    job.shaped.rects.push_back({{100 * i, 0}, {100 * i + 100, 50}});
  job.shaped.rects[5].high.y = 52;
  EXPECT_EQ(job.faults(), "not_drawn 1");
  const Contour end{{100 * kShots, 0}, {100 * kShots + 50, 0}, {100 * kShots, 50}};
  job.drawn.contours = job.shaped.contours = {end};
  EXPECT_EQ(job.faults(), "none");
}

TEST(JobJudge, CountsSliversAndPoorCuts) {
  const auto figures = [](const Shapes& shots) {
    const JobVerdict verdict = PlantedJob{shots, shots}.verdict();
    EXPECT_EQ(faults_in(verdict.findings), "none");
    const auto [slivers, split, lengthwise, deviation] = verdict.figures;
    return std::array{slivers, split, lengthwise};
  };
  using Counts = std::array<std::int64_t, 3>;
  EXPECT_EQ(figures({{{{0, 0}, {5, 90}}, {{9, 0}, {13, 90}}}}), (Counts{1, 0, 0}));
  EXPECT_EQ(figures({.contours = {{{0, 0}, {90, 0}, {0, 10}}, {{0, 20}, {90, 20}, {0, 29}}}}),
            (Counts{1, 0, 0}));
  EXPECT_EQ(figures({{{{0, 0}, {20, 50}}, {{0, 50}, {20, 100}}}}), (Counts{0, 1, 0}));
  EXPECT_EQ(figures({{{{0, 0}, {20, 50}}, {{0, 50}, {20, 101}}}}), (Counts{0, 0, 0}));
  EXPECT_EQ(figures({{{{0, 0}, {10, 90}}, {{10, 69}, {20, 150}}}}), (Counts{0, 0, 1}));
  EXPECT_EQ(figures({{{{0, 0}, {10, 90}}, {{10, 70}, {20, 150}}}}), (Counts{0, 0, 0}));
  EXPECT_EQ(figures({{{{0, 0}, {90, 10}}, {{0, 10}, {90, 20}}}}), (Counts{0, 1, 1}));
}

TEST(JobJudge, JudgesEqualTilesOnceAndFindsTheOneThatDiffers) {
  PlantedJob job = sound_job(2, true);
  job.copies.clear();
  for (Coord i = 0; i < 900; ++i) job.copies.push_back({i % 30 * 400, i / 30 * 400});
  const Chip chip = chip_of(job.layout());
  const LayerView view(chip, kWritten, 100);
  const FinishedJob finished(parse_layout(job.job(), "job"));
  EXPECT_LE(find_equal_tiles(finished, WantedLayer(view), 100, 3, [] {}).kinds.size(), 25U);
  EXPECT_EQ(job.verdict().character_shots, std::vector<std::int64_t>{3600});
  EXPECT_EQ(job.faults(), "none");

  job.add_to_job = [](LayoutWriter& file) { file.add_references("TILE", {{5200, 6800}}); };
  const JobVerdict verdict = job.verdict();
  ASSERT_EQ(verdict.findings.broken_rules(), std::vector{Rule::exposed_twice});
  EXPECT_EQ(verdict.findings.places(Rule::exposed_twice).front().where.low, (Point{5200, 6800}));
}

TEST(Coverage, SeesThroughShapesThatWereDrawnManyTimes) {
  constexpr Coord kSide = 1 << 20;
  const Contour bent{{0, 0}, {kSide, 0}, {kSide, 9}, {9, 9}, {9, kSide}, {0, kSide}};
  const Contour wedge{{9, 9}, {kSide / 256, 9}, {9, kSide / 256}};
  const Rect plate{{kSide / 2, kSide / 2}, {kSide, kSide}};
  Shapes drawn{.contours = std::vector(200, bent)};
  drawn.contours.insert(drawn.contours.end(), 50, wedge);
  for (Coord i = 0; i < 200; ++i) drawn.rects.push_back({plate.low + Point{i, 0}, plate.high});
  Shapes exposed{{plate}, {bent, wedge}};
  const Rect window{{0, 0}, {kSide, kSide}};
  EXPECT_FALSE(find_coverage_fault(drawn, exposed, window));
  exposed.contours.push_back(wedge);
  EXPECT_TRUE(find_coverage_fault(drawn, exposed, window));
  exposed = {{{plate.low + Point{1, 0}, plate.high}}, {bent, wedge}};
  EXPECT_TRUE(find_coverage_fault(drawn, exposed, window));
}

TEST(JobMarks, FingerprintFollowsTheUsedCharactersAlone) {
  const PlantedCharacter used{kCorner, {1000, 0}};
  const PlantedCharacter other{{{{{100, 100}, {300, 200}}}}, {3000, 0}};
  const std::uint64_t print = fingerprint(planted_stencil({used}), {0});
  EXPECT_EQ(fingerprint(planted_stencil({other, used}), {1, 1}), print);
  const Shapes redrawn{{{{0, 0}, {60, 10}}, {{0, 5}, {10, 40}}}};
  EXPECT_EQ(fingerprint(planted_stencil({{redrawn, used.at}}), {0}), print);
  EXPECT_NE(fingerprint(planted_stencil({{kCorner, {1001, 0}}}), {0}), print);
  EXPECT_NE(fingerprint(planted_stencil({used, other}), {0, 1}), print);
}

}  // namespace
}  // namespace eblow::osp::layout::check
