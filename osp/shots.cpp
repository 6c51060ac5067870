#include "osp/shots.hpp"

#include <filesystem>

#include "lp/support/input_error.hpp"
#include "osp/model/threads.hpp"
#include "osp/report/shots_report.hpp"
#include "osp/shots/listing.hpp"

namespace eblow::osp {

ShotSummary list_shots(const std::string& job, const std::string& stencil,
                       const ShotOptions& options, const ShotOutputs& outputs) {
  if (options.threads < 0) {
    throw InputError({}, "the thread count is out of range", "make it 0 or more");
  }
  shots::validate(options.writer);
  const JobOptions reading{.interrupt = options.interrupt,
                           .on_progress = options.on_progress,
                           .on_warning = options.on_warning};
  const Control control(reading);
  return with_threads(options.threads, [&] {
    const shots::Listing listing =
        list_job(shots::read_job(job, stencil, reading, control), options.writer, outputs, control);
    if (outputs.report) {
      outputs.report(report::to_html(listing, std::filesystem::path(job).filename()));
    }
    return listing.summary;
  });
}

}  // namespace eblow::osp
