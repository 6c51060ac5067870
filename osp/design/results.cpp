#include "osp/design/results.hpp"

#include <fmt/core.h>

#include <set>
#include <stdexcept>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/job/job_file.hpp"
#include "osp/stencil/patterns_file.hpp"
#include "osp/stencil/stencil_gds.hpp"

namespace eblow::osp::design {
namespace {

std::string stencil_bytes(const PlannedStencil& planned, const StencilNotes& notes,
                          JobFormat format) {
  return format_stencil(planned.artwork(), to_layout_format(format), reach_note(notes.reach),
                        notes.rules);
}

JudgedStencil judged(const std::string& bytes) {
  try {
    Stencil stencil = to_stencil(parse_layout(bytes, "the designed stencil"));
    check::StencilVerdict verdict = check::judge_stencil(stencil, {});
    return {std::move(stencil), std::move(verdict)};
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

}  // namespace

JudgedStencil read_back(PlannedStencil& planned, const StencilNotes& notes, JobFormat format,
                        std::size_t kept) {
  for (;;) {
    JudgedStencil result = judged(stencil_bytes(planned, notes, format));
    std::set<std::string> faulted;
    for (const check::Rule rule : result.verdict.findings.broken_rules()) {
      for (const auto& [where, name] : result.verdict.findings.places(rule)) faulted.insert(name);
    }
    std::vector<bool> stays;
    for (const Placement& one : planned.plan.placements)
      stays.push_back(stays.size() < kept || !faulted.contains(one.name));
    if (std::ranges::count(stays, false) == 0) {
      if (kept == 0) check::require_no_fault(result.verdict, result.stencil.unit);
      return result;
    }
    planned.keep_only(stays);
  }
}

void write_stencil_files(const PlannedStencil& planned, const StencilNotes& notes,
                         const Writer& writer, JobFormat format, const OpenResult& open) {
  const std::string ending = format == JobFormat::oasis ? ".oas" : ".gds";
  open("stencil" + ending)(stencil_bytes(planned, notes, format));
  open("stencil.lyp")(format_layer_properties());
  if (writer.reduction() > 1) {
    open("stencil-mask" +
         ending)(format_mask(planned.artwork(), to_layout_format(format), writer.reduction()));
  }
  open("patterns" + ending)(format_patterns(planned.patterns, to_layout_format(format)));
  open("table.csv")(format_table(planned.table));
  open("plan.json")(format_plan(planned.plan));
}

std::map<const Chip*, std::string> job_folders(const std::vector<Chip>& chips) {
  std::map<const Chip*, std::string> folders;
  std::set<std::string> taken;
  for (const Chip& chip : chips) {
    std::string stem = chip.library.file.substr(chip.library.file.rfind('/') + 1);
    for (const std::string_view ending : {".gz", ".gds", ".gds2", ".gdsii", ".oas", ".oasis"}) {
      if (to_lower(stem).ends_with(ending)) stem = stem.substr(0, stem.rfind('.'));
    }
    std::ranges::replace(stem, '\n', '_');
    if (stem.empty() || stem.front() == '.') stem.insert(0, "layout");
    std::string name = stem;
    for (int copy = 2; !taken.insert(to_lower(name)).second; ++copy)
      name = fmt::format("{}-{}", stem, copy);
    folders[&chip] = chips.size() > 1 ? name + '/' : "";
  }
  return folders;
}

}  // namespace eblow::osp::design
