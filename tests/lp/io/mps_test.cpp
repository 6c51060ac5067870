#include "lp/mps.hpp"

#include <gtest/gtest.h>

#include <string>

#include "lp/support/input_error.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

const std::string kRows = "NAME t\nROWS\n N cost\n L cap\nCOLUMNS\n";
const std::string kHead = kRows + " x cost 1 cap 2\n";

Model parse(const std::string& text) { return parse_mps(text, "t.mps").model; }

Bounds bounds_after(const std::string& lines) {
  return parse(kHead + "BOUNDS\n" + lines + "ENDATA\n").bounds(Col{0});
}

template <typename Read>
void expect_fault(Read read, const std::string& wanted) {
  try {
    read();
    ADD_FAILURE() << "accepted; expected: " << wanted;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(wanted), std::string::npos) << error.what();
  }
}

void expect_refusal(const std::string& text, const std::string& wanted) {
  expect_fault([&] { parse(text); }, wanted);
}

TEST(MpsReader, KnowsEveryBoundTypeInAnyOrder) {
  EXPECT_EQ(bounds_after(" UP b x 4\n MI b x\n"), (Bounds{-kInfinity, 4}));
  EXPECT_EQ(bounds_after(" MI b x\n UP b x 4\n"), (Bounds{-kInfinity, 4}));
  EXPECT_EQ(bounds_after(" MI b x\n"), (Bounds{-kInfinity, kInfinity}));
  EXPECT_EQ(bounds_after(" UP b x -4\n"), (Bounds{-kInfinity, -4}));
  EXPECT_EQ(bounds_after(" UP b x -4\n LO b x -9\n"), (Bounds{-9, -4}));
  EXPECT_EQ(bounds_after(" LO b x 0\n UP b x -4\n"), (Bounds{0, -4}));
  EXPECT_EQ(bounds_after(" UI b x -4\n"), (Bounds{0, -4}));
  EXPECT_EQ(bounds_after(" UP b x 0\n"), (Bounds{0, 0}));
  EXPECT_EQ(bounds_after(" LO b x 1\n UP b x 4\n PL b x\n"), (Bounds{1, kInfinity}));
  EXPECT_EQ(bounds_after(" LI b x 2\n UI b x 7\n"), (Bounds{2, 7}));
  EXPECT_EQ(bounds_after(" FX x -3\n"), (Bounds{-3, -3}));
  EXPECT_EQ(bounds_after(" BV x 1\n"), (Bounds{0, 1}));
  EXPECT_EQ(bounds_after(" fr b x 0\n"), (Bounds{-kInfinity, kInfinity}));
  EXPECT_EQ(bounds_after(" UP b x 4\n UP other x 5\n"), (Bounds{0, 4}));
}

TEST(MpsReader, AMarkedColumnIsBinaryUnlessItHasALineInBounds) {
  const auto marked = [](const std::string& lines) {
    return parse(kRows + " m 'MARKER' 'INTORG'\n x cap 1\n m 'MARKER' 'INTEND'\n y cap 1\n" +
                 "BOUNDS\n" + lines + "ENDATA\n");
  };
  EXPECT_EQ(marked("").bounds(Col{0}), (Bounds{0, 1}));
  EXPECT_EQ(marked("").bounds(Col{1}), (Bounds{0, kInfinity}));
  EXPECT_EQ(marked(" UP b x 4\n").bounds(Col{0}), (Bounds{0, 4}));
  EXPECT_EQ(marked(" LO b x 2\n").bounds(Col{0}), (Bounds{2, kInfinity}));
  EXPECT_EQ(marked(" PL b x\n").bounds(Col{0}), (Bounds{0, kInfinity}));
  EXPECT_EQ(marked(" UP b y 4\n UP other x 4\n").bounds(Col{0}), (Bounds{0, 1}));
}

TEST(MpsReader, TakesHugeLimitsAsInfinite) {
  EXPECT_EQ(bounds_after(" LO b x -1e30\n UP b x 1E+30\n"), (Bounds{-kInfinity, kInfinity}));
  EXPECT_EQ(bounds_after(" LO b x -Infinity\n UP b x +inf\n"), (Bounds{-kInfinity, kInfinity}));
  EXPECT_EQ(bounds_after(" LO b x 1e-999\n UP b x 1D999\n"), (Bounds{0, kInfinity}));
  EXPECT_EQ(parse(kHead + "RHS\n r cap 1e30\nENDATA").bounds(Row{0}),
            (Bounds{-kInfinity, kInfinity}));
}

TEST(MpsReader, AllowsNamesThatLookLikeKeywordsOrNumbers) {
  const Model model = parse(
      "NAME ROWS\nROWS\n N ENDATA\n G RHS\n L 1e3\n E $r\nCOLUMNS\n BOUNDS ENDATA 1 RHS 2\n"
      " 7 1e3 3 $r 1\n *x RHS 4\n MARKER RHS 1\nRHS\nRHS RHS 5 1e3 6\nBOUNDS\n FR 7 7\nENDATA\n");
  ASSERT_EQ(model.column_count(), 4);
  EXPECT_EQ(model.nonzero_count(), 5);
  EXPECT_EQ(model.bounds(Row{0}), (Bounds{5, kInfinity}));
  EXPECT_EQ(model.bounds(Row{1}), (Bounds{-kInfinity, 6}));
  EXPECT_EQ(model.bounds(Col{1}), (Bounds{-kInfinity, kInfinity}));
}

TEST(MpsReader, SkipsCommentsAnywhere) {
  const Model model = parse(
      "* a\nOBJSENSE\n* b\n  MAXIMIZE\nROWS\n N cost $ c\n\n L cap\nCOLUMNS\n x cost 1 $ d 4\n"
      "*x cap 9\n   * e\n x cap 2\nENDATA\nand a note\n");
  EXPECT_EQ(model.sense(), Sense::maximize);
  EXPECT_EQ(model.entries(Col{0})[0].value, 2);
}

TEST(MpsReader, ReadsFixedFormatWithBlanksInNames) {
  const Model model = parse(
      "NAME\nOBJNAME\n  MY COST\nROWS\n N  OTHER\n N  MY COST\n G  ROW 1\nCOLUMNS\n"
      "    COL 1     MY COST            3.0   OTHER              1.0\n"
      "              ROW 1              2.0\n"
      "BOUNDS\n UP           COL 1              4.0\nENDATA\n");
  EXPECT_EQ(model.name(Col{0}), "COL 1");
  EXPECT_EQ(model.cost(Col{0}), 3);
  EXPECT_EQ(model.entries(Col{0})[0].value, 2);
  EXPECT_EQ(model.bounds(Col{0}).upper, 4);
}

TEST(MpsReader, SurvivesEditors) {
  const std::string clean = to_mps(parse(kHead + "ENDATA\n"));
  EXPECT_EQ(to_mps(parse("\xef\xbb\xbfname t\r\nrows\r\n n\tcost\r\n l cap \r\ncolumns\r\n"
                         "x cost 1.0\xc2\xa0"
                         "cap +2\r\n  endata")),
            clean);
}

TEST(MpsReader, WarnsOfWhatItLeavesOut) {
  const MpsFile file = parse_mps(kHead + "RHS\n a cap 1\n b cap 2\nENDATA\n", "t.mps");
  ASSERT_EQ(file.warnings.size(), 1);
  EXPECT_NE(file.warnings[0].find("'b' on line 9"), std::string::npos);
}

TEST(MpsReader, NamesTheLineOfEachFault) {
  expect_refusal("", "no model");
  expect_refusal("Minimize\n obj: x\n", "t.mps:1: error: expected NAME");
  expect_refusal("ROWS\n X cap\n", "t.mps:2: error: 'X' is not a row type");
  expect_refusal("ROWS\n L a\n G a\n", "t.mps:3: error: row 'a' is declared twice");
  expect_refusal("OBJSENSE UP\n", "t.mps:1: error: 'UP' is not an objective sense");
  expect_refusal(kRows + " x nope 1\n", "t.mps:6: error: there is no row 'nope'");
  expect_refusal(kRows + " x cap 1,5\n", "t.mps:6: error: '1,5' is not a number");
  expect_refusal(kRows + " x cap nan\n", "t.mps:6: error: 'nan' is not a number");
  expect_refusal(kRows + " x cap 1e30\n", "t.mps:6: error: the coefficient '1e30' is infinite");
  expect_refusal(kRows + " x cap 1 cost\n", "t.mps:6: error: a line of COLUMNS");
  expect_refusal(kHead + " x cap 3\n", "t.mps:7: error: column 'x' has two values");
  expect_refusal(kHead + " y cap 1\n x cap 3\n", "t.mps:8: error: column 'x' comes up again");
  expect_refusal(kHead + "RHS\n r cap 1 cap 2\n", "t.mps:8: error: row 'cap' is given two");
  expect_refusal(kHead + "BOUNDS\n UP b y 1\n", "t.mps:8: error: there is no column 'y'");
  expect_refusal(kHead + "BOUNDS\n XX b x 1\n", "t.mps:8: error: 'XX' is not a bound type");
  expect_refusal(kHead + "BONDS\n", "t.mps:7: error: section 'BONDS' is not known");
  expect_refusal(kHead, "ends without ENDATA");
}

TEST(MpsReader, TakesTheSenseFromAFirstCommentUnlessThereIsASection) {
  const MpsFile file = parse_mps("*SENSE:Maximize\r\n" + kHead + "ENDATA\n", "t.mps");
  EXPECT_EQ(file.model.sense(), Sense::maximize);
  EXPECT_EQ(file.warnings.size(), 1);
  EXPECT_EQ(parse("*SENSE:Maximize\nOBJSENSE MIN\n" + kHead + "ENDATA\n").sense(), Sense::minimize);
  EXPECT_EQ(parse("*\n*SENSE:Maximize\n" + kHead + "ENDATA\n").sense(), Sense::minimize);
}

TEST(MpsReader, PassesOverEmptySectionsAndCommentsInPlaceOfAValue) {
  EXPECT_EQ(parse(kHead + "SOS\n* none\nQUADOBJ\nENDATA\n").nonzero_count(), 1);
  EXPECT_EQ(bounds_after(" FR b x $ no bound here\n"), (Bounds{-kInfinity, kInfinity}));
  EXPECT_EQ(bounds_after(" MI x $none\n UP x 3 $ three\n"), (Bounds{-kInfinity, 3}));
}

TEST(MpsReader, RefusesWhatIsNotLinearByName) {
  for (const std::string section : {"QUADOBJ", "QMATRIX", "SOS", "INDICATORS"}) {
    expect_refusal(kHead + section + "\n x x 1\nENDATA\n", "t.mps:7: error: section " + section);
  }
  expect_refusal(kHead + "QSECTION cost\n x x 1\nENDATA\n", "section QSECTION");
  expect_refusal(kHead + "ENDATA\nNAME t\nQUADOBJ\n x x 1\nENDATA\n", "section QUADOBJ");
  expect_refusal(kHead + "BOUNDS\n SC b x 1\nENDATA\n", "semi-continuous");
  expect_refusal(kHead + " S1 set 'MARKER' 'SOSORG'\nENDATA\n", "SOS");
}

TEST(MpsWriter, RoundTripKeepsTheOptimum) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Model model = badly_scaled(random, random_model(random, {6, 9, 0.4, 0.8}), 1);
    Solver before(model);
    Solver after(parse(to_mps(model)));
    const Solution& expected = before.solve();
    const Solution& found = after.solve();
    ASSERT_EQ(found.status, expected.status);
    if (expected.status != Status::optimal) continue;
    const double sign = model.sense() == Sense::maximize ? -1 : 1;
    EXPECT_NEAR(sign * found.objective, expected.objective, 1e-7);
  }
}

TEST(MpsWriter, MendsNamesAndKeepsIntegers) {
  Model model;
  const Row row = model.add_row({1, 2}, {}, "COST");
  for (const char* name : {"a b", "a_b", "", "CONSTANT"}) model.add_column(1, {}, {{row, 1}}, name);
  model.set_integer(Col{1});
  model.set_constant(3);
  const Model copy = parse(to_mps(model));
  ASSERT_EQ(copy.column_count(), 5);
  EXPECT_EQ(copy.name(Col{0}), "a_b");
  EXPECT_EQ(copy.name(Row{0}), "COST");
  EXPECT_EQ(copy.bounds(Col{1}), model.bounds(Col{1}));
  for (const Col col : copy.columns()) EXPECT_EQ(copy.is_integer(col), col == Col{1});
}

TEST(BasisFile, RoundTripNeedsNoPivots) {
  for (int seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const Model model = random_model(random, {10, 16, 0.3, 1});
    Solver first(model);
    first.solve();
    Solver second(model);
    second.set_basis(parse_basis(format_basis(first.basis(), model), "t.bas", model));
    EXPECT_EQ(second.solve().iterations, 0) << seed;
  }
}

TEST(BasisFile, NamesTheLineOfEachFault) {
  const Model model = parse(kHead + "ENDATA\n");
  const auto expect = [&](const std::string& text, const std::string& wanted) {
    expect_fault([&] { parse_basis(text, "t.bas", model); }, wanted);
  };
  expect("NAME\n XU y cap\nENDATA\n", "t.bas:2: error: the model has no column 'y'");
  expect("NAME\n XL x lid\nENDATA\n", "t.bas:2: error: the model has no row 'lid'");
  expect("NAME\n XU x\nENDATA\n", "t.bas:2: error: a name is missing");
  expect("NAME\nROWS\n", "t.bas:2: error: 'ROWS' is not a record");
  expect("NAME\n XU x cap\n", "ends without ENDATA");
}

}  // namespace
}  // namespace eblow::lp
