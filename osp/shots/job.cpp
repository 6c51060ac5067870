#include "osp/shots/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/check/pairing.hpp"

namespace eblow::osp::shots {
namespace {

Box box_of(const layout::Stencil::Character& character, Length unit) {
  return {-unit * character.offset.x,
          -unit * character.offset.y,
          {unit * character.box.width(), unit * character.box.height()}};
}

void warn_of_other_layers(const layout::check::FinishedJob& job, const Control& control) {
  std::vector<std::string> others;
  for (const auto& [layer, count] : job.chip().library.shape_counts) {
    if (layer.number != job.layer_number() && count > 0) others.push_back(to_string(layer));
  }
  if (others.empty()) return;
  control.warn(fmt::format("{}: the shots are those on layer {}; the shapes on {} are left out",
                           job.file(), job.layer_number(), quote_first_few(others)));
}

}  // namespace

Job::Job(layout::check::FinishedJob job, const layout::Stencil& stencil) : job_(std::move(job)) {
  if (job_.marks().die) regions_ = Writer({.regions = job_.marks().writer.regions}).regions();
  const layout::check::Pairing pairing = pair_characters(job_, stencil);
  if (pairing.mismatch) {
    throw InputError({job_.file()},
                     fmt::format("this job does not belong to the stencil {}: {}",
                                 printable(stencil.file), *pairing.mismatch),
                     "give the stencil that the job was made for, or run 'expose' with this one");
  }
  // A dosed job has several cells for a character.
  std::map<std::size_t, std::vector<std::size_t>> cells_of;
  for (std::size_t cell = 0; cell < pairing.on_stencil.size(); ++cell) {
    cells_of[pairing.on_stencil[cell].value()].push_back(cell);
  }
  character_of_cell_.resize(pairing.on_stencil.size());
  for (const auto& [number, cells] : cells_of) {
    for (const std::size_t cell : cells) {
      character_of_cell_[cell] = static_cast<int>(characters_.size());
    }
    const layout::Stencil::Character& character = stencil.characters[number];
    const layout::check::CharacterCell& cell = job_.characters()[cells.front()];
    characters_.push_back(
        {character.name, cell.openings, box_of(character, stencil.unit), cell.name, cell.marks});
  }
}

std::vector<Shot> Job::shots_centred_in(const layout::Rect& window) const {
  const layout::check::FoundShots found = job_.shots_centred_in(window);
  if (!found.turned.empty()) {
    refuse("a character is turned, mirrored or magnified", found.turned.front().bounds.low);
  }
  std::vector<Shot> shots;
  shots.reserve(found.size());
  for (const auto& shot : found.characters) {
    shots.push_back({job_.bounds_of(shot), character_of_cell_[shot.cell]});
  }
  for (const layout::Rect& rect : found.shaped.rects) shots.push_back({rect});
  for (const layout::Contour& contour : found.shaped.contours) {
    shots.push_back({layout::bounds(contour), Shot::kShaped, corners_of(contour)});
  }
  return shots;
}

layout::Contour Job::corners_of(const layout::Contour& contour) const {
  layout::Contour corners = layout::simplified(contour);
  const std::size_t count = corners.size();
  int turns = 0;
  for (std::size_t i = 0; i < count; ++i) {
    turns += turn(corners[i], corners[(i + 1) % count], corners[(i + 2) % count]);
  }
  if (count < 3 || count > 4 || std::abs(turns) != static_cast<int>(count)) {
    refuse("a shape is no rectangle, trapezoid or triangle", contour.front());
  }
  if (is_manhattan(corners)) return {};
  if (turns < 0) std::ranges::reverse(corners);
  std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
  return corners;
}

void Job::refuse(const std::string& what, layout::Point where) const {
  throw InputError({job_.file()},
                   fmt::format("this is no exposure job: {}, at {}, {}", what,
                               to_string(unit() * where.x), to_string(unit() * where.y)),
                   "give a job that 'design' or 'expose' wrote, such as job-66.20.gds");
}

Job read_job(const std::string& job, const std::string& stencil, const JobOptions& options,
             const Control& control) {
  const layout::Stencil made = to_stencil(layout::read_stencil_layout(stencil, options, control));
  control.progress("reading " + printable(job));
  layout::check::FinishedJob file = layout::check::read_job(job, {.interrupt = options.interrupt});
  for (const std::string& warning : file.chip().library.warnings) control.warn(warning);
  warn_of_other_layers(file, control);
  return {std::move(file), made};
}

}  // namespace eblow::osp::shots
