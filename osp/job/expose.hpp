#pragma once

#include <string>
#include <vector>

#include "osp/job/parts.hpp"

namespace eblow::osp::layout {

// A layout and a stencil, read and ready. It keeps a reference to the options.
class Exposure {
 public:
  Exposure(const std::string& layout, const std::string& stencil, const JobOptions& options);
  Exposure(const Exposure&) = delete;
  Exposure& operator=(const Exposure&) = delete;

  const Stencil& stencil() const { return stencil_; }

  const Writer& writer() const { return writer_; }

  // Both write the same jobs, and warn if hardly anything matches.
  std::vector<Tally> write_jobs(const OpenResult& open);
  std::vector<Tally> join_jobs(const std::string& folder, int parts, const OpenResult& open);

  void write_share(Part part, const OpenResult& open);

 private:
  void warn_of_few_matches(const std::vector<Tally>& tallies);

  const JobOptions& options_;
  Control control_;
  Pace pace_;
  Stencil stencil_;
  Writer writer_;
  std::vector<Chip> chips_;
  std::vector<LayerWork> layers_;
};

}  // namespace eblow::osp::layout
