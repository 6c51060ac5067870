#include "osp/formats/oasis/oasis_reader.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "tests/support/flatten.hpp"
#include "tests/support/oasis_builder.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::layout {
namespace {

using Oas = osp::testing::OasisBuilder;
using Fields = std::vector<std::uint64_t>;

Oas oas_top() { return Oas().cell("top"); }

Chip oas_chip(const std::string& bytes) {
  return std::move(to_chips({parse_layout(bytes, "chip.oas")}, {}).front());
}

Geometry oas_geometry(const Oas& file) { return flatten(oas_chip(file.bytes())); }

Geometry polygon_of(const Contour& corners) { return merge({.contours = {corners}}); }

Geometry dots_at(const std::vector<Point>& places) {
  Shapes shapes;
  for (const Point place : places) shapes.rects.push_back({place, place + Point{1, 1}});
  return merge(shapes);
}

::testing::AssertionResult is_oas_refused(const std::string& bytes, const std::string& part) {
  return eblow::testing::is_refused([&] { oas_chip(bytes); }, part);
}

template <typename Bytes, typename Real>
std::string real_bytes(char type, Real value) {
  const auto bytes = std::bit_cast<Bytes>(value);
  return type + std::string(bytes.begin(), bytes.end());
}

// It has every kind of record.
Oas oas_sampler() {
  Oas file;
  file.put({7}).text("name").put({10}).text("value").put({4, 11}).text("metal").put({4, 1, 2, 0});
  file.put({12}).text("pins").put({3, 1, 2, 5, 30, 1}).text("x").put({31, 1}).text("y").put({9, 0});
  file.put({13, 0}).rect(10, 20).record(28, 0xf6,
                                        {0, 16, 0, 1, 1, 1, 2, 3, 3, 3, 4, 1, 2, 5, 1, 2});
  file.raw(real_bytes<std::array<char, 4>>(6, 1.5F)).raw(real_bytes<std::array<char, 8>>(7, 2.5));
  file.put({8, ~std::uint64_t{0}, 9, 3, 10}).text("a").put({11}).text("\2").put({12}).text("n");
  file.put({13, 0, 14, 0, 15, 0, 29}).record(28, 0x0c).text("other").put({32, 1}).text("\2\2");
  file.record(19, 0x7f, {0, 1, 0, 900, 900, 2, 0, 5});
  Oas packed;
  packed.put({16})
      .record(17, 0xf8, {0, 0, 200, 1, 0, 1, 50, 50})
      .record(18, 0x26, {0, 2, 0, 90, 900});
  file.put({13, 1}).block(packed).put({3}).text("dot").put({3}).text("top");
  return file.put({5}).text("label");
}

TEST(OasisReader, RepetitionsOfEveryType) {
  const auto step = [](std::int64_t x) { return 2 * Oas::sign(x) + 1; };
  const std::vector<std::pair<Fields, std::vector<Point>>> cases{
      {{1, 0, 0, 5, 7}, {{5, 0}, {0, 7}, {5, 7}}},
      {{2, 1, 5}, {{5, 0}, {10, 0}}},
      {{3, 0, 7}, {{0, 7}}},
      {{4, 1, 5, 3}, {{5, 0}, {8, 0}}},
      {{5, 1, 10, 5, 3}, {{50, 0}, {80, 0}}},
      {{6, 1, 5, 3}, {{0, 5}, {0, 8}}},
      {{7, 1, 10, 5, 3}, {{0, 50}, {0, 80}}},
      {{8, 0, 0, step(9), Oas::sign(-2), 16 * 4 + 2 * 5}, {{9, -2}, {-4, 4}, {5, 2}}},
      {{9, 1, 16 * 3 + 2 * 6}, {{-3, -3}, {-6, -6}}},
      {{10, 1, step(-5), Oas::sign(3), 16 * 4 + 2}, {{-5, 3}, {-5, 7}}},
      {{11, 0, 3, step(2), Oas::sign(1)}, {{6, 3}}}};
  for (auto [repetition, places] : cases) {
    SCOPED_TRACE(repetition[0]);
    places.emplace_back();
    EXPECT_EQ(oas_geometry(oas_top().rect(1, 1, repetition)), dots_at(places));
    Oas placed =
        Oas().cell("dot").rect(1, 1).cell("top").record(17, 0x88).text("dot").put(repetition);
    EXPECT_EQ(oas_geometry(placed), dots_at(places));
    EXPECT_EQ(area(oas_geometry(placed.record(17, 0x28, {2000, 0}))), 2 * places.size());
  }
}

TEST(OasisReader, PointListsOfEveryType) {
  const auto drawn = [](const Fields& list) {
    return oas_geometry(oas_top().record(21, 0x23, {1, 0}).put(list));
  };
  const Geometry ell = polygon_of({{0, 0}, {9, 0}, {9, 2}, {3, 2}, {3, 7}, {0, 7}});
  EXPECT_EQ(drawn({0, 4, 18, 4, 13, 10}), ell);
  EXPECT_EQ(drawn({1, 4, 14, 6, 11, 12}), ell);
  EXPECT_EQ(drawn({2, 5, 4 * 9, 4 * 2 + 1, 4 * 6 + 2, 4 * 5 + 1, 4 * 3 + 2}), ell);
  EXPECT_EQ(drawn({3, 3, 8 * 2 + 7, 8 * 3 + 4, 8 * 2 + 5}),
            polygon_of({{0, 0}, {2, -2}, {5, 1}, {3, 3}}));
  EXPECT_EQ(drawn({4, 2, 16 * 9, 4 * 2 + 3, 10}), polygon_of({{0, 0}, {9, 0}, {7, 5}}));
  EXPECT_EQ(drawn({5, 2, 16 * 9, 4 * 2 + 3, 10}), polygon_of({{0, 0}, {9, 0}, {16, 5}}));
}

TEST(OasisReader, TrapezoidsLyingAndUpright) {
  EXPECT_EQ(oas_geometry(oas_top().record(23, 0x63, {1, 0, 20, 5, Oas::sign(3), Oas::sign(-4)})),
            polygon_of({{0, 0}, {20, 0}, {16, 5}, {3, 5}}));
  EXPECT_EQ(oas_geometry(oas_top().record(24, 0xe3, {1, 0, 5, 20, Oas::sign(3)})),
            polygon_of({{0, 3}, {5, 0}, {5, 20}, {0, 20}}));
  EXPECT_EQ(oas_geometry(oas_top().record(25, 0x63, {1, 0, 20, 5, Oas::sign(3)})),
            polygon_of({{0, 0}, {17, 0}, {20, 5}, {0, 5}}));
}

TEST(OasisReader, ModalValuesCarryOverWithinACellOnly) {
  Oas file = Oas().cell("dot").put({16}).record(20, 0xd3, {1, 0, 1, 200});
  file.record(20, 0x10, {20}).put({15}).record(20, 0x08, {14});
  file.record(33, 0x11, {7, 70'000})
      .text("moves the place")
      .put({60})
      .record(19, 0x53)
      .text("t")
      .put({5, 5, 90});
  file.record(20, 0x01, {1})
      .cell("top")
      .record(17, 0x80)
      .text("dot")
      .record(20, 0xd3, {1, 0, 1, 4});
  EXPECT_EQ(oas_geometry(file.record(20, 0x10, {10})),
            dots_at({{100, 0}, {110, 0}, {110, 7}, {30, 7}, {2, 0}, {5, 0}}));
  EXPECT_TRUE(is_oas_refused(oas_top().rect(1, 1).cell("next").record(20, 0x03, {1, 0}).bytes(),
                             "leaves out its width"));
}

TEST(OasisReader, PathEndsAndCircles) {
  Oas file = oas_top().record(22, 0xe3, {1, 0, 5, 0b1011, Oas::sign(-3), 0, 1, 200});
  EXPECT_EQ(bounds(oas_geometry(file)), (Rect{{-5, -5}, {97, 5}}));
  // An extension of half the width stays as it was when the width changes.
  EXPECT_EQ(bounds(oas_geometry(file.record(22, 0xc0, {20, 0b0001}))),
            (Rect{{-5, -20}, {100, 20}}));
  const Geometry circle = oas_geometry(oas_top().record(27, 0x33, {1, 0, 1000, 14}));
  EXPECT_EQ(bounds(circle), (Rect{{-993, -1000}, {1007, 1000}}));
  EXPECT_NEAR(area(circle), 3.1416e6, 0.001e6);
}

TEST(OasisReader, NumbersForNamesPropertiesExtensionsAndBlocks) {
  const Chip chip = oas_chip(oas_sampler().bytes());
  EXPECT_EQ(chip.top().name, "top");
  EXPECT_EQ(chip.library.cells[chip.library.find_cell("dot").value()].label, "label");
  EXPECT_EQ(area(flatten(chip)), (6 + 4) * 200);
  EXPECT_EQ(bounds(flatten(chip).back()), (Rect{{410, 100}, {450, 120}}));
}

TEST(OasisReader, ACellMayGoByItsNameAndByItsNumber) {
  Oas file = oas_top().record(17, 0x80).text("a").record(17, 0xe0, {8, 20}).put({13, 7}).rect(1, 1);
  file.cell("b").rect(1, 1).put({4}).text("a").put({7, 4}).text("b").put({8});
  EXPECT_EQ(oas_geometry(file), dots_at({{0, 0}, {10, 0}}));
  EXPECT_TRUE(is_oas_refused(file.put({13, 8}).bytes(), "'b' is defined twice"));
}

TEST(OasisReader, UnitsInEveryFormOfReal) {
  const auto unit = [](const std::string& real) {
    return oas_chip(oas_top().bytes(real)).library.unit;
  };
  EXPECT_EQ(unit("\2\4"), Length(4'000'000));
  EXPECT_EQ(unit("\4\x64\5"), Length(50'000));
  EXPECT_EQ(unit(real_bytes<std::array<char, 4>>(6, 999.99994F)), Length(1000));
  EXPECT_EQ(unit(real_bytes<std::array<char, 8>>(7, 999.9999999999999)), Length(1000));
  EXPECT_TRUE(is_oas_refused(oas_top().bytes("\1\5"), "not positive"));
  EXPECT_TRUE(is_oas_refused(oas_top().bytes({"\2\0", 2}), "denominator"));
}

TEST(OasisReader, RepeatedShapesStayArraysUnlessAskedFor) {
  const Chip chip = oas_chip(oas_top().rect(1, 1, {1, 29'998, 29'998, 2, 2}).bytes());
  ASSERT_EQ(chip.top().arrays.size(), 1U);
  EXPECT_TRUE(chip.library.cells[chip.top().arrays[0].first.cell].is_repeated_shape);
  EXPECT_EQ(chip.library.shape_counts.at({1, 0}), 900'000'000);
  EXPECT_EQ(chip.top().own_bounds.high, (Point{59'999, 59'999}));

  const std::string small = oas_top().rect(1, 1, {1, 8, 8, 2, 2}).bytes();
  const Library expanded = parse_layout(small, "", {.expand_repeated_shapes = true});
  ASSERT_EQ(expanded.cells.size(), 1U);
  EXPECT_EQ(flatten(to_chips({expanded}, {})[0]), flatten(oas_chip(small)));
}

TEST(OasisReader, ALayerBeyond16BitsIsNoOtherLayer) {
  const Chip chip = oas_chip(oas_top().rect(1, 1).record(20, 0x41, {65'537, 9}).bytes());
  EXPECT_EQ(area(flatten(chip)), 1);
  EXPECT_EQ(chip.top().own_bounds.width(), 9);
  EXPECT_EQ(chip.library.warnings.size(), 1U);
}

TEST(OasisReader, RecordsBlocksAndSignaturesMayStraddleThePiecesOfAStream) {
  std::string bytes = oas_sampler().bytes();
  bytes.back() = 1;
  const uLong crc = crc32(0, reinterpret_cast<const Bytef*>(bytes.data() + 13), bytes.size() - 13);
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(crc >> shift);
  for (std::size_t piece = 1; piece < 9; ++piece) {
    std::string_view unread = bytes;
    const auto next_piece = [&] {
      const std::string_view head = unread.substr(0, piece);
      unread.remove_prefix(head.size());
      return head;
    };
    EXPECT_EQ(area(flatten(to_chips({parse_oasis(next_piece, "", {})}, {})[0])), 2000);
  }
  bytes[bytes.find("metal")] = 'p';
  EXPECT_TRUE(is_oas_refused(bytes, "checksum does not match"));
}

TEST(OasisFaults, EachNamesItsCauseRecordAndByte) {
  const std::vector<std::pair<Oas, std::string>> cases{
      {oas_top().put({35}), "no record of type 35 (in the record at byte 39)"},
      {oas_top().rect(1, 1, {12}), "unknown type 12 (in the RECTANGLE record at byte 39)"},
      {oas_top().block(Oas().put({0}).rect(1, 1, {0})),
       "RECTANGLE record at byte 1 of the CBLOCK at byte 39"},
      {Oas().rect(1, 1), "outside any cell"},
      {oas_top().block(Oas().block(Oas().put({0}))), "within another"},
      {oas_top().put({34, 0, 5, 3}).raw("\xff\xff\xff"), "block is damaged"},
      {oas_top().put({34, 1}), "unknown method"},
      {oas_top().put({2, 0, 0}).rect(1, 1), "goes on after its END"},
      {oas_top().record(17, 0xc0, {4}), "CELLNAME number 4"},
      {Oas().put({3}).text("a").put({4}).text("b").put({1}), "give their numbers"},
      {oas_top().record(17, 0x80).text("ghost"), "undefined cell 'ghost'"},
      {oas_top().record(18, 0x84).text("top").put({0, 0}), "magnification"},
      {oas_top().record(26, 0xe3, {1, 0, 4, 10, 6}), "slanted sides cross"},
      {oas_top().record(26, 0xe3, {1, 0, 26, 1, 1}), "unknown type 26"},
      {oas_top().record(20, 0x01).raw(std::string(10, '\xff')), "more than 64 bits"}};
  for (const auto& [file, cause] : cases) EXPECT_TRUE(is_oas_refused(file.bytes(), cause));
}

TEST(OasisFaults, AFileCutAnywhereIsTruncated) {
  const std::string bytes = oas_sampler().bytes();
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    EXPECT_TRUE(
        is_oas_refused(bytes.substr(0, size), "truncated: it ends after " + std::to_string(size)));
  }
}

TEST(OasisLimits, CountsSizesAndReach) {
  constexpr std::uint64_t kHuge = std::uint64_t{1} << 62;
  for (const Oas& file :
       {oas_top().rect(1, 1, {2, kHuge, 1}), oas_top().rect(1, 1, {1, 40'000, 40'000, 1, 1}),
        oas_top().rect(1, 1, {10, 16'000'000}), oas_top().rect(1, 1, {2, 1'000'000, 1'000'000}),
        oas_top().rect(1, 1, {5, 0, 1U << 31, 1U << 31}), oas_top().rect(kHuge, 1),
        oas_top().record(21, 0x23, {1, 0, 4, 1'000'000}), Oas().put({14, 65'536}),
        oas_top().rect(1, 1).put({16}).record(20, 0x10, {1U << 31}).record(20, 0x10, {1U << 31})}) {
    EXPECT_TRUE(is_oas_refused(file.bytes(), "the limit of"));
  }
}

}  // namespace
}  // namespace eblow::osp::layout
