#include <sys/stat.h>

#include <csignal>

#include "osp/io/table_file.hpp"
#include "tests/cli/harness.hpp"
#include "tests/support/gds_builder.hpp"
#include "tests/support/oasis_builder.hpp"

namespace eblow::cli::testing {
namespace {

using Gds = osp::testing::GdsBuilder;
using Oas = osp::testing::OasisBuilder;

Words extract(const std::string& rest) {
  return words("extract --aperture 4 --max-shot 1 --stencil 20x20 -o t.csv " + rest);
}

Gds cells() {
  Gds file = Gds().cell("ell").rect(0, 0, 2000, 200).rect(0, 0, 200, 900).rect(0, 0, 9, 9, 7);
  return file.cell("ring").path(2, 100, {0, 0, 900, 0, 900, 900, 0, 900, 0, 0});
}

Gds chip() {
  Gds file = cells().cell("chip").array("ell", 4, 2, {0, 0, 12'000, 0, 0, 6000}).place("ring");
  return file.rect(0, -900, 11'000, -400);
}

class Extract : public CliTest {
 protected:
  Extract() { write("chip.gds", chip().bytes()); }

  osp::Table table() const { return osp::parse_table(read("t.csv")); }
};

TEST_F(Extract, GoesFromALayoutToACheckedStencilInBothModes) {
  for (const std::string mode : {"rows", "free"}) {
    const Outcome outcome =
        succeed(extract("chip.gds --layer 1/0 --regions 2x1 --patterns p.gds --mode " + mode));
    EXPECT_TRUE(contains(outcome.out, "top cell chip, 3 cells, 9 placements")) << outcome.out;
    EXPECT_TRUE(contains(outcome.err, "merging shapes"));
    EXPECT_TRUE(contains(outcome.err, "1 pattern encloses an island"));
    ASSERT_EQ(table().characters.size(), 3U);
    EXPECT_EQ(table().characters[osp::CharId{0}].repeats, (std::vector<std::int64_t>{4, 4}));
    EXPECT_EQ(table().characters[osp::CharId{1}].use, osp::Use::never);

    succeed(words("t.csv -o plan.json --patterns p.gds --gds s.gds"));
    expect_legal("t.csv", "plan.json");
    EXPECT_TRUE(contains(read("s.gds"), "ell/1.0/R0/0"));
    EXPECT_FALSE(contains(read("s.gds"), "ring"));
  }
}

TEST_F(Extract, ReadsGzipAndAddsUpSeveralLayouts) {
  write("copy.gds", chip().bytes());
  ASSERT_EQ(run({"copy.gds"}, {.program = "gzip"}).code, 0);
  succeed(extract("chip.gds copy.gds.gz --layer 1/0 --layer 1/0 --mode free"));
  EXPECT_EQ(table().characters[osp::CharId{0}].repeats.at(0), 16);
  EXPECT_EQ(table().characters.back().repeats.at(0), 22);

  const std::string packed = read("copy.gds.gz");
  write("cut.gds.gz", packed.substr(0, packed.size() - 3));
  expect_refusal(extract("cut.gds.gz --layer 1/0 --mode free"), {"cut.gds.gz", "truncated"});
}

TEST_F(Extract, WritesOasisByNameAndReadsItByContent) {
  succeed(extract("chip.gds --layer 1/0 --mode free --patterns p.gds"));
  succeed(extract("chip.gds --layer 1/0 --mode free --patterns p.oas"));
  succeed(words("t.csv -o plan.json --patterns p.gds --gds s.gds"));
  write("packed", read("p.oas"));
  ASSERT_EQ(run({"packed"}, {.program = "gzip"}).code, 0);
  succeed(words("draw t.csv plan.json --patterns packed.gz --gds again.gds"));
  EXPECT_EQ(read("again.gds"), read("s.gds"));
  succeed(words("draw t.csv plan.json --gds s.OAS"));
  for (const std::string name : {"p.oas", "s.OAS"})
    EXPECT_TRUE(read(name).starts_with("%SEMI-OASIS"));
}

TEST_F(Extract, ARepeatedOasisShapeIsItsCellsOwn) {
  write("comb.oas", Oas()
                        .cell("comb")
                        .rect(10, 90, {2, 98, 20})
                        .cell("top")
                        .record(17, 0x80)
                        .text("comb")
                        .bytes());
  succeed(extract("comb.oas --layer 1/0 --mode free"));
  ASSERT_EQ(table().characters.size(), 1U);
  EXPECT_EQ(table().characters.back().name, "comb/1.0/R0/0");
  EXPECT_EQ(table().characters.back().vsb_shots, osp::Shots(100));
}

TEST_F(Extract, SkipsMissingCellsOnlyWhenAsked) {
  write("torn.gds", chip().place("lost").place("gone").bytes());
  expect_refusal(extract("torn.gds --layer 1/0 --mode free"),
                 {"'gone', 'lost'", "--skip-missing-cells"});
  EXPECT_TRUE(
      contains(succeed(extract("torn.gds --layer 1/0 --mode free --skip-missing-cells")).err,
               "'gone', 'lost'"));

  write("p.gds", Gds().cell("ell/1.0/R0/0").rect(0, 0, 9, 9).cell("all").place("gone").bytes());
  for (const Words& command : {words("t.csv -o plan.json --patterns p.gds --gds s.gds"),
                               words("draw t.csv plan.json --patterns p.gds --gds s.gds"),
                               extract("chip.gds --layer 1/0 --mode free --known p.gds")}) {
    expect_refusal(command, {"'gone'", "--skip-missing-cells"});
    Words skipping = command;
    skipping.emplace_back("--skip-missing-cells");
    EXPECT_TRUE(contains(succeed(skipping).err, "'gone'; taken as empty"));
  }
}

TEST_F(Extract, ListsTheLayers) {
  expect_refusal(words("extract chip.gds"), {"no --layer", "1/0", "4 shapes", "7/0"});
  expect_refusal(extract("chip.gds --layer 1/0 --layer 1/1 --mode rows"),
                 {"layer 1/1 is empty", "1/0", "7/0"});
  EXPECT_EQ(files(), Words{"chip.gds"});
}

TEST_F(Extract, AsksForTheTopCell) {
  write("two.gds", chip().cell("other").place("ell").bytes());
  expect_refusal(extract("two.gds --layer 1/0 --mode rows"), {"'chip', 'other'", "--top"});
  expect_refusal(extract("two.gds --layer 1/0 --mode rows --top Other"), {"no cell named 'Other'"});
  succeed(extract("two.gds two.gds --layer 1/0 --mode rows --top other --top chip"));
  EXPECT_EQ(table().characters[osp::CharId{0}].repeats.at(0), 1 + 8);
}

TEST_F(Extract, RefusesBadOptions) {
  expect_refusal(words("extract chip.gds --layer 1/0 --aperture 4"),
                 {"--max-shot, --stencil, --mode, --output are required"});
  expect_refusal(extract("chip.gds --layer poly --mode rows"), {"'poly' is not a layer"});
  expect_refusal(extract("chip.gds --layer 1/0 --mode rows --regions 0x2"), {"--regions"});
  expect_refusal(extract("chip.gds --layer 1/0 --mode rows --regions 999x999"), {"regions"});
  expect_refusal(words("extract chip.gds --layer 1/0 --aperture 0"), {"not above 0"});
  expect_refusal(extract("chip.gds --layer 1/0 --mode rows --patterns chip.gds"), {"chip.gds"});
  expect_refusal(extract("chip.gds --layer 1/0 --mode rows --known chip.gds"),
                 {"not a patterns file"});
}

TEST_F(Extract, KnownNamesLetAnOldStencilScoreOnANewDesign) {
  Gds next = Gds().cell("renamed").rect(50, 50, 2050, 250).rect(50, 50, 250, 950);
  write("next.gds", next.cell("chip").place("renamed").bytes());
  for (const std::string mode : {"rows", "free"}) {
    succeed(extract("chip.gds --layer 1/0 --patterns p.gds --mode " + mode));
    succeed(words("t.csv -o plan.json"));
    succeed(extract("next.gds --layer 1/0 --mode " + mode));
    EXPECT_TRUE(contains(succeed(words("score t.csv plan.json --json")).out, "\"shots\": 3,"));
    succeed(extract("next.gds --layer 1/0 --known p.gds --mode " + mode));
    EXPECT_TRUE(contains(succeed(words("score t.csv plan.json --json")).out, "\"shots\": 1,"));
  }
}

TEST_F(Extract, RefusesEndlessWorkUnderACapOnMemoryAndTime) {
  const Setting capped{.memory_bytes = kIsSanitized ? RLIM_INFINITY : rlim_t{1} << 30,
                       .cpu_seconds = 10};
  const auto expect_limit = [&](const Gds& file) {
    write("bomb.gds", file.bytes());
    expect_refusal(extract("bomb.gds --layer 1/0 --mode rows --threads 1"), {"limit"}, capped);
  };
  Gds nested = Gds().cell("0").rect(0, 0, 5, 5);
  for (int level = 1; level < 5; ++level) {
    nested.cell(std::to_string(level));
    nested.array(std::to_string(level - 1), 32'767, 32'767, {0, 0, 32'767, 0, 0, 32'767});
  }
  expect_limit(nested);
  expect_limit(Gds().cell("plate").rect(0, 0, 1 << 30, 1 << 30).cell("top").place("plate"));
}

class SlowExtract : public Extract {};

TEST_F(SlowExtract, RefusesOasisThatUnfoldsWithoutEndUnderACapOnMemoryAndTime) {
  const Setting capped{.memory_bytes = kIsSanitized ? RLIM_INFINITY : rlim_t{1} << 30,
                       .cpu_seconds = 10};
  const auto expect_limit = [&](const Oas& file, const std::string& limit) {
    write("bomb.oas", file.bytes());
    expect_refusal(extract("bomb.oas --layer 1/0 --mode rows --threads 1"), {limit, "at byte"},
                   capped);
  };
  expect_limit(Oas().cell("top").rect(1, 1, {1, 30'000, 30'000, 2, 2}), "unfolds");

  Oas list = Oas().record(17, 0x88).text("dot").put({4, 99'998}).raw(std::string(99'999, '\2'));
  for (int i = 0; i < 10'000; ++i) list.record(17, 0x08, {0});
  expect_limit(Oas().cell("dot").rect(1, 1).cell("top").block(list), "unfolds");

  Oas padding = Oas().block(Oas().raw(std::string(1 << 20, '\0')));
  for (int doubling = 0; doubling < 8; ++doubling) padding.raw(padding.records());
  expect_limit(padding, "grow more than the limit");
}

TEST_F(SlowExtract, CtrlCEndsEveryLongPhaseAndKeepsTheOldTable) {
  write("t.csv", "old");
  const auto interrupt_in = [&](const std::string& file, const std::string& phase) {
    Process process = start(extract(file + " --layer 1/0 --mode rows --patterns p.gds"));
    ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), phase); })) << phase;
    process.send(SIGINT);
    EXPECT_EQ(process.wait().code, 128 + SIGINT) << phase;
    EXPECT_EQ(read("t.csv"), "old");
    EXPECT_FALSE(exists("p.gds"));
  };
  ASSERT_EQ(::mkfifo(path("pipe").c_str(), S_IRWXU), 0);
  interrupt_in("pipe", "reading");

  Gds mesh = Gds().cell("top");
  for (int i = 0; i < 1200; ++i)
    mesh.rect(0, 2 * i, 2400, 2 * i + 1).rect(2 * i, 0, 2 * i + 1, 2400);
  write("mesh.gds", mesh.bytes());
  interrupt_in("mesh.gds", "merging shapes");

  write("plate.gds",
        Gds().cell("plate").rect(0, 0, 9'000'000, 9'000'000).cell("top").place("plate").bytes());
  interrupt_in("plate.gds", "cutting tiles");
}

}  // namespace
}  // namespace eblow::cli::testing
