#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "osp/free/shelves/settling.hpp"
#include "osp/free/shelves/shelf_annealer.hpp"
#include "osp/free/shelves/shelf_seed.hpp"
#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::free {
namespace {

using namespace testing;

Blanks random_blanks(Random& random, int levels, bool is_centred) {
  const auto before = static_cast<Level>(random.below(levels));
  return {before, is_centred ? before : static_cast<Level>(random.below(levels))};
}

std::vector<Stop> stops_of(const std::vector<Blanks>& blanks) {
  std::vector<Stop> stops(blanks.size());
  std::ranges::transform(blanks, stops.begin(), &Blanks::stop);
  return stops;
}

std::int64_t overlap_in_order(const std::vector<Stop>& stops,
                              const std::vector<std::size_t>& order) {
  std::int64_t overlap = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    overlap += std::min(stops[order[i]].after, stops[order[(i + 1) % order.size()]].before);
  }
  return overlap;
}

TEST(TourFinder, MatchesBruteForce) {
  TourFinder tours;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Stop> stops(1 + seed % 7);
    for (Stop& stop : stops) stop = random_blanks(random, 3 + seed % 40, random.chance(0.3)).stop();
    std::vector<std::size_t> order = IdRange<std::size_t>(stops.size()).to_vector();
    std::int64_t most = 0;
    do {
      most = std::max(most, overlap_in_order(stops, order));
    } while (std::next_permutation(order.begin() + 1, order.end()));

    EXPECT_EQ(tours.most_overlap(stops), most);
    const std::vector<std::size_t> best = tours.best_order(stops);
    EXPECT_TRUE(std::ranges::is_permutation(best, order));
    EXPECT_EQ(overlap_in_order(stops, best), most);
  }
}

TEST(BlankMatching, FollowsExchangesAndBoundsTheBestTour) {
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_centred = seed % 2 == 0;
    const int levels = seed < 4 ? 5 : kTopLevel + 1;
    std::vector<Blanks> blanks{random_blanks(random, levels, is_centred)};
    BlankMatching matching(blanks);
    for (int step = 0; step < 300; ++step) {
      BlankMatching::Exchange exchange{.one_leaves = random.chance(0.6)};
      exchange.one_joins = random.chance(0.7) || blanks.size() == 1;
      if (exchange.one_leaves) {
        exchange.leaving = random.pick(blanks);
        blanks.erase(std::ranges::find(blanks, exchange.leaving));
      }
      if (exchange.one_joins) {
        exchange.joining = blanks.emplace_back(random_blanks(random, levels, is_centred));
      }
      const std::int64_t predicted = matching.overlap_after(exchange);
      matching.apply(exchange);
      ASSERT_EQ(predicted, BlankMatching(blanks).overlap());
      const std::int64_t exact = TourFinder().most_overlap(stops_of(blanks));
      ASSERT_TRUE(is_centred ? predicted == exact : predicted >= exact);
    }
  }
}

TEST(RegionBalance, LiesBetweenTheMeanAndTheSlowestRegion) {
  const Table table = random_table(1, {.candidates = 30, .regions = 4, .rows = false});
  const Problem problem(table, *table.stencil);
  RegionBalance balance(problem, {0.25, 0.25, 0.25, 0.25});
  balance.set_softness(40);
  Arrangement placed;
  for (const Item item : problem.items()) {
    const double expected = balance.value() + balance.change({}, item);
    EXPECT_LE(balance.least_change({}, item), balance.change({}, item) + 1e-9);
    balance.exchange({}, item);
    placed.push_back({.item = item});
    EXPECT_NEAR(balance.value(), expected, 1e-9);
    EXPECT_EQ(balance.slowest(), problem.shots(placed).to_double());
    const std::vector<Shots> shots = problem.region_shots(placed);
    EXPECT_LE(balance.value(), balance.slowest() + 1e-9);
    EXPECT_GE(balance.value(),
              std::accumulate(shots.begin(), shots.end(), Shots{}).to_double() / 4 - 1e-9);
  }
}

TEST(RegionBalance, AFastRegionKeepsSomeWorth) {
  Table table{.stencil = Size{units(9), units(9)}, .regions = {"slow", "fast"}};
  table.characters.push_back({"uncovered", {units(1), units(1)}, Shots{1}, {1'000'000, 0}});
  table.characters.push_back({"fast", {units(1), units(1)}, Shots{11}, {0, 10}});
  const Problem problem(table, *table.stencil);
  RegionBalance balance(problem, {0.5, 0.5});
  for (int epoch = 0; epoch < 1000; ++epoch) balance.learn(0.1);
  EXPECT_GT(balance.profit(Item{0}), 5);
}

// The parameter is the number of strips.
class Shelves : public ::testing::TestWithParam<int> {
 protected:
  ShelfAnnealer annealer_at(double progress) {
    const Grading grading = GetParam() == 3 ? Grading::graded : Grading::mixed;
    const ShelfShape shape = make_shape(items_, grading, GetParam(), 9 * GetParam() + 1, 9.3);
    ShelfAnnealer annealer(seed_layout(shape, deadline_), ShelfAnnealer::Height::fixed);
    Heat heat;
    heat.temperature = 5;
    heat.progress = progress;
    annealer.anneal(5000, heat, random_);
    return annealer;
  }

  Table table_ = random_table(GetParam(), {.candidates = 150,
                                           .regions = 3,
                                           .rows = false,
                                           .stencil_width = 110,
                                           .stencil_height = 120,
                                           .required_share = 0.1});
  Problem problem_{table_, *table_.stencil};
  Options options_;
  Deadline deadline_{options_};
  AreaPrices prices_ = price_area(Search(problem_, options_), 0.9);
  Random random_{1};
  ShelfItems items_{problem_, prices_, kAxes.at(GetParam() % 2), deadline_, random_};
};

INSTANTIATE_TEST_SUITE_P(Strips, Shelves, ::testing::Values(1, 2, 3));

void expect_current_figures(const ShelfLayout& layout, bool has_exact_lengths) {
  for (const Strip& strip : layout.strips()) {
    Steps height = 0;
    Level band = 0;
    for (const ShelfId id : strip.stack) {
      const Shelf& shelf = layout[id];
      height += shelf.height.size() - std::min(band, shelf.height.bands.before);
      band = shelf.height.bands.after;
      std::vector<Blanks> blanks{ShelfLayout::seams_of(strip.width)};
      Steps widths = 0;
      for (const ShelfItemId item : shelf.members) {
        EXPECT_EQ(layout.shelf_of(item), id);
        blanks.push_back(layout.items()[item].sides);
        widths += layout.items()[item].width;
      }
      EXPECT_EQ(widths - shelf.length(), has_exact_lengths
                                             ? TourFinder().most_overlap(stops_of(blanks))
                                             : BlankMatching(blanks).overlap());
    }
    EXPECT_EQ(strip.height, height);
  }
}

TEST_P(Shelves, EveryMovePredictsItsChange) {
  for (const double progress : {0.1, 0.6, 0.9}) {
    SCOPED_TRACE(progress);
    ShelfAnnealer annealer = annealer_at(progress);
    int changes = 0;
    for (int move = 0; move < 20'000; ++move) {
      const double before = annealer.cost();
      const double change = annealer.try_move(60, random_);
      ASSERT_NEAR(annealer.cost() - before, change, 1e-6);
      changes += change != 0 ? 1 : 0;
    }
    EXPECT_GT(changes, 500);
    expect_current_figures(annealer.layout(), progress > 0.8);
  }
}

TEST_P(Shelves, StripWidthsMakeUpAFractionOfALine) {
  for (const Grading grading : {Grading::mixed, Grading::graded}) {
    const double lines = 9 + 1.0 / GetParam() - (GetParam() > 1 ? 0.1 : 0);
    const ShelfShape shape = make_shape(items_, grading, GetParam(), 9 * GetParam() + 1, lines);
    EXPECT_NEAR(shape.lines(), lines, 1e-9);
    const ShelfLayout layout = seed_layout(shape, deadline_);
    EXPECT_EQ(layout.shelves().size(), 9 * GetParam() + 1);
    double width = 0;
    for (const Strip& strip : layout.strips()) width += strip.width.core();
    EXPECT_EQ(width, items_.width());
  }
}

// With every item on one shelf or off the stencil, an exchange costs what the profits differ by.
TEST_P(Shelves, TheSieveKeepsTheCheapExchangesOnly) {
  ExchangeSieve sieve(items_);
  sieve.set_shelf(ShelfId{0}, {}, {});
  const auto is_on = [](ShelfItemId id) { return index(id) % 2 == 0; };
  for (const ShelfItemId id : items_.all().ids()) {
    sieve.set_profit(id, index(id));
    sieve.seat(id, is_on(id) ? ShelfId{0} : kOffStencil);
  }
  const auto loss = [&](ShelfItemId moving) {
    return is_on(moving) ? index(moving) : -index(moving);
  };
  std::set<int> losses;
  for (int batch = 0; batch < 200; ++batch) {
    for (sieve.refill(9.5, random_); !sieve.is_empty();) {
      const Proposal proposal = sieve.take();
      ASSERT_NE(is_on(proposal.mover), is_on(proposal.host));
      losses.insert(loss(proposal.mover) + (proposal.is_swap ? loss(proposal.host) : 0));
    }
  }
  EXPECT_EQ(*losses.rbegin(), 9);
}

TEST_P(Shelves, AnOverfullLayoutStillGivesALegalArrangement) {
  const Settling settling(annealer_at(0).layout());
  const Arrangement arrangement = settling.arrangement(deadline_);
  EXPECT_TRUE(is_legal(problem_, arrangement));
  EXPECT_GT(arrangement.size(), prices_.fitting / 2);
}

TEST_P(Shelves, ReorderingLowersThePilesAndKeepsThemLegal) {
  Settling settling(annealer_at(0.9).layout());
  const double before = settling.energy();
  const std::size_t count = settling.choice().size();
  settling.anneal(100'000, Heat(), random_);
  EXPECT_LT(settling.energy(), before);
  EXPECT_EQ(settling.choice().size(), count);
  EXPECT_TRUE(is_legal(problem_, settling.arrangement(deadline_)));
}

}  // namespace
}  // namespace eblow::osp::free
