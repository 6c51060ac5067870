#include <algorithm>
#include <set>

#include "osp/shots/dose_classes.hpp"
#include "tests/osp/shots/listed_job.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::testing {
namespace {

using eblow::testing::is_refused;

class ShotDoses : public ListedJob {
 protected:
  static WriterSettings scatter(double range, double ratio = 0.6, int classes = 64) {
    return {.backscatter_range = um(range), .backscatter_ratio = ratio, .dose_classes = classes};
  }

  static double dose_near(const std::vector<ListedShot>& shots, double x, double y) {
    const auto away = [&](const ListedShot& shot) { return std::hypot(shot.x - x, shot.y - y); };
    return std::ranges::min_element(shots, {}, away)->dose;
  }

  static double direct_sum(const std::vector<ListedShot>& shots, double x, double y, double range) {
    double sum = 0;
    for (const ListedShot& shot : shots) {
      for (const auto& rect : openings_of(shot))
        sum += shot.dose * blurred_share(rect, x, y, range);
    }
    return sum;
  }

  static double largest_error(const std::vector<ListedShot>& shots, double range, double ratio) {
    double largest = 0;
    for (const ListedShot& shot : shots) {
      const auto [x, y] = centre_of(shot);
      const double energy = shot.dose / 2 + ratio * direct_sum(shots, x, y, range);
      largest = std::max(largest, std::abs(energy / (0.5 + ratio) - 1));
    }
    return largest;
  }
};

TEST_F(ShotDoses, APlateGetsOneAndALoneShapeOnePlusTwiceTheRatio) {
  GdsBuilder job;
  job.cell("SHOT").rect(0, 0, 2000, 2000).cell("JOB").rect(300'000, 0, 300'020, 20);
  const auto shots = list(job.array("SHOT", 50, 50, {0, 0, 100'000, 0, 0, 100'000}), scatter(10));
  EXPECT_EQ(dose_near(shots, 50, 50), 1);
  EXPECT_NEAR(dose_near(shots, 300, 0), 2.2, 1e-3);
  EXPECT_GT(dose_near(shots, 0, 0), dose_near(shots, 0, 50) + 0.1);
  EXPECT_GT(dose_near(shots, 0, 50), 1.3);
}

// At a pitch that would beat with the raster's, and across the borders of fields and regions.
TEST_F(ShotDoses, AHalfFilledGratingGetsItsKnownDose) {
  GdsBuilder job;
  job.cell("LINE").rect(0, 0, 1500, 3000).cell("JOB");
  mark(job, "die=0,0,90,90");
  mark(job, "regions=2x2");
  WriterSettings writer = scatter(9, 0.6, 1000);
  writer.field = um(7);
  const auto shots = list(job.array("LINE", 30, 30, {0, 0, 90'000, 0, 0, 90'000}), writer);
  EXPECT_EQ(summary.regions.size(), 4);
  for (const double at : {39, 42, 45, 48}) EXPECT_NEAR(dose_near(shots, at, at), 1.1 / 0.8, 2e-3);
}

TEST_F(ShotDoses, MatchADirectSumOverAllPairs) {
  unsigned seed = 0;
  for (const double range : {0.7, 2.0, 5.0, 10.0, 30.0}) {
    for (const double ratio : {0.6, 1.5}) {
      SCOPED_TRACE(::testing::Message() << "range " << range << ", ratio " << ratio);
      const auto shots = list(random_job(++seed, 12), scatter(range, ratio, 2000));
      EXPECT_LT(largest_error(shots, range, ratio), 0.003);
    }
  }
}

TEST_F(ShotDoses, KeepToTheirClassesAndReportTheErrorThatIsLeft) {
  for (const int classes : {1, 2, 5, 64}) {
    SCOPED_TRACE(classes);
    const auto shots = list(random_job(classes, 14), scatter(10, 0.6, classes));
    std::set<double> doses;
    for (const ListedShot& shot : shots) doses.insert(shot.dose);
    EXPECT_LE(doses.size(), classes);
    EXPECT_EQ(doses.size(), summary.doses.size());
    const double error = largest_error(shots, 10, 0.6);
    EXPECT_NEAR(summary.largest_error.value().share, error, 1e-3);
    EXPECT_LT(error, 0.4 / classes);
    EXPECT_EQ(warnings.size(), error > 0.03 ? 1 : 0);
  }
}

TEST_F(ShotDoses, NameTheCharacterBesideAPlateAsUneven) {
  GdsBuilder job = new_job().place("CP_1", 90'000, 0).place("CP_1", 20'500, 9000);
  for (int i = 0; i < 100; ++i) {
    job.rect(i % 10 * 2000, i / 10 * 2000, (i % 10 + 1) * 2000, (i / 10 + 1) * 2000);
  }
  const auto shots = list(job, scatter(5));
  ASSERT_EQ(summary.uneven_characters.size(), 1);
  const ShotSummary::Deviation& uneven = summary.uneven_characters.front();
  EXPECT_EQ(uneven.character, "ELL");
  EXPECT_EQ(uneven.x, um(22));
  EXPECT_EQ(uneven.y, um(10));
  const double range = direct_sum(shots, 20.5, 10, 5) - direct_sum(shots, 23.5, 9, 5);
  EXPECT_NEAR(uneven.share, 0.6 * range / 1.1, 3e-3);
}

TEST_F(ShotDoses, AreOneWithoutBackscatter) {
  for (const WriterSettings& writer : {WriterSettings{}, scatter(0), scatter(10, 0)}) {
    for (const ListedShot& shot : list(random_job(1, 4), writer)) EXPECT_EQ(shot.dose, 1);
    EXPECT_FALSE(summary.largest_error);
  }
}

TEST_F(ShotDoses, RefuseHalfAModelAndARasterThatWouldNotFit) {
  const GdsBuilder job = new_job(false).rect(0, 0, 9, 9).rect(900'000, 900'000, 900'009, 900'009);
  EXPECT_TRUE(
      is_refused([&] { list(job, {.backscatter_range = um(9)}); }, "--backscatter-ratio too"));
  EXPECT_TRUE(is_refused([&] { list(job, {.backscatter_ratio = 1}); }, "--backscatter-range too"));
  EXPECT_TRUE(is_refused([&] { list(job, scatter(0.01)); }, "limit of 125000000 points"));
  EXPECT_TRUE(is_refused([&] { list(job, scatter(0.000001)); }, "at least 0.24"));
  EXPECT_EQ(text, "");
}

TEST(DoseClasses, HoldEveryDoseWithinHalfAStep) {
  for (const int count : {1, 2, 31, 32, 64, 500}) {
    for (const auto& [least, most] : {std::pair(0.97, 2.2), {1.3, 1.9}, {0.3, 1.01}, {1.5, 1.5}}) {
      const shots::DoseClasses classes(least, most, count);
      EXPECT_LE(classes.size(), count);
      for (int i = 0; i <= 200; ++i) {
        const double dose = least + (most - least) * i / 200;
        EXPECT_LE(std::abs(std::log(classes.dose(classes.nearest(dose)) / dose)),
                  0.55 * std::log(most / least) / count + 2e-4);
      }
    }
  }
}

}  // namespace
}  // namespace eblow::osp::testing
