#include "cli/shared/jobs.hpp"

#include "cli/shared/job_summary.hpp"
#include "cli/shared/layouts.hpp"
#include "cli/system/console.hpp"

namespace eblow::cli {
namespace {

bool may_be_a_result(const std::string& path) {
  const std::string name = path.substr(path.rfind('/') + 1);
  const std::string stem = name.substr(0, name.rfind('.'));
  if (name.ends_with(".gds") || name.ends_with(".oas")) {
    return stem.starts_with("job-") || stem == "stencil" || stem == "stencil-mask" ||
           stem == "patterns";
  }
  return name == "table.csv" || name == "plan.json" || name == "report.html" ||
         name == "stencil.lyp" || name == "curve.csv";
}

}  // namespace

void JobArguments::describe_required(Syntax& syntax) {
  layers_.describe_layers(syntax).required();
  syntax
      .text("-o,--output", "FOLDER", folder_path_,
            "Write the results into this folder. They replace those of an earlier run all at once")
      .required();
}

void JobArguments::describe_options(Syntax& syntax) {
  describe_tops(syntax, options_.top_cells);
  describe_skip_missing(syntax, options_.skip_missing_cells);
  syntax.choice("--format", options_.format,
                {{"gds", osp::JobFormat::gds}, {"oas", osp::JobFormat::oasis}},
                "Write layouts as GDSII or as OASIS");
  syntax
      .option(
          "--tile", "UM", store_length(tile_),
          "The side of the tiles that are worked one by one, at least 8 apertures. Smaller ones "
          "need less memory, and cost some shots")
      .defaults_to("by the density");
  syntax.number("--threads", "N", options_.threads, {0, 1024}, "Threads to use; 0 for all cores");
  syntax.flag("--json", wants_json_, "Print the summary as JSON");
  syntax.flag("-q,--quiet", is_quiet_, "Show no progress");
  layers_.describe_derivation(syntax);
}

osp::JobOptions JobArguments::options(osp::WriterSettings writer) const {
  osp::JobOptions options = options_;
  layers_.apply_to(options);
  options.writer = std::move(writer);
  if (tile_ > osp::Length{}) options.tile = tile_;
  options.interrupt = &stop_gracefully();
  options.on_warning = warn;
  if (!is_quiet_) options.on_progress = ProgressLine();
  return options;
}

OutputFolder& JobArguments::open_folder(std::vector<std::string> other_results,
                                        std::vector<std::string> inputs) {
  inputs_ = std::move(inputs);
  sure_results_ = std::move(other_results);
  sure_results_.emplace_back("report.html");
  folder_.emplace(folder_path_, may_be_a_result).check(sure_results_, inputs_);
  return *folder_;
}

void JobArguments::guard_unless_a_result(const std::string& input) {
  if (folder_->would_spoil(input, {})) return;
  inputs_.push_back(input);
  folder_->check(sure_results_, inputs_);
}

osp::OpenResult JobArguments::results() {
  return [this](const std::string& name) {
    folder_->check({name}, inputs_);
    return [&file = folder_->open(name)](std::string_view bytes) { file.write(bytes); };
  };
}

void JobArguments::finish(const osp::JobSummary& summary) {
  folder_->commit();
  stop_at_once();
  print_summary(wants_json_ ? job_json(summary) : job_text(summary, folder_path_));
}

}  // namespace eblow::cli
