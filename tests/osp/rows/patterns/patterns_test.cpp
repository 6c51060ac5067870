#include <gtest/gtest.h>

#include "osp/planner.hpp"
#include "osp/rows/pack/required_rows.hpp"
#include "osp/rows/patterns/pattern_search.hpp"
#include "tests/osp/rows/brute_force.hpp"
#include "tests/support/legality.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::osp::rows {
namespace {

using namespace testing;

// With odd seeds, the lengths need a finer grid than the pricer has.
Problem tiny_pattern_problem(int seed, double required_share = 0) {
  Table table = random_table(seed, {.candidates = 4 + seed % 5,
                                    .regions = 1 + seed % 3,
                                    .stencil_width = 20 + seed % 17,
                                    .stencil_height = 20 + seed % 23,
                                    .blank_share = 0.6,
                                    .required_share = required_share});
  if (seed % 2 == 1) table.characters[CharId{0}].box.left += Length(1);
  if (seed % 4 == 1) table.characters[CharId{1}].box.width += Length(1);
  return {table, *table.stencil};
}

Length length_of(const Problem& problem, const Shapes& shapes, const RowPattern& pattern) {
  std::vector<Item> items;
  for (const ShapeId shape : pattern) items.push_back(shapes[shape].items.front());
  return plain_length(problem, items);
}

double worth_of(const RowPattern& pattern, const RowPricer::ShapePrices& prices) {
  double worth = 0;
  for (const ShapeId shape : pattern) worth += prices[shape];
  return worth;
}

double best_of_all_rows(const Problem& problem, const Shapes& shapes,
                        const RowPricer::ShapePrices& prices, RowPattern start = {}) {
  if (length_of(problem, shapes, start) > problem.stencil().width) return 0;
  double best = worth_of(start, prices);
  start.emplace_back();
  for (const ShapeId shape : shapes.ids()) {
    start.back() = shape;
    best = std::max(best, best_of_all_rows(problem, shapes, prices, start));
  }
  return best;
}

TEST(RowPricer, BracketsTheBestOfAllRowsAndMeetsItOnACoarseGrain) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = tiny_pattern_problem(seed);
    const RowFrame frame(problem);
    const Shapes shapes = shapes_of(problem);
    Random random(seed);
    RowPricer::ShapePrices prices(shapes.size());
    for (float& price : prices) price = static_cast<float>(random.below(20));
    const double best = best_of_all_rows(problem, shapes, prices);
    EXPECT_GE(RowPricer(shapes, frame, RowPricer::Rounding::down).price(prices), best);

    RowPricer pricer(shapes, frame, RowPricer::Rounding::up);
    const double value = pricer.price(prices);
    EXPECT_LE(value, best + 1e-3);
    if (seed % 2 == 0) {
      EXPECT_GE(value, best);
    }
    ShapeCounts usage(shapes.size());
    for (const double tolerance : {0, 5, 5, 20}) {
      const RowPattern row = pricer.trace(tolerance, ShapeCounts(shapes.size(), 100), usage);
      EXPECT_LE(length_of(problem, shapes, row), frame.capacity);
      EXPECT_GE(worth_of(row, prices), value - tolerance - 1e-3);
    }
  }
}

TEST(PatternSearch, BoundsTheOptimumOfTinyTablesAndDivesToLegalRows) {
  int above_the_flow = 0;
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = tiny_pattern_problem(seed, 0.1);
    const RowFrame frame(problem);
    const Options options;
    Search search(problem, options);
    const std::optional<Shots> optimum = brute_force_optimum(problem);
    if (!optimum) continue;
    search.offer(place_required(search, frame).value().arrangement());
    const Relaxation flow = relax(search, frame).value();
    const Shots flow_bound = search.lower_bound();

    PatternSearch patterns(search, frame, flow);
    patterns.raise_bound(seed % 3 == 0 ? 1 : 1e6);
    EXPECT_LE(search.lower_bound(), *optimum);
    above_the_flow += search.lower_bound() > flow_bound ? 1 : 0;
    const StencilRows rows = std::move(patterns).dive(search, 1e6);
    ASSERT_TRUE(rows.fits());
    EXPECT_TRUE(is_legal(problem, rows.arrangement()));
  }
  EXPECT_GT(above_the_flow, 10);
}

TEST(PatternSearch, ClosesMostOfTheFlowsGapOnRowsOfThree) {
  const Table table = random_table(3, {.candidates = 150,
                                       .stencil_width = 100,
                                       .stencil_height = 1300,
                                       .min_size = 30,
                                       .max_size = 60});
  const Plan plan = plan_stencil(table, {.effort = 0.1}).plan.value();
  const Shots flow_bound = lower_bound(table).value();
  EXPECT_LT((plan.shots - plan.lower_bound) * 2, plan.shots - flow_bound);
}

}  // namespace
}  // namespace eblow::osp::rows
