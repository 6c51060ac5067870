#pragma once

#include <cstdint>

#include "osp/model/shot_options.hpp"
#include "osp/model/writer_settings.hpp"

// How long one column of the writer takes, and the deflection fields that this depends on.
namespace eblow::osp {

// Whether any value that takes time is given. Throws InputError for a dose without a current
// density, and the reverse.
bool tells_time(const WriterSettings& writer);

// `dose_sum` adds up the shots' dose factors, and `fields` counts those that have a shot. A part
// whose values are not given takes no time.
WritingTime writing_time(const WriterSettings& writer, double dose_sum, std::int64_t shots,
                         std::int64_t fields);

// The fields of one region along one axis, in database units. Field 0 starts where the region does,
// rounded down. A shot belongs to the field that holds the centre of its openings' bounds, and a
// tie goes right or up.
class FieldBands {
 public:
  // The die runs from `low` to `high` in `regions` equal bands, and `region` counts them from 0.
  FieldBands(std::int64_t low, std::int64_t high, int regions, int region, std::int64_t side);

  // Takes twice the position, since centres lie on half steps. Negative before the die.
  std::int64_t holding(std::int64_t doubled) const {
    const std::int64_t offset = doubled - 2 * origin_;
    return (offset < 0 ? offset + 1 - 2 * side_ : offset) / (2 * side_);
  }
  std::int64_t start(std::int64_t field) const { return origin_ + field * side_; }

 private:
  std::int64_t origin_;
  std::int64_t side_;
};

// Writer::field() in steps of a database unit: rounded down, but at least 1.
std::int64_t field_side(Length field, Length unit);

}  // namespace eblow::osp
