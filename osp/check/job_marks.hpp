#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "osp/stencil/marks.hpp"
#include "osp/stencil/stencil_reader.hpp"

namespace eblow::osp::layout::check {

// What a job says that it belongs to. A job of another maker, or of 1.1.0, says nothing.
struct JobMarks {
  std::optional<std::uint64_t> fingerprint{};  // of the characters that it uses
  std::optional<Rect> die{};                   // that the regions divide, in its database unit
  std::string layer{};                         // what was written, as the user named it
  WriterSettings writer{};  // max-shot, regions, min-shot, shot-shapes, tolerance
};

// The texts of a job's top cell. Reading throws InputError for one that is damaged.
Marks format_job_marks(const JobMarks& marks, Length unit);
JobMarks parse_job_marks(const Marks& marks, Length unit, const std::string& file);

// The text of a CP_ cell: where the box and the pattern of its character lie on the stencil.
std::string place_mark(const Stencil& stencil, std::size_t character);

// Of these characters' openings and boxes, where they lie. Each counts once, in any order. It does
// not depend on the rest of the stencil, nor on its format, unit or names.
std::uint64_t fingerprint(const Stencil& stencil, std::vector<std::size_t> characters);

}  // namespace eblow::osp::layout::check
