#include "cli/commands/commands.hpp"
#include "cli/shared/jobs.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "cli/system/console.hpp"
#include "osp/exposure.hpp"

namespace eblow::cli {
namespace {

class DesignCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Design a stencil for chip layouts, and write their exposure jobs";
    syntax.description =
        "Finds what repeats on the merged layers, puts the characters that save most on one "
        "stencil, and says where every shot goes. The folder gets stencil.gds, a checked "
        "job-L.D.gds for each layer, report.html, and the stencil's table.csv, plan.json and "
        "patterns.gds.\n\n"
        "Ctrl-C finishes with the characters found so far, if the jobs then take seconds.";
    syntax.examples = {
        {"design chip.gds --layer 66/20 --aperture 4 --max-shot 1 --stencil 60x60 -o out",
         "One layer of one chip"},
        {"design a.oas b.oas --layer 1 --layer 2 --aperture 4 --max-shot 1 --stencil 90x90 -o out",
         "One stencil for two layers of two chips"}};
    syntax.inputs("", "LAYOUT", layouts_, "A layout in GDSII or OASIS, plain or gzipped");

    syntax.section("Required options");
    job_.describe_required(syntax);
    using enum osp::WriterTopic;
    writer_.describe(syntax, {apertures, placement, shots, stencil_rules, mask, time});

    syntax.section("Options");
    job_.describe_options(syntax);

    syntax.section("From an earlier stencil");
    syntax.input("--start", "STENCIL", options_.start,
                 "Begin from its characters, and end no worse than 'expose' with it");
    syntax
        .flag("--keep", options_.keep,
              "Its characters stay where they are, so that its jobs stay good; new ones fill the "
              "room that is left")
        .needs("--start");

    syntax.section("Search");
    syntax.number(
        "--time-limit", "S", options_.time_limit, {},
        "Aim to end S seconds after the program began. Without it, the work is fixed, and "
        "equal runs give equal files");
    syntax.number("--effort", "FACTOR", options_.effort, {.high = 1e6, .excludes_low = true},
                  "Scales the fixed work of learning and placing characters");
    syntax.number("--seed", "N", options_.seed, {}, "Seed of the random choices");
  }

  ExitCode run() override {
    options_.began = process_start();
    options_.job = job_.options(writer_.settings({"aperture", "max-shot", "stencil"}));
    job_.open_folder(
        {"stencil" + job_.ending(), "patterns" + job_.ending(), "table.csv", "plan.json"},
        layouts_);
    if (!options_.start.empty()) job_.guard_unless_a_result(options_.start);
    job_.finish(osp::design_stencil(layouts_, options_, job_.results()));
    return ExitCode::success;
  }

 private:
  std::vector<std::string> layouts_;
  WriterArguments writer_;
  osp::DesignOptions options_;
  JobArguments job_;
};

}  // namespace

std::unique_ptr<Command> make_design_command() { return std::make_unique<DesignCommand>(); }

}  // namespace eblow::cli
