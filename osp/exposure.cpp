#include "osp/exposure.hpp"

#include "lp/support/input_error.hpp"
#include "osp/design/design.hpp"
#include "osp/job/expose.hpp"
#include "osp/job/inputs.hpp"
#include "osp/job/summary.hpp"
#include "osp/model/check.hpp"
#include "osp/model/threads.hpp"
#include "osp/report/job_report.hpp"
#include "osp/report/sizes_report.hpp"

namespace eblow::osp {
namespace {

constexpr const char* kReportName = "report.html";

void validate_part(int part, int parts) {
  if (part < 1 || part > parts) {
    throw InputError({}, "the part is out of range", "give one from 1 to the number of parts");
  }
}

// Before any work is done.
void validate_time(const JobOptions& options) {
  if (tells_time(options.writer) && !layout::wants_seconds(options.writer)) {
    Control(options).warn("the summary gives no seconds without --dose and --current-density");
  }
}

JobSummary report_exposure(const std::vector<layout::Tally>& tallies,
                           const layout::Exposure& exposure, const JobOptions& options,
                           const OpenResult& open) {
  JobSummary summary = summarise(tallies, exposure.stencil(), exposure.stencil_verdict());
  open(kReportName)(report::to_html(
      {tallies, summary, report::expose_settings(options, exposure.stencil().file, summary)}));
  return summary;
}

void report_design(const design::Design& design, const DesignOptions& options,
                   const OpenResult& open) {
  const layout::Artwork artwork = design.planned.artwork();
  open(design.folder + kReportName)(report::to_html(
      {design.tallies, design.summary,
       report::design_settings(options, design.planned.plan.stencil, design.summary), &artwork}));
}

JobSummary report_sizes(const std::vector<design::Design>& designs, const OpenResult& open) {
  JobSummary summary = designs.back().summary;
  for (const design::Design& design : designs) {
    summary.sizes.push_back({design.planned.plan.stencil, design.shots(), design.summary.characters,
                             design.summary.figures.slivers, design.summary.seconds(),
                             design.folder.substr(0, design.folder.rfind('/'))});
  }
  open("curve.csv")(report::sizes_csv(summary));
  open(kReportName)(report::sizes_html(report::title_of(designs.back().tallies), summary));
  return summary;
}

}  // namespace

JobSummary design_stencil(const std::vector<std::string>& layouts, const DesignOptions& options,
                          const OpenResult& open) {
  if (layouts.empty()) throw InputError({}, "no layout is given", "give one or more");
  layout::validate(options.job);
  validate_time(options.job);
  return with_threads(options.job.threads, [&] {
    const std::vector<design::Design> designs = design::run_design(layouts, options, open);
    for (const design::Design& design : designs) report_design(design, options, open);
    return designs.size() > 1 ? report_sizes(designs, open) : designs.back().summary;
  });
}

JobSummary expose_layout(const std::string& layout, const std::string& stencil,
                         const JobOptions& options, const OpenResult& open) {
  layout::validate(options);
  validate_time(options);
  return with_threads(options.threads, [&] {
    layout::Exposure exposure(layout, stencil, options);
    return report_exposure(exposure.write_jobs(open), exposure, options, open);
  });
}

void expose_part(const std::string& layout, const std::string& stencil, const JobOptions& options,
                 int part, int parts, const OpenResult& open) {
  layout::validate(options);
  validate_part(part, parts);
  with_threads(options.threads, [&] {
    layout::Exposure(layout, stencil, options).write_share({part, parts}, open);
  });
}

JobSummary expose_from_parts(const std::string& layout, const std::string& stencil,
                             const JobOptions& options, const std::string& folder, int parts,
                             const OpenResult& open) {
  layout::validate(options);
  validate_part(1, parts);
  validate_time(options);
  return with_threads(options.threads, [&] {
    layout::Exposure exposure(layout, stencil, options);
    return report_exposure(exposure.join_jobs(folder, parts, open), exposure, options, open);
  });
}

std::string format_report(const Table& table, const Plan& plan, const std::string& title) {
  validate(table);
  if (const std::vector<std::string> faults = check_plan(table, plan); !faults.empty()) {
    throw InputError({}, "the plan does not suit the table: " + faults.front(), "plan it again");
  }
  return report::to_html(layout::make_artwork(table, plan, nullptr), {title});
}

}  // namespace eblow::osp
