#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/pictures.hpp"
#include "cli/system/console.hpp"
#include "osp/model/check.hpp"

namespace eblow::cli {
namespace {

class DrawCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Make a report, a picture, GDSII or OASIS from a saved plan";
    syntax.description =
        "Draws a plan on its own stencil. A plan that 'verify' rejects is not drawn, so that it "
        "cannot reach the stencil maker; the exit code is then 1.";
    syntax.examples = {{"draw table.csv plan.json --report plan.html", "Look at a plan"},
                       {"draw table.csv plan.json --patterns patterns.gds --gds stencil.gds",
                        "Make the stencil maker's file"}};
    describe_table(syntax, table_path_);
    syntax.input("", "PLAN.json", plan_path_, "The plan to draw");
    describe_shot_time(syntax, shot_time_ns_);
    pictures_.describe(syntax);
  }

  ExitCode run() override {
    if (!pictures_.are_wanted()) {
      throw InputError({std::string(kProgram)}, "there is nothing to draw",
                       "add --report FILE.html, --svg FILE.svg or --gds FILE.gds");
    }
    const osp::Table table = load_table(table_path_);
    const osp::Plan plan = load_finished_plan(plan_path_, table);
    if (const std::vector<std::string> faults = check_plan(table, plan); !faults.empty()) {
      for (const std::string& fault : faults) {
        log_line(fmt::format("{}: fault: {}", plan_path_, fault));
      }
      print_error(fmt::format(
          "error: {0} is not a correct plan for {1}, so nothing was drawn\n  fix: give the table "
          "that it was made for, or plan again with --start {0}",
          plan_path_, table_path_));
      return ExitCode::negative;
    }
    pictures_.load_patterns();
    print_summary(pictures_.write(
        table, plan, {.title = report_title(table_path_), .shot_time_ns = shot_time_ns_}));
    return ExitCode::success;
  }

 private:
  std::string table_path_;
  std::string plan_path_;
  std::optional<double> shot_time_ns_;
  Pictures pictures_;
};

}  // namespace

std::unique_ptr<Command> make_draw_command() { return std::make_unique<DrawCommand>(); }

}  // namespace eblow::cli
