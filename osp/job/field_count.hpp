#pragma once

#include <cstdint>
#include <vector>

#include "osp/job/layer_work.hpp"
#include "osp/model/writing_time.hpp"

namespace eblow::osp::layout {

// Whether a job's seconds are wanted, and whether they depend on its fields. Both throw as
// tells_time() does.
bool wants_seconds(const WriterSettings& writer);
bool counts_fields(const WriterSettings& writer);

// Counts in each region the deflection fields that hold the centre of a shot.
class FieldCount {
 public:
  // Centres lie within `reached`. Throws InputError if that and the die have too many fields.
  FieldCount(const Rect& die, RegionCounts regions, Coord side, const Rect& reached);
  explicit FieldCount(const LayerWork& work);

  // The centres are doubled, and lie at each of the shifts. With many shifts, each takes time by
  // its fields and not by its centres.
  void add(const std::vector<Point>& centres, const std::vector<Point>& shifts);

  const std::vector<std::int64_t>& by_region() const { return counts_; }

 private:
  // Numbers the fields along one axis from 0, on through all regions.
  class Axis {
   public:
    Axis(Coord low, Coord high, int regions, Coord side, Coord least, Coord most);

    Coord size() const { return size_; }
    Coord holding(Coord doubled) const;
    int region_of(Coord field) const;

   private:
    Bands regions_;
    std::vector<FieldBands> fields_;  // of each region
    std::vector<Coord> zeros_;        // the number of each region's field 0
    Coord size_ = 0;
  };
  class CentreTree;

  Point field_of(Point centre) const {
    return {columns_.holding(centre.x), rows_.holding(centre.y)};
  }
  void mark(Point field);
  bool are_marked(Point low, Point high) const;

  Axis columns_;
  Axis rows_;
  int region_columns_;
  std::vector<bool> has_shot_;  // row by row
  std::vector<std::int64_t> counts_;
};

}  // namespace eblow::osp::layout
