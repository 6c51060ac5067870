#include "osp/design/learn/contest.hpp"

#include <gtest/gtest.h>

#include "tests/osp/design/learn/hand_sample.hpp"

namespace eblow::osp::design {
namespace {

// Either pair saves one shot of the trio, and they share its middle square.
class Contests : public ::testing::Test {
 protected:
  static std::vector<Candidate> winners(const HandSample& hand, const std::vector<Rects>& motifs,
                                        double area, const std::vector<Rects>& kept = {}) {
    Pool pool(hand.space, hand.poll);
    for (const Rects& motif : kept) pool.keep(pattern_of(motif));
    for (const Rects& motif : motifs) pool.add(pattern_of(motif), 10);
    return hold_contest(hand.sample, pool, {}, hand.space, hand.prices, area, hand.poll).candidates;
  }
  static double room_for(const HandSample& hand, const std::vector<Rects>& motifs) {
    double area = 1e-6;
    for (const Rects& motif : motifs) area += hand.space.area(pattern_of(motif).size);
    return area;
  }

  Rects trio_ = squares_at({{0, 0}, {100, 30}, {200, 0}});
  Rects left_pair_{trio_[0], trio_[1]};
  Rects right_pair_{trio_[1], trio_[2]};
};

TEST_F(Contests, ValueAPatternAtTheShotsThatItSavesAndDropOneThatFitsNowhere) {
  const HandSample hand(MotifRow().add(trio_, 20).bars());
  const std::vector<Candidate> left = winners(hand, {squares_at({{0, 0}, {0, 90}}), trio_}, 10);
  ASSERT_EQ(left.size(), 1);
  EXPECT_EQ(left[0].pattern, pattern_of(trio_));
  EXPECT_EQ(left[0].uses, 20);
  EXPECT_NEAR(left[0].savings.at(0), 20 * 2, 1e-3);
}

TEST_F(Contests, GiveAJobThatTwoPatternsCanDoToTheMoreUsed) {
  for (const Rects& more_used : {left_pair_, right_pair_}) {
    HandSample hand(MotifRow().add(trio_, 20).add(more_used, 15).bars());
    hand.prices.area_price = 20;
    const std::vector<Candidate> left = winners(hand, {left_pair_, right_pair_}, 10);
    ASSERT_EQ(left.size(), 1);
    EXPECT_EQ(left[0].pattern, pattern_of(more_used));
    EXPECT_EQ(left[0].uses, 35);
  }
}

// The large pattern takes nearly three times the area of the small one.
TEST_F(Contests, WithdrawTheLeastLossForItsAreaFirst) {
  const Rects large = squares_at({{0, 0}, {850, 850}});
  for (const int large_uses : {30, 90}) {
    const HandSample hand(MotifRow().add(left_pair_, 20).add(large, large_uses).bars());
    EXPECT_EQ(winners(hand, {left_pair_, large}, room_for(hand, {left_pair_, large})).size(), 2);
    const std::vector<Candidate> left = winners(hand, {left_pair_, large}, room_for(hand, {large}));
    ASSERT_EQ(left.size(), 1);
    EXPECT_EQ(left[0].pattern, pattern_of(large_uses == 30 ? left_pair_ : large));
  }
}

// Either pair alone would be missed twice, and both together 34 times. All other patterns save
// more.
TEST_F(Contests, DoNotTakeTwoStandInsBothForWorthless) {
  for (const Coord better_patterns : {0, 30}) {
    MotifRow row;
    row.add(trio_, 30).add(left_pair_, 2).add(right_pair_, 2);
    std::vector<Rects> motifs{left_pair_, right_pair_};
    for (Coord i = 0; i < better_patterns; ++i) {
      motifs.push_back(squares_at({{0, 0}, {0, 100 + i}}, 40));
      row.add(motifs.back(), 50);
    }
    const HandSample hand(row.bars());
    const std::vector<Candidate> left = winners(hand, motifs, room_for(hand, motifs));
    double worth = 0;
    for (const Rects& pair : {left_pair_, right_pair_}) {
      if (const Candidate* candidate = candidate_for(left, pair)) worth += candidate->savings.at(0);
    }
    EXPECT_GT(worth, 34.0 / 2);
  }
}

TEST_F(Contests, LeaveAKeptPatternWhateverAreaCosts) {
  const Rects frequent = squares_at({{0, 0}, {0, 90}});
  HandSample hand(MotifRow().add(left_pair_, 1).add(frequent, 20).bars());
  hand.prices.area_price = 1000;
  const std::vector<Candidate> left = winners(hand, {frequent}, 0.01, {left_pair_});
  ASSERT_EQ(left.size(), 1);
  EXPECT_EQ(left[0].pattern, pattern_of(left_pair_));
  EXPECT_TRUE(left[0].is_kept);
}

TEST_F(Contests, PreferWhatSavesInTheRegionThatWeighsMore) {
  WriterSettings rules = hand_rules();
  rules.regions = RegionCounts{2, 1};
  HandSample hand(MotifRow().add(left_pair_, 20).add(right_pair_, 20).bars(), rules);
  for (const double weight : {0.5, 1.5}) {
    hand.prices.region_weights = {weight, 2 - weight};
    const std::vector<Candidate> left =
        winners(hand, {left_pair_, right_pair_}, room_for(hand, {left_pair_}));
    ASSERT_EQ(left.size(), 1);
    EXPECT_EQ(left[0].pattern, pattern_of(weight > 1 ? left_pair_ : right_pair_));
  }
}

}  // namespace
}  // namespace eblow::osp::design
