// Uses what the installed headers of release bcfcbf5 declare, on the files that it wrote.
#include <atomic>
#include <cmath>
#include <iostream>

#include "lp/model.hpp"
#include "lp/mps.hpp"
#include "lp/solver.hpp"
#include "lp/support/indexed_vector.hpp"
#include "lp/support/input_error.hpp"
#include "lp/support/interrupt.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/read_options.hpp"
#include "osp/io/table_file.hpp"
#include "osp/model/check.hpp"
#include "osp/model/measure.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"
#include "osp/planner.hpp"

namespace {

namespace lp = eblow::lp;
namespace osp = eblow::osp;

template <typename... Values>
void show(const Values&... values) {
  ((std::cout << values << ';'), ...) << '\n';
}

long rounded(double value) { return std::lround(100 * value); }

lp::Model build_model() {
  lp::Model model;
  const lp::Row row = model.add_row({.lower = -lp::kInfinity, .upper = 5}, {}, "room");
  const lp::Col x = model.add_column(1, {0, 4}, {lp::Entry{.row = row, .value = 1}}, "x");
  const lp::Col y = model.add_column(1, {0, 9}, {{row, 1}});
  model.add_row({0, 20}, {lp::Term{.col = x, .value = 1}, {y, 2}});
  model.set_cost(y, 2);
  model.set_bounds(y, {0, 4});
  model.set_bounds(row, {-lp::kInfinity, 6});
  model.set_integer(x);
  model.set_sense(lp::Sense::maximize);
  model.set_constant(3);
  model.set_name("small");
  show(model.name(), model.name(x), model.name(row), model.row_count(), model.column_count(),
       model.nonzero_count(), model.cost(y), model.bounds(y).upper, model.bounds(row).upper,
       model.entries(x).size(), model.is_integer(x), model.constant(),
       model.sense() == lp::Sense::minimize, model.rows().to_vector().size(),
       eblow::index(*model.columns().begin()));
  return model;
}

void solve_and_edit() {
  lp::Solver solver(build_model());
  double seen = 0;
  const lp::Options options{.algorithm = lp::Algorithm::dual,
                            .presolve = false,
                            .time_limit = 600,
                            .iteration_limit = 1000,
                            .should_stop = [] { return false; },
                            .on_progress =
                                [&](const lp::Progress& now) {
                                  seen += now.phase.size() + now.iterations + now.seconds +
                                          now.objective + now.infeasibility;
                                }};
  const lp::Solution first = solver.solve(options);
  const lp::Col x{0};
  const lp::Row room{0};
  show(to_string(first.status), rounded(first.objective), rounded(first.values[x]),
       rounded(first.reduced_costs[x]), rounded(first.activities[room]), rounded(first.duals[room]),
       first.iterations >= 0 && first.seconds >= 0,
       rounded(dual_bound(solver.model(), first.duals)));
  const lp::Basis basis = solver.basis();
  show(basis.columns[x] == lp::BasisStatus::basic, basis.rows.size());

  solver.set_cost(x, 3);
  solver.set_bounds(x, {0, 5});
  solver.set_basis(basis);
  show(rounded(solver.solve({lp::Algorithm::primal}).objective));
  const lp::Col free = solver.add_column(1, {});
  const lp::Solution unbounded = solver.solve({lp::Algorithm::automatic});
  show(unbounded.status == lp::Status::unbounded, unbounded.unbounded_ray[free] > 0);
  solver.set_bounds(free, {0, 1});
  solver.set_bounds(solver.add_row({}, {{x, 1}}), {7, 8});
  const lp::Solution infeasible = solver.solve();
  show(infeasible.status == lp::Status::infeasible, infeasible.farkas_ray.size());
  show(to_string(lp::Status::optimal), to_string(lp::Status::time_limit),
       to_string(lp::Status::iteration_limit), to_string(lp::Status::interrupted),
       to_string(lp::Status::numerical_trouble));
}

void solve_from_files() {
  const lp::MpsFile file = lp::read_mps("bound.mps");
  const lp::Model model = lp::parse_mps(to_mps(file.model), "copy.mps").model;
  const lp::Basis basis = lp::read_basis("bound.bas", model);
  lp::Solver solver(model);
  solver.set_basis(lp::parse_basis(format_basis(basis, model), "copy.bas", model));
  const lp::Solution& solution = solver.solve();
  show(file.warnings.size(), rounded(solution.objective), solution.iterations);
}

void read_saved_plan(const std::string& stem) {
  const std::atomic<bool> never{false};
  const osp::ReadOptions options{.on_warning = [](const std::string& text) { show(text); },
                                 .interrupt = &never};
  const osp::Table table = osp::read_table(stem + ".csv", options);
  const osp::Plan plan = osp::read_plan(stem + ".json", options, {});
  const osp::Placement& first = plan.placements.at(0);
  show(table == osp::parse_table(format_table(table)), plan == osp::parse_plan(format_plan(plan)),
       check_plan(table, plan).size(), !format_placements(table, plan).empty());
  show(to_string(plan.unit), to_string(plan.stencil.width), plan.method, plan.seed,
       to_string(plan.status), plan.shots.count(), plan.lower_bound.count(),
       plan.vsb_only_shots.count(), plan.region_shots.size(), first.name, to_string(first.x),
       to_string(first.y), rounded(gap_percent(plan.shots, plan.lower_bound)));
}

osp::Table build_table() {
  const osp::Length side(40 * osp::kTicksPerUnit);
  const osp::Length none;
  osp::Table table{.unit = osp::Unit::nm, .stencil = osp::Size{side * 2, side}, .regions = {"1"}};
  const osp::Box box{
      .width = side, .height = side, .left = none, .right = none, .bottom = none, .top = none};
  const osp::CharId id = table.characters.push_back({.name = "a",
                                                     .box = box,
                                                     .vsb_shots = osp::Shots(5),
                                                     .repeats = {1},
                                                     .use = osp::Use::always});
  table.characters.push_back({"b", box, osp::Shots(20), {1}, osp::Use::optional});
  table.characters.push_back({"c", box, osp::Shots(30), {1}, osp::Use::never});
  validate(table);
  const osp::Character& a = table.characters[id];
  show(a.saving(0).count(), a.total_saving().count(), box.fits({side, side}),
       is_choosable(a, {side, side}), vsb_region_shots(table).at(0).to_double(),
       side < osp::kMaxLength, a.vsb_shots < osp::kMaxRegionShots);
  return table;
}

void plan_by_each_method() {
  const osp::Table table = build_table();
  std::size_t calls = 0;
  for (const osp::Method method :
       {osp::Method::best, osp::Method::eblow, osp::Method::yuan, osp::Method::greedy}) {
    const osp::Options options{
        .method = method,
        .stencil = table.stencil,
        .seed = 2,
        .threads = 1,
        .effort = 0.01,
        .gap_percent = 0,
        .replicas = 2,
        .coupling = osp::Coupling::tempering,
        .paper = {.rounding_threshold = 0.9,
                  .round_share = 0.25,
                  .pruning_threshold = 20,
                  .prefilter = true,
                  .clustering = true,
                  .cluster_similarity = 0.2},
        .start = std::nullopt,
        .keep = false,
        .time_limit = std::nullopt,
        .began = std::chrono::steady_clock::now(),
        .interrupt = nullptr,
        .on_progress = [&](const osp::Progress& now) { calls += now.phase.size(); },
        .on_warning = [](const std::string& text) { show(text); },
        .on_checkpoint = [&](const osp::Plan&) { ++calls; },
        .checkpoint_seconds = 1};
    const osp::Result result = plan_stencil(table, options);
    const osp::Progress& last = result.history.back();
    show(to_string(method), result.plan.value_or(osp::Plan{}).shots.count(), last.seconds >= 0,
         last.lower_bound <= last.shots, result.proved_impossible, result.failure);
  }
  show(calls > 0, lower_bound(table).value_or(osp::Shots{}).count());
}

void meet_errors() {
  try {
    throw eblow::InputError(eblow::Location{.file = "f", .line = 1, .column = 2}, "fault", "mend");
  } catch (const std::runtime_error& error) {
    show(error.what());
  }
  try {
    const std::atomic<bool> flag{true};
    eblow::throw_if_interrupted(&flag);
  } catch (const eblow::Interrupted& error) {
    show(error.what());
  }
}

}  // namespace

int main() {
  try {
    solve_and_edit();
    solve_from_files();
    read_saved_plan("rows");
    read_saved_plan("free");
    plan_by_each_method();
    meet_errors();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
