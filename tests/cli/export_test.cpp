#include <cmath>

#include "lp/mps.hpp"
#include "osp/io/table_file.hpp"
#include "osp/planner.hpp"
#include "tests/cli/harness.hpp"
#include "tests/support/random_table.hpp"

namespace eblow::cli::testing {
namespace {

using osp::testing::random_table;

class Export : public CliTest {
 protected:
  lp::Model exported(const osp::Table& table, const std::string& kind) const {
    write("table.csv", format_table(table));
    succeed(words("export table.csv -o model.mps --model " + kind));
    return lp::read_mps(path("model.mps")).model;
  }
};

using SlowExport = Export;

TEST_F(Export, BoundModelHasThePlansBoundAsItsOptimum) {
  for (const bool rows : {true, false}) {
    const osp::Table table = random_table(1, {.candidates = 120,
                                              .regions = 4,
                                              .rows = rows,
                                              .stencil_width = 150,
                                              .stencil_height = 90});
    lp::Solver solver(exported(table, "bound"));
    EXPECT_EQ(std::ceil(solver.solve().objective), osp::lower_bound(table)->to_double());
  }
}

TEST_F(Export, SimplifiedModelIsThePrintedOne) {
  const osp::Table table = random_table(
      2,
      {.candidates = 10, .stencil_height = 30, .min_size = 10, .max_size = 10, .blank_share = 0});
  const lp::Model model = exported(table, "simplified");
  EXPECT_EQ(model.sense(), lp::Sense::minimize);
  EXPECT_EQ(model.row_count(), 10U + 10 * 3 + 3);
  int binaries = 0;
  for (const lp::Col column : model.columns()) binaries += model.is_integer(column);
  EXPECT_EQ(binaries, 10 * 3);
  EXPECT_LT(lp::Solver(model).solve().objective, 0);
}

TEST_F(Export, RefusesWhatIsOfNoUse) {
  succeed(words("generate --stencil 1000x1000 -o rows.csv"));
  succeed(words("generate --stencil 1000x1000 --mode free -o free.csv"));
  expect_refusal(words("export rows.csv --model exact -o m.mps"), {"too large", "24976010 rows"});
  expect_refusal(words("export free.csv --model exact -o m.mps"), {"free table"});
  expect_refusal(words("export rows.csv --stencil 1x1 -o m.mps"), {"no candidate"});
  EXPECT_FALSE(exists("m.mps"));
}

TEST_F(SlowExport, CbcFindsOurOptimumInTheExactModel) {
  if (run({"quit"}, {.program = "cbc"}).code != 0) GTEST_SKIP() << "cbc is not installed";
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const osp::Table table = random_table(seed, {.candidates = 6,
                                                 .stencil_width = 32,
                                                 .stencil_height = 22,
                                                 .max_size = 14,
                                                 .required_share = 0.1});
    exported(table, "exact");
    run(words("model.mps solve solution answer.txt"), {.program = "cbc"});
    const std::string answer = read("answer.txt");
    const std::string opening = "Optimal - objective value ";
    ASSERT_TRUE(answer.starts_with(opening)) << answer;
    EXPECT_NEAR(std::stod(answer.substr(opening.size())),
                plan_stencil(table).plan->shots.to_double(), 1e-3);
  }
}

}  // namespace
}  // namespace eblow::cli::testing
