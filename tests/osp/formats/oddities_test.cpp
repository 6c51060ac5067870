#include <gtest/gtest.h>

#include <filesystem>

#include "tests/support/flatten.hpp"
#include "tests/support/oasis_builder.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::layout {
namespace {

using eblow::testing::is_refused;
using testing::OasisBuilder;
using Warnings = std::vector<std::string>;

Library first_layer_of(const std::string& bytes) {
  return parse_layout(bytes, "f", {.layers = std::vector<Layer>{{1, 0}}});
}

double area_in(Library library) { return area(flatten(to_chips({std::move(library)}, {})[0])); }

GdsBuilder square_gds() { return GdsBuilder().cell("top").rect(0, 0, 10, 10); }

TEST(Oddities, AnUnknownGdsRecordIsRefusedWhereverItStands) {
  const auto refuses = [](const GdsBuilder& file, const std::string& cause) {
    return is_refused([&] { first_layer_of(file.bytes()); }, cause);
  };
  EXPECT_TRUE(refuses(square_gds().record(0x56).end_at({0, 0}),
                      "cell 'top' holds a record of the unknown type 0x56, which may be geometry "
                      "(at byte 162)"));
  EXPECT_TRUE(refuses(square_gds().element(GdsBuilder::kPath).record(0x5a).end_at({0, 0}), "0x5a"));
  EXPECT_TRUE(refuses(GdsBuilder().record(0x3c).cell("top"), "the library holds a record"));
  EXPECT_TRUE(refuses(square_gds().end_at({0, 0, 5, 5}), "XY record outside any element"));
  // A cell's class and its properties draw nothing.
  const GdsBuilder harmless = square_gds().shorts(0x34, {0}).shorts(43, {1}).text(44, "note");
  EXPECT_EQ(first_layer_of(harmless.bytes()).warnings, Warnings{});
}

TEST(Oddities, WhatFollowsTheLibraryIsNamedUnlessItIsPadding) {
  const std::string bytes = square_gds().bytes();
  const std::string padding(70'000, '\0');
  EXPECT_EQ(first_layer_of(bytes + padding).warnings, Warnings{});
  EXPECT_EQ(first_layer_of(bytes + padding + "junk").warnings,
            Warnings{"f: what follows the ENDLIB record at byte 166 is left out"});
  EXPECT_TRUE(is_refused([&] { first_layer_of(bytes + bytes); }, "a second library"));
  EXPECT_TRUE(is_refused([&] { first_layer_of(bytes + padding + bytes); }, "a second library"));
}

TEST(Oddities, ShapesWithoutAreaAreCountedOnWantedLayersOnly) {
  GdsBuilder file = square_gds().path(0, 0, {0, 2000, 90, 2000}).path(1, 0, {0, 0, 9, 7, 20, 3});
  file.rect(500, 0, 500, 40).path(0, -10, {7, 7}).element(GdsBuilder::kBoundary).end_at({});
  file.element(GdsBuilder::kNode).end_at({0, 0, 5, 5});
  file.polygon({20, 0, 30, 10, 30, 0, 20, 10});  // its two halves cancel, and are drawn
  file.rect(0, 0, 0, 0, 2).element(GdsBuilder::kBoundary, 9).end_at({});
  file.element(GdsBuilder::kPath, 9).shorts(GdsBuilder::kPathtype, {3}).end_at({0, 0, 5, 5});
  const Library library = first_layer_of(file.bytes());
  EXPECT_EQ(library.warnings,
            (Warnings{"f: 2 paths of zero width on layer 1/0 (the first at (0, 2) um in cell "
                      "'top'): left out; a single-pass line needs a width to be written",
                      "f: 4 shapes without area on layer 1/0 (the first at (0.5, 0) um in cell "
                      "'top'): left out"}));
  EXPECT_EQ(area_in(library), 150);
}

TEST(Oddities, OasisNamesTheCellThoughItsNameComesLast) {
  const auto named_late = [](OasisBuilder file) { return file.put({3}).text("late").bytes(); };
  OasisBuilder file = OasisBuilder().put({13, 0}).rect(5, 5).rect(0, 9, {2, 28, 5});
  file.record(22, 0xe0, {0, 0b0101, 0, 1, 200}).put({32, 1}).text("?");
  const Warnings warnings = first_layer_of(named_late(file)).warnings;
  ASSERT_EQ(warnings.size(), 3U);
  EXPECT_TRUE(warnings[0].starts_with(
      "f: 1 path of zero width on layer 1/0 (at (0, 0) um in cell 'late')"));
  EXPECT_TRUE(warnings[1].starts_with("f: 30 shapes without area on layer 1/0"));
  EXPECT_TRUE(warnings[2].starts_with("f: 1 XELEMENT record"));

  EXPECT_NO_THROW(first_layer_of(named_late(file.record(33, 0x03, {7, 2, 0}).text("?"))));
  const std::string wanted = named_late(file.record(33, 0x03, {7, 1, 0}).text("?"));
  EXPECT_TRUE(is_refused([&] { first_layer_of(wanted); },
                         "cell 'late' holds geometry on layer 1/0 that only its writer can read "
                         "(in the XGEOMETRY record at byte"));
}

TEST(Oddities, ABoxIsTheBoundsOfItsPoints) {
  for (const GdsBuilder::Numbers& xy : {GdsBuilder::Numbers{30, 20, 0, 0}, {0, 0, 30, 5, 9, 20}}) {
    const GdsBuilder file = GdsBuilder().cell("top").element(GdsBuilder::kBox).end_at(xy);
    EXPECT_EQ(area_in(first_layer_of(file.bytes())), 600);
  }
}

TEST(Oddities, AGivenExtensionHoldsForEveryTypeOfPath) {
  const auto extended = [](int type, int extension) {
    GdsBuilder file = GdsBuilder().cell("top").element(GdsBuilder::kPath);
    file.shorts(GdsBuilder::kPathtype, {type}).longs(GdsBuilder::kWidth, {10});
    const Library library = first_layer_of(
        file.longs(GdsBuilder::kEndextn, {extension}).end_at({0, 0, 100, 0}).bytes());
    return std::pair(area_in(library) / 10, std::ssize(library.warnings));
  };
  using LengthAndWarnings = std::pair<double, std::ptrdiff_t>;
  EXPECT_EQ(extended(0, 7), LengthAndWarnings(107, 1));
  EXPECT_EQ(extended(0, 0), LengthAndWarnings(100, 0));
  EXPECT_EQ(extended(2, 0), LengthAndWarnings(105, 1));
  EXPECT_EQ(extended(2, 5), LengthAndWarnings(110, 0));
  EXPECT_EQ(extended(4, 7), LengthAndWarnings(107, 0));
}

TEST(Oddities, ThePublicQuirksHaveTheirKnownAreas) {
  const std::string folder = EBLOW_SHARED_DIR "/layouts/quirks/";
  if (!std::filesystem::exists(folder + "large-circle.oas")) GTEST_SKIP() << "no public layouts";
  const auto read = [&](const std::string& name) {
    return read_layout(folder + name, {.layers = std::vector<Layer>{{1, 0}}});
  };
  const std::vector<std::tuple<std::string, double, std::size_t>> cases{
      {"paths-of-zero-width.gds", 0.36, 1},
      {"box-two-corners.gds", 0.31, 0},
      {"path-type0-extension.gds", 0.102, 1},
      {"empty-on-other-layer.gds", 0.16, 0},
      {"large-circle.oas", 1256.64, 0}};
  for (const auto& [name, square_um, warnings] : cases) {
    EXPECT_NEAR(area_in(read(name)) / 1e6, square_um, 1e-5 * square_um) << name;
    EXPECT_EQ(read(name).warnings.size(), warnings) << name;
  }
  EXPECT_TRUE(is_refused([&] { read("unknown-element.gds"); }, "0x56"));
}

}  // namespace
}  // namespace eblow::osp::layout
