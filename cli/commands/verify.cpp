#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "osp/model/check.hpp"

namespace eblow::cli {
namespace {

class VerifyCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Check a plan against its table";
    syntax.description =
        "Checks, in exact arithmetic, that every box lies inside the plan's stencil, that "
        "neighbours share no more than their blanks, that the use column is obeyed, and that the "
        "plan's shot counts are right. Exits with 1 if it finds a fault.";
    syntax.examples = {
        {"verify table.csv plan.json", "Check a plan before it goes to the stencil maker"}};
    describe_table(syntax, table_path_);
    syntax.input("", "PLAN.json", plan_path_, "The plan to check");
  }

  ExitCode run() override {
    const osp::Table table = load_table(table_path_);
    const osp::Plan plan = load_finished_plan(plan_path_, table);
    const std::vector<std::string> faults = check_plan(table, plan);
    if (faults.empty()) {
      print(fmt::format("{}: ok: {} placed legally, {}\n", plan_path_,
                        count_of(plan.placements.size(), "character"),
                        count_of(plan.shots.count(), "shot")));
      return ExitCode::success;
    }
    for (const std::string& fault : faults)
      print_summary(fmt::format("{}: fault: {}\n", plan_path_, fault));
    log_line(fmt::format("{} is not a correct plan for {}", plan_path_, table_path_));
    return ExitCode::negative;
  }

 private:
  std::string table_path_;
  std::string plan_path_;
};

}  // namespace

std::unique_ptr<Command> make_verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace eblow::cli
