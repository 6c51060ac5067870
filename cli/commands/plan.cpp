#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/checkpoint.hpp"
#include "cli/shared/inputs.hpp"
#include "cli/shared/pictures.hpp"
#include "cli/shared/search_arguments.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/text.hpp"
#include "osp/io/plan_file.hpp"

namespace eblow::cli {
namespace {

constexpr double kCheckpointSeconds = 10;

std::string why_it_stopped(const osp::Plan& plan, const osp::Options& options,
                           std::string_view scope) {
  switch (plan.status) {
    case osp::PlanStatus::optimal:
      return fmt::format("optimal (proved{})", scope);
    case osp::PlanStatus::time_limit:
      return "time_limit (the best plan when the time was up)";
    case osp::PlanStatus::interrupted:
      return "interrupted (the best plan so far)";
    default:
      return gap_percent(plan.shots, plan.lower_bound) <= options.gap_percent
                 ? "finished (within the gap asked for)"
                 : "finished (the method has done its work)";
  }
}

class PlanCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Plan a stencil for electron-beam lithography";
    syntax.description =
        "Chooses the characters for an electron-beam stencil and places them, so that the slowest "
        "region takes the fewest shots, and proves how close to optimal that is. Ctrl-C keeps the "
        "best plan so far.\n\n"
        "The table is CSV with the columns name, width, height, blank_left, blank_right, "
        "blank_bottom, blank_top, vsb_shots (shots without the stencil), one repeats_LABEL for "
        "each region, and optionally use (always or never). A line such as "
        "'# stencil: 1000 x 1000' goes above the header.";
    syntax.examples = {
        {"generate --candidates 500 --stencil 600x600 -o table.csv",
         "Make a table to try things on"},
        {"table.csv -o plan.json", "Plan a stencil"},
        {"table.csv --start plan.json --time-limit 60 -o plan.json", "Improve on it for a minute"}};

    describe_table(syntax, table_path_);
    syntax.output("-o,--output", "PLAN.json", output_,
                  "Write the plan here, or to standard output for '-'. A name that ends in .csv "
                  "gets the placements, for spreadsheets");
    describe_stencil(syntax, options_.stencil, "The stencil's size, in the table's unit")
        .defaults_to("the table's");
    describe_shot_time(syntax, shot_time_ns_);
    syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
    describe_search(syntax, options_);
    pictures_.describe(syntax);

    syntax.section("Going on from a plan");
    syntax
        .input("--start", "PLAN.json", start_path_,
               "Start from this plan, or from what still holds of it")
        .may_be_replaced_by("--output");
    syntax
        .flag("--keep", options_.keep,
              "Leave the start plan's characters where they are, and fill the rest")
        .needs("--start");
    syntax.number("--checkpoint-interval", "S", options_.checkpoint_seconds, {},
                  "Seconds between saves of the best plan as OUTPUT.checkpoint.json");
    describe_tuning(syntax, options_);
  }

  ExitCode run() override {
    pictures_.load_patterns();
    connect_to_console(options_, is_quiet_);
    stop_at_once_until_progress(options_);
    prepare_output();
    const osp::Table table = load_table(table_path_, options_.interrupt);
    choose_start_and_stencil(table);
    pictures_.check_patterns(table, *options_.stencil);

    const osp::Result result = plan_stencil(table, options_);
    if (!result.plan) {
      print_error(fmt::format(
          "error: {}\n  fix: mark fewer characters always, {}or give {}", result.failure,
          options_.keep && !result.proved_impossible ? "leave out --keep, " : "",
          result.proved_impossible ? "a larger --stencil" : "a larger --stencil or --time-limit"));
      return ExitCode::negative;
    }
    write_plan(table, *result.plan);
    print_summary(summarise(table, *result.plan));
    if (pictures_.are_wanted()) {
      stop_at_once();
      print_summary(pictures_.write(table, *result.plan,
                                    {report_title(table_path_), result.history, shot_time_ns_}));
    }
    return ExitCode::success;
  }

 private:
  bool wants_csv() const { return to_lower(output_).ends_with(".csv"); }

  void prepare_output() {
    if (output_.empty() || !is_disk_file(output_)) return;
    if (wants_csv()) check_distinct(output_, {start_path_});
    checkpoint_.emplace(output_, start_path_, std::vector{table_path_});
    options_.on_checkpoint = [this](const osp::Plan& plan) { checkpoint_->save(plan); };
  }

  void choose_start_and_stencil(const osp::Table& table) {
    if (!start_path_.empty()) options_.start = load_plan(start_path_, table, options_.interrupt);
    const bool start_has_stencil = options_.start && options_.start->stencil != osp::Size{};
    if (start_has_stencil && !options_.stencil) {
      options_.stencil = table.stencil.value_or(options_.start->stencil);
      if (options_.stencil != options_.start->stencil) {
        warn(
            fmt::format("planning for the table's stencil of {}, though the start plan's is {}; "
                        "--stencil chooses",
                        cli::describe(*options_.stencil, table.unit),
                        cli::describe(options_.start->stencil, table.unit)));
      }
    }
    options_.stencil = choose_stencil(options_.stencil, table, table_path_);
  }

  void write_plan(const osp::Table& table, const osp::Plan& plan) const {
    if (output_.empty()) return;
    write_output(output_, wants_csv() ? format_placements(table, plan) : format_plan(plan));
    if (checkpoint_) checkpoint_->remove();
  }

  std::string summarise(const osp::Table& table, const osp::Plan& plan) const {
    Summary summary(table, shot_time_ns_);
    summary.add_regions(table.regions, vsb_region_shots(table), plan.region_shots);
    summary.add("stencil", cli::describe(plan.stencil, plan.unit));
    summary.add("placed", fmt::format("{} of {}", plan.placements.size(),
                                      count_of(table.characters.size(), "character")));
    summary.add_shots(plan.vsb_only_shots, plan.shots);
    summary.add_bound(plan.shots, plan.lower_bound);
    summary.add("method", fmt::format("{}, seed {}", plan.method, plan.seed));
    summary.add("status", why_it_stopped(plan, options_, summary.scope()));
    summary.add("plan", output_.empty() ? "checked, but not saved; -o PLAN.json saves it"
                                        : output_ + " (checked)");
    return summary.text();
  }

  std::string table_path_;
  std::string start_path_;
  std::string output_;
  std::optional<double> shot_time_ns_;
  bool is_quiet_ = false;
  osp::Options options_{.checkpoint_seconds = kCheckpointSeconds};
  std::optional<Checkpoint> checkpoint_;
  Pictures pictures_;
};

}  // namespace

std::unique_ptr<Command> make_plan_command() { return std::make_unique<PlanCommand>(); }

}  // namespace eblow::cli
