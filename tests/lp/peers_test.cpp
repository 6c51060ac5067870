// Against the public test problems, Clp and GLPK.

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "lp/mps.hpp"
#include "lp/support/file.hpp"
#include "tests/lp/expectations.hpp"
#include "tests/lp/random_model.hpp"

namespace eblow::lp {
namespace {

const std::string kFolder = EBLOW_SHARED_DIR "/lp/";

// Larger problems are only read here. bench/lp_peers.py check solves them too.
constexpr std::size_t kMostRowsTimesNonzeros = 6'000'000;

std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line + ',');
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

void expect_close(double found, double expected) {
  EXPECT_NEAR(found, expected, 1e-6 * std::max(1.0, std::abs(expected)));
}

TEST(SlowPublicProblems, HaveTheExpectedAnswersInEveryMode) {
  std::ifstream expected(kFolder + "expected.csv");
  std::string line;
  if (!std::getline(expected, line)) GTEST_SKIP() << "no test data in " << kFolder;
  while (std::getline(expected, line)) {
    SCOPED_TRACE(line);
    const std::vector<std::string> cells = cells_of(line);
    const Model model = read_mps(kFolder + cells[0]).model;
    EXPECT_EQ(model.row_count(), std::stoul(cells[1]));
    EXPECT_EQ(model.column_count(), std::stoul(cells[2]));
    EXPECT_EQ(model.nonzero_count(), std::stoul(cells[3]));
    if (model.row_count() * model.nonzero_count() > kMostRowsTimesNonzeros) continue;
    if (cells[0] == "infeasible/cplex2.mps.gz") continue;  // infeasible by less than the tolerance
    for (const Options& mode : all_modes()) {
      Solver solver(model);
      const Solution& solution = solver.solve(mode);
      EXPECT_EQ(to_string(solution.status), cells[4]);
      if (cells[4] == "optimal") expect_close(solution.objective, std::stod(cells[5]));
    }
  }
}

TEST(PublicProblems, ThoseOfReportedKindsHaveTheExpectedAnswersInEveryMode) {
  std::ifstream expected(kFolder + "reported/expected.csv");
  std::string line;
  if (!std::getline(expected, line)) GTEST_SKIP() << "no test data in " << kFolder;
  while (std::getline(expected, line)) {
    SCOPED_TRACE(line);
    const std::vector<std::string> cells = cells_of(line);
    const Model model = read_model(kFolder + "reported/" + cells[0]).model;
    for (const Algorithm algorithm : {Algorithm::dual, Algorithm::primal, Algorithm::barrier}) {
      for (const bool presolve : {true, false}) {
        const Solution solution =
            Solver(model).solve({.algorithm = algorithm, .presolve = presolve});
        EXPECT_EQ(to_string(solution.status), cells[1]);
        expect_close(solution.objective, std::stod(cells[2]));
      }
    }
  }
}

// These make the duals diverge, or leave the dual method without a sound pivot.
TEST(SlowPublicProblems, AreProvedInfeasibleWhenAskedToBeatTheirOptimum) {
  if (!std::ifstream(kFolder + "expected.csv")) GTEST_SKIP() << "no test data in " << kFolder;
  for (const char* name : {"cycle", "perold", "pilot4", "scsd6", "stair"}) {
    SCOPED_TRACE(name);
    Model model = read_mps(kFolder + "netlib/" + name + ".mps.gz").model;
    const double optimum = Solver(model).solve().objective - model.constant();
    std::vector<Term> objective;
    for (const Col col : model.columns()) objective.push_back({col, model.cost(col)});
    model.add_row({-kInfinity, optimum - 1e-3 * (1 + std::abs(optimum))}, objective);
    for (const Options& mode : all_modes()) {
      EXPECT_EQ(Solver(model).solve(mode).status, Status::infeasible);
    }
  }
}

// Degenerate, badly scaled, and bounded.
Model awkward_model(int seed) {
  Random random(seed);
  const Model model = random_model(random, {25, 40, 0.15, 0.85});
  const bool is_bounded = Solver(model).solve().status == Status::optimal;
  return is_bounded ? badly_scaled(random, model, 2) : awkward_model(seed + 1000);
}

double minimum_of(const Model& model) {
  return (model.sense() == Sense::maximize ? -1 : 1) * Solver(model).solve().objective;
}

TEST(SlowPeers, ClpReadsWhatWeWriteToTheSameOptimum) {
  if (!is_installed("clp")) GTEST_SKIP() << "clp is not installed";
  for (int seed = 0; seed < 25; ++seed) {
    const Model model = awkward_model(seed);
    const ScratchFile file(to_mps(model));
    const std::string output = output_of("clp " + file.path() + " -dualsimplex");
    SCOPED_TRACE(output);
    expect_close(number_after(output, "Optimal objective ").value_or(kInfinity), minimum_of(model));
  }
}

TEST(SlowPeers, GlpkReadsWhatWeWriteToTheSameOptimum) {
  if (!is_installed("glpsol")) GTEST_SKIP() << "glpsol is not installed";
  for (int seed = 0; seed < 25; ++seed) {
    const Model model = awkward_model(seed);
    const ScratchFile file(to_mps(model));
    const ScratchFile report;
    SCOPED_TRACE(output_of("glpsol --freemps " + file.path() + " -o " + report.path()));
    expect_close(number_after(read_file(report.path()), "COST = ").value_or(kInfinity),
                 minimum_of(model));
  }
}

TEST(SlowPeers, BasesPassToAndFromClpWithoutAPivot) {
  if (!is_installed("clp")) GTEST_SKIP() << "clp is not installed";
  if (!std::ifstream(kFolder + "expected.csv")) GTEST_SKIP() << "no test data in " << kFolder;
  for (const std::string name : {"afiro", "boeing2", "capri", "forplan", "recipe"}) {
    SCOPED_TRACE(name);
    std::string path = kFolder;
    path += "netlib/" + name + ".mps.gz";
    const Model model = read_mps(path).model;
    Solver ours(model);
    ours.solve();
    const ScratchFile our_basis(format_basis(ours.basis(), model));
    const std::string output = output_of("clp " + path + " -presolve off -basisIn " +
                                         our_basis.path() + " -primalsimplex");
    EXPECT_NE(output.find(" - 0 iterations"), std::string::npos) << output;

    const ScratchFile their_basis;
    output_of("clp " + path + " -presolve off -dualsimplex -basisOut " + their_basis.path());
    Solver warm(model);
    warm.set_basis(read_basis(their_basis.path(), model));
    EXPECT_EQ(warm.solve().iterations, 0);
  }
}

}  // namespace
}  // namespace eblow::lp
