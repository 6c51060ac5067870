#pragma once

#include <string>
#include <vector>

#include "osp/model/job_options.hpp"
#include "osp/model/plan.hpp"
#include "osp/model/table.hpp"

// From layouts to stencils, exposure jobs and reports. Layouts and stencils are paths of GDSII or
// OASIS files, gzipped or not. Every job has passed its check when the call returns.
// All throw InputError for bad input, Interrupted, and std::logic_error for a fault of our own.
namespace eblow::osp {

// Designs one stencil for all the layouts. Opens stencil.gds, patterns.gds, table.csv, plan.json,
// report.html, and job-L.D.gds for each layer; with several layouts, in a folder for each.
// After an interrupt it still returns if it has characters, and can write the jobs within seconds.
JobSummary design_stencil(const std::vector<std::string>& layouts, const DesignOptions& options,
                          const OpenResult& open);

// Writes a layout with an existing stencil. Opens report.html, and job-L.D.gds for each layer.
JobSummary expose_layout(const std::string& layout, const std::string& stencil,
                         const JobOptions& options, const OpenResult& open);

// One share of that, from 1 to `parts`. Opens one result, which belongs in the join's folder.
void expose_part(const std::string& layout, const std::string& stencil, const JobOptions& options,
                 int part, int parts, const OpenResult& open);

// Gives what expose_layout() would, byte for byte, from the shares in a folder.
JobSummary expose_from_parts(const std::string& layout, const std::string& stencil,
                             const JobOptions& options, const std::string& folder, int parts,
                             const OpenResult& open);

// One offline HTML page on a plan that passes check_plan().
std::string format_report(const Table& table, const Plan& plan, const std::string& title);

}  // namespace eblow::osp
