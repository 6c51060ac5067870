#include "osp/formats/common/spelling.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "osp/stencil/patterns_file.hpp"
#include "tests/support/flatten.hpp"

namespace eblow::osp::layout {
namespace {

std::vector<std::string> awkward_names() {
  std::string wide;
  for (int i = 0; i < 300; ++i) wide += "加";
  const std::string longest(kMostTextBytes, 'x');
  return {"µm",
          "%C2%B5m",
          "50% µ",
          "a\tb",
          "eblow:x",
          longest,
          longest + '1',
          longest + '2',
          wide + "算",
          wide + "減",
          std::string(70'000, 'y')};
}

TEST(Spelling, IsLegalKeepsNamesApartAndNeverChanges) {
  std::set<std::string> seen;
  for (const std::string& name : awkward_names()) {
    const std::string text = legal_label(name);
    EXPECT_LE(text.size(), kMostTextBytes);
    EXPECT_TRUE(std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) << text;
    EXPECT_TRUE(seen.insert(text).second) << text;
    EXPECT_EQ(legal_text(text), text);
  }
  EXPECT_EQ(legal_text("µm"), "%C2%B5m~689bd71c22e979e7");
  EXPECT_EQ(unspell("%C2%B5m~0000000000000000"), std::nullopt);
}

TEST(Spelling, APatternsFileGivesEveryNameBack) {
  const Geometry square{{Rect{{0, 0}, {5, 5}}.corners()}};
  PatternSet set{.unit = Length(1000)};
  for (const std::string& name : awkward_names()) {
    set.patterns.push_back({name, LayerPattern({1, 0}, square, set.unit)});
  }
  for (const LayoutFormat format : {LayoutFormat::gds, LayoutFormat::oasis}) {
    const std::string bytes = format_patterns(set, format);
    EXPECT_EQ(bytes.find("加"), std::string::npos);
    Library library = parse_layout(bytes, "f");
    for (Cell& cell : library.cells) std::ranges::reverse(cell.marks);  // as another tool may
    std::vector<std::string> names;
    for (const auto& [name, pattern] : to_patterns(library).patterns) names.push_back(name);
    EXPECT_TRUE(names == awkward_names());
  }
}

TEST(Spelling, NamesThatRelease110WroteAsTheyAreStillRead) {
  for (const std::string& name :
       {std::string("加算"), std::string("eblow:x"), std::string(900, 'x')}) {
    GdsBuilder file = GdsBuilder().cell("c").rect(0, 0, 5, 5).element(GdsBuilder::kText);
    file.text(GdsBuilder::kString, name).end_at({0, 0});
    const PatternSet set = to_patterns(parse_layout(file.bytes(), "f"));
    const auto& [found, pattern] = set.patterns.at(0);
    EXPECT_EQ(found, name);
  }
}

}  // namespace
}  // namespace eblow::osp::layout
