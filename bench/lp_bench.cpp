// The steps of a pivot, each on the basis halfway through a Netlib solve, and warm re-solves.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "lp/mps.hpp"
#include "lp/simplex/dual.hpp"
#include "lp/support/random.hpp"

namespace eblow::lp {
namespace {

const std::string kNetlib = EBLOW_SHARED_DIR "/lp/netlib/";
const Options kNoLimits;

// Hyper-sparse, middling and dense.
constexpr std::array kProblems{"stocfor2", "25fv47", "pilot"};
constexpr int kChangesPerProblem = 11;

Model load(const std::string& name) { return read_mps(kNetlib + name + ".mps.gz").model; }

State halfway(const Model& model) {
  const Program program = to_program(model);
  const Options half{.iteration_limit = Solver(model).solve({.presolve = false}).iterations / 2};
  Monitor monitor(half);
  State state(StandardForm(program, choose_scaling(program, monitor)));
  if (state.refresh(monitor)) DualSimplex(state).run(monitor, DualSimplex::Start::cold);
  return state;
}

void factorization(benchmark::State& timer, State state) {
  Monitor monitor(kNoLimits);
  for ([[maybe_unused]] const auto _ : timer) {
    benchmark::DoNotOptimize(state.inverse.factorize(state.form.matrix, state.basic, monitor));
  }
}

void forward_solve(benchmark::State& timer, State state) {
  SparseVector<Slot> column;
  Random random(1);
  for ([[maybe_unused]] const auto _ : timer) {
    const auto col = static_cast<Col>(random.below(state.form.structural_count()));
    state.inverse.solve_entering(state.form.matrix[col], column);
  }
}

void backward_solve(benchmark::State& timer, State state) {
  SparseVector<Row> row;
  Random random(1);
  for ([[maybe_unused]] const auto _ : timer) {
    state.inverse.solve_leaving(static_cast<Slot>(random.below(state.basic.size())), row);
  }
}

std::vector<SparseVector<Row>> sample_rows_of_inverse(State& state) {
  std::vector<SparseVector<Row>> rows(32);
  Random random(1);
  for (SparseVector<Row>& row : rows) {
    state.inverse.solve_leaving(static_cast<Slot>(random.below(state.basic.size())), row);
  }
  return rows;
}

void pivot_row_pricing(benchmark::State& timer, State state) {
  const auto rows = sample_rows_of_inverse(state);
  SparseVector<Col> pivot_row;
  std::size_t turn = 0;
  for ([[maybe_unused]] const auto _ : timer) state.price(rows[turn++ % rows.size()], pivot_row);
}

void steepest_edge_pricing(benchmark::State& timer, State state) {
  DualPricing pricing(state);
  for ([[maybe_unused]] const auto _ : timer) {
    pricing.rate_all();
    benchmark::DoNotOptimize(pricing.choose());
  }
}

void ratio_test(benchmark::State& timer, State state) {
  std::vector<SparseVector<Col>> pivot_rows;
  for (const auto& row : sample_rows_of_inverse(state)) state.price(row, pivot_rows.emplace_back());
  DualRatioTest test;
  std::size_t turn = 0;
  for ([[maybe_unused]] const auto _ : timer) {
    benchmark::DoNotOptimize(test.choose(state, pivot_rows[turn++ % pivot_rows.size()], 1));
  }
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

// Each change cuts the optimum off, as branching does: a basic column must go halfway to its lower
// bound, or 1 down if it has none. The bound is restored, untimed, before the next. A re-solve is
// cut off at the cold time, which cannot move a median that is below it.
double warm_over_cold(const Model& model) {
  Solver solver(model);
  const Solution optimum = solver.solve();
  const Basis basis = solver.basis();
  std::vector<Col> movable;
  for (const Col col : model.columns()) {
    const bool has_room = optimum.values[col] > model.bounds(col).lower + 1e-4;
    if (basis.columns[col] == BasisStatus::basic && has_room) movable.push_back(col);
  }
  Random random(1);
  std::vector<double> seconds;
  for (int change = 0; change < kChangesPerProblem; ++change) {
    const Col col = random.pick(movable);
    const Bounds bounds = model.bounds(col);
    const double value = optimum.values[col];
    solver.set_bounds(col,
                      {bounds.lower, has_lower(bounds) ? (value + bounds.lower) / 2 : value - 1});
    const Solution& changed = solver.solve({.time_limit = optimum.seconds});
    seconds.push_back(changed.seconds);
    solver.set_bounds(col, bounds);
    if (changed.status != Status::optimal) solver.set_basis(basis);
    solver.solve();
  }
  return median(seconds) / std::min(optimum.seconds, Solver(model).solve().seconds);
}

void warm_against_cold(benchmark::State& timer) {
  std::vector<double> ratios;
  for ([[maybe_unused]] const auto _ : timer) {
    for (const auto& file : std::filesystem::directory_iterator(kNetlib)) {
      ratios.push_back(warm_over_cold(read_mps(file.path()).model));
    }
  }
  timer.SetLabel(fmt::format("median warm / cold over Netlib: {:.4f}", median(ratios)));
}

void register_benchmarks() {
  for (const std::string name : kProblems) {
    State state = halfway(load(name));
    Monitor monitor(kNoLimits);
    if (!state.refactorize(monitor)) continue;
    const auto add = [&](const std::string& title, void (*run)(benchmark::State&, State)) {
      benchmark::RegisterBenchmark(fmt::format("{}/{}", title, name).c_str(), run, state)
          ->Unit(benchmark::kMicrosecond);
    };
    add("factorization", factorization);
    add("forward_solve", forward_solve);
    add("backward_solve", backward_solve);
    add("pivot_row_pricing", pivot_row_pricing);
    add("steepest_edge_pricing", steepest_edge_pricing);
    add("ratio_test", ratio_test);
  }
  benchmark::RegisterBenchmark("warm_against_cold", warm_against_cold)
      ->Iterations(1)
      ->Unit(benchmark::kSecond);
}

}  // namespace
}  // namespace eblow::lp

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (!std::filesystem::exists(eblow::lp::kNetlib)) {
    fmt::print(stderr, "the Netlib problems are not in {}\n", eblow::lp::kNetlib);
    return 1;
  }
  eblow::lp::register_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
}
