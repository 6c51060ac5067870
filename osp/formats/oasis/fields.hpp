#pragma once

#include <cstdint>
#include <vector>

#include "osp/formats/oasis/record_stream.hpp"
#include "osp/layout/library.hpp"

// The fields of records, from numbers up to repetitions. No length or offset that is returned
// reaches 2^32, so that sums of a few cannot overflow.
namespace eblow::osp::layout::oasis {

double read_real(RecordStream& in);
Coord read_length(RecordStream& in);
Coord read_signed(RecordStream& in);

// The points from the origin on. A polygon gets the corner that its list may leave unsaid.
void read_points(RecordStream& in, bool is_polygon, Contour& points);

// Where the copies of an element lie, from the first one.
struct Copies {
  Repetition columns{};
  Repetition rows{};
  std::vector<Point> listed{};  // in place of those two, unless it is empty
  Rect reach{{}, {}};

  std::int64_t count() const {
    return listed.empty() ? columns.count * rows.count : std::ssize(listed);
  }

  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (const Point offset : listed) visit(offset);
    if (!listed.empty()) return;
    const Point across = columns.span / columns.count;
    const Point up = rows.span / rows.count;
    for (std::int64_t row = 0; row < rows.count; ++row) {
      for (std::int64_t column = 0; column < columns.count; ++column)
        visit(up * row + across * column);
    }
  }
};

// Returns false, and leaves `copies` as they are, where the file reuses its last repetition.
bool read_repetition(RecordStream& in, Copies& copies);

// The rest of a PROPERTY or a LAYERNAME record.
void skip_property(RecordStream& in);
void skip_layer_name(RecordStream& in);

[[noreturn]] void refuse_beyond_32_bits(const RecordStream& in);

}  // namespace eblow::osp::layout::oasis
