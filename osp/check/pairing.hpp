#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osp/check/finished_job.hpp"

namespace eblow::osp::layout::check {

// Which character of a stencil each CP_ cell of a job stands for.
struct Pairing {
  // For each of FinishedJob::characters(), the one with the same openings. Of several, it is the
  // one at the place that the cell's mark names, or else the first.
  std::vector<std::optional<std::size_t>> on_stencil{};
  // Why the two do not belong together, if a character is missing or the fingerprint differs:
  // "character 'CP_7' has moved on the stencil".
  std::optional<std::string> mismatch{};
};

Pairing pair_characters(const FinishedJob& job, const Stencil& stencil);

}  // namespace eblow::osp::layout::check
