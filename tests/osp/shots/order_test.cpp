#include <algorithm>
#include <map>
#include <set>

#include "lp/support/interrupt.hpp"
#include "tests/osp/shots/listed_job.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::testing {
namespace {

using eblow::testing::is_refused;
using ShotOrder = ListedJob;

TEST_F(ShotOrder, ListsBoxesAndCornersExactly) {
  GdsBuilder job = new_job().place("CP_1", 5000, 0).rect(-1500, -250, -499, 0);
  list(job.polygon({150'000, 0, 150'500, 500, 151'000, 0}));
  EXPECT_EQ(text,
            "region,field,character,x,y,width,height,corners,dose,field_x,field_y\n"
            "1,1,,-1.5,-0.25,1.001,0.25,,1,-1.5,-0.25\n"
            "1,1,ELL,4.8,-0.7,4,4,,1,-1.5,-0.25\n"
            "1,2,,150,0,1,0.5,150 0 151 0 150.5 0.5,1,98.5,-0.25\n");
}

TEST_F(ShotOrder, WindsThroughTheRowsThatHaveShots) {
  GdsBuilder job = new_job(false);
  for (const int y : {0, 200'000, 300'000}) {
    for (const int x : {0, 100'000, 300'000}) job.rect(x, y, x + 10, y + 10);
  }
  for (const double field : {100, 5}) {
    std::vector<double> xs;
    for (const ListedShot& shot : list(job, {.field = um(field)})) xs.push_back(shot.x);
    EXPECT_EQ(xs, (std::vector<double>{0, 100, 300, 300, 100, 0, 0, 100, 300}));
    EXPECT_EQ(summary.fields, 9);
  }
}

TEST_F(ShotOrder, GivesATieToTheRegionAndFieldAboveAndRight) {
  GdsBuilder job = new_job(false).rect(49'000, 9000, 51'000, 11'000).rect(48'999, 0, 51'000, 10);
  mark(job, "die=0,0,100,100");
  mark(job, "regions=2x1");
  const auto shots = list(job, {.field = um(10)});
  ASSERT_EQ(shots.size(), 2);
  EXPECT_EQ(std::tuple(shots[0].region, shots[0].field_x, shots[0].field_y), std::tuple(1, 40, 0));
  EXPECT_EQ(std::tuple(shots[1].region, shots[1].field_x, shots[1].field_y), std::tuple(2, 50, 10));
}

// Some shots lie beyond the die, and its regions' borders off the grid.
TEST_F(ShotOrder, ListsEveryShotOnceInItsRegionAndField) {
  for (const double field : {4.0, 13.001, 1000.0}) {
    SCOPED_TRACE(field);
    GdsBuilder job = random_job(7, 15);
    const auto places = [](const std::vector<ListedShot>& shots) {
      std::multiset<std::tuple<double, double, double>> all;
      for (const ListedShot& shot : shots) all.emplace(shot.x, shot.y, shot.width);
      return all;
    };
    const auto in_one_field = places(list(job));
    mark(job, "die=-10,2,30,45.001");
    mark(job, "regions=3x2");
    const auto shots = list(job, {.field = um(field)});
    EXPECT_EQ(places(shots), in_one_field);

    std::set<std::tuple<int, double, double>> fields;
    int region = 1;
    for (const ListedShot& shot : shots) {
      const auto [x, y] = centre_of(shot);
      const int column = std::clamp(static_cast<int>(std::floor((x + 10) * 3 / 40)), 0, 2);
      EXPECT_EQ(shot.region, (y < 23.5005 ? 1 : 4) + column);
      EXPECT_LE(std::exchange(region, shot.region), shot.region);
      EXPECT_NEAR(x, shot.field_x + field / 2, field / 2 + 1e-9);
      EXPECT_NEAR(y, shot.field_y + field / 2, field / 2 + 1e-9);
      fields.emplace(shot.region, shot.field_x, shot.field_y);
      EXPECT_EQ(shot.field, fields.size());
    }
    EXPECT_EQ(summary.fields, fields.size());
    EXPECT_EQ(summary.shots, Shots(shots.size()));
  }
}

TEST_F(ShotOrder, AddsUpTheSecondsOfEachRegion) {
  GdsBuilder job = new_job(false).rect(0, 0, 10, 10);
  job.rect(500'000, 0, 500'010, 10).rect(700'000, 0, 700'010, 10).rect(780'000, 0, 780'010, 10);
  mark(job, "die=0,0,1000,10");
  mark(job, "regions=2x1");
  list(job);
  EXPECT_FALSE(summary.seconds);

  list(job, {.backscatter_range = um(10),
             .backscatter_ratio = 0.5,
             .dose = 30,
             .current_density = 20,
             .settling = 100,
             .field_time = 5000});
  const WritingTime time = summary.regions[1].time.value();
  EXPECT_NEAR(time.exposure, 3 * 2 * 1.5e-6, 1e-9);
  EXPECT_DOUBLE_EQ(time.settling, 3 * 100e-9);
  EXPECT_DOUBLE_EQ(time.field_moves, 2 * 5e-6);
  EXPECT_EQ(summary.seconds, time.total());
  EXPECT_NEAR(summary.regions[0].time.value().total(), 8.1e-6, 1e-9);
  EXPECT_TRUE(is_refused([&] { list(job, {.dose = 30}); }, "--current-density too"));
}

TEST_F(ShotOrder, WarnsOfShotsLargerThanAFieldAndOfOtherLayers) {
  const GdsBuilder job = new_job().place("CP_1").rect(9000, 0, 9100, 100);
  list(job, {.field = um(3)});
  EXPECT_TRUE(warnings.empty());
  list(GdsBuilder(job).rect(0, 0, 5, 5, 7), {.field = um(2.999)});
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_NE(warnings[0].find("'7/0' are left out"), std::string::npos);
  EXPECT_NE(warnings[1].find("1 shot is larger than a field of 2.999 um"), std::string::npos);
}

TEST_F(ShotOrder, RefusesWhatIsNoJobBeforeTheFirstByte) {
  const auto expect_refused = [&](const GdsBuilder& job, const std::string& part) {
    EXPECT_TRUE(is_refused([&] { list(job); }, part));
    EXPECT_EQ(text, "");
  };
  expect_refused(new_job().place("CP_1").place("CP_1", 500'000, 0, {.degrees = 90}), "is turned");
  expect_refused(new_job(false).circle(500, 6), "no rectangle, trapezoid or triangle");
  expect_refused(new_job(false).polygon({0, 0, 90, 50, 90, 0, 0, 30}), "no rectangle");
  expect_refused(GdsBuilder().cell("CP_9").rect(0, 0, 9, 9).cell("JOB").place("CP_9"),
                 "'CP_9' is not on the stencil");
}

TEST_F(ShotOrder, AJobWithoutShotsGivesAHeader) {
  EXPECT_TRUE(list(new_job(false), {.backscatter_range = um(9), .backscatter_ratio = 1}).empty());
  EXPECT_TRUE(text.starts_with("region,"));
  EXPECT_EQ(summary.fields, 0);
}

TEST_F(ShotOrder, DoesNotDependOnTheThreads) {
  const WriterSettings writer{.backscatter_range = um(3), .backscatter_ratio = 1, .field = um(9)};
  list(random_job(3, 40), writer);
  const std::string alone = text;
  options.threads = 4;
  list(random_job(3, 40), writer);
  EXPECT_TRUE(text == alone);
}

TEST_F(ShotOrder, AnswersAnInterruptInEveryPhase) {
  const WriterSettings writer{.backscatter_range = um(9), .backscatter_ratio = 1, .field = um(9)};
  for (const std::string phase : {"fields", "density", "doses", "energies", "writing order"}) {
    std::atomic<bool> interrupt = false;
    options.interrupt = &interrupt;
    options.on_progress = [&](std::string_view now, std::size_t done, std::size_t) {
      if (now.starts_with(phase) && done == 1) interrupt = true;
    };
    EXPECT_THROW(list(random_job(1, 10), writer), Interrupted) << phase;
  }
}

}  // namespace
}  // namespace eblow::osp::testing
