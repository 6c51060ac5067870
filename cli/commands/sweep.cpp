#include "osp/planning/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/pictures.hpp"
#include "cli/shared/search_arguments.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "osp/io/number.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/report/designed_table.hpp"
#include "osp/report/sweep_report.hpp"

namespace eblow::cli {
namespace {

using Entries = std::vector<osp::planning::SweepEntry>;

// A header and a line for each size, cell by cell.
using Curve = std::vector<std::vector<std::string>>;

Curve tabulate(const Entries& entries, std::optional<double> shot_time_ns) {
  Curve curve = {{"width", "height", "shots", "lower_bound", "gap_percent", "placed", "status"}};
  if (shot_time_ns) curve.front().emplace_back("seconds");
  for (const auto& [stencil, result] : entries) {
    std::vector<std::string> cells = {to_string(stencil.width), to_string(stencil.height)};
    if (const std::optional<osp::Plan>& plan = result.plan) {
      cells.insert(cells.end(),
                   {std::to_string(plan->shots.count()), std::to_string(plan->lower_bound.count()),
                    fmt::format("{:.3f}", gap_percent(plan->shots, plan->lower_bound)),
                    std::to_string(plan->placements.size()), to_string(plan->status)});
      if (shot_time_ns)
        cells.push_back(fmt::format("{:.6g}", writing_seconds(plan->shots, *shot_time_ns)));
    } else {
      cells.insert(cells.end(),
                   {"", "", "", "", result.proved_impossible ? "impossible" : "no_plan"});
    }
    cells.resize(curve.front().size());
    curve.push_back(std::move(cells));
  }
  return curve;
}

std::string as_csv(const Curve& curve) {
  std::string text;
  for (const std::vector<std::string>& cells : curve) text += join(cells, ",") + '\n';
  return text;
}

std::string as_columns(const Curve& curve) {
  std::vector<std::string> lines(curve.size());
  for (std::size_t column = 0; column < curve.front().size(); ++column) {
    std::size_t width = 0;
    for (const std::vector<std::string>& cells : curve)
      width = std::max(width, cells[column].size());
    for (std::size_t i = 0; i < curve.size(); ++i) {
      lines[i] += fmt::format("{:>{}}", curve[i][column], column == 0 ? width : width + 2);
    }
  }
  return join(lines, "\n") + '\n';
}

class SweepCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Plan several stencil sizes, to see what a larger one gains";
    syntax.description =
        "Plans each size, from the smallest up. Each starts from the best plan among the sizes "
        "that "
        "it contains, so it is never worse than they are. A time limit is shared among the sizes. "
        "Ctrl-C writes the sizes planned so far.";
    syntax.examples = {
        {"sweep table.csv --stencil 400x400 --stencil 600x600 -o curve.csv", "Compare two sizes"}};
    describe_table(syntax, table_path_);
    const auto add_stencil = [this](const std::string& value, const Location& where) {
      stencils_.push_back(osp::parse_size(value, where));
    };
    syntax.option("--stencil", "WxH", add_stencil, "A size, in the table's unit")
        .required()
        .repeatable();
    syntax.output("-o,--output", "CURVE.csv", output_, "Write shots and bound for each size here")
        .required();
    syntax.output("--report", "FILE.html", report_, "Plot the curve in a page that works offline");
    syntax.text("--plans", "PREFIX", plan_prefix_, "Save each size's plan as PREFIX-WxH.json");
    describe_shot_time(syntax, shot_time_ns_);
    syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
    describe_search(syntax, options_);
    describe_tuning(syntax, options_);
  }

  ExitCode run() override {
    connect_to_console(options_, is_quiet_);
    stop_at_once_until_progress(options_);
    check_plan_paths();
    const osp::Table table = load_table(table_path_, options_.interrupt);
    const Entries entries =
        osp::planning::sweep_stencils(table, stencils_, options_, [&](osp::Size stencil) {
          if (!is_quiet_) log_line("stencil " + cli::describe(stencil, table.unit));
        });

    bool has_plan = false;
    for (const auto& [stencil, result] : entries) {
      has_plan |= result.plan.has_value();
      if (!result.plan)
        warn(fmt::format("{}: {}", cli::describe(stencil, table.unit), result.failure));
      if (result.plan && !plan_prefix_.empty())
        write_output(plan_path(stencil), format_plan(*result.plan));
    }
    if (!has_plan) {
      print_error(
          "error: no size has a plan\n  fix: mark fewer characters always, or add a larger "
          "--stencil");
      return ExitCode::negative;
    }
    const Curve curve = tabulate(entries, shot_time_ns_);
    write_output(output_, as_csv(curve));
    if (!report_.empty()) write_output(report_, to_html(to_report(table, entries)));
    print_summary(as_columns(curve));
    warn_if_designed(table);
    return ExitCode::success;
  }

 private:
  std::string plan_path(osp::Size stencil) const {
    return fmt::format("{}-{}x{}.json", plan_prefix_, to_string(stencil.width),
                       to_string(stencil.height));
  }

  void check_plan_paths() const {
    if (plan_prefix_.empty()) return;
    for (const osp::Size stencil : stencils_) {
      check_distinct(plan_path(stencil), {table_path_, output_, report_});
      check_writable(plan_path(stencil));
    }
  }

  osp::report::SweepReport to_report(const osp::Table& table, const Entries& entries) const {
    osp::report::SweepReport report{.title = report_title(table_path_),
                                    .unit = table.unit,
                                    .vsb_only_shots = std::ranges::max(vsb_region_shots(table)),
                                    .shot_time_ns = shot_time_ns_,
                                    .is_designed = osp::report::is_designed(table)};
    for (const auto& [stencil, result] : entries) {
      if (const std::optional<osp::Plan>& plan = result.plan) {
        report.points.push_back({stencil, plan->shots, plan->lower_bound, plan->placements.size()});
      }
    }
    return report;
  }

  std::string table_path_;
  std::vector<osp::Size> stencils_;
  std::string output_;
  std::string report_;
  std::string plan_prefix_;
  std::optional<double> shot_time_ns_;
  bool is_quiet_ = false;
  osp::Options options_;
};

}  // namespace

std::unique_ptr<Command> make_sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace eblow::cli
