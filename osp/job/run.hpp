#pragma once

#include <functional>
#include <string>
#include <vector>

#include "osp/job/job_file.hpp"

namespace eblow::osp::layout {

// Opens the job of one layer, whose file has this name.
using OpenJob = std::function<ByteSink(const LayerWork&, const std::string& name)>;

// Works out, streams and checks the whole job of each layer. It is the one way to a job, so
// `design` and `expose` give the same bytes for the same stencil.
std::vector<Tally> write_jobs(const std::vector<LayerWork>& layers, const Stencil& stencil,
                              JobFormat format, const OpenJob& open, const Pace& pace,
                              const Control& control);

}  // namespace eblow::osp::layout
