#include "osp/job/match/bundles.hpp"

#include <gtest/gtest.h>

namespace eblow::osp::layout {
namespace {

TEST(Bundles, AreWiresThatAllRunThroughNearlyTheWholeReach) {
  const auto axis_of = [](const Rects& bars) {
    return bundle_axis(make_pattern(Figures{bars}, 200), 1000);
  };
  EXPECT_TRUE(axis_of({{{0, 0}, {990, 40}}, {{0, 100}, {990, 160}}}) == &Point::x);
  EXPECT_TRUE(axis_of({{{0, 0}, {40, 990}}, {{100, 0}, {160, 990}}}) == &Point::y);
  EXPECT_FALSE(axis_of({{{0, 0}, {990, 40}}, {{0, 100}, {989, 160}}}));
  EXPECT_FALSE(axis_of({{{0, 0}, {300, 40}}, {{0, 100}, {300, 160}}}));
}

TEST(Bundles, LieBetweenLinesThroughThePlaceWhereMostWiresBegin) {
  Rects wires;
  for (const Coord start : {-2000, -2000, -2000, -870, 130, 400})
    wires.push_back({{start, 100 * std::ssize(wires)}, {2500, 100 * std::ssize(wires) + 40}});
  wires.push_back({{700, 900}, {800, 940}});
  EXPECT_EQ(wire_starts(wires, &Point::x, 1000), (std::vector<Coord>{-870, 130, 400}));

  const BundleLines lines(wires, &Point::x, 1000);
  const auto stretches_of = [&](const Rect& wire) {
    std::vector<Coord> starts;
    lines.for_each_stretch(wire, [&](const Rect& stretch) {
      EXPECT_EQ(stretch.high - stretch.low, (Point{1000, 40}));
      starts.push_back(stretch.low.x);
    });
    return starts;
  };
  EXPECT_EQ(stretches_of(wires[0]), (std::vector<Coord>{-1870, -870, 130, 1130}));
  EXPECT_EQ(stretches_of(wires[5]), std::vector<Coord>{1130});
  EXPECT_TRUE(stretches_of(wires[6]).empty());
}

}  // namespace
}  // namespace eblow::osp::layout
