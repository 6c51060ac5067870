#include "cli/shared/pictures.hpp"

#include <fmt/core.h>

#include "cli/shared/layouts.hpp"
#include "cli/shared/summary.hpp"
#include "cli/system/console.hpp"
#include "cli/system/output_file.hpp"
#include "osp/check/stencil_judge.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/report/stencil_svg.hpp"
#include "osp/stencil/stencil_gds.hpp"

namespace eblow::cli {
namespace {

// The file is judged as it will be read. Where it cannot be, that is no reason to withhold it.
void warn_of_broken_rules(const std::string& path, std::string_view bytes,
                          const osp::WriterSettings& rules) {
  try {
    const osp::layout::Stencil stencil = survey_stencil(osp::layout::parse_layout(bytes, path));
    for (const std::string& fault :
         describe_faults(osp::layout::check::judge_stencil(stencil, rules), stencil.unit)) {
      warn(fmt::format("{}: the stencil {}", path, fault));
    }
  } catch (const InputError& error) {
    warn(fmt::format("{}: the stencil's rules were not checked: {}", path, error.what()));
  }
}

}  // namespace

void Pictures::describe(Syntax& syntax) {
  syntax.section("Drawing the stencil");
  syntax.output("--report", "FILE.html", report_, "Write a report: one page that works offline");
  syntax.output("--svg", "FILE.svg", svg_, "Write a picture");
  syntax.output("--gds", "FILE.gds", gds_,
                "Write the stencil for its maker: as GDSII, or OASIS if the name ends in .oas");
  syntax.input("--patterns", "PATTERNS.gds", patterns_path_,
               "Draw the real geometry that 'extract --patterns' saved, and not each pattern's "
               "rectangle");
  describe_skip_missing(syntax, skips_missing_cells_);
  writer_.describe(syntax, {osp::WriterTopic::stencil_rules});
}

void Pictures::load_patterns() {
  rules_ = writer_.settings();
  if (patterns_path_.empty()) return;
  if (!are_wanted()) {
    throw InputError({"--patterns"}, "there is nothing to draw the patterns in",
                     "add --gds, --svg or --report");
  }
  patterns_ = load_patterns_file(patterns_path_, skips_missing_cells_);
}

void Pictures::check_patterns(const osp::Table& table, osp::Size stencil) const {
  if (patterns_) osp::layout::check_patterns(table, stencil, *patterns_);
}

std::string Pictures::write(const osp::Table& table, const osp::Plan& plan,
                            const osp::report::ReportNotes& notes) const {
  if (!are_wanted()) return "";
  const osp::layout::Artwork artwork =
      osp::layout::make_artwork(table, plan, patterns_ ? &*patterns_ : nullptr);
  const osp::layout::LayoutFormat format = osp::layout::format_for_name(gds_);
  const std::string gds = gds_.empty() ? "" : format_stencil(artwork, format);
  const std::string svg = svg_.empty() ? "" : osp::report::to_svg(artwork);
  const std::string report = report_.empty() ? "" : to_html(artwork, notes);

  if (patterns_ && !gds_.empty()) warn_of_broken_rules(gds_, gds, rules_);

  Summary summary;
  const auto save = [&](std::string_view label, const std::string& path, std::string_view bytes) {
    if (path.empty()) return;
    write_output(path, bytes);
    summary.add(label, path);
  };
  save("report", report_, report);
  save("picture", svg_, svg);
  save(format == osp::layout::LayoutFormat::oasis ? "OASIS" : "GDSII", gds_, gds);
  return summary.text();
}

std::string report_title(const std::string& table_path) {
  return table_path.substr(table_path.rfind('/') + 1);
}

}  // namespace eblow::cli
