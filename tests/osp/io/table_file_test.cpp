#include "osp/io/table_file.hpp"

#include "lp/support/limits.hpp"
#include "tests/support/encodings.hpp"
#include "tests/support/random_table.hpp"
#include "tests/support/refusal.hpp"

namespace eblow::osp::testing {
namespace {

using eblow::testing::is_refused;
using eblow::testing::replace_all;

const std::string kHeader = "name,width,height,vsb_shots,repeats\n";
const std::string kClean =
    "# stencil: 95.5 x 1200\n"
    "# unit: um\n"
    "name,width,height,blank_left,blank_right,blank_bottom,blank_top,vsb_shots,repeats_a,repeats_B,"
    "use\n"
    "nand2,40,40,9.1,4.125,5,0,71,6,1200,\n"
    "Größe,30,40,5.5,10.7,5,0,169,7,0,always\n";

std::string changed(std::string_view from, std::string_view to) {
  EXPECT_NE(kClean.find(from), std::string::npos) << from;
  return replace_all(kClean, from, to);
}

std::string with_semicolons(const std::string& text) { return replace_all(text, ",", ";"); }

std::string warnings_of(const std::string& text) {
  std::string all;
  parse_table(text, "t", {.on_warning = [&](const std::string& one) { all += one + '\n'; }});
  return all;
}

void expect_same_table(const std::vector<std::string>& variants) {
  for (const std::string& text : variants) {
    SCOPED_TRACE(text);
    EXPECT_NO_THROW(EXPECT_EQ(format_table(parse_table(text)), kClean));
  }
}

void expect_refusals(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& one : cases) {
    EXPECT_TRUE(is_refused([&] { parse_table(one.first, "t"); }, one.second))
        << one.first.substr(0, 400);
  }
}

TEST(TableFile, ReadsEveryColumn) {
  const Table table = parse_table(kClean);
  EXPECT_EQ(table.stencil, (Size{Length{95'500'000}, units(1200)}));
  EXPECT_EQ(table.regions, (std::vector<std::string>{"a", "B"}));
  const Box box{units(30), units(40), Length{5'500'000}, Length{10'700'000}, units(5), units(0)};
  EXPECT_EQ(table.characters.back(), (Character{"Größe", box, Shots{169}, {7, 0}, Use::always}));
  EXPECT_EQ(warnings_of(kClean), "");
}

TEST(TableFile, WhatIsLeftOutHasItsDefault) {
  const Table table = parse_table("repeats,vsb_shots,height,width,name\n,3,2,1,#7");
  EXPECT_EQ(table,
            (Table{.regions = {"1"}, .characters = {{"#7", {units(1), units(2)}, Shots{3}, {0}}}}));
  EXPECT_TRUE(parse_table(kHeader).characters.empty());
}

TEST(TableFile, AnyNameSurvivesWritingAndReading) {
  const std::vector<std::string> pieces = {"=", "+",  "-",  "@", "'", "\"", ",",     ";",
                                           " ", "\t", "\n", "#", "a", "名", "\u00a0"};
  Table table = random_table(1, {.candidates = 0, .rows = false});
  const Character model = random_table(2).characters.back();
  table.unit = Unit::nm;
  table.regions = {"north, east", "=1"};
  for (const std::string& a : pieces) {
    for (const std::string& b : pieces) {
      const std::string both = a + b;
      for (const std::string& name : {both, both + '=', ("''" + both).append("z")}) {
        table.characters.push_back(model);
        table.characters.back().name = name;
      }
    }
  }
  EXPECT_TRUE(parse_table(format_table(table)) == table);
}

TEST(TableFile, FormulasAreWrittenAsText) {
  const std::string text =
      format_table(parse_table(kHeader + "=A1,1,1,1,1\n@x,1,1,1,1\n'-2,1,1,1,1\n'q,1,1,1,1\n"));
  for (const char* line : {"\n'=A1,", "\n'@x,", "\n'-2,", "\n'q,"}) {
    EXPECT_NE(text.find(line), std::string::npos) << line;
  }
}

TEST(TableFile, SeparatorsAndQuotesMakeNoDifference) {
  expect_same_table({changed(",", "\t"), changed(",", " | "), changed(",", ", "),
                     with_semicolons(kClean), replace_all(with_semicolons(kClean), ".", ","),
                     "sep=;\n" + with_semicolons(kClean), "\"SEP=~\"\n" + changed(",", "~"),
                     changed("\n", ",,,\n"), changed("1200,\n", "1200\n"),
                     changed("nand2,40,40", "\"nand2\" , \" 40 \",\"40\""),
                     changed("name,width", "\"name\",\"width\""),
                     changed("9.1,4.125", "\"9,1\",4.1250"), kClean.substr(0, kClean.size() - 1)});
}

TEST(TableFile, TitlesAndEmptyRowsMakeNoDifference) {
  expect_same_table({"Stencil for the 5\" wafer, rev. 2\n\n,,,\n" + kClean,
                     "Stencil: final\nName: Ada\n" + kClean,
                     "# name,width,height\n# stencil of 2024\n" + kClean,
                     changed("\n", "\n\n,,\n \n\"\",\n"),
                     kClean + "Total,70,80,14.6,14.825,10,0,240,13,1200,\n"});
}

TEST(TableFile, SettingsMayBeSpelledInManyWays) {
  const std::string_view line = "# stencil: 95.5 x 1200";
  expect_same_table(
      {changed(line, "\"# stencil: 95,5 x 1200\",,,,"), changed(line, "#Stencil = 95.5×1 200\t\t"),
       changed(line, "\"# stencil: 95.5 µm X 1,200 µm\",\"\",\"\""),
       changed(line, "# stencil 95.5x1200um"), changed(line, "stencil:,95.5 x 1.2E+3"),
       changed("unit: um", "Unit: \u00b5m"), changed("unit: um", "units: \u03bcm;;;"),
       changed("unit: um", "unit: Microns"), changed("# unit: um\n", "")});
  EXPECT_EQ(parse_table("name,Width [nm],height (nm),vsb_shots,repeats\n").unit, Unit::nm);
}

TEST(TableFile, HeadersAndCellsMayBeSpelledInManyWays) {
  expect_same_table({changed("blank_", "Blank "), changed("name,width", " NAME ,Width (µm)"),
                     changed("vsb_shots", "VSB-Shots"), changed("repeats_", "Repeats "),
                     changed("always", " Always"), changed(",0,", ",,"),
                     changed("nand2,40,40,9.1", "nand2,40 µm,4.0E+01,9.100000000000001"),
                     changed(",1200,", ",1 200,"), changed(",1200,", ",\"1,200\","),
                     changed(",71,", ",71.0,")});
}

TEST(TableFile, TheRestOfTheFileSettlesAmbiguousNumbers) {
  const auto first_of = [](const std::string& above, const std::string& lines) {
    const Character first =
        parse_table(above + with_semicolons(kHeader) + lines).characters[CharId{0}];
    return to_string(first.box.width) + ' ' + std::to_string(first.repeats[0]);
  };
  EXPECT_EQ(first_of("", "a;1,200;1;2;1.200\nb;0,5;1;2;3\n"), "1.2 1200");
  EXPECT_EQ(first_of("", "a;1,200;1;2;1,200\nb;0.5;1;2;3\n"), "1200 1200");
  EXPECT_EQ(first_of("", "a;4,125;1;2;1.200\n"), "4.125 1200");
  EXPECT_EQ(first_of("# decimal: comma\n", "a;1,200;1;2;3\n"), "1.2 3");
  EXPECT_EQ(parse_table(kHeader + "\"a\",1.200,1,2,3\n").characters.back().box.width,
            Length{1'200'000});
  expect_refusals({{kHeader + "a,\"1,200\",1,2,3\n",
                    "t:2:3: error: 'width' of 'a' is '1,200', which is ambiguous"},
                   {with_semicolons(kHeader) + "a;1.200;1;2;3\n", "ambiguous"},
                   {with_semicolons(kHeader) + "a;1,200;0,5;2;3\nb;0.5;1;2;3\n", "ambiguous"},
                   {with_semicolons(kHeader) + "a;1,5;1;2;1,200\n", "not a whole number"},
                   {kHeader + "a,1,1,2,1.200\n", "not a whole number"}});
}

TEST(TableFile, TheStencilLineMayKeepItsPointAmongDecimalCommas) {
  const Table table =
      parse_table("# stencil: 95.125 x 1.000\n" + with_semicolons(kHeader) + "a;4,5;4;2;3\n");
  EXPECT_EQ(table.stencil, (Size{Length{95'125'000}, units(1000)}));
}

TEST(TableFile, WarnsOfWhatItPassesOver) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {changed("blank_top", "blank_tpo"), "t:3: ignoring the unknown column 'blank_tpo'"},
      {changed("repeats_B", "repeats"), "t:3: the column 'repeats' counts as a region"},
      {changed("blank_top", ""), "t:4: ignoring a column that has no title"},
      {changed(",1200,\n", "\n"), "t:4: fewer cells than the header"},
      {changed("always", "always,"), "t:5: more cells than the header"},
      {changed("öß", "\xf6\xdf"), "t:5: not UTF-8"},
      {"a,1,1,2,3\n" + kHeader, "t:1: ignoring a line of figures"},
      {kHeader + "a,1,1,2,3\nb,1,1,2,3\nSumme,2,2,4,6\n",
       "t:4: this candidate is the sum of all others"}};
  for (const auto& [text, part] : cases) {
    EXPECT_NE(warnings_of(text).find(part), std::string::npos)
        << part << " in " << warnings_of(text);
  }
}

TEST(TableFile, FaultsAboveTheCandidatesAreNamed) {
  expect_refusals({{"", "t: error: the table has no header line"},
                   {"\n\na,1,1,2,3\n", "t:3: error: the table has no header line"},
                   {"{\"format\": \"eblow-plan\"}", "looks like a plan"},
                   {changed("height", "depth"), "t:3: error: the header has no column 'height'"},
                   {changed("repeats_", "count_"), "no column 'repeats'"},
                   {changed("blank_top", "Width"), "t:3:55: error: the column 'Width' is repeated"},
                   {changed("repeats_B", "REPEATS_A"), "is repeated"},
                   {changed("repeats_B", "repeats A"), "is repeated"},
                   {changed("95.5 x 1200", "95.5"), "t:1: error: '95.5' is not a stencil size"},
                   {changed("95.5", "-3"), "t:1: error: the stencil's size is -3 x 1200"},
                   {changed("x 1200", "x wide"), "not a number"},
                   {changed("x 1200", "x 1200 nm"), "the stencil is given in nm"},
                   {"# stencil: 1 x 1\n" + kClean, "t:2: error: the stencil is given in two sizes"},
                   {changed("unit: um", "unit: inch"), "t:2: error: the unit 'inch' is unknown"},
                   {changed("width", "width (nm)"), "both um and nm"}});
}

TEST(TableFile, FaultsInCandidatesAreNamed) {
  expect_refusals(
      {{changed("Größe,30", "Größe,wide"),
        "t:5:7: error: 'width' of 'Größe' is 'wide', which is not a number"},
       {changed("Größe,30", "Größe,30 nm"), "not a number"},
       {changed("Größe,30", "Größe,"), "'width' of 'Größe' is missing"},
       {changed("Größe,30", "Größe,-30"), "t:5: error: the width of 'Größe' is -30"},
       {changed("Größe,30", "Größe,16.2"), "blanks of 'Größe' total 16.2 but its width is 16.2"},
       {changed("9.1", "-1"), "blank_left of 'nand2' is -1"},
       {changed("9.1", "9.1234567"), "more than six decimals"},
       {changed(",71,", ",0,"), "vsb_shots of 'nand2' is 0"},
       {changed(",6,", ",-6,"), "negative repeats"},
       {changed(",6,", ",1e14,"), "t:4: error: with 'nand2' the shots of a region overflow"},
       {changed("Größe", "nand2"), "t:5: error: the name 'nand2' is repeated (first on line 4)"},
       {changed("Größe", ""), "t:5: error: a character has no name"},
       {changed("always", "yes"), "write always or never"},
       {kHeader + "a,1,1,2,1,200\n", "t:2: error: the header has 5 cells, but this line has 6"},
       {kHeader + "\"a\nb\",1,1,2,3\nc,1,1,2", "t:4: error: the header has 5 cells"},
       {kHeader + "# a remark\n", "move comments above the header"},
       {kHeader + ",um,um,-,-\n", "remove the line if it holds units"},
       {kHeader + "\"a,1,1,2,3\n", "t:2:1: error: a quote opens here and never closes"},
       {kHeader + "\"a\"b,1,1,2,3\n", "goes on after its closing quote"}});
}

TEST(TableFile, RegionsAreReadUpToTheirLimit) {
  std::string header = "name,width,height,vsb_shots";
  for (std::size_t region = 0; region < limits::kRegions; ++region)
    header += ",repeats_" + std::to_string(region);
  EXPECT_EQ(parse_table(header).regions.size(), limits::kRegions);
  expect_refusals({{header + ",repeats_more", "more than the limit of 4096"}});
}

}  // namespace
}  // namespace eblow::osp::testing
