// Uses each installed header. A release keeps a copy, which later ones must still build, and which
// must then print the same. Usage: consumer data/chip.gds
#include <atomic>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <stdexcept>

#include "lp/mps.hpp"
#include "lp/solver.hpp"
#include "lp/support/input_error.hpp"
#include "lp/support/interrupt.hpp"
#include "osp/exposure.hpp"
#include "osp/file_check.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/io/writer_file.hpp"
#include "osp/model/check.hpp"
#include "osp/planner.hpp"
#include "osp/shots.hpp"

namespace {

double solve_small_lp() {
  using namespace eblow::lp;
  Model model;
  const Col x = model.add_column(-1, {0, 4});
  const Col y = model.add_column(-2, {0, 4});
  model.add_row({-kInfinity, 6}, {{x, 1}, {y, 1}});
  return Solver(parse_mps(to_mps(model), "small.mps").model).solve().objective;
}

std::int64_t plan_small_table() {
  using namespace eblow::osp;
  const Table table = parse_table(
      "# stencil: 100 x 40\n"
      "name,width,height,vsb_shots,repeats\n"
      "a,40,40,10,1\nb,40,40,20,1\nc,40,40,30,1\n",
      "small.csv");
  const Plan plan = parse_plan(format_plan(plan_stencil(table).plan.value()), "small.json");
  const bool has_report = format_report(table, plan, "small").starts_with("<!DOCTYPE html>");
  return check_plan(table, plan).empty() && has_report ? plan.shots.count() : -1;
}

// Checks a job's file by a writer file's rules, and lists its shots.
void judge_and_list(const std::string& layout, const std::string& stencil, const std::string& bytes,
                    eblow::osp::Shots shots) {
  using namespace eblow::osp;
  const std::string job = "consumer-job.gds";
  std::ofstream(job, std::ios::binary) << bytes;
  const auto check_by = [&](const std::string& writer) {
    return check_job_file(stencil, layout, job,
                          {.writer = parse_writer_settings(writer, "writer.toml")});
  };
  const bool passes = check_by("max-shot = 1").faults.empty();
  const bool is_marked =
      format_markers(check_by("min-opening = 1")).find("min_opening") != std::string::npos;
  const bool is_listed = list_shots(job, stencil).shots == shots;
  std::filesystem::remove(job);
  if (!passes || !is_marked || !is_listed) throw std::runtime_error("the job is misjudged");
}

// Designs a stencil, writes the layout with it again, and cancels a third run from its progress.
void take_layout_to_job(const std::string& layout) {
  using namespace eblow::osp;
  std::map<std::string, std::string> results;
  const OpenResult open = [&](const std::string& name) {
    return [&bytes = results[name]](std::string_view more) { bytes += more; };
  };
  const auto tell = [&](const char* what, const JobSummary& summary) {
    const bool saves = summary.region_shots.at(0) < summary.vsb_only_region_shots.at(0);
    const bool is_whole = !results["job-2.0.gds"].empty() && !results["report.html"].empty();
    std::cout << what << (saves && is_whole ? " saves shots\n" : " fails\n");
    results.clear();
  };

  constexpr Length kUm(kTicksPerUnit);
  JobOptions job{.layers = {{2, 0}}, .max_shot = kUm};
  const JobSummary designed = design_stencil(
      {layout},
      {.job = job, .apertures = {kUm * 4}, .stencil = {kUm * 20, kUm * 20}, .effort = 0.01}, open);
  const std::string stencil = "consumer-stencil.gds";
  std::ofstream(stencil, std::ios::binary) << results.at("stencil.gds");
  judge_and_list(layout, stencil, results.at("job-2.0.gds"), designed.region_shots.at(0));
  tell("design", designed);
  tell("expose", expose_layout(layout, stencil, job, open));

  std::atomic<bool> cancelled = false;
  job.interrupt = &cancelled;
  job.on_progress = [&](std::string_view, std::size_t, std::size_t) { cancelled = true; };
  try {
    expose_layout(layout, stencil, job, open);
  } catch (const eblow::Interrupted&) {
    std::cout << "cancelled\n";
  }
  std::filesystem::remove(stencil);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    std::cout << solve_small_lp() << ' ' << plan_small_table() << '\n';
    take_layout_to_job(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
