#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>
#include <sstream>

#include "osp/io/table_file.hpp"
#include "tests/cli/harness.hpp"
#include "tests/support/encodings.hpp"

namespace eblow::cli::testing {
namespace {

using eblow::testing::replace_all;
using Usage = CliTest;

const std::string kExample = EBLOW_SOURCE_DIR "/data/example-rows.csv";

Words lines_of(const std::string& text) {
  std::istringstream stream(text);
  Words lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

// The first word of each line under the main help's list of commands.
Words commands_in(const std::string& help) {
  const std::size_t begin = help.find('\n', help.find("Other commands")) + 1;
  Words names;
  for (const std::string& line : lines_of(help.substr(begin, help.find("\n\n", begin) - begin))) {
    if (line[2] != ' ') names.push_back(words(line).front());
  }
  return names;
}

Words options_in(const std::string& help) {
  Words options;
  for (const std::string& line : lines_of(help)) {
    if (line.starts_with("  -")) options.push_back(words(line.substr(line.find("--"))).front());
  }
  return options;
}

TEST_F(Usage, VersionNamesTheProgram) {
  EXPECT_TRUE(succeed({"--version"}).out.starts_with("eblow-solve 1."));
}

TEST_F(Usage, EveryOptionIsInTheManualTheManPageAndTheCompletion) {
  std::string manual;
  for (const char* folder : {EBLOW_SOURCE_DIR "/cli", EBLOW_SOURCE_DIR "/lp"}) {
    for (const auto& page : std::filesystem::directory_iterator(folder)) {
      if (page.path().extension() == ".md") manual += read(page.path());
    }
  }
  const std::string man_page = replace_all(read(EBLOW_MANUALS ".1"), "\\-", "-");
  const std::string completion = read(EBLOW_MANUALS ".bash");
  Words commands = commands_in(succeed({"--help"}).out);
  ASSERT_GE(commands.size(), 4U);
  commands.emplace_back();
  for (const std::string& command : commands) {
    const std::string help = succeed(words(command + " --help")).out;
    EXPECT_TRUE(help.starts_with("Usage: eblow-solve " + command)) << help;
    EXPECT_EQ(succeed(words("help " + command)).out, help);
    for (const std::string& option : options_in(help)) {
      EXPECT_TRUE(contains(manual, option)) << "the manual lacks " << command << ' ' << option;
      EXPECT_TRUE(contains(completion, option)) << option;
      EXPECT_TRUE(contains(man_page, option)) << option;
    }
  }
}

TEST_F(Usage, BashCompletesCommandsOptionsAndChoices) {
  const auto complete = [&](const std::string& line) {
    const std::string script =
        ". '" EBLOW_MANUALS ".bash'; COMP_WORDS=(eblow-solve " + line +
        "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _eblow_solve; echo \"${COMPREPLY[@]}\"";
    return run({"-c", script}, {.program = "bash"}).out;
  };
  write("very.csv", "");
  EXPECT_EQ(words(complete("ver")), (Words{"very.csv", "verify"}));
  EXPECT_EQ(complete("t.csv --meth"), "--method\n");
  EXPECT_EQ(complete("t.csv --method gr"), "greedy\n");
  EXPECT_EQ(complete("generate --mode ''"), "rows free\n");
}

TEST_F(Usage, MistakesAreExplained) {
  write("t.csv", read(kExample));
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "TABLE.csv is required"},
      {"verfy t.csv p.json", "'verfy' is no command"},
      {"verify t.csv", "PLAN.json is required"},
      {"verify t.csv a b", "'b' is one argument too many"},
      {"t.csv --fast", "'--fast' is unknown"},
      {"t.csv --method fast", "give one of best, eblow, yuan, greedy"},
      {"t.csv --seed", "--seed"},
      {"t.csv -o --quiet", "--output"},
      {"t.csv --seed 1 --seed 2", "--seed is given twice"},
      {"t.csv --threads -1", "--threads: error: '-1' is out of range"},
      {"t.csv --threads 1.5", "give a whole number"},
      {"t.csv --time-limit nan", "--time-limit"},
      {"t.csv --effort 0", "above 0"},
      {"t.csv --stencil 40", "such as 1000x1000"},
      {"t.csv --keep", "--keep needs --start"},
      {"absent.csv", "absent.csv: error: cannot read"},
      {"sweep t.csv -o c.csv", "--stencil is required"},
      {"generate --stencil 9x9 --width 5:4 -o g.csv", "put the lower end first"},
      {"generate --stencil 9x9 --row-blank 20 -o g.csv", "leaves no pattern"}};
  for (const auto& [line, part] : cases) expect_refusal(words(line), {part});
  expect_refusal({"t.csv", "-o", ""}, {"the file name is empty"});
  EXPECT_EQ(files(), Words{"t.csv"});
}

TEST_F(Usage, BadTablesAreRefusedWithFileLineFaultAndFix) {
  const std::string head = "# stencil: 99 x 99\nname,width,height,blank_left,vsb_shots,repeats\n";
  const std::vector<std::pair<std::string, Words>> cases = {
      {"name,width,vsb_shots,repeats\n", {"t.csv:1:", "no column 'height'"}},
      {head + "a,wide,4,0,2,3\n", {"t.csv:3:3:", "'wide'"}},
      {head + "a,4,-4,0,2,3\n", {"t.csv:3:", "-4"}},
      {head + "a,4,4,4,2,3\n", {"t.csv:3:", "no pattern"}},
      {head + "a,4,4,0,2,3\na,4,4,0,2,3\n", {"t.csv:4:", "repeated"}},
      {head + "a,4,4,0,9e14,1\nb,4,4,0,9e14,1\n", {"t.csv:4:", "overflow"}},
      {"name,width,height,vsb_shots,repeats\n", {"t.csv:1:", "no stencil size", "--stencil"}},
      {"PK\x03\x04", {"t.csv:", "workbook", "Save As"}}};
  for (const auto& [text, parts] : cases) {
    write("t.csv", text);
    expect_refusal(words("t.csv -o p.json"), parts);
  }
  EXPECT_EQ(files(), Words{"t.csv"});
}

TEST_F(Usage, ASpreadsheetsFileGivesTheSamePlanInAnyLocale) {
  const Words arguments = words("t.csv --method greedy -o -");
  write("t.csv", read(kExample));
  const std::string expected = succeed(arguments).out;
  ASSERT_TRUE(expected.starts_with('{'));

  const std::string saved =
      replace_all(replace_all(replace_all(read(kExample), ",", ";"), ".", ","), "\n", ";;\r\n");
  const std::u16string wide =
      u"\ufeffsep=;\r\nMy table\r\n" + std::u16string(saved.begin(), saved.end());
  write("t.csv", eblow::testing::gzipped(eblow::testing::wide_bytes<char16_t>(wide, false)));
  EXPECT_EQ(run(arguments, {.environment = {"LC_ALL=de_DE.UTF-8"}}).out, expected);
}

TEST_F(Usage, ColourAndTheLiveLineAppearOnlyOnATerminal) {
  write("t.csv",
        "# stencil: 9 x 9\nname,width,height,vsb_shots,repeats,note\na,4,4,2,3,x\nb,8,8,2,3,y\n");
  const std::string logged = succeed({"t.csv"}).err;
  EXPECT_PRED2(contains, logged, "warning: t.csv:2: ignoring the unknown column 'note'\n");
  EXPECT_PRED2(contains, logged, "bound");
  EXPECT_EQ(logged.find_first_of("\r\x1b"), std::string::npos);
  EXPECT_EQ(lines_of(succeed({"t.csv", "--quiet"}).err).size(), 1U);

  const int terminal = ::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || ::unlockpt(terminal) != 0) GTEST_SKIP() << "there is no pseudo-terminal";
  const int screen = ::open(::ptsname(terminal), O_RDWR | O_NOCTTY);
  run({"t.csv"}, {.environment = {"TERM=xterm", "NO_COLOR="}, .error_descriptor = screen});
  std::string shown;
  EXPECT_TRUE(eventually([&] {
    std::array<char, 4096> bytes{};
    shown.append(bytes.data(), std::max<ssize_t>(::read(terminal, bytes.data(), bytes.size()), 0));
    return contains(shown, "\x1b[1;33mwarning") && contains(shown, "bound") &&
           shown.ends_with("\r\x1b[K");
  })) << shown;
  ::close(screen);
  ::close(terminal);
}

class Generate : public CliTest {
 protected:
  osp::Table generate(const std::string& options) const {
    succeed(words("generate --stencil 500x400 --candidates 400 -o t.csv " + options));
    return osp::read_table(path("t.csv"));
  }

  template <typename Reading>
  static std::string range_of(const osp::Table& table, Reading reading) {
    std::set<std::int64_t> values;
    for (const osp::Character& character : table.characters) values.insert(reading(character));
    return std::to_string(*values.begin()) + ':' + std::to_string(*values.rbegin());
  }
};

TEST_F(Generate, DefaultsAreShapedLikeThePapersTables) {
  const osp::Table rows = generate("--mode rows");
  EXPECT_EQ(rows.characters.size(), 400U);
  EXPECT_EQ(rows.regions.size(), 10U);
  EXPECT_EQ(range_of(rows, [](auto& c) { return c.box.left.count(); }), "4000000:19200000");
  EXPECT_EQ(range_of(rows, [](auto& c) { return c.box.top.count(); }), "0:0");
  EXPECT_EQ(range_of(rows, [](auto& c) { return c.vsb_shots.count(); }), "30:90");
  EXPECT_EQ(range_of(rows, [](auto& c) { return c.repeats[9]; }), "2:20");
  EXPECT_EQ(range_of(generate("--mode free"), [](auto& c) { return c.box.top.count(); }),
            "2200000:12400000");
}

TEST_F(Generate, TheSeedDecides) {
  EXPECT_TRUE(generate("--seed 5") == generate("--seed 5"));
  EXPECT_FALSE(generate("--seed 5") == generate("--seed 6"));
}

TEST_F(Generate, OptionsShapeTheTable) {
  const osp::Table table = generate(
      "--mode free --width 2:10 --height 7 --grid 1 --blank-shape centred --repeats 1 --skew 1 "
      "--required 5");
  EXPECT_EQ(range_of(table, [](auto& c) { return c.box.width.count(); }), "2000000:10000000");
  EXPECT_EQ(range_of(table, [](auto& c) { return (c.box.left - c.box.right).count(); }), "0:0");
  EXPECT_EQ(range_of(table, [](auto& c) { return c.repeats[0]; }), "1:400");
  EXPECT_EQ(std::ranges::count(table.characters, osp::Use::always, &osp::Character::use), 20);

  const osp::Table lopsided =
      generate("--blanks 25 --blank-shape lopsided --regions 2 --repeats 1 --region-bias 9");
  EXPECT_EQ(range_of(lopsided, [](auto& c) { return c.box.left.count(); }), "18000000:20000000");
  EXPECT_EQ(range_of(lopsided, [](auto& c) { return c.repeats[0] + c.repeats[1]; }), "10:10");
}

}  // namespace
}  // namespace eblow::cli::testing
