#include <gtest/gtest.h>

#include <numbers>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/random.hpp"
#include "osp/formats/gds/gds_records.hpp"
#include "tests/support/flatten.hpp"

namespace eblow::osp::layout {
namespace {

using Gds = GdsBuilder;

Chip chip_of(const std::string& bytes) {
  return std::move(to_chips({parse_layout(bytes, "chip.gds")}, {}).front());
}

Geometry drawn_by(const Gds& file, Layer layer = {1, 0}) {
  return flatten(chip_of(file.bytes()), layer);
}

Gds top() { return Gds().cell("top"); }
Gds with_dot() { return Gds().cell("dot").rect(0, 0, 10, 20); }

std::vector<Point> lower_left_corners(const Geometry& geometry) {
  std::vector<Point> corners;
  for (const Polygon& polygon : geometry) corners.push_back(bounds(polygon).low);
  std::sort(corners.begin(), corners.end());
  return corners;
}

void expect_refusal(const std::string& bytes, const std::string& cause) {
  try {
    chip_of(bytes);
    ADD_FAILURE() << "accepted, though: " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    EXPECT_TRUE(std::string(error.what()).starts_with("chip.gds: error: ")) << error.what();
  }
}

TEST(GdsReader, ArrayStepsAreFullVectorsThatThePoseDoesNotTurn) {
  const Gds file =
      with_dot().cell("top").array("dot", 2, 2, {5, 7, 205, 67, -75, 407}, {.degrees = 180});
  const std::vector<Point> corners{{-45, 187}, {-5, -13}, {55, 217}, {95, 17}};
  EXPECT_EQ(lower_left_corners(drawn_by(file)), corners);
  EXPECT_EQ(chip_of(file.bytes()).hierarchy.placements, 4);
}

TEST(GdsReader, AStepOffTheGridDoesNotAddUp) {
  const Gds file = with_dot().cell("top").array("dot", 300, 1, {0, 0, 10'000, 0, 0, 0});
  EXPECT_EQ(bounds(drawn_by(file)).high.x, 9967 + 10);
}

TEST(GdsReader, NestedReferencesMirrorBeforeTheyTurn) {
  Gds file = with_dot().cell("mid").place("dot", 100, 0, {.degrees = 90});
  file.cell("top").place("mid", 0, 1000, {.mirrored = true, .degrees = -270});
  // In mid it spans x 80..100 and y 0..10. MXR90 swaps the two.
  EXPECT_EQ(bounds(drawn_by(file)), (Rect{{0, 1080}, {10, 1100}}));
}

TEST(GdsReader, PathsOfEveryEndType) {
  const Gds::Numbers spine{0, 0, 1000, 0, 1000, 500};
  EXPECT_EQ(area(drawn_by(top().path(0, 100, spine))), 1500 * 100);
  EXPECT_EQ(area(drawn_by(top().path(2, 100, spine))), 1600 * 100);
  EXPECT_EQ(area(drawn_by(top().path(2, -100, spine))), 1600 * 100);
  EXPECT_EQ(area(drawn_by(top().path(4, 100, spine))), 1500 * 100);
  const Geometry round = drawn_by(top().path(1, 100, spine));
  EXPECT_NEAR(area(round), 1500 * 100 + std::numbers::pi * 50 * 50, 80);
  EXPECT_EQ(bounds(round), (Rect{{-50, -50}, {1050, 550}}));
}

TEST(GdsReader, PathFieldsComeInAnyOrderAndDoNotCarryOver) {
  const std::vector<std::function<void(Gds&)>> fields{
      [](Gds& file) { file.shorts(Gds::kPathtype, {4}); },
      [](Gds& file) { file.longs(Gds::kWidth, {20}); },
      [](Gds& file) { file.longs(Gds::kBgnextn, {7}); },
      [](Gds& file) { file.longs(Gds::kEndextn, {-3}); }};
  std::vector<int> order{0, 1, 2, 3};
  do {
    Gds file = top().element(Gds::kPath);
    for (const int field : order) fields[field](file);
    file.end_at({0, 0, 100, 0});
    file.element(Gds::kPath).end_at({0, 500, 100, 500});  // without a width, it draws nothing
    EXPECT_EQ(bounds(drawn_by(file)), (Rect{{-7, -10}, {97, 10}}));
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST(GdsReader, DegeneratePaths) {
  EXPECT_EQ(area(drawn_by(top().path(2, 10, {5, 5}))), 100);
  EXPECT_EQ(area(drawn_by(top().path(0, 10, {0, 0, 0, 0, 40, 0, 90, 0, 90, 0}))), 900);
  EXPECT_EQ(area(drawn_by(top().path(0, 10, {0, 0, 90, 0, 30, 0}))), 950);
  EXPECT_EQ(area(drawn_by(top().path(0, 10, {0, 0, 50, 0, 50, 2, 100, 2}))), 1020);
}

TEST(GdsReader, BoxesCountAndNodesTextsAndPropertiesDoNot) {
  Gds file = top().element(Gds::kBox, 1, 5).end_at({0, 0, 30, 0, 30, 10, 0, 10, 0, 0});
  file.element(Gds::kNode, 1, 5).end_at({0, 0, 900, 0, 900, 900});
  file.element(Gds::kText, 1, 5).longs(Gds::kXy, {-900, -900}).text(Gds::kString, "VDD");
  file.shorts(43, {1}).text(44, "a property").record(Gds::kEndel);
  file.element(Gds::kBoundary, 1, 5).longs(Gds::kXy, {0, 10, 30, 10, 30, 20, 0, 20, 0, 10});
  file.shorts(43, {2}).text(44, "another").record(Gds::kEndel);
  EXPECT_EQ(area(drawn_by(file, {1, 5})), 600);
  EXPECT_EQ(chip_of(file.bytes()).top().own_bounds, (Rect{{0, 0}, {30, 20}}));
}

TEST(GdsReader, PaddingAfterTheEndIsIgnored) {
  EXPECT_EQ(area(flatten(chip_of(with_dot().bytes() + std::string(2047, '\0')))), 200);
}

TEST(GdsReader, NamesMayBePaddedWithNulsAndDefinedLater) {
  Gds file = top().place(std::string("late\0\0\0\0", 8));
  file.cell(std::string("late\0\0", 6)).rect(0, 0, 5, 5);
  EXPECT_EQ(area(drawn_by(file)), 25);
  EXPECT_TRUE(chip_of(file.bytes()).library.find_cell("late"));
}

TEST(GdsReader, NamesBecomePrintableUtf8) {
  EXPECT_EQ(chip_of(Gds().cell("5\xb5m\n").bytes()).top().name, "5µm_");
  EXPECT_EQ(chip_of(Gds().cell("5µm").bytes()).top().name, "5µm");
}

TEST(GdsReader, TheContextCellIsNeverTheTop) {
  const auto top_name = [](const Gds& file) { return chip_of(file.bytes()).top().name; };
  EXPECT_EQ(top_name(with_dot().cell("$$$CONTEXT_INFO$$$").place("dot")), "dot");
  EXPECT_EQ(top_name(with_dot().cell("$$$CONTEXT_INFO$$$").place("dot").cell("top").place("dot")),
            "top");
  EXPECT_EQ(top_name(with_dot().cell("$$$CONTEXT_INFO$$$").place("dot").cell("top")), "top");
}

TEST(GdsReader, LayerNumbersAreUnsigned) {
  const Gds file = top().polygon({0, 0, 8, 0, 0, 8}, 40'000, 65'535);
  EXPECT_EQ(area(drawn_by(file, *parse_layer("40000/65535"))), 32);
  EXPECT_FALSE(parse_layer("65536/0"));
  EXPECT_FALSE(parse_layer("-1/0"));
}

TEST(GdsReader, PolygonsOf8000Points) {
  const Geometry circle = drawn_by(top().circle(1e8, 8000));
  ASSERT_EQ(circle.size(), 1U);
  EXPECT_EQ(circle[0].outline.size(), 8000U);
  EXPECT_NEAR(area(circle) / 1e16, std::numbers::pi, 1e-6);
}

TEST(GdsReader, PointsMayGoOnInAnotherRecord) {
  Gds file = top().element(Gds::kBoundary).longs(Gds::kXy, {0, 0, 10, 0});
  EXPECT_EQ(area(drawn_by(file.end_at({10, 10, 0, 10, 0, 0}))), 100);
}

TEST(GdsReader, DatabaseUnits) {
  EXPECT_EQ(parse_layout(Gds(0.0001).bytes(), "").unit, Length(100));
  EXPECT_EQ(parse_layout(Gds(0.001F).bytes(), "").unit, Length(1000));
  expect_refusal(Gds(0.001 / 3).bytes(), "not a whole number of picometres");
}

TEST(GdsReader, SlantedEdgesAreMerged) {
  const Gds file = top().polygon({0, 0, 60, 0, 0, 30}).polygon({0, 0, 60, 30, 60, 0});
  EXPECT_EQ(area(drawn_by(file)), 60 * 30 * 3 / 4);
}

TEST(GdsReader, OnlyWantedLayersAreKeptButAllCountForTheBounds) {
  const Library library = parse_layout(with_dot().rect(0, 0, 99, 99, 2).bytes(), "",
                                       {.layers = std::vector<Layer>{{1, 0}}});
  EXPECT_EQ(library.cells[CellId{0}].shapes.size(), 1U);
  EXPECT_EQ(library.cells[CellId{0}].own_bounds.width(), 99);
  EXPECT_EQ(library.shape_counts.size(), 2U);
}

TEST(GdsReader, RecordsMayStraddleThePiecesOfAStream) {
  const std::string bytes = with_dot().bytes();
  for (std::size_t piece = 1; piece < 12; ++piece) {
    std::string_view unread = bytes;
    const auto next_piece = [&] {
      const std::string_view head = unread.substr(0, piece);
      unread.remove_prefix(head.size());
      return head;
    };
    RecordReader records(next_piece, "");
    while (records.next() != RecordKind::xy) {
    }
    EXPECT_EQ(records.int32(5), 20);
  }
}

TEST(GdsReader, RealsSurviveBothWays) {
  EXPECT_EQ(decode_real(0x4110000000000000), 1);
  for (const double value : {0.0, 1.0, -90.0, 0.0625, 16.0, 1e-9, 2.5e-13}) {
    EXPECT_EQ(decode_real(encode_real(value)), value);
  }
}

TEST(GdsFaults, EachNamesItsCause) {
  expect_refusal(with_dot().cell("other").bytes(), "2 top cells: 'dot', 'other'\n  fix: choose");
  expect_refusal(top().place("ghost").bytes(), "'top' refers to the undefined cell 'ghost'");
  expect_refusal(top().place("a").cell("a").place("b").cell("b").place("a").bytes(),
                 "cycle: 'a' -> 'b' -> 'a'");
  expect_refusal(top().place("top").bytes(), "cycle: 'top' -> 'top'");
  expect_refusal("%SEMI-OASIS\r\n\x01", "OASIS");
  expect_refusal("name,width\n", "not a GDSII file");
  expect_refusal("", "empty");
  expect_refusal(Gds().bytes(), "no cells");
  expect_refusal(with_dot().cell("dot").bytes(), "'dot' is defined twice");
  expect_refusal(top().element(Gds::kBoundary).bytes(), "no ENDEL");
  expect_refusal(top().path(3, 10, {0, 0, 9, 0}).bytes(), "unknown end type 3");
  expect_refusal(with_dot().cell("top").array("dot", 0, 1, {0, 0, 0, 0, 0, 0}).bytes(),
                 "no columns");
  expect_refusal(with_dot().cell("top").place("dot", 0, 0, {.magnification = 0}).bytes(),
                 "magnification");
}

TEST(GdsFaults, AFileCutAnywhereIsTruncated) {
  const std::string bytes = with_dot().cell("top").place("dot").bytes();
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    expect_refusal(bytes.substr(0, size), "truncated");
  }
}

TEST(GdsFaults, DamageIsAnInputErrorOrNothing) {
  Gds file = with_dot().path(1, 8, {0, 0, 50, 20, 9, 70});
  file.cell("top").array("dot", 3, 2, {0, 0, 90, 0, 0, 90}, {.degrees = 30, .magnification = 2});
  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = file.bytes();
    bytes[random.below(bytes.size())] = static_cast<char>(random.below(256));
    try {
      chip_of(bytes);
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 300);
}

TEST(GdsLimits, DepthIsAcceptedUpToTheLimit) {
  Gds file = Gds().cell("0").rect(0, 0, 1, 1);
  const auto add_level = [&](int level) {
    file.cell(std::to_string(level)).place(std::to_string(level - 1));
  };
  for (int level = 1; level <= limits::kHierarchyDepth; ++level) add_level(level);
  EXPECT_EQ(chip_of(file.bytes()).hierarchy.placements, limits::kHierarchyDepth);
  add_level(limits::kHierarchyDepth + 1);
  expect_refusal(file.bytes(), "deeper than the limit");
}

TEST(GdsLimits, ArraysPlacementsReachAndPoints) {
  const Gds::Numbers in_place{0, 0, 0, 0, 0, 0};
  expect_refusal(with_dot().cell("top").array("dot", 65'535, 65'535, in_place).bytes(),
                 "array of 65535 x 65535 has more than the limit");
  Gds nested = with_dot().cell("a").array("dot", 32'767, 32'767, in_place);
  expect_refusal(nested.cell("b").array("a", 32'767, 32'767, in_place).bytes(), "placements");
  expect_refusal(with_dot().cell("top").place("dot", 0, 0, {.magnification = 1e60}).bytes(),
                 "reaches beyond the limit");

  const std::string points(8 * 8000, '\0');
  Gds endless = top().element(Gds::kBoundary);
  for (std::size_t i = 0; i <= limits::kElementPoints / 8000; ++i)
    endless.record(Gds::kXy, 3, points);
  expect_refusal(endless.bytes(), "more than the limit of 1000000 points");
}

}  // namespace
}  // namespace eblow::osp::layout
