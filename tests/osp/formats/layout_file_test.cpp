#include <gtest/gtest.h>

#include "lp/support/random.hpp"
#include "osp/formats/layout_writer.hpp"
#include "tests/support/flatten.hpp"
#include "tests/support/oasis_builder.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::layout {
namespace {

constexpr Layer kWritten{1, 0};

std::string written(LayoutFormat format, const std::function<void(LayoutWriter&)>& fill) {
  std::string bytes;
  const auto writer =
      make_layout_writer(format, "LIB", 0.001, [&](std::string_view piece) { bytes += piece; });
  fill(*writer);
  writer->finish();
  return bytes;
}

std::string with_dots_at(LayoutFormat format, const std::vector<Point>& origins) {
  return written(format, [&](LayoutWriter& writer) {
    writer.begin_cell("top");
    writer.add_references("dot", origins);
    writer.end_cell();
    writer.begin_cell("dot");
    writer.add_rects(kWritten, {Rect{{0, 0}, {1, 1}}});
    writer.end_cell();
  });
}

Chip chip_from(const std::string& bytes, const LayoutReadOptions& options = {}) {
  return std::move(to_chips({parse_layout(bytes, "chip", options)}, {}).front());
}

// Grids with gaps, which may lie on each other.
std::vector<Point> random_origins(Random& random) {
  std::vector<Point> origins;
  for (int grid = random.between(1, 3); grid > 0; --grid) {
    const Point corner = Point{random.between(-9, 9), random.between(-9, 9)} * 5;
    const Point step = Point{random.between(1, 3), random.between(1, 3)} * 5;
    const int columns = random.between(1, 8);
    const double kept = random.chance(0.5) ? 1 : 0.8;
    for (int i = columns * random.between(1, 8); i-- > 0;) {
      if (i == 0 || random.chance(kept))
        origins.push_back(corner + Point{i % columns * step.x, i / columns * step.y});
    }
  }
  return origins;
}

TEST(LayoutWriter, EveryOriginComesBackAsOftenAsItWasGiven) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::vector<Point> origins = random_origins(random);
    if (seed % 10 == 0) origins = {{-2'000'000'000, 0}, {0, 0}, {2'000'000'000, 0}};
    const LayoutFormat format = seed % 4 < 2 ? LayoutFormat::gds : LayoutFormat::oasis;
    const std::string bytes = with_dots_at(format, origins);
    const Chip chip = chip_from(bytes);
    std::vector<Point> found;
    for_each_placement(chip.library, chip.hierarchy.top(), [&](CellId id, const Pose&, Point at) {
      if (id != chip.hierarchy.top()) found.push_back(at);
    });
    std::sort(origins.begin(), origins.end());
    std::sort(found.begin(), found.end());
    ASSERT_EQ(found, origins) << seed;
    ASSERT_EQ(with_dots_at(format, origins), bytes) << seed;
  }
}

TEST(LayoutWriter, AGridTakesAsFewArraysAsItsSidesAllow) {
  std::vector<Point> origins;
  for (Coord i = 0; i < 2 * 33'000; ++i) origins.push_back({i / 2 * 7, i % 2 * 9});
  for (const LayoutFormat format : {LayoutFormat::gds, LayoutFormat::oasis}) {
    const Chip chip = chip_from(with_dots_at(format, origins));
    EXPECT_EQ(chip.top().arrays.size(), 2U);
    EXPECT_EQ(chip.hierarchy.placements, std::ssize(origins));
  }
}

TEST(LayoutWriter, EachContourStaysOneShapeInOasis) {
  Random random(1);
  Shapes given;
  std::vector<Contour> contours;
  while (contours.size() < 3000) {
    Contour form(random.between(3, 4));
    for (Point& corner : form) corner = {random.below(4), random.below(4)};
    const Geometry merged = merge({.contours = {form}});
    if (merged.size() != 1) continue;
    for (int copies = random.between(1, 3); copies > 0; --copies) {
      const Point place = Point{std::ssize(contours) % 50, std::ssize(contours) / 50} * 10;
      contours.push_back(mapped(merged[0], [&](Point point) { return point + place; }).outline);
      given.add(contours.back());
    }
  }
  const Chip chip = chip_from(written(LayoutFormat::oasis, [&](LayoutWriter& writer) {
    writer.begin_cell("top");
    writer.add_text({102, 0}, {5, 5}, "a note");
    writer.add_contours(kWritten, contours);
    writer.end_cell();
  }));
  EXPECT_EQ(chip.library.shape_counts.at(kWritten), std::ssize(contours));
  EXPECT_TRUE(flatten(chip) == merge(given));
  EXPECT_EQ(chip.top().label, "a note");
}

TEST(LayoutWriter, MarksKeepTheirOrderAndAreNoLabel) {
  const std::vector<std::string> marks = {"eblow:z=1", "eblow:a= %41\\~", "eblow:z=1",
                                          "eblow:" + std::string(194, 'x')};
  for (const LayoutFormat format : {LayoutFormat::gds, LayoutFormat::oasis}) {
    const Chip chip = chip_from(written(format, [&](LayoutWriter& writer) {
      writer.begin_cell("top");
      for (const std::string& mark : marks) {
        writer.add_text(kWritten, {}, mark);
        writer.add_text(kWritten, {}, "after " + mark);
      }
      writer.add_rects(kWritten, {Rect{{0, 0}, {1, 1}}});
      writer.end_cell();
    }));
    EXPECT_EQ(chip.top().marks, marks);
    EXPECT_EQ(chip.top().label, "after eblow:z=1");
  }
}

TEST(LayoutFile, OasisMarksMayBeNumberedReusedAndRepeated) {
  testing::OasisBuilder file;
  file.cell("top").rect(1, 1).record(19, 0x63, {1, 1, 0}).record(19, 0x60, {0});
  file.record(19, 0x40).text("eblow:b").record(19, 0).record(19, 0x64, {1, 2, 0, 5});
  file.record(19, 0x40).text("later").put({5}).text("name").put({5}).text("eblow:a");
  const Chip chip = chip_from(file.bytes());
  EXPECT_EQ(chip.top().marks,
            (std::vector<std::string>{"eblow:a", "eblow:b", "eblow:b", "eblow:a", "eblow:a"}));
  EXPECT_EQ(chip.top().label, "name");
}

TEST(LayoutFile, ReadingCanBeEnded) {
  const std::atomic<bool> interrupt = true;
  for (const LayoutFormat format : {LayoutFormat::gds, LayoutFormat::oasis}) {
    const std::string bytes = with_dots_at(format, {Point{}});
    EXPECT_THROW(parse_layout(bytes, "", {.interrupt = &interrupt}), Interrupted);
    EXPECT_THROW(parse_layout(bytes, "", {.poll = [] { throw std::range_error(""); }}),
                 std::range_error);
  }
}

TEST(LayoutFile, MissingCellsAreAllNamedAndMayBeSkipped) {
  GdsBuilder file =
      GdsBuilder().cell("dot").rect(0, 0, 5, 5).place("gone").cell("top").place("dot");
  const std::string bytes = file.place("b").array("a", 2, 1, {0, 0, 8, 0, 0, 0}).bytes();
  const std::string named =
      "cell 'dot' refers to the undefined cell 'gone'; cell 'top' refers to the undefined cells "
      "'a', 'b'";
  EXPECT_TRUE(eblow::testing::is_refused([&] { chip_from(bytes); }, named));
  const Chip chip = chip_from(bytes, {.skip_missing_cells = true});
  EXPECT_EQ(area(flatten(chip)), 25);
  EXPECT_EQ(chip.library.warnings, std::vector<std::string>{"chip: " + named + "; taken as empty"});
}

TEST(LayoutFile, AnAbsoluteWidthSurvivesEveryMagnification) {
  const auto area_of = [](const GdsBuilder& file) {
    return area(flatten(chip_from(file.bytes())));
  };
  const auto wire = [](int ends) {
    return GdsBuilder().cell("wire").path(ends, -26, {0, 0, 1000, 0});
  };
  EXPECT_EQ(area_of(wire(0).cell("top").place("wire", 0, 0, {.magnification = 2})), 2000 * 26);
  EXPECT_EQ(area_of(wire(2).cell("top").place("wire", 0, 0, {true, 90, 10})), 10'026 * 26);

  GdsBuilder file = wire(0)
                        .rect(0, 100, 10, 110)
                        .cell("dot")
                        .rect(0, 0, 10, 10)
                        .cell("pair")
                        .place("dot", 0, 900);
  file.array("wire", 1, 2, {0, 0, 0, 0, 0, 400}, {.magnification = 0.5});
  file.cell("top").place("wire", 0, -5000).place("pair", 0, 0, {.magnification = 6});
  EXPECT_EQ(area_of(file), (26'000 + 100) + 2 * (3 * 26'000 + 900) + 3600);
  EXPECT_EQ(bounds(flatten(chip_from(file.bytes()))), (Rect{{0, -5013}, {3000, 5460}}));

  const std::string endless = wire(0).place("wire", 0, 0, {.magnification = 1.0001}).bytes();
  EXPECT_TRUE(eblow::testing::is_refused([&] { chip_from(endless); }, "limit"));
}

TEST(LayoutFile, AnEndSegmentShorterThanHalfTheWidthKeepsItsMitre) {
  const GdsBuilder file = GdsBuilder().cell("top").path(0, 200, {0, 0, 30, 0, 30, 2000, 70, 2000});
  EXPECT_EQ(area(flatten(chip_from(file.bytes()))), 414'000);
}

}  // namespace
}  // namespace eblow::osp::layout
