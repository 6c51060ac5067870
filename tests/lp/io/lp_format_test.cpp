#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "lp/mps.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::lp {
namespace {

Model from_lp(const std::string& text) { return parse_model(text, "t.lp").model; }

Bounds lp_bounds(const std::string& lines) {
  return from_lp("min\n x\nst\nbounds\n" + lines + "\nend").bounds(Col{0});
}

Bounds lp_sides(const std::string& constraint) {
  return from_lp("min\nst\n" + constraint + "\nend").bounds(Row{0});
}

TEST(LpFormat, ReadsEverySpellingToTheSameModel) {
  Model expected;
  expected.set_sense(Sense::maximize);
  expected.set_constant(7);
  const Col x = expected.add_column(3, {0, 4}, {}, "x");
  const Col y = expected.add_column(-1, {-kInfinity, kInfinity}, {}, "y");
  expected.add_row({-kInfinity, 6}, {{x, 2}, {y, 0.5}}, "c1");
  expected.add_row({-1, kInfinity}, {{x, -1}, {y, 1}});
  for (const char* text : {
           "Maximize\n obj: 3 x - y + 7\nSubject To\n c1: 2 x + 0.5 y <= 6\n -x + y >= -1\n"
           "Bounds\n x <= 4\n y free\nEnd\n",
           "\\* note *\\\r\nMAX 7+3x-1y \\ st\r\ns.t.\r\nc1 :2x+.5y=<6\r\n-x+y=>-1\r\nBOUND\r\n"
           "4>=x\r\n-INF<=y<=+Infinity\r\nEND",
           "maximise\nobj:\n+3\nx\n-\ny\n+\n7\nst\nc1:\n2\nx\n+ 5e-1 y\n<\n6\n- x\n+ y > - 1\n"
           "bounds\n0 <= x\n<= 4\ny >= -1e30\nbin\ngen\nsemi-continuous\nsos\nend",
           "max: x + 2 * x + - y + 3 + 4 such that c1: x + 0.5 y + x + 1 <= 7\n -1 <= y - x\n"
           "Bounds:\n x <= 4 y Free end",
       }) {
    EXPECT_EQ(to_mps(from_lp(text)), to_mps(expected)) << text;
  }
}

TEST(LpFormat, ReadsRangesAndBounds) {
  EXPECT_EQ(lp_sides("r: -2 <= x + y <= 5"), (Bounds{-2, 5}));
  EXPECT_EQ(lp_sides("5 >= x + 1 >= -inf"), (Bounds{-kInfinity, 4}));
  EXPECT_EQ(lp_sides("x = 3"), (Bounds{3, 3}));
  EXPECT_EQ(lp_sides("empty: >= -1"), (Bounds{-1, kInfinity}));
  EXPECT_EQ(lp_bounds("x = -2"), (Bounds{-2, -2}));
  EXPECT_EQ(lp_bounds("x <= 3\n-1 <= x"), (Bounds{-1, 3}));
  EXPECT_EQ(lp_bounds("x <= 1e999"), (Bounds{0, kInfinity}));
  EXPECT_EQ(lp_bounds("generals\n x"), (Bounds{0, kInfinity}));
  EXPECT_EQ(lp_bounds("binaries\n x"), (Bounds{0, 1}));
  EXPECT_EQ(lp_bounds("x = 1\nbinaries\n x"), (Bounds{1, 1}));
  EXPECT_TRUE(from_lp("min x\ngeneral x\nend").is_integer(Col{0}));
}

TEST(LpFormat, ReadsTwoSignsBeforeANumber) {
  EXPECT_EQ(lp_bounds("+-2 <= x <= +-0.0"), (Bounds{-2, 0}));
  EXPECT_EQ(lp_sides("+-3 <= x"), (Bounds{-3, kInfinity}));
}

TEST(LpFormat, TakesASlashForPartOfANameButNeverForADivision) {
  const Model model = from_lp("min a/b + 2 /c\nend");
  EXPECT_EQ(model.name(Col{0}), "a/b");
  EXPECT_EQ(model.name(Col{1}), "/c");
  for (const char* terms : {"x + 1/2", "x + 1 /2", "x + 1/y", "x + 2 /"}) {
    EXPECT_THROW(lp_sides(std::string(terms) + " <= 3"), InputError) << terms;
  }
}

TEST(LpFormat, KeepsConstraintsThatShareANameAndWarns) {
  const MpsFile file = parse_model("min x\nst\nr: x >= 1\nr: x >= 2\nr: x >= 3\nend", "t.lp");
  EXPECT_EQ(file.model.row_count(), 3);
  ASSERT_EQ(file.warnings.size(), 1);
  EXPECT_TRUE(file.warnings[0].starts_with("t.lp:4: the constraint name 'r'"));
}

TEST(LpFormat, WarnsOfANegativeUpperBound) {
  const MpsFile file = parse_model("min x\nbounds\nx <= -1\nend", "t.lp");
  EXPECT_EQ(file.model.bounds(Col{0}), (Bounds{0, -1}));
  EXPECT_EQ(file.warnings.size(), 1);
}

TEST(LpFormat, AllowsNamesThatLookLikeKeywordsOrExponents) {
  const Model model = from_lp(
      "min\n 2 e1 + 2e1e + bin + x[1,2] + ~r(a.b)\nst\n max: gen + 3 end >= 1\n bounds: st <= 2\n"
      "gen - bin = 0\nbounds\n end <= 4\n bin free\ngeneral\n gen\n bin\nend");
  ASSERT_EQ(model.column_count(), 8);
  EXPECT_EQ(model.row_count(), 3);
  EXPECT_EQ(model.cost(Col{0}), 2);
  EXPECT_EQ(model.cost(Col{1}), 20);
  EXPECT_EQ(model.name(Col{3}), "x[1,2]");
  EXPECT_EQ(model.bounds(Col{2}), (Bounds{-kInfinity, kInfinity}));
  EXPECT_TRUE(model.is_integer(Col{2}));
}

TEST(LpFormat, TakesNumbersForNamesOnlyFromHighs) {
  const std::string text =
      "min\n obj: +2 1 -1.5 2e3 +4\nst\n 7a: +1 1 +1\n 2e3 >= +1\nbounds\n 1 <= 2\n"
      " 1 <= 2e3 <= 3\nend\n";
  EXPECT_THROW(from_lp(text), InputError);
  const Model model = from_lp("\\ File written by HiGHS .lp file handler\n" + text);
  EXPECT_EQ(model.constant(), 4);
  EXPECT_EQ(model.nonzero_count(), 2);
  EXPECT_EQ(model.bounds(Col{0}), (Bounds{0, 2}));
  EXPECT_EQ(model.bounds(Col{1}), (Bounds{1, 3}));
  EXPECT_THROW(from_lp("\\ File written by HiGHS\nmin\n +1 1 +1 2\nbounds\n 1 <= 2\nend"),
               InputError);
}

TEST(LpFormat, IsToldFromMpsByItsContent) {
  EXPECT_EQ(parse_model("min x\nend", "t.mps").model.column_count(), 1);
  EXPECT_EQ(from_lp("ROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n").column_count(), 1);
}

TEST(LpFormat, NamesThePlaceOfEachFault) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"obj: x\nend", "t.lp:1:1: error: expected Minimize or Maximize"},
      {"min x\nst\n x >= 1\n", "t.lp:3: error: the file ends without End"},
      {"min x y\nend", "t.lp:1:7: error: expected +, -"},
      {"min x +\n", "expected a variable, but found the end"},
      {"min 1,5 x\nend", "comma"},
      {"min x−y\nend", "found '−'"},
      {"min 1e30 x\nend", "is infinite"},
      {"min x\n c1: x >= 1\nend", "t.lp:2:2: error: expected +, - or 'Subject To'"},
      {"min x\nst\n x >= y\nend", "t.lp:3:7: error: expected a number"},
      {"min x\nst\n x >= 2 y\n - z >= 1\nend", "t.lp:3:9: error: expected the end of the"},
      {"min x\nst\n x + y\nend", "t.lp:4:1: error: expected <=, >= or ="},
      {"min x\nst\n 1 <= x >= 2\nend", "both <= or both >="},
      {"min x\nbounds\n 2 x <= 1\nend", "t.lp:3:2: error: expected a variable"},
      {"min x\nend\n x >= 1", "nothing after End"},
      {"min x + [ x ^ 2 ] / 2\nend", "t.lp:1:9: error: quadratic terms are not supported"},
      {"min x^2\nend", "quadratic terms"},
      {"min x\nst\n x * y <= 1\nend", "quadratic terms"},
      {"min x\nst\n b = 1 -> x <= 1\nend", "indicator constraints"},
      {"min x\nsemi-continuous\n x\nend", "t.lp:2:1: error: semi-continuous"},
      {"min x\nsos\n s1: S1:: x:1\nend", "special ordered sets"},
      {"min x\nst\nlazy constraints\n x <= 1\nend", "lazy constraints"},
      {"min x\ngeneral constraints\n g: x = MAX ( y , z )\nend", "general constraints"},
      {"min multi-objectives\n a: x\nend", "multiple objectives"},
      {"min x\nmax y\nend", "a second objective"}};
  for (const auto& one : cases) {
    EXPECT_TRUE(testing::is_refused([&] { from_lp(one.first); }, one.second)) << one.first;
  }
}

}  // namespace
}  // namespace eblow::lp
