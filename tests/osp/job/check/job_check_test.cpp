#include "osp/job/check/job_check.hpp"

#include <gtest/gtest.h>

#include "lp/support/random.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr Coord kPlantedShot = 100;

// Places of 200 x 200, each with a plate in four shots, a character, and maybe slanted shapes.
struct SoundJob {
  SoundJob(Coord across, bool slants) : window{{-7, -7}, {200 * across, 200 * across}} {
    const Contour corner{{0, 0}, {60, 0}, {60, 10}, {10, 10}, {10, 40}, {0, 40}};
    const Contour wedge{{0, 0}, {50, 9}, {21, 40}};
    characters = {{"corner", 0, {{corner}}, {60, 40}}, {"wedge", 1, {{wedge}}, {50, 40}}};
    for (Coord i = 0; i < across * across; ++i) {
      const Point at{i % across * 200, i / across * 200 + i % 3};
      const auto moved = [&](Contour contour, Point by) {
        for (Point& point : contour) point = point + at + by;
        return contour;
      };
      drawn.rects.push_back(Rect{{0, 0}, {120, 80}} + at);
      drawn.rects.push_back(Rect{{0, 50}, {120, 130}} + at);
      for (const Point part : {Point{0, 0}, {60, 0}, {0, 65}, {60, 65}}) {
        shots.own.rects.push_back(Rect{{0, 0}, {60, 65}} + (at + part));
      }
      drawn.contours.push_back(moved(corner, {0, 140}));
      shots.own.character_shots.push_back({at + Point{0, 140}, 0});
      if (!slants) continue;
      drawn.contours.push_back(moved(wedge, {90, 140}));
      shots.own.character_shots.push_back({at + Point{90, 140}, 1});
      drawn.contours.push_back(moved({{0, 0}, {60, 0}, {31, 120}}, {130, 0}));
      shots.own.trapezoids.push_back(moved({{0, 0}, {60, 0}, {46, 60}, {16, 60}}, {130, 0}));
      shots.own.trapezoids.push_back(moved({{16, 60}, {46, 60}, {31, 120}}, {130, 0}));
    }
  }

  std::string verdict() const {
    const auto fault = TileCheck(characters, kPlantedShot).find_fault(drawn, shots, window);
    return fault ? fault->what : "sound";
  }

  Rect window;
  std::vector<JobCharacter> characters;
  Shapes drawn;
  TileShots shots;
};

// Calls plant(shots, place) for one random shot of each kind, in jobs of several sizes.
template <typename Plant>
void expect_caught(const std::string& verdict, const Plant& plant) {
  for (const int seed : osp::testing::layout_seeds(24)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const SoundJob sound(1 + seed % 24 / 2, seed % 2 == 1);
    const auto try_on = [&](auto ShotList::*kind) {
      SoundJob job = sound;
      auto& shots = job.shots.own.*kind;
      if (shots.empty()) return;
      plant(shots, shots.begin() + random.below(shots.size()));
      EXPECT_NE(job.verdict().find(verdict), std::string::npos) << job.verdict();
    };
    try_on(&ShotList::character_shots);
    try_on(&ShotList::rects);
    try_on(&ShotList::trapezoids);
  }
}

void shift_shot(CharacterShot& shot, Point by) {
  shot.at = shot.at + by * (shot.pattern == 1 ? 5 : 1);
}
void shift_shot(Rect& rect, Point by) { rect = rect + by; }
void shift_shot(Contour& corners, Point by) {
  for (Point& corner : corners) corner = corner + by * 4;
}

TEST(TileCheck, PassesASoundJob) {
  expect_caught("sound", [](auto&, auto) {});
}

TEST(TileCheck, CatchesAMissingShot) {
  expect_caught("unexposed", [](auto& shots, auto shot) { shots.erase(shot); });
}

TEST(TileCheck, CatchesADoubledShot) {
  expect_caught("twice", [](auto& shots, auto shot) { shots.push_back(*shot); });
}

// By one step where it is Manhattan, and past the tolerance where it is not.
TEST(TileCheck, CatchesAShiftedShot) {
  for (const Point by : {Point{1, 0}, {0, -1}}) {
    expect_caught("expose", [&](auto&, auto shot) { shift_shot(*shot, by); });
  }
}

TEST(TileCheck, CatchesAShotThatTheWriterCannotFire) {
  SoundJob job(1, false);
  job.shots.own.rects = {{{0, 0}, {120, 65}}, {{0, 65}, {120, 130}}};
  EXPECT_EQ(job.verdict(), "has a rectangle that is not one shot");

  for (const Contour& corners : {Contour{{0, 0}, {60, 0}, {31, kPlantedShot + 1}},
                                 {{0, 0}, {50, 9}, {21, 40}},
                                 {{0, 0}, {50, 0}, {0, 40}, {50, 40}},
                                 {{0, 0}, {50, 0}, {60, 20}, {50, 40}, {0, 40}}}) {
    job.drawn = {.contours = {corners}};
    job.shots.own = {.trapezoids = {corners}};
    EXPECT_EQ(job.verdict(), "has a polygon that is not one shot");
  }
}

TEST(TileCheck, CatchesACharacterThatIsNotOnTheStencilOrDiffersThere) {
  SoundJob job(2, true);
  job.characters[0].geometry[0].outline[1].x = job.characters[0].geometry[0].outline[2].x = 59;
  EXPECT_EQ(job.verdict(), "leaves a drawn area unexposed");
  job.characters.pop_back();
  EXPECT_EQ(job.verdict(), "uses a character that is not on the stencil");
}

TEST(TileCheck, SeesThroughShapesThatWereDrawnManyTimes) {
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

TEST(SeamCheck, CatchesTilesThatDisagree) {
  const std::vector<JobCharacter> characters = SoundJob(1, false).characters;
  const auto verdict = [&](const ShotList& leaving, const ShotList& guests) {
    SeamCheck check({{{-500, 0}, {2500, 1500}}, {1000, 1000}}, characters);
    check.add({0, 3}, {.own = leaving});
    check.add({1, 4}, {.guests = guests});
    return check.find_fault().value_or(Fault{"sound"}).what;
  };
  const ShotList leaving{
      {{{980, 10}, 0}}, {{{990, 100}, {1020, 130}}}, {{{990, 200}, {1030, 200}, {1000, 220}}}};
  ShotList guests;
  guests.add(leaving, characters, {-1000, 0}, [](const Rect&) { return true; });
  EXPECT_EQ(verdict(leaving, guests), "sound");

  std::vector<ShotList> wrong(5, guests);
  wrong[0].character_shots.clear();
  wrong[1].character_shots[0].pattern = 1;
  wrong[2].rects[0].high.x += 1;
  wrong[3].rects.push_back(guests.rects[0]);
  wrong[4].trapezoids[0][2].x += 1;
  for (const ShotList& other : wrong) {
    EXPECT_EQ(verdict(leaving, other), "has tiles that disagree on a seam");
  }
  EXPECT_EQ(verdict({}, guests), "has tiles that disagree on a seam");
  EXPECT_EQ(verdict({.rects = {{{-9, 0}, {9, 9}}}}, {}), "has a shot far outside its tile");
}

}  // namespace
}  // namespace eblow::osp::layout::check
