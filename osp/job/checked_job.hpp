#pragma once

#include <functional>

#include "osp/check/window_judge.hpp"
#include "osp/job/job_file.hpp"

// Every job is read back from its bytes and judged, as `check` would judge its file.
namespace eblow::osp::layout {

// Hands over the kinds from `first` on, in order, until they end or soon after take() has returned
// false. Returns the next one.
using KindSource = std::function<std::size_t(std::size_t first, const TakeKind& take)>;

// Writes the job to the sink. Its bytes are read while they are written, and never held whole.
// Throws std::logic_error if the job fails its check.
Tally write_checked_job(const LayerWork& work, const CharacterSet& set, JobFormat format,
                        const ByteSink& sink, const KindSource& source, const Poll& poll,
                        const Control& control);

// A part has no job to read yet. So that it fails where it ran, this judges the first tile of one
// kind by the same rules.
class KindCheck {
 public:
  // Keeps a reference to the work.
  KindCheck(const LayerWork& work, const CharacterSet& set);
  KindCheck(const KindCheck&) = delete;
  KindCheck& operator=(const KindCheck&) = delete;

  // Throws std::logic_error.
  void operator()(const TileKind& kind, const TileShots& shots) const;

 private:
  const LayerWork& work_;
  check::WantedLayer wanted_;
  std::vector<check::CharacterCell> cells_;
  check::WindowJudge judge_;
};

}  // namespace eblow::osp::layout
