#pragma once

#include <string>
#include <vector>

#include "osp/check/finished_job.hpp"
#include "osp/shots/patches.hpp"

namespace eblow::osp::shots {

// Its corner counts from the lower-left corner of the openings' bounds. A stencil may have a finer
// grid than its job.
struct Box {
  Length x{};
  Length y{};
  Size size{};
};

struct Character {
  std::string name{};           // on the stencil
  layout::Geometry openings{};  // their bounds start at (0, 0)
  Box box{};
  std::string cell{};  // the first in the job that shows it, and that one's marks
  layout::Marks marks{};
};

struct Shot {
  static constexpr int kShaped = -1;

  bool is_character() const { return character != kShaped; }
  layout::Point doubled_centre() const { return bounds.low + bounds.high; }

  layout::Rect bounds{};  // of its openings
  int character = kShaped;
  // Of a shaped shot that is no rectangle: counter-clockwise, from the least one.
  layout::Contour corners{};
};

inline Spot centre_from(layout::Point origin, const Shot& shot) {
  const layout::Point doubled = shot.doubled_centre() - origin * 2;
  return {static_cast<double>(doubled.x) / 2, static_cast<double>(doubled.y) / 2};
}

// A finished job and the stencil that it belongs to. Coordinates are in the job's database unit.
class Job {
 public:
  // Throws InputError unless the two belong together.
  Job(layout::check::FinishedJob job, const layout::Stencil& stencil);

  const layout::check::FinishedJob& file() const { return job_; }
  Length unit() const { return job_.unit(); }
  // Of all shots. Empty if there are none.
  layout::Rect extent() const { return job_.extent(); }
  // A job without marks is one region, and its die is its extent.
  layout::Rect die() const { return job_.marks().die.value_or(extent()); }
  RegionCounts regions() const { return regions_; }
  // Those that it uses, in the stencil's order.
  const std::vector<Character>& characters() const { return characters_; }

  // Throws InputError for one that no writer can fire.
  std::vector<Shot> shots_centred_in(const layout::Rect& window) const;

 private:
  layout::Contour corners_of(const layout::Contour& contour) const;
  [[noreturn]] void refuse(const std::string& what, layout::Point where) const;

  layout::check::FinishedJob job_;
  RegionCounts regions_;
  std::vector<Character> characters_;
  std::vector<int> character_of_cell_;
};

// Throws InputError and Interrupted. Of the options it takes the interrupt.
Job read_job(const std::string& job, const std::string& stencil, const JobOptions& options,
             const Control& control);

}  // namespace eblow::osp::shots
