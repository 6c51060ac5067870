#pragma once

#include <string>
#include <vector>

#include "osp/check/findings.hpp"
#include "osp/stencil/stencil_reader.hpp"

namespace eblow::osp::layout::check {

struct StencilVerdict {
  // In the stencil's database unit. A character breaks a rule once, and its place bears its name.
  Findings findings{};
  StencilFigures figures{};
  WriterSettings rules{};  // that it was judged by, with every default filled in
};

// Judges by the given rules; where those are silent, by the stencil's marks, and else by the
// defaults. If apertures are given, each box must be one. Throws InputError for a rule out of
// range.
StencilVerdict judge_stencil(const Stencil& stencil, const WriterSettings& given);

// A sentence for each rule that is broken, to follow "the stencil ".
std::vector<std::string> describe_faults(const StencilVerdict& verdict, Length unit);

// For a stencil of our own design. Throws std::logic_error if it breaks a rule.
void require_no_fault(const StencilVerdict& verdict, Length unit);

}  // namespace eblow::osp::layout::check
