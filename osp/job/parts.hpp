#pragma once

#include <functional>
#include <string>
#include <vector>

#include "osp/job/run.hpp"

// One exposure in shares that run apart, in any order and on any machine. A share is a run of tiles
// of about equal weight. Its file holds their checked shots, and a mark of all that they depend on.
namespace eblow::osp::layout {

struct Part {
  int number = 1;  // from 1
  int count = 1;
};

// "part-3-of-16.eblow"
std::string part_file_name(Part part);

void write_part(const std::vector<LayerWork>& layers, const Stencil& stencil, Part part,
                const ByteSink& sink, const Pace& pace, const Control& control);

// Writes the jobs that a single run would. Before it opens any, it throws InputError, naming each
// part in the folder that is missing, cut short, damaged, or made from something else.
std::vector<Tally> join_parts(const std::vector<LayerWork>& layers, const Stencil& stencil,
                              const std::string& folder, int count, JobFormat format,
                              const OpenResult& open, const Poll& poll, const Control& control);

}  // namespace eblow::osp::layout
