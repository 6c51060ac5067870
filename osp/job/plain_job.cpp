#include "osp/job/plain_job.hpp"

#include "osp/job/leftovers.hpp"

namespace eblow::osp::layout {

PlainJob::PlainJob(const MergedArea& area, const SettledSeams& seams, const GridWriter& writer,
                   const Poll& poll)
    : area_(area), seams_(seams), writer_(writer), poll_(poll) {
  const Crossings& crossings = seams.without_stencil;
  const ShotList shots = with_crossings(shots_within(crossings), crossings).own;
  centres_.reserve(shots.size());
  for (const Rect& rect : shots.rects) centres_.push_back(rect.low + rect.high);
  for (const Contour& shot : shots.trapezoids) {
    centres_.push_back(bounds(shot).low + bounds(shot).high);
  }
}

std::vector<Point> PlainJob::centres() const { return centres_; }

ShotList PlainJob::or_fewer(ShotList inner) const {
  if (inner.size() + seams_.with_stencil.shots.own.size() <= centres_.size()) return inner;
  ShotList plain = shots_within(seams_.with_stencil);
  return plain.size() < inner.size() ? std::move(plain) : std::move(inner);
}

ShotList PlainJob::shots_within(const Crossings& crossings) const {
  MergedArea rest = without(area_, crossings.taken, writer_);
  ShotList shots = cut_leftovers(cover_figures(rest.figures, {writer_}, poll_), writer_);
  Dissector dissector(writer_);
  for (Polygon& polygon : rest.slanted) {
    poll_();
    add_shots(dissector.to_piece(std::move(polygon), rest.leeway), shots);
  }
  return shots;
}

}  // namespace eblow::osp::layout
