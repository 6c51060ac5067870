#include "osp/model/score.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "lp/support/text.hpp"
#include "osp/io/json.hpp"
#include "osp/planner.hpp"

namespace eblow::cli {
namespace {

class ScoreCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Show what an existing stencil achieves on another table";
    syntax.description =
        "Matches the plan's characters to the table by name. Shows each region's shots, how far "
        "that is from what any stencil of this size could reach, the placed characters that go "
        "unused, and the most valuable ones that are missing.";
    syntax.examples = {
        {"score new-chip.csv old-plan.json", "See how well an old stencil serves a new design"}};
    describe_table(syntax, table_path_);
    syntax.input("", "PLAN.json", plan_path_,
                 "The stencil, which may have been planned for another table");
    syntax.flag("--json", wants_json_, "Print one JSON object, which lists all unused characters");
    syntax.number("--list", "N", listed_, {}, "How many characters to name in each list");
    describe_shot_time(syntax, shot_time_ns_);
    syntax.number("--time-limit", "S", time_limit_, {}, "Settle for the bound that S seconds give");
  }

  ExitCode run() override {
    table_ = load_table(table_path_);
    plan_ = load_finished_plan(plan_path_, table_);
    score_ = score_plan(table_, plan_);
    for (const std::string& fault : score_.faults) warn("by this table, " + fault);
    bound_ = osp::lower_bound(
        table_, {.stencil = plan_.stencil, .time_limit = time_limit_, .began = process_start()});
    if (!bound_) warn("there is no bound: the table's required characters cannot fit this stencil");
    if (wants_json_) warn_if_designed(table_);
    print(wants_json_ ? as_json() : as_text());
    return ExitCode::success;
  }

 private:
  std::size_t listed_of(std::size_t count) const { return std::min<std::size_t>(count, listed_); }

  std::string as_text() const {
    Summary summary(table_, shot_time_ns_);
    summary.add_regions(table_.regions, score_.vsb_only_region_shots, score_.region_shots);
    summary.add("stencil", cli::describe(plan_.stencil, plan_.unit));
    summary.add_shots(score_.vsb_only_shots, score_.shots);
    if (bound_) summary.add_bound(score_.shots, *bound_);

    summary.add("unused", fmt::format("{} of {}", score_.unused.size(),
                                      count_of(plan_.placements.size(), "placed character")));
    for (std::size_t i = 0; i < listed_of(score_.unused.size()); ++i) {
      summary.add("", printable(score_.unused[i]));
    }
    const std::size_t listed = listed_of(score_.missing.size());
    summary.add("missing",
                count_of(score_.missing.size(), "character") +
                    (listed > 0 ? "; shots saved in the slowest region, and in all:" : ""));
    for (std::size_t i = 0; i < listed; ++i) {
      const osp::Score::Missing& missing = score_.missing[i];
      summary.add("", fmt::format("{:>8} {:>9}  {}", missing.slowest_region_saving.count(),
                                  missing.total_saving.count(), printable(missing.name)));
    }
    return summary.text();
  }

  std::string as_json() const {
    std::vector<std::string> unused;
    unused.reserve(score_.unused.size());
    for (const std::string& name : score_.unused) unused.push_back(osp::json_string(name));
    std::vector<std::string> missing;
    for (std::size_t i = 0; i < listed_of(score_.missing.size()); ++i) {
      const osp::Score::Missing& one = score_.missing[i];
      missing.push_back(fmt::format(
          R"({{"name": {}, "slowest_region_saving": {}, "total_saving": {}}})",
          osp::json_string(one.name), one.slowest_region_saving.count(), one.total_saving.count()));
    }

    std::vector<std::string> members;
    const auto add = [&](std::string_view key, const auto& value) {
      members.push_back(fmt::format("  \"{}\": {}", key, value));
    };
    add("shots", score_.shots.count());
    add("region_shots", osp::json_array(score_.region_shots));
    add("lower_bound", bound_ ? std::to_string(bound_->count()) : "null");
    add("gap_percent",
        bound_ ? fmt::format("{:.4f}", std::max(0.0, gap_percent(score_.shots, *bound_))) : "null");
    add("vsb_only_shots", score_.vsb_only_shots.count());
    if (shot_time_ns_) add("seconds", writing_seconds(score_.shots, *shot_time_ns_));
    add("legal", score_.faults.empty());
    add("placed", plan_.placements.size());
    add("unused", osp::json_lines(unused));
    add("missing_count", score_.missing.size());
    add("missing", osp::json_lines(missing));
    return "{\n" + join(members, ",\n") + "\n}\n";
  }

  std::string table_path_;
  std::string plan_path_;
  bool wants_json_ = false;
  int listed_ = 10;
  std::optional<double> shot_time_ns_;
  std::optional<double> time_limit_;

  osp::Table table_;
  osp::Plan plan_;
  osp::Score score_;
  std::optional<osp::Shots> bound_;
};

}  // namespace

std::unique_ptr<Command> make_score_command() { return std::make_unique<ScoreCommand>(); }

}  // namespace eblow::cli
