#include "osp/job/run.hpp"

namespace eblow::osp::layout {
namespace {

Tally write_job(const LayerWork& work, const Stencil& stencil, JobFormat format, ByteSink sink,
                const Pace& pace, const Control& control) {
  const std::string phase = "matching and checking layer " + to_string(work.view.layer());
  const std::size_t kinds = work.tiling.kinds.size();
  control.progress(phase, 0, kinds);
  const CharacterSet set(stencil, work);
  JobFile file(work, set, format, std::move(sink));
  work_kinds(work, set, 0, kinds, pace, [&](std::size_t kind, KindResult result) {
    file.add(kind, std::move(result));
    control.progress(phase, kind + 1, kinds);
  });
  return std::move(file).finish();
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
