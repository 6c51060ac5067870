#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osp/model/options.hpp"
#include "osp/stencil/artwork.hpp"

namespace eblow::osp::report {

// What a report shows beside the stencil itself.
struct ReportNotes {
  std::string title{};              // the table's file name
  std::vector<Progress> history{};  // none for a saved plan
  std::optional<double> shot_time_ns{};
};

// One self-contained HTML page.
std::string to_html(const layout::Artwork& artwork, const ReportNotes& notes);

}  // namespace eblow::osp::report
