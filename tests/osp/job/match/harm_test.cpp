#include "osp/job/match/harm.hpp"

#include <gtest/gtest.h>

namespace eblow::osp::layout {
namespace {

// Shots are 10 to 200 wide.
float harm_of(const Rects& bars, const std::vector<std::uint32_t>& wholes,
              const std::vector<Fits::Part>& parts) {
  const RectGrid grid(bars);
  const std::vector<float> costs(bars.size(), 1);
  return Harm(bars, grid, costs, RectCutter(GridWriter{.max_shot = 200, .min_shot = 10}))
      .of(wholes, parts);
}

TEST(Harm, IsNoneForAWholeBarOrACutAcrossAWire) {
  const Rects wire{{{0, 0}, {1000, 50}}};
  EXPECT_EQ(harm_of(wire, {0}, {}), 0);
  EXPECT_EQ(harm_of(wire, {}, {{0, {{10, 0}, {990, 50}}}}), 0);
}

TEST(Harm, IsASliverForEachThinRest) {
  const Rects wire{{{0, 0}, {1000, 50}}};
  EXPECT_EQ(harm_of(wire, {}, {{0, {{9, 0}, {500, 50}}}}), kSliverCost);
  EXPECT_EQ(harm_of(wire, {}, {{0, {{9, 0}, {991, 50}}}}), 2 * kSliverCost);
  EXPECT_EQ(harm_of(wire, {}, {{0, {{0, 0}, {300, 50}}}, {0, {{305, 0}, {600, 50}}}}), kSliverCost);
}

TEST(Harm, IsNoneForAThinRestAlongABarThatIsLeftToo) {
  const Rects tee{{{0, 0}, {500, 50}}, {{500, -100}, {550, 150}}};
  const Fits::Part most{0, {{0, 0}, {495, 50}}};
  EXPECT_EQ(harm_of(tee, {}, {most}), 0);
  EXPECT_EQ(harm_of(tee, {1}, {most}), kSliverCost);
}

TEST(Harm, IsASliverForAThinBarThatLosesItsSupport) {
  const Rects ledge{{{0, 0}, {1000, 50}}, {{0, 50}, {100, 53}}};
  EXPECT_EQ(harm_of(ledge, {0}, {}), kSliverCost);
  EXPECT_EQ(harm_of(ledge, {0, 1}, {}), 0);
  EXPECT_EQ(harm_of(ledge, {}, {{0, {{500, 0}, {1000, 50}}}}), 0);
}

TEST(Harm, IsSmallForACutAlongAWireAndGreatForSplittingAShapeOfOneShot) {
  const float lengthwise = harm_of({{{0, 0}, {1000, 50}}}, {}, {{0, {{0, 0}, {1000, 25}}}});
  EXPECT_GT(lengthwise, 0);
  EXPECT_LT(lengthwise, kSliverCost);
  EXPECT_GT(harm_of({{{0, 0}, {100, 100}}}, {}, {{0, {{0, 0}, {50, 100}}}}), kSliverCost);
}

}  // namespace
}  // namespace eblow::osp::layout
