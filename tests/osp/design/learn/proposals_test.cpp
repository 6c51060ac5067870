#include <gtest/gtest.h>

#include "osp/design/learn/blocks.hpp"
#include "osp/design/learn/cells.hpp"
#include "osp/design/learn/contest.hpp"
#include "osp/design/learn/rect_characters.hpp"
#include "osp/design/learn/window_cutting.hpp"
#include "osp/design/learn/windows.hpp"
#include "osp/design/learn/wire_pitch.hpp"
#include "tests/osp/design/learn/hand_sample.hpp"
#include "tests/support/random_layout.hpp"

namespace eblow::osp::design {
namespace {

const Proposal* proposal_for(const Proposals& proposals, const Rects& motif) {
  const auto found = std::ranges::find_if(proposals, [&](const Proposal& proposal) {
    return proposal.parts.size() == 1 && pattern_of(proposal.parts[0].bars) == pattern_of(motif);
  });
  return found == proposals.end() ? nullptr : &*found;
}

Rects bars_of_all(const std::vector<Figures>& windows) {
  Figures all;
  for (const Figures& window : windows) all.add(window);
  return all.bars;
}

Rects three_squares() { return squares_at({{0, 0}, {100, 30}, {40, 170}}); }

TEST(ProposeGroups, FindsTheMotifThatRepeatsIfItPaysForItsArea) {
  HandSample hand(MotifRow().add(three_squares(), 20).bars());
  const Proposals proposals = propose_groups(hand.grouping());
  const Proposal* motif = proposal_for(proposals, three_squares());
  ASSERT_NE(motif, nullptr);
  EXPECT_EQ(motif->uses, 20);

  hand.prices.area_price = 1e6;
  EXPECT_TRUE(propose_groups(hand.grouping()).empty());
}

TEST(ProposeGroups, JoinsNothingThatNoApertureHolds) {
  for (const Coord width : {kHandReach, kHandReach + 1}) {
    const Rects motif = squares_at({{0, 0}, {width - 50, 0}});
    const HandSample hand(MotifRow().add(motif, 20).bars());
    EXPECT_EQ(proposal_for(propose_groups(hand.grouping()), motif) != nullptr, width == kHandReach);
  }
}

// The character always has its neighbour on the right, and sometimes a pad on the left. No aperture
// holds all three.
TEST(ProposeGroups, FindsAVariantOfACharacterThatHasAMoreFrequentNeighbour) {
  const Rects character = squares_at({{500, 0}, {600, 30}});
  const Rects neighbour = squares_at({{1200, 0}}, 70);
  const Rects pad = squares_at({{0, 0}}, 30);
  const Rects usual{character[0], character[1], neighbour[0]};
  const Rects padded{character[0], character[1], neighbour[0], pad[0]};
  HandSample hand(MotifRow().add(usual, 30).add(padded, 10).bars());
  Pool pool(hand.space, hand.poll);
  pool.add(pattern_of(character), 40);
  hand.job = hold_contest(hand.sample, pool, {}, hand.space, hand.prices, 10, hand.poll);

  const Proposals proposals = propose_groups(hand.grouping());
  const Proposal* variant = proposal_for(proposals, {character[0], character[1], pad[0]});
  ASSERT_NE(variant, nullptr);
  EXPECT_EQ(variant->uses, 10);
}

TEST(ProposeCells, TakesEachPoseOfACellThatIsPlacedMoreThanOnceWithoutItsRails) {
  GdsBuilder file;
  file.cell("GATE").rect(0, 0, 600, 40).rect(100, 100, 150, 150).rect(300, 200, 380, 250);
  file.cell("ONCE").rect(0, 0, 50, 50).rect(100, 100, 150, 150);
  file.cell("TOP").place("ONCE", 0, 5000).array("GATE", 5, 1, {0, 0, 10'000, 0, 0, 2000});
  const HandSample hand(file.bytes());

  const Proposals proposals = propose_cells(hand.layers, hand.space, hand.poll);
  ASSERT_EQ(proposals.size(), 1);
  ASSERT_NE(proposal_for(proposals, {{{100, 100}, {150, 150}}, {{300, 200}, {380, 250}}}), nullptr);
  EXPECT_EQ(proposals[0].uses, 5);
  EXPECT_EQ(proposals[0].gain, 5);
}

TEST(ProposeBlocks, FindsTheMostWholePeriodsOfAnArrayThatFit) {
  const auto array_of = [](Coord side) {
    std::vector<Point> corners;
    corners.reserve(side * side);
    for (Coord i = 0; i < side * side; ++i) corners.push_back(Point{i % side, i / side} * 100);
    return squares_at(corners);
  };
  const HandSample hand(array_of(50));
  EXPECT_NE(proposal_for(propose_blocks(hand.sample, hand.space, 1, hand.poll), array_of(10)),
            nullptr);
}

TEST(ProposeWindows, TakeWhatIsThereOnceIfAreaIsCheap) {
  const Rects crowd = squares_at({{3000, 3000}, {3100, 3030}, {3040, 3170}, {3200, 3200}});
  Rects bars = squares_at({{0, 0}, {6000, 6000}});
  bars.insert(bars.end(), crowd.begin(), crowd.end());
  HandSample hand(bars);
  for (const auto propose : {propose_busy_windows, propose_window_grid}) {
    hand.prices.area_price = 0.1;
    const Proposals proposals = propose(hand.grouping());
    ASSERT_EQ(proposals.size(), 1);
    EXPECT_NE(proposal_for(proposals, crowd), nullptr);
    EXPECT_EQ(proposals[0].gain, 3);
    hand.prices.area_price = 1000;
    EXPECT_TRUE(propose(hand.grouping()).empty());
  }
}

TEST(CutIntoWindows, LeavesNoThinEndOfAWire) {
  const Rects wire{{{0, 0}, {2 * kHandReach + 3, 50}}};
  const std::vector<Figures> windows = cut_into_windows({wire}, hand_writer());
  EXPECT_EQ(windows.size(), 3);
  EXPECT_TRUE(are_one_area(bars_of_all(windows), wire));
  for (const Rect& part : bars_of_all(windows)) EXPECT_GE(part.width(), hand_writer().min_opening);
}

TEST(CutIntoWindows, KeepsAShapeOfOneShotWhole) {
  const Rects squares = squares_at({{0, 0}, {kHandReach - 70, 0}}, 150);
  const std::vector<Figures> windows = cut_into_windows({squares}, hand_writer());
  EXPECT_EQ(windows.size(), 2);
  EXPECT_EQ(bars_of_all(windows), squares);
}

TEST(CutIntoWindows, GivesWindowsThatFitAndTileTheFiguresAsDoTheSharesOfCoresThatAbut) {
  for (const int seed : osp::testing::layout_seeds(200)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Rects drawn;
    for (int i = 0; i <= seed % 20; ++i) {
      const Point low{random.below(2500), random.below(2500)};
      const Point size{random.between(20, 1500), random.between(20, 150)};
      drawn.push_back({low, low + (random.chance(0.5) ? size : flipped(size))});
    }
    const Figures figures = pattern_of(disjoint_union(drawn)).parts;
    std::vector<Figures> shares;
    for (const Point low : {Point{0, 0}, {2000, 0}, {0, 2000}, {2000, 2000}}) {
      const Rect core{low, low + Point{2000, 2000}};
      std::ranges::move(cut_into_windows(figures, core, hand_writer()), std::back_inserter(shares));
    }
    for (const std::vector<Figures>& windows : {cut_into_windows(figures, hand_writer()), shares}) {
      EXPECT_TRUE(are_one_area(bars_of_all(windows), figures.bars));
      for (const Figures& window : windows)
        EXPECT_LE(std::max(window.bounds().width(), window.bounds().height()), kHandReach);
    }
  }
}

TEST(WirePitch, MakesBundlesTheMostWholePitchesThatFit) {
  const auto lengths_for = [](const auto& start_of) {
    Rects wires;
    for (Coord i = 0; i < 60; ++i)
      wires.push_back({{start_of(i), 100 * i}, {20'000, 100 * i + 40}});
    return choose_bundle_lengths(HandSample(wires).sample, kHandReach);
  };
  EXPECT_EQ(lengths_for([](Coord i) { return 130 * i; }), (Point{7 * Coord{130}, kHandReach}));
  EXPECT_EQ(lengths_for([](Coord i) { return 3 * i * i; }), (Point{kHandReach, kHandReach}));
}

TEST(RectCharacters, AreTheWiresThatPayAndThatTheStencilLacks) {
  const Rects frequent{{{0, 0}, {800, 50}}};
  const Rects rare{{{0, 0}, {60, 800}}};
  HandSample hand(MotifRow().add(frequent, 20).add(rare, 1).add(squares_at({{0, 0}}), 9).bars());
  const auto choose = [&](double price, const std::vector<Point>& present) {
    hand.prices.area_price = price;
    return choose_rect_characters(hand.sample, hand.job, hand.space, hand.prices,
                                  {kHandReach, kHandReach}, present);
  };
  EXPECT_EQ(choose(0, {}).size(), 2);
  const std::vector<Candidate> chosen = choose(20, {});
  ASSERT_EQ(chosen.size(), 1);
  EXPECT_EQ(chosen[0].pattern, pattern_of(frequent));
  EXPECT_EQ(chosen[0].savings, std::vector{20.0 * (4 - 1)});
  EXPECT_TRUE(choose(20, {{800, 50}}).empty());
  EXPECT_TRUE(choose(1000, {}).empty());
}

TEST(RectCharacters, KeepToTheOpenArea) {
  WriterSettings rules = hand_rules();
  rules.max_open_area = 0.25;
  const HandSample hand(MotifRow().add({{{0, 0}, {900, 900}}}, 5).bars(), rules);
  const std::vector<Candidate> chosen = choose_rect_characters(
      hand.sample, hand.job, hand.space, hand.prices, {kHandReach, kHandReach}, {});
  EXPECT_FALSE(chosen.empty());
  for (const Candidate& one : chosen) EXPECT_LE(one.pattern.size.x * one.pattern.size.y, 250'000);
}

}  // namespace
}  // namespace eblow::osp::design
