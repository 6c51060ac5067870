#pragma once

#include "osp/job/seams.hpp"

namespace eblow::osp::layout {

// The shots of one tile without a stencil. Its polygons are cut whole, and not in the pieces that
// fit an aperture.
class PlainJob {
 public:
  // Keeps references to all it is given.
  PlainJob(const MergedArea& area, const SettledSeams& seams, const GridWriter& writer,
           const Poll& poll);

  // Of all the tile's own shots, doubled.
  std::vector<Point> centres() const;

  // The shots that the stencil gives within its seams, or shaped ones alone if those are fewer.
  ShotList or_fewer(ShotList inner) const;

 private:
  ShotList shots_within(const Crossings& crossings) const;

  const MergedArea& area_;
  const SettledSeams& seams_;
  const GridWriter& writer_;
  const Poll& poll_;
  std::vector<Point> centres_;
};

}  // namespace eblow::osp::layout
