// `eblow-solve lp` as users run it.

#include <gtest/gtest.h>

#include <csignal>
#include <string_view>

#include "lp/mps.hpp"
#include "tests/cli/harness.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::cli::testing {
namespace {

constexpr std::string_view kWorkshop = R"(NAME WORKSHOP
OBJSENSE MAXIMIZE
ROWS
 N PROFIT
 L BOARDS
 L HOURS
COLUMNS
 TABLES PROFIT 6 BOARDS 2
 TABLES HOURS 1
 CHAIRS PROFIT 1 BOARDS 1
RHS
 RHS BOARDS 8 HOURS 2
 RHS PROFIT -10
ENDATA
)";

class LpCommand : public CliTest {
 protected:
  void write_random_model(int rows) const {
    Random random(1);
    write("m.mps", to_mps(lp::random_model(random, {rows, 2 * rows, 8.0 / rows, 1})));
  }
};

TEST_F(LpCommand, ReportsTheOptimumInTheFilesSense) {
  write("m.mps", kWorkshop);
  const Outcome outcome = succeed(words("lp m.mps --json --solution s.csv"));
  EXPECT_TRUE(outcome.out.starts_with(R"({"status": "optimal", "objective": 26, "iterations": )"))
      << outcome.out;
  EXPECT_TRUE(contains(outcome.err, "2 rows, 2 columns, 3 nonzeros"));
  EXPECT_EQ(read("s.csv"),
            "kind,name,status,value,dual,ray\n"
            "objective,WORKSHOP,optimal,26,,\n"
            "column,TABLES,basic,2,0,\n"
            "column,CHAIRS,basic,4,0,\n"
            "row,BOARDS,at_upper,8,1,\n"
            "row,HOURS,at_upper,2,4,\n");
}

// The profit is 10 + CHAIRS's cost * BOARDS + (TABLES's cost - 2 * CHAIRS's) * HOURS.
TEST_F(LpCommand, WritesRanges) {
  write("m.mps", kWorkshop);
  succeed(words("lp m.mps --ranging r.csv --threads 2"));
  EXPECT_EQ(read("r.csv"),
            "kind,name,status,value,lower,upper,objective_at_lower,objective_at_upper\n"
            "cost,TABLES,basic,6,2,inf,18,inf\n"
            "cost,CHAIRS,basic,1,0,3,22,34\n"
            "rhs,BOARDS,at_upper,8,4,inf,22,inf\n"
            "rhs,HOURS,at_upper,2,0,4,18,34\n");
}

TEST_F(LpCommand, TakesACutoffTolerancesAndEachMethod) {
  write("m.mps", kWorkshop);
  const Outcome cut = succeed(words("lp m.mps --objective-cutoff 27 --ranging r.csv"));
  EXPECT_TRUE(contains(cut.out, "cut_off (checked)"));
  EXPECT_TRUE(contains(cut.err, "r.csv is not written"));
  for (const std::string flags :
       {"--objective-cutoff -5", "--feasibility-tolerance 1e-9 --optimality-tolerance 1e-3",
        "--algorithm barrier --no-presolve", "--algorithm first-order --no-presolve"}) {
    EXPECT_TRUE(contains(succeed(words("lp m.mps " + flags)).out, "objective   26\n")) << flags;
  }
  expect_refusal(words("lp m.mps --feasibility-tolerance 1"), {"--feasibility-tolerance"});
}

TEST_F(LpCommand, GivesARayForAnUnboundedRelaxation) {
  write("m.mps", "ROWS\n N COST\nCOLUMNS\n X COST -1\nBOUNDS\n LI SET X 0\nENDATA\n");
  const Outcome outcome = succeed(words("lp m.mps --solution s.csv"));
  EXPECT_TRUE(contains(outcome.out, "unbounded (checked)"));
  EXPECT_TRUE(contains(outcome.err, "integer columns are relaxed"));
  EXPECT_TRUE(read("s.csv").ends_with("column,X,at_lower,0,-1,1\n")) << read("s.csv");
}

TEST_F(LpCommand, NamesTheLineOfAFault) {
  write("m.mps", "ROWS\n N COST\nCOLUMNS\n X LIMIT 1\nENDATA\n");
  expect_refusal(words("lp m.mps"), {"m.mps:4", "there is no row 'LIMIT'"});
}

TEST_F(LpCommand, StopsAtALimitAndResumesFromItsBasis) {
  write_random_model(60);
  const Outcome stopped = run(words("lp m.mps --json --iteration-limit 5 --write-basis b.bas"));
  EXPECT_EQ(stopped.code, 1);
  EXPECT_TRUE(stopped.out.starts_with(R"({"status": "iteration_limit", "iterations": 5,)"));
  succeed(words("lp m.mps --read-basis b.bas --write-basis b.bas"));
  EXPECT_TRUE(contains(succeed(words("lp m.mps --read-basis b.bas")).out, "iterations  0\n"));
  EXPECT_TRUE(contains(run(words("lp m.mps --time-limit 0.000001")).out, "time_limit"));
}

using SlowLpCommand = LpCommand;

TEST_F(SlowLpCommand, WritesItsBasisWhenInterrupted) {
  write_random_model(2500);
  Process process = start(words("lp m.mps --algorithm primal --write-basis b.bas"));
  ASSERT_TRUE(eventually([&] { return contains(process.err_so_far(), "primal"); }));
  process.send(SIGINT);
  const Outcome outcome = process.wait();
  EXPECT_EQ(outcome.code, 1);
  EXPECT_TRUE(contains(outcome.out, "interrupted"));
  EXPECT_TRUE(read("b.bas").ends_with("ENDATA\n"));
}

}  // namespace
}  // namespace eblow::cli::testing
