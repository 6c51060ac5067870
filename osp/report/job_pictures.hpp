#pragma once

#include <cstddef>
#include <string>

#include "osp/job/tally.hpp"

// What job_views.js draws of one job. Lengths are in um. The more jobs share a page, the coarser
// their maps are and the smaller their close views, so that the page stays small.
namespace eblow::osp::report {

// The shots in each cell of a grid; null for a job without any.
std::string map_json(const layout::Tally& tally, std::size_t jobs_on_page);

// Each shot in a window; null if there is none to show.
std::string close_view_json(const layout::Tally& tally, std::size_t jobs_on_page);

// Its name, size and exact geometry.
std::string pattern_json(const layout::JobCharacter& character, Length unit);

}  // namespace eblow::osp::report
