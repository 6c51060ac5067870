#include "osp/shots.hpp"

#include <filesystem>
#include <list>

#include "cli/commands/commands.hpp"
#include "cli/shared/layouts.hpp"
#include "cli/shared/shot_summary.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_writer.hpp"

namespace eblow::cli {
namespace {

class ShotsCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "List a job's shots in writing order, with their doses and the seconds";
    syntax.description =
        "Orders the shots by region, by deflection field and along a short path. With the "
        "backscatter's range and ratio, each shot gets a dose that corrects for it. With the dose "
        "and the current density, the summary gives the writing time.\n\n"
        "The model leaves out forward scatter, fogging, heating and the resist's own response.";
    syntax.examples = {
        {"shots out/job-66.20.gds out/stencil.gds -o shots.csv", "The list, at dose 1"},
        {"shots out/job-66.20.gds out/stencil.gds --backscatter-range 10 --backscatter-ratio 0.6 "
         "--gds dosed.gds",
         "The job with dose classes"},
        {"shots out/job-66.20.gds out/stencil.gds --dose 30 --current-density 20", "The seconds"}};
    syntax.input("", "JOB", job_, "An exposure job from 'design' or 'expose'");
    syntax.input("", "STENCIL", stencil_, "The stencil that the job was made for");

    syntax.section("Outputs");
    syntax.output("-o,--output", "SHOTS.csv", list_,
                  "Write the list, with one line for each shot; gzipped if the name ends in .gz");
    syntax.output("--gds", "DOSED.gds", dosed_job_,
                  "Write the job with each shot's dose class as its datatype, and their table as "
                  "DOSED.doses.csv; as OASIS if the name ends in .oas");
    syntax.output("--report", "FILE.html", report_,
                  "Write a page with the dose map, the fields, and the path in one field");
    using enum osp::WriterTopic;
    writer_.describe(syntax, {doses, time});
    syntax.section("Options");
    syntax.number("--threads", "N", options_.threads, {0, 1024}, "Threads to use; 0 for all cores");
    syntax.flag("--json", wants_json_, "Print the summary as JSON");
    syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
  }

  ExitCode run() override {
    options_.writer = writer_.settings();
    options_.on_warning = warn;
    if (!is_quiet_) options_.on_progress = ProgressLine();
    const std::string table = dose_table_path();
    const osp::ShotOutputs outputs{.list = open(list_),
                                   .dosed_job = open(dosed_job_),
                                   .dose_table = open(table),
                                   .report = open(report_),
                                   .gzips_list = to_lower(list_).ends_with(".gz"),
                                   .writes_oasis = osp::layout::format_for_name(dosed_job_) ==
                                                   osp::layout::LayoutFormat::oasis};
    const osp::ShotSummary summary = osp::list_shots(job_, stencil_, options_, outputs);
    commit();
    print_summary(wants_json_ ? shots_json(summary)
                              : shots_text(summary, {list_, dosed_job_, table, report_}));
    return ExitCode::success;
  }

 private:
  std::string dose_table_path() const {
    if (dosed_job_.empty()) return {};
    if (!is_disk_file(dosed_job_)) {
      throw InputError({"--gds"}, "the table of doses cannot lie beside a pipe or a device",
                       "name a file, such as dosed.gds");
    }
    std::string path = std::filesystem::path(dosed_job_).replace_extension(".doses.csv");
    check_distinct(path, {job_, stencil_, writer_.path(), list_, dosed_job_, report_});
    return path;
  }

  osp::ShotOutputs::Sink open(const std::string& path) {
    if (path.empty()) return {};
    return [&file = files_.emplace_back(path)](std::string_view bytes) { file.write(bytes); };
  }

  // Ctrl-C must not part a dosed job from its table.
  void commit() {
    const SignalDelay delay;
    for (OutputFile& file : files_) file.commit();
  }

  std::string job_;
  std::string stencil_;
  std::string list_;
  std::string dosed_job_;
  std::string report_;
  WriterArguments writer_;
  osp::ShotOptions options_;
  bool wants_json_ = false;
  bool is_quiet_ = false;
  std::list<OutputFile> files_;
};

}  // namespace

std::unique_ptr<Command> make_shots_command() { return std::make_unique<ShotsCommand>(); }

}  // namespace eblow::cli
