#pragma once

#include <optional>
#include <string>

#include "cli/framework/syntax.hpp"
#include "cli/shared/writer_arguments.hpp"
#include "osp/layout/layer_pattern.hpp"
#include "osp/report/plan_report.hpp"

namespace eblow::cli {

// --report, --svg and --gds, for the main command and for `draw`.
class Pictures {
 public:
  void describe(Syntax& syntax);

  bool are_wanted() const { return !report_.empty() || !svg_.empty() || !gds_.empty(); }

  // Reads --patterns and --writer, if they are given.
  void load_patterns();
  // So that patterns that do not suit the table are refused before a search, not after it.
  void check_patterns(const osp::Table& table, osp::Size stencil) const;

  // Writes none unless all can be made, and warns of the rules that a stencil from patterns breaks.
  // Returns the lines that it adds to a summary.
  std::string write(const osp::Table& table, const osp::Plan& plan,
                    const osp::report::ReportNotes& notes) const;

 private:
  std::string report_;
  std::string svg_;
  std::string gds_;
  std::string patterns_path_;
  WriterArguments writer_;
  osp::WriterSettings rules_;
  bool skips_missing_cells_ = false;
  std::optional<osp::layout::PatternSet> patterns_;
};

// The title of a report on this table.
std::string report_title(const std::string& table_path);

}  // namespace eblow::cli
