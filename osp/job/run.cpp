#include "osp/job/run.hpp"

#include "osp/job/checked_job.hpp"

namespace eblow::osp::layout {
namespace {

Tally write_job(const LayerWork& work, const Stencil& stencil, JobFormat format,
                const ByteSink& sink, const Pace& pace, const Control& control) {
  const std::string phase = "matching layer " + to_string(work.view.layer());
  const std::size_t kinds = work.tiling.kinds.size();
  control.progress(phase, 0, kinds);
  const CharacterSet set(stencil, work);
  const auto match = [&](std::size_t first, const TakeKind& take) {
    return work_kinds(work, set, first, kinds, pace, [&](std::size_t kind, KindResult result) {
      control.progress(phase, kind + 1, kinds);
      return take(kind, std::move(result));
    });
  };
  return write_checked_job(work, set, format, sink, match, pace.poll, control);
}

}  // namespace

std::vector<Tally> write_jobs(const std::vector<LayerWork>& layers, const Stencil& stencil,
                              JobFormat format, const OpenJob& open, const Pace& pace,
                              const Control& control) {
  std::vector<Tally> tallies;
  tallies.reserve(layers.size());
  for (const LayerWork& work : layers) {
    tallies.push_back(write_job(work, stencil, format,
                                open(work, job_file_name(work.view.layer(), format)), pace,
                                control));
  }
  return tallies;
}

}  // namespace eblow::osp::layout
