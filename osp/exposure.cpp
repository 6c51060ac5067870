#include "osp/exposure.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"
#include "osp/design/design.hpp"
#include "osp/job/expose.hpp"
#include "osp/job/inputs.hpp"
#include "osp/job/summary.hpp"
#include "osp/model/check.hpp"
#include "osp/model/threads.hpp"
#include "osp/report/job_report.hpp"
#include "osp/report/sweep_report.hpp"

namespace eblow::osp {
namespace {

constexpr const char* kReportName = "report.html";

void validate_part(int part, int parts) {
  if (part < 1 || part > parts) {
    throw InputError({}, "the part is out of range", "give one from 1 to the number of parts");
  }
}

JobSummary report_exposure(const std::vector<layout::Tally>& tallies,
                           const layout::Exposure& exposure, const JobOptions& options,
                           const OpenResult& open) {
  open(kReportName)(report::to_html({tallies, Writer(settings_of(options)).regions()}));
  return summarise(tallies, exposure.stencil(), exposure.stencil_verdict());
}

// The curve of shots over the stencil's size, as a table and as a chart.
JobSummary report_sizes(const std::vector<design::Design>& designs, const OpenResult& open) {
  JobSummary summary = designs.back().summary;
  const Shots floor = summary.floor_shots.value_or(Shots{});
  report::SweepReport chart{.title = "the layout",
                            .vsb_only_shots = std::ranges::max(summary.vsb_only_region_shots)};
  std::string curve = "width,height,shots,characters,slivers,vsb_only_shots,floor_shots\n";
  for (const design::Design& design : designs) {
    const Size size = design.planned.plan.stencil;
    summary.sizes.push_back({size, design.shots(), design.summary.characters});
    chart.points.push_back({size, design.shots(), floor, design.summary.characters});
    curve +=
        fmt::format("{},{},{},{},{},{},{}\n", to_string(size.width), to_string(size.height),
                    design.shots().count(), design.summary.characters,
                    design.summary.figures.slivers, chart.vsb_only_shots.count(), floor.count());
  }
  open("curve.csv")(curve);
  open(kReportName)(report::to_html(chart));
  return summary;
}

}  // namespace

JobSummary design_stencil(const std::vector<std::string>& layouts, const DesignOptions& options,
                          const OpenResult& open) {
  if (layouts.empty()) throw InputError({}, "no layout is given", "give one or more");
  layout::validate(options.job);
  return with_threads(options.job.threads, [&] {
    const std::vector<design::Design> designs = design::run_design(layouts, options, open);
    for (const design::Design& design : designs) {
      const layout::Artwork artwork = design.planned.artwork();
      open(design.folder + kReportName)(
          report::to_html({design.tallies, Writer(settings_of(options)).regions(), &artwork}));
    }
    return designs.size() > 1 ? report_sizes(designs, open) : designs.back().summary;
  });
}

JobSummary expose_layout(const std::string& layout, const std::string& stencil,
                         const JobOptions& options, const OpenResult& open) {
  layout::validate(options);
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
