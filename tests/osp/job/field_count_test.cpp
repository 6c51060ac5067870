#include "osp/job/field_count.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>
#include <tuple>

#include "lp/support/input_error.hpp"

namespace eblow::osp::layout {
namespace {

std::vector<std::int64_t> fields_one_by_one(const Rect& die, RegionCounts counts, Coord side,
                                            const std::vector<Point>& centres) {
  const RegionGrid regions(die, counts);
  std::set<std::tuple<std::size_t, Coord, Coord>> fields;
  for (const auto [x, y] : centres) {
    const int column = regions.columns.holding(x);
    const int row = regions.rows.holding(y);
    fields.emplace(regions.region(column, row),
                   FieldBands(die.low.x, die.high.x, counts.columns, column, side).holding(x),
                   FieldBands(die.low.y, die.high.y, counts.rows, row, side).holding(y));
  }
  std::vector<std::int64_t> by_region(regions.size());
  for (const auto& field : fields) ++by_region[std::get<0>(field)];
  return by_region;
}

TEST(FieldCount, AgreesWithLookingAtEachShot) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto below = [&](Coord limit) { return static_cast<Coord>(random() % limit); };
    const Rect die{{-below(50), -below(50)}, {1 + below(200), 1 + below(200)}};
    const RegionCounts regions{1 + seed % 4, 1 + seed % 3};
    const Coord side = 1 + below(60);

    FieldCount count(die, regions, side, {{-70, -70}, {250, 250}});
    std::vector<Point> all;
    for (int kind = 0; kind < 3; ++kind) {
      std::vector<Point> centres(below(60));
      const Coord spread = 1 + below(200);
      for (Point& centre : centres) centre = {below(spread), below(spread)};
      std::vector<Point> shifts(1 + below(20));
      for (Point& shift : shifts) shift = {below(220) - 70, below(220) - 70};
      count.add(centres, shifts);
      for (const Point shift : shifts) {
        for (const Point centre : centres) all.push_back(centre + shift * 2);
      }
    }
    EXPECT_EQ(count.by_region(), fields_one_by_one(die, regions, side, all));
  }
}

TEST(FieldCount, RefusesMoreFieldsThanItsLimit) {
  const Rect die{{}, {Coord{1} << 32, Coord{1} << 32}};
  EXPECT_THROW(FieldCount(die, {}, 1, die), InputError);
}

}  // namespace
}  // namespace eblow::osp::layout
