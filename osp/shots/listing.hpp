#pragma once

#include <optional>

#include "osp/model/shot_options.hpp"
#include "osp/shots/picture.hpp"

namespace eblow::osp::shots {

struct Listing {
  ShotSummary summary{};
  std::optional<Backscatter> backscatter{};
  std::optional<Picture> picture{};  // if a report is wanted
};

// Throws InputError for values that are out of range, or lack their partner.
void validate(const WriterSettings& settings);

// Orders and doses a job's shots, and writes all outputs but the report. Bad input is refused
// before the first byte.
Listing list_job(const Job& job, const WriterSettings& settings, const ShotOutputs& outputs,
                 const Control& control);

}  // namespace eblow::osp::shots
