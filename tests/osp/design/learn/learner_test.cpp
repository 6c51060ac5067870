#include "osp/design/learner.hpp"

#include <gtest/gtest.h>

#include "osp/design/learn/fine_features.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/planning/prices.hpp"
#include "tests/osp/design/learn/hand_sample.hpp"
#include "tests/osp/job/job_runs.hpp"

namespace eblow::osp::design {
namespace {

// Of candidates that take 1 um^2 each.
planning::Prices prices_for(const std::vector<std::vector<double>>& savings,
                            const std::vector<double>& region_shots, double capacity) {
  Shortlist shortlist{.region_shots = region_shots};
  for (const std::vector<double>& saving : savings)
    shortlist.candidates.push_back({pattern_of(squares_at({{0, 0}})), 1, saving});
  const Table table = to_table(shortlist, {nm(9000), nm(9000)},
                               [](Point) { return Box{nm(1000), nm(1000), {}, {}, {}, {}}; });
  return planning::price_table(table, std::vector<double>(savings.size(), 1), capacity);
}

TEST(LearnerPrices, MakeAreaWorthWhatTheLastCandidateThatFitsSaves) {
  const std::vector<std::vector<double>> savings{{90}, {40}, {10}};
  EXPECT_NEAR(prices_for(savings, {500}, 0.5).area, 90, 1e-6);
  EXPECT_NEAR(prices_for(savings, {500}, 1.5).area, 40, 1e-6);
  EXPECT_NEAR(prices_for(savings, {500}, 2.5).area, 10, 1e-6);
  EXPECT_NEAR(prices_for(savings, {500}, 3.5).area, 0, 1e-6);
}

TEST(LearnerPrices, WeighOnlyTheRegionThatIsSlowWhateverIsChosen) {
  const planning::Prices prices = prices_for({{90, 0}, {0, 40}}, {100, 500}, 0.5);
  EXPECT_NEAR(prices.regions.at(0), 0, 1e-6);
  EXPECT_NEAR(prices.regions.at(1), 1, 1e-6);
  EXPECT_NEAR(prices.area, 40, 1e-6);
}

Shortlist learnt(const HandSample& hand, int rounds, const StartPatterns& start = {}) {
  Learner learner(hand.layers, hand.sample, hand.space, start, 1);
  for (int round = 0; round < rounds; ++round) learner.run_round(hand.space, hand.poll);
  return learner.shortlist();
}

// All of one size, and no two alike.
Rects numbered_motif(Coord number) {
  return {{{0, 0}, {30 + number, 30}}, {{800, 800 - number}, {850, 850}}};
}

TEST(Learner, LetsARareMotifInOnlyWhereTheStencilHasRoom) {
  MotifRow row;
  for (Coord motif = 0; motif < 12; ++motif) row.add(numbered_motif(motif), motif < 2 ? 40 : 5);
  row.add(numbered_motif(12), 2);

  const Shortlist tight = learnt(HandSample(row.bars(), hand_rules(2)), 3);
  EXPECT_NE(candidate_for(tight.candidates, numbered_motif(0)), nullptr);
  EXPECT_NE(candidate_for(tight.candidates, numbered_motif(1)), nullptr);
  EXPECT_EQ(candidate_for(tight.candidates, numbered_motif(12)), nullptr);

  const Shortlist roomy = learnt(HandSample(row.bars(), hand_rules(6)), 3);
  EXPECT_EQ(roomy.candidates.size(), 13);
  EXPECT_EQ(roomy.region_shots, std::vector{2.0 * 40 + 10 * 5 + 2});
}

// Shots that no character saves make the price start too high for the one motif there is.
TEST(Learner, LowersThePriceOfAreaWhileTheStencilIsNotFull) {
  MotifRow row;
  row.add(numbered_motif(0), 2).add(squares_at({{0, 0}}), 2000);
  const HandSample hand(row.bars(), hand_rules(2));
  EXPECT_NE(candidate_for(learnt(hand, 20).candidates, numbered_motif(0)), nullptr);
}

// The left region's motifs are used more, but the right region is slower whatever is chosen.
TEST(Learner, ServesTheSlowRegion) {
  MotifRow row;
  for (Coord motif = 0; motif < 8; ++motif) row.add(numbered_motif(motif), 12);
  for (Coord motif = 8; motif < 10; ++motif) row.add(numbered_motif(motif), 8);
  Rects bars = row.bars();
  const Coord middle = bars[std::size_t{2} * 8 * 12 - 1].high.x + 2 * kHandReach;
  for (Coord i = 0; i < 400; ++i)
    bars.push_back(squares_at({{2 * middle - 50, 3000 * i + i * i}})[0]);
  WriterSettings rules = hand_rules(2);
  rules.regions = RegionCounts{2, 1};

  const Shortlist shortlist = learnt(HandSample(bars, rules), 4);
  EXPECT_NE(candidate_for(shortlist.candidates, numbered_motif(8)), nullptr);
  EXPECT_NE(candidate_for(shortlist.candidates, numbered_motif(9)), nullptr);
}

TEST(Learner, UsesAKeptPatternAndDoesNotListIt) {
  const HandSample hand(MotifRow().add(numbered_motif(0), 20).bars());
  const Shortlist shortlist = learnt(hand, 2, {{pattern_of(numbered_motif(0))}, true});
  EXPECT_TRUE(shortlist.candidates.empty());
  EXPECT_EQ(shortlist.region_shots, std::vector{20.0});
}

std::vector<std::string> warnings_beside_squares(const Rects& fine, int squares) {
  Rects bars = MotifRow().add(squares_at({{0, 0}}), squares).bars();
  bars.insert(bars.end(), fine.begin(), fine.end());
  const HandSample hand(bars);
  return warn_of_fine_features(hand.sample, hand.job, hand.space);
}

void expect_one_warning(const std::vector<std::string>& warnings,
                        const std::vector<std::string>& words) {
  ASSERT_EQ(warnings.size(), 1);
  for (const std::string& word : words)
    EXPECT_TRUE(warnings[0].find(word) != std::string::npos) << warnings[0];
}

TEST(FineFeatures, AreWarnedOfWithTheirRuleShareAndPlace) {
  expect_one_warning(warnings_beside_squares({{{7000, 3000}, {7016, 3100}}}, 3),
                     {"min-opening (0.02 um)", " 25.0% ", "7.008, 3.05 um on layer 1/0"});
  expect_one_warning(warnings_beside_squares(squares_at({{7000, 3000}, {7060, 3000}}), 3),
                     {"min-bridge (0.02 um)", " 40.0% ", "7.055, 3.025 um on layer 1/0"});
  EXPECT_TRUE(warnings_beside_squares(squares_at({{7000, 3000}, {7040, 3000}}, 20), 3).empty());
}

// 400 rectangles, no two of one size, in an area of about 5 by 5 apertures.
class DesignWithoutRepeats : public JobRuns {
 protected:
  DesignWithoutRepeats() {
    Random random(1);
    Rects bars;
    for (Coord i = 0; i < 400; ++i) {
      const Point low = Point{i % 20, i / 20} * 230 + Point{random.below(60), random.below(60)};
      bars.push_back({low, low + Point{40 + 5 * (i % 20), 40 + 5 * (i / 20)}});
    }
    layout_ = flat_layout(bars);
    options_.job.writer = hand_rules();
  }

  std::string layout_;
  DesignOptions options_{.job = {.layers = {{1, 0}}, .max_shot = nm(kHandShot), .threads = 1},
                         .effort = 0.05};
};

TEST_F(DesignWithoutRepeats, FillsARoomyStencilWithWindows) {
  const Results results = design(layout_, options_);
  expect_right(results, layout_, results.files.at("stencil.gds"), options_.job);
  EXPECT_LT(results.shots(), Shots(400 / 5));
}

TEST_F(DesignWithoutRepeats, IsFinishedIfTheTimeLimitIsNeverReached) {
  options_.time_limit = 3600;
  EXPECT_EQ(parse_plan(design(layout_, options_).files.at("plan.json")).status,
            PlanStatus::finished);
}

}  // namespace
}  // namespace eblow::osp::design
