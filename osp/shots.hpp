#pragma once

#include <string>

#include "osp/model/shot_options.hpp"

namespace eblow::osp {

// Puts a finished job's shots in writing order, gives each a dose, and adds up the seconds. The job
// and its stencil are paths of GDSII or OASIS files, gzipped or not. The outputs are whole only
// once the call has returned. Throws Interrupted, and InputError before any output has had a byte.
ShotSummary list_shots(const std::string& job, const std::string& stencil,
                       const ShotOptions& options = {}, const ShotOutputs& outputs = {});

}  // namespace eblow::osp
