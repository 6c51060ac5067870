#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/shared/job_summary.hpp"
#include "cli/shared/layer_arguments.hpp"
#include "cli/shared/layouts.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/text.hpp"
#include "osp/file_check.hpp"
#include "osp/io/json.hpp"

namespace eblow::cli {
namespace {

std::string check_json(const osp::FileCheck& check) {
  std::vector<std::string> counts;
  std::vector<std::string> texts;
  for (const osp::Finding& fault : check.faults) {
    counts.push_back(fmt::format(R"("{}": {})", fault.rule, fault.count));
    texts.push_back(osp::json_string(fault.text));
  }
  std::vector<std::string> members{"\"faults\": {" + join(counts, ", ") + "}",
                                   "\"messages\": [" + join(texts, ", ") + "]"};
  if (const auto& job = check.job) {
    members.push_back(fmt::format(
        "\"shots\": {},\n  \"region_shots\": {},\n  \"character_shots\": {},\n  \"vsb_shots\": {}",
        std::ranges::max(job->region_shots).count(), json_array(job->region_shots),
        job->character_shots.count(), job->vsb_shots.count()));
    members.push_back(shot_figures_json(job->figures));
  }
  members.push_back(fmt::format("\"characters\": {}", check.characters));
  members.push_back(rules_json(check.rules, check.stencil));
  return "{\n  " + join(members, ",\n  ") + "\n}\n";
}

std::string check_text(const osp::FileCheck& check) {
  Summary summary;
  summary.add("characters", std::to_string(check.characters));
  add_stencil_rules(check.rules, check.stencil, summary);
  if (const auto& job = check.job) {
    summary.add("job",
                fmt::format("{} and {}", count_of(job->character_shots.count(), "character shot"),
                            count_of(job->vsb_shots.count(), "shaped shot")));
    if (job->region_shots.size() > 1) {
      summary.add("slowest region", count_of(std::ranges::max(job->region_shots).count(), "shot"));
    }
    add_shot_rules(check.rules, job->figures, summary);
  }
  for (const osp::Finding& fault : check.faults) {
    const std::string count =
        fault.counted == "job" ? "" : ", " + count_of(fault.count, fault.counted);
    summary.add("fault", fmt::format("{}{}: {}", fault.rule, count, printable(fault.text)));
  }
  const std::string passed = check.job
                                 ? "ok: the stencil and the job keep these rules, and the job "
                                   "writes the layer once"
                                 : "ok: the stencil keeps these rules";
  summary.add("result",
              check.faults.empty() ? passed : count_of(check.faults.size(), "broken rule"));
  return summary.text();
}

class CheckCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Check that a stencil can be made, and that a job writes its layout";
    syntax.description =
        "Judges the files, whoever made them: the stencil by the writer's rules, and a job against "
        "its layout and its stencil. Exits with 1 if it finds a fault. Slivers are counted, and "
        "are no fault.\n\n"
        "What no option gives comes from the marks that 'design' and 'expose' leave in their "
        "files, and else from the writer's defaults.";
    syntax.examples = {
        {"check out/stencil.gds --min-bridge 0.08", "A stencil, by its maker's rule"},
        {"check out/stencil.gds chip.gds out/job-66.20.gds --layer 66/20 --markers faults.lyrdb",
         "A job too, with the places for KLayout"}};
    syntax.input("", "STENCIL", stencil_, "A stencil in GDSII or OASIS, plain or gzipped");
    syntax.input("", "LAYOUT", layout_, "For a job: the layout that it should write").is_required =
        false;
    syntax.input("", "JOB", job_, "The exposure job").is_required = false;

    syntax.section("Options");
    layers_.describe_layers(syntax).defaults_to("what the job's marks say");
    describe_tops(syntax, options_.top_cells);
    describe_skip_missing(syntax, options_.skip_missing_cells);
    syntax.output("--markers", "FILE.lyrdb", markers_,
                  "Write the places of faults and slivers as a KLayout report database");
    syntax.number("--threads", "N", options_.threads, {0, 1024}, "Threads to use; 0 for all cores");
    syntax.flag("--json", wants_json_, "Print the result as JSON");
    syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
    layers_.describe_derivation(syntax);
    using enum osp::WriterTopic;
    writer_.describe(syntax, {apertures, shots, stencil_rules});
  }

  ExitCode run() override {
    layers_.apply_to(options_);
    if (job_.empty() && !(layout_.empty() && options_.layers.empty())) {
      throw InputError({std::string(kProgram)}, "there is no job to check",
                       "give the stencil alone, or the stencil, the layout and the job");
    }
    options_.writer = writer_.settings();
    options_.on_warning = warn;
    if (!is_quiet_) options_.on_progress = ProgressLine();
    const osp::FileCheck check = job_.empty() ? check_stencil_file(stencil_, options_)
                                              : check_job_file(stencil_, layout_, job_, options_);
    if (!markers_.empty()) write_output(markers_, format_markers(check));
    print_summary(wants_json_ ? check_json(check) : check_text(check));
    return check.faults.empty() ? ExitCode::success : ExitCode::negative;
  }

 private:
  std::string stencil_;
  std::string layout_;
  std::string job_;
  std::string markers_;
  LayerArguments layers_;
  WriterArguments writer_;
  osp::JobOptions options_;
  bool wants_json_ = false;
  bool is_quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace eblow::cli
