#include <gtest/gtest.h>

#include <numbers>

#include "tests/support/flatten.hpp"
#include "tests/support/oasis_builder.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::layout {
namespace {

Contour round_outline(const std::string& bytes) {
  const Library library = parse_layout(bytes, "f");
  return flatten(to_chips({library}, {})[0]).at(0).outline;
}

// How far the outline strays from `radius` around the line from the origin to `end`.
double largest_stray(const Contour& outline, Point end, double radius) {
  constexpr int kSamples = 8;
  const auto end_x = static_cast<double>(end.x);
  const auto end_y = static_cast<double>(end.y);
  double largest = 0;
  for_each_edge(outline, [&](Point from, Point to) {
    for (int i = 0; i < kSamples; ++i) {
      const double x = static_cast<double>(from.x * (kSamples - i) + to.x * i) / kSamples;
      const double y = static_cast<double>(from.y * (kSamples - i) + to.y * i) / kSamples;
      const double along = std::clamp(
          (x * end_x + y * end_y) / std::max(end_x * end_x + end_y * end_y, 1.0), 0.0, 1.0);
      const double distance = std::hypot(x - along * end_x, y - along * end_y);
      largest = std::max(largest, std::abs(distance - radius));
    }
  });
  return largest;
}

TEST(RoundShapes, ACircleStaysWithinOneUnitAndKeepsItsArea) {
  for (Coord radius = 3; radius < 3'000'000; radius += radius / 4 + 1) {
    const auto real = static_cast<double>(radius);
    const std::string bytes = testing::OasisBuilder()
                                  .cell("top")
                                  .record(27, 0x23, {1, 0, static_cast<std::uint64_t>(radius)})
                                  .bytes();
    SCOPED_TRACE(radius);
    const Contour circle = round_outline(bytes);
    EXPECT_LE(largest_stray(circle, {}, real), 1);
    EXPECT_EQ(bounds(circle), (Rect{{-radius, -radius}, {radius, radius}}));
    // Little more than rounding is left as a bias of the radius.
    EXPECT_NEAR(std::sqrt(area(circle) / std::numbers::pi), real, 0.5);
    EXPECT_LE(static_cast<double>(circle.size()), 12 + 3.5 * std::sqrt(real));
  }
}

TEST(RoundShapes, ARoundEndStaysWithinOneUnitAndThePathKeepsItsWidth) {
  for (const int radius : {20, 250, 9000}) {
    const auto drawn_to = [&](Point end) {
      return round_outline(
          GdsBuilder().cell("top").path(1, 2 * radius, {0, 0, end.x, end.y}).bytes());
    };
    for (const Point end : {Point{50'000, 0}, Point{-7001, 3003}}) {
      EXPECT_LE(largest_stray(drawn_to(end), end, radius), 1);
    }
    EXPECT_EQ(bounds(drawn_to({50'000, 0})), (Rect{{-radius, -radius}, {50'000 + radius, radius}}));
  }
}

TEST(SlowRoundShapes, AFewBytesCannotAskForEndlessCorners) {
  GdsBuilder file = GdsBuilder().cell("top");
  for (int i = 0; i < 400; ++i) file.path(1, 2'000'000'000, {0, 0, 5, 0});
  EXPECT_TRUE(eblow::testing::is_refused(
      [&] { parse_layout(file.bytes(), "f", {.layers = std::vector<Layer>{}}); },
      "round ends unfold to more than the limit"));
}

}  // namespace
}  // namespace eblow::osp::layout
