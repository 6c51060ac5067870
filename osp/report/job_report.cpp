#include "osp/report/job_report.hpp"

namespace eblow::osp::report {

std::string to_html(const JobReport& report) {
  return report.artwork == nullptr ? "" : to_html(*report.artwork, {"Stencil"});
}

}  // namespace eblow::osp::report
