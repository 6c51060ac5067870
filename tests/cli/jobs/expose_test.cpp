#include "tests/cli/jobs/job_commands.hpp"

namespace eblow::cli::testing {
namespace {

class ExposeCommand : public JobCommands {
 protected:
  // The cell of chip.gds in its box, on a grid that is `fineness` times as fine.
  static GdsBuilder with_bit(int fineness = 1) {
    GdsBuilder file(0.001 / fineness);
    const auto rect = [&](int left, int bottom, int right, int top, int layer) {
      const std::int64_t scale = fineness;
      file.rect(left * scale, bottom * scale, right * scale, top * scale, layer);
    };
    file.cell("any name");
    rect(0, 0, 2000, 200, 1);
    rect(300, 200, 500, 1300, 1);
    rect(900, 500, 1200, 1700, 1);
    rect(-1000, -1000, 3000, 3000, 101);
    return file;
  }

  void save_stencil(GdsBuilder cells, int odd_one_at = 0) const {
    cells.cell("STENCIL").rect(-5000, -5000, 20'000, 20'000, 100).place("any name");
    if (odd_one_at != 0) cells.place("ODD", odd_one_at, 0);
    write("s.gds", cells.bytes());
  }
};

TEST_F(ExposeCommand, MatchesByGeometryAcrossDatabaseUnits) {
  for (const int fineness : {1, 4}) {
    save_stencil(with_bit(fineness));
    const Outcome outcome = succeed(expose("chip.gds s.gds --json --quiet"));
    EXPECT_EQ(json_number(outcome.out, "shots"), 144);
    EXPECT_EQ(json_number(outcome.out, "character_shots"), 144);
    EXPECT_EQ(outcome.err, "");
    EXPECT_EQ(names_in("out"), words("job-1.0.gds report.html"));
  }
}

TEST_F(ExposeCommand, WarnsWhereHardlyAnythingMatches) {
  save_stencil(with_bit());
  const Outcome outcome = succeed(expose("chip.gds s.gds --layer 2 --json"));
  EXPECT_PRED2(contains, outcome.err, "hardly anything on layer 2/0 matches");
  EXPECT_EQ(json_number(outcome.out, "vsb_shots"), 288);

  save_stencil(with_bit(2).rect(0, 3000, 1, 3001));
  EXPECT_PRED2(contains, succeed(expose("chip.gds s.gds")).err, "do not lie on the layout's grid");
}

TEST_F(ExposeCommand, RefusesAnUnsoundStencilAndNamesTheCharacter) {
  const auto odd = [] { return with_bit().cell("ODD").rect(0, 0, 900, 100).rect(0, 0, 100, 900); };
  const auto expect_unsound = [&](GdsBuilder cells, int at, const std::string& fault) {
    save_stencil(std::move(cells), at);
    expect_nothing_written(expose("chip.gds s.gds"), {"s.gds", "'ODD'", fault});
  };
  expect_unsound(odd().rect(-3000, -1000, 1000, 3000, 101), 4999, "shows an opening of another");
  expect_unsound(odd().rect(10, 0, 4010, 4000, 101), 9000, "reaches out of its box");
  expect_unsound(odd(), 9000, "has no box on layer 101/0");
  const GdsBuilder boxed = odd().rect(0, 0, 4000, 4000, 101).rect(0, 800, 800, 900);
  expect_unsound(GdsBuilder(boxed).rect(700, 0, 800, 900), 9000, "island");
  expect_unsound(GdsBuilder(boxed).rect(800, 0, 900, 800), 9000, "island");  // held by a point
  save_stencil(odd().rect(-3000, -1000, 1000, 3000, 101), 5000);
  succeed(expose("chip.gds s.gds -o job"));

  expect_nothing_written(expose("s.gds chip.gds"), {"no boxes", "give the layout first"});
  expect_nothing_written(expose("chip.gds s.gds --layer 7"), {"layer 7/0", "2/0"});
}

TEST_F(ExposeCommand, RefusesAStencilThatWasDrawnWithoutItsPatterns) {
  succeed(design("chip.gds -o made"));
  succeed(words("draw made/table.csv made/plan.json --gds s.gds"));
  expect_nothing_written(expose("chip.gds s.gds"), {"without its patterns", "--patterns"});
}

TEST_F(ExposeCommand, TakesAFlattenedStencilOfPlainRectangles) {
  GdsBuilder flat;
  flat.cell("STENCIL").rect(0, 0, 2000, 200).rect(-1000, -1000, 3000, 3000, 101);
  flat.record(GdsBuilder::kText).shorts(GdsBuilder::kLayer, {102}).shorts(22, {0});
  flat.longs(GdsBuilder::kXy, {0, 0}).text(GdsBuilder::kString, "CP_RECT_1");
  write("s.gds", flat.record(GdsBuilder::kEndel).bytes());
  EXPECT_EQ(json_number(succeed(expose("chip.gds s.gds --json")).out, "character_shots"), 144);
}

TEST_F(ExposeCommand, RefusesPartsOutOfRange) {
  save_stencil(with_bit());
  for (const char* more :
       {"--part 0/3", "--part 4/3", "--part 2", "--join 0", "--part 1/2 --join 2"}) {
    expect_nothing_written(expose("chip.gds s.gds " + std::string(more)), {"--"});
  }
  expect_nothing_written(expose("chip.gds s.gds --part 1/2 -o absent/out"), {"cannot write"});
}

TEST_F(ExposeCommand, TheJoinNamesEachFaultyPartAndWritesNothing) {
  write("chip.gds", array_of_cells(40).bytes());
  write("other.gds", array_of_cells(40, 3001).bytes());
  save_stencil(with_bit().rect(0, 2000, 9, 2009));
  write("other-stencil.gds", read("s.gds"));
  save_stencil(with_bit());
  const auto name = [](int part) { return "out/part-" + std::to_string(part) + "-of-9.eblow"; };
  const auto run_part = [&](int part, const std::string& inputs = "chip.gds s.gds") {
    succeed(expose(inputs + " --tile 32 --part " + std::to_string(part) + "/9"));
  };
  for (const int part : {9, 4, 3, 2}) run_part(part);
  write(name(2), read(name(2)).substr(0, read(name(2)).size() - 1));
  std::string damaged = read(name(3));
  damaged.insert(damaged.find('\n') + 1, "x");
  write(name(3), damaged);
  write(name(4), "eblow-part 0.0" + read(name(4)).substr(read(name(4)).find(" 4/9")));
  run_part(5, "other.gds s.gds");
  run_part(6, "chip.gds other-stencil.gds");
  run_part(7, "chip.gds s.gds --max-shot 0.9");
  write(name(8), read(name(9)));

  const Words join = expose("chip.gds s.gds --tile 32 --join 9");
  expect_nothing_written(
      join,
      {"8 of the 9 parts", "1-of-9.eblow) is missing", "2-of-9.eblow) is cut short",
       "3-of-9.eblow) is damaged", "4-of-9.eblow) was made by release 0.0",
       "5-of-9.eblow) was made from another layout", "6-of-9.eblow) was made with another stencil",
       "7-of-9.eblow) was made with other options", "8-of-9.eblow) holds part 9/9"});

  for (int part = 1; part < 9; ++part) run_part(part);
  const Outcome joined = succeed(join);
  const Outcome single = succeed(expose("chip.gds s.gds --tile 32 -o single"));
  for (const auto& [result, bytes] : files_in("single")) EXPECT_EQ(read("out/" + result), bytes);
  EXPECT_EQ(joined.out.substr(0, joined.out.find("results")),
            single.out.substr(0, single.out.find("results")));
}

}  // namespace
}  // namespace eblow::cli::testing
