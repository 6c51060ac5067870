#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/framework/syntax.hpp"
#include "cli/shared/layer_arguments.hpp"
#include "cli/system/output_folder.hpp"
#include "osp/model/job_options.hpp"

namespace eblow::cli {

// The arguments, the folder and the summary that `design` and `expose` have in common.
class JobArguments {
 public:
  void describe_required(Syntax& syntax);
  void describe_options(Syntax& syntax);

  const std::string& folder() const { return folder_path_; }
  bool wants_json() const { return wants_json_; }

  // Connected to the console, and to Ctrl-C.
  osp::JobOptions options(osp::WriterSettings writer) const;

  // Throws unless the folder can take the jobs, the report and these other results, and the inputs
  // are safe from them.
  OutputFolder& open_folder(std::vector<std::string> other_results,
                            std::vector<std::string> inputs);
  // One more input, which is read whole before anything is written. So if it is a result of the
  // earlier run, it may give way to the new ones like any other.
  void guard_unless_a_result(const std::string& input);
  osp::OpenResult results();

  // Puts the results in place, and prints the summary.
  void finish(const osp::JobSummary& summary);

  // ".gds" or ".oas"
  std::string ending() const { return options_.format == osp::JobFormat::oasis ? ".oas" : ".gds"; }

 private:
  LayerArguments layers_;
  osp::Length tile_;
  osp::JobOptions options_;
  std::string folder_path_;
  std::vector<std::string> inputs_;
  std::vector<std::string> sure_results_;
  std::optional<OutputFolder> folder_;
  bool wants_json_ = false;
  bool is_quiet_ = false;
};

}  // namespace eblow::cli
