#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/shared/jobs.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "cli/system/console.hpp"
#include "lp/support/text.hpp"
#include "osp/exposure.hpp"

namespace eblow::cli {
namespace {

constexpr Range kPartCounts{1, 100'000};

class ExposeCommand : public Command {
 public:
  void describe(Syntax& syntax) override {
    syntax.summary = "Write a layout's exposure jobs with an existing stencil";
    syntax.description =
        "Finds the stencil's characters on the merged layers, by their geometry alone, and cuts "
        "the "
        "rest into variable-shaped shots. The folder gets a checked job-L.D.gds for each layer, "
        "and "
        "report.html.\n\n"
        "On a cluster, run each --part anywhere and in any order, and then --join, all with the "
        "same files, options and folder.";
    syntax.examples = {
        {"expose chip.gds out/stencil.gds --layer 66/20 --max-shot 1 -o job", "One layer"},
        {"expose chip.gds out/stencil.gds --layer 66/20 --max-shot 1 --part 3/16 -o job",
         "The third of 16 shares"},
        {"expose chip.gds out/stencil.gds --layer 66/20 --max-shot 1 --join 16 -o job",
         "The job, from those shares"}};
    syntax.input("", "LAYOUT", layout_, "A layout in GDSII or OASIS, plain or gzipped");
    syntax.input("", "STENCIL", stencil_, "A stencil from 'design', or from 'draw --patterns'");

    syntax.section("Required options");
    job_.describe_required(syntax);
    using enum osp::WriterTopic;
    writer_.describe(syntax, {shots, stencil_rules, time});
    syntax.section("Options");
    job_.describe_options(syntax);

    syntax.section("On several machines");
    const auto store_part = [this](const std::string& value, const Location& where) {
      const std::size_t slash = value.find('/');
      if (slash == std::string::npos) {
        throw InputError(where, quote(value) + " is not a part",
                         "give its number and the count, such as 3/16");
      }
      parts_ = parse_number<int>(value.substr(slash + 1), kPartCounts, where);
      part_ = parse_number<int>(value.substr(0, slash), {1, static_cast<double>(parts_)}, where);
    };
    syntax.option("--part", "I/N", store_part,
                  "Do the I-th of N shares, from 1, and save it in the folder");
    const auto store_join = [this](const std::string& value, const Location& where) {
      joined_parts_ = parse_number<int>(value, kPartCounts, where);
    };
    syntax.option("--join", "N", store_join,
                  "Write what a single run would, from the N shares in the folder");
  }

  ExitCode run() override {
    if (part_ > 0 && joined_parts_ > 0) {
      throw InputError({"--part"}, "it does not go with --join",
                       "run the parts first, and then the join");
    }
    const osp::JobOptions options = job_.options(writer_.settings({"max-shot"}));
    if (part_ > 0) {
      write_part(options);
      return ExitCode::success;
    }
    if (job_.open_folder({}, {layout_, stencil_}).holds_earlier("plan.json")) {
      throw InputError({job_.folder()},
                       "this folder holds a designed stencil and its jobs, which would be lost",
                       "name another folder");
    }
    job_.finish(joined_parts_ > 0
                    ? osp::expose_from_parts(layout_, stencil_, options, job_.folder(),
                                             joined_parts_, job_.results())
                    : osp::expose_layout(layout_, stencil_, options, job_.results()));
    return ExitCode::success;
  }

 private:
  // Many parts write into the folder at once, each its own file.
  void write_part(osp::JobOptions options) const {
    options.survey_layers = false;  // the join does it, once
    std::string path;
    std::optional<OutputFile> file;
    osp::expose_part(layout_, stencil_, options, part_, parts_, [&](const std::string& name) {
      make_folder(job_.folder());
      path = job_.folder() + '/' + name;
      check_distinct(path, {layout_, stencil_});
      return [&opened = file.emplace(path)](std::string_view bytes) { opened.write(bytes); };
    });
    file.value().commit();
    print_summary(job_.wants_json()
                      ? fmt::format("{{\"part\": {}, \"parts\": {}}}\n", part_, parts_)
                      : fmt::format("part {} of {}: {} (checked)\n", part_, parts_, path));
  }

  std::string layout_;
  std::string stencil_;
  int part_ = 0;
  int parts_ = 0;
  int joined_parts_ = 0;
  WriterArguments writer_;
  JobArguments job_;
};

}  // namespace

std::unique_ptr<Command> make_expose_command() { return std::make_unique<ExposeCommand>(); }

}  // namespace eblow::cli
