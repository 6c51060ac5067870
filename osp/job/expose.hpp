#pragma once

#include <string>
#include <vector>

#include "osp/check/stencil_judge.hpp"
#include "osp/job/parts.hpp"

namespace eblow::osp::layout {

// The options' writer, with the aperture and the reach that the stencil tells.
Writer writer_for(const Stencil& stencil, const JobOptions& options);

// A layout and a stencil, read and ready. Where the options give no rule, the stencil's marks do.
// It warns of the rules that the stencil breaks.
class Exposure {
 public:
  Exposure(const std::string& layout, const std::string& stencil, const JobOptions& options);
  Exposure(const Exposure&) = delete;
  Exposure& operator=(const Exposure&) = delete;

  const Stencil& stencil() const { return stencil_; }
  const check::StencilVerdict& stencil_verdict() const { return verdict_; }
  const Writer& writer() const { return writer_; }

  // Both write the same jobs, and warn if hardly anything matches.
  std::vector<Tally> write_jobs(const OpenResult& open);
  std::vector<Tally> join_jobs(const std::string& folder, int parts, const OpenResult& open);

  void write_share(Part part, const OpenResult& open);

 private:
  void warn_of_broken_rules();
  void warn_of_few_matches(const std::vector<Tally>& tallies);

  Control control_;
  Pace pace_;
  Stencil stencil_;
  JobOptions options_;
  Writer writer_;
  check::StencilVerdict verdict_;
  std::vector<Chip> chips_;
  std::vector<LayerWork> layers_;
};

}  // namespace eblow::osp::layout
