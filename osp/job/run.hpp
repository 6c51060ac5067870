#pragma once

#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "osp/job/job_file.hpp"

// The steps that `design` and `expose` have in common.
namespace eblow::osp::layout {

// Passes progress and warnings on, one at a time.
class Observer {
 public:
  explicit Observer(const JobOptions& options) : options_(options) {}

  void progress(std::string_view phase, std::size_t done = 0, std::size_t total = 1);
  void warn(const std::string& message);

 private:
  const JobOptions& options_;
  std::mutex mutex_;
};

// Throws InputError for options that no layout could make right.
void validate(const JobOptions& options);

// With the options' layers only. Throws InputError if none of the layouts has shapes on one of
// them.
std::vector<Chip> read_chips(const std::vector<std::string>& paths, const JobOptions& options,
                             Observer& observer);

// For each chip, each of the layers on which it has shapes.
std::vector<LayerWork> prepare_layers(const std::vector<Chip>& chips, Length reach,
                                      const JobOptions& options);

// Works out, checks and streams the whole job of one layer.
Tally write_job(const LayerWork& work, const Stencil& stencil, JobFormat format, ByteSink sink,
                const Pace& pace, Observer& observer);

JobSummary summarise(const std::vector<Tally>& tallies, const Stencil& stencil);

}  // namespace eblow::osp::layout
