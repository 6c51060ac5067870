#pragma once

#include <map>
#include <string>
#include <vector>

#include "osp/check/stencil_judge.hpp"
#include "osp/design/planned_stencil.hpp"

// The files of one design, but for its jobs and its report.
namespace eblow::osp::design {

// What a stencil's layout says beside its characters.
struct StencilNotes {
  Length reach{};
  WriterSettings rules{};
};

struct JudgedStencil {
  Stencil stencil{};
  check::StencilVerdict verdict{};
};

// The stencil as `expose` will read it from the bytes that are written, and the check's verdict.
// The check has the last word on where a curve ends and a tip begins, so a character that it faults
// is left off, unless it is one of the first `kept`.
JudgedStencil read_back(PlannedStencil& planned, const StencilNotes& notes, JobFormat format,
                        std::size_t kept);

void write_stencil_files(const PlannedStencil& planned, const StencilNotes& notes,
                         const Writer& writer, JobFormat format, const OpenResult& open);

// With several layouts, a folder for each: its file's name without the endings of a layout.
std::map<const Chip*, std::string> job_folders(const std::vector<Chip>& chips);

}  // namespace eblow::osp::design
