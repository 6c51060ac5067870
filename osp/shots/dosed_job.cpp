#include "osp/shots/dosed_job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "osp/job/job_file.hpp"

namespace eblow::osp::shots {
namespace {

constexpr layout::Coord kFarthest = std::numeric_limits<std::int32_t>::max();

// A field's cell lies at (0, 0), unless its shots are too far from there for 32 bits.
layout::Point origin_for(const Field& field) {
  layout::Rect all;
  for (const Shot& shot : field.shots) all.include(shot.bounds);
  const auto shift = [](layout::Coord low, layout::Coord high) {
    return high > kFarthest ? kFarthest : low < -kFarthest ? -kFarthest : 0;
  };
  return {shift(all.low.x, all.high.x), shift(all.low.y, all.high.y)};
}

}  // namespace

DosedJob::DosedJob(const Job& job, const Doses& doses, const ShotOutputs& outputs)
    : job_(job),
      doses_(doses),
      writer_(make_layout_writer(
          outputs.writes_oasis ? layout::LayoutFormat::oasis : layout::LayoutFormat::gds,
          layout::kJobTopCell, job.unit().to_double() / kTicksPerUnit, outputs.dosed_job)) {}

layout::Layer DosedJob::layer_of(std::size_t dose_class) const {
  return {job_.file().layer_number(), static_cast<std::uint16_t>(dose_class)};
}

// The writer shortens a name from its start, which must stay.
const std::string& DosedJob::cell_of(DosedCharacter character) {
  constexpr std::size_t kMostLetters = 20;
  std::string& cell = character_cells_[character];
  if (cell.empty()) {
    const std::string start = job_.characters()[character.first].cell.substr(0, kMostLetters);
    cell = writer_->reserve_name(fmt::format("{}_D{}", start, character.second));
  }
  return cell;
}

void DosedJob::add(const Field& field) {
  const layout::Point origin = origin_for(field);
  std::map<DosedCharacter, std::vector<layout::Point>> places;
  std::map<std::size_t, layout::Shapes> shapes;
  for (const Shot& shot : field.shots) {
    const std::size_t dose_class = doses_.class_of(shot);
    if (shot.is_character()) {
      places[{shot.character, dose_class}].push_back(shot.bounds.low - origin);
    } else if (shot.corners.empty()) {
      shapes[dose_class].rects.push_back(shot.bounds + -origin);
    } else {
      for (layout::Point& corner : shapes[dose_class].contours.emplace_back(shot.corners)) {
        corner = corner - origin;
      }
    }
  }
  field_cells_.emplace_back(writer_->reserve_name(fmt::format("FIELD_{}", field.number + 1)),
                            origin);
  writer_->begin_cell(field_cells_.back().first);
  for (auto& [character, origins] : places) {
    writer_->add_references(cell_of(character), std::move(origins));
  }
  for (auto& [dose_class, own] : shapes) {
    writer_->add_rects(layer_of(dose_class), std::move(own.rects));
    writer_->add_contours(layer_of(dose_class), std::move(own.contours));
  }
  writer_->end_cell();
}

void DosedJob::add_marks(const layout::Marks& marks, std::size_t dose_class, layout::Point place) {
  for (const std::string& mark : marks) writer_->add_text(layer_of(dose_class), place, mark);
}

void DosedJob::finish() {
  for (const auto& [dosed, cell] : character_cells_) {
    const Character& character = job_.characters()[dosed.first];
    writer_->begin_cell(cell);
    writer_->add_geometry(layer_of(dosed.second), character.openings);
    add_marks(character.marks, dosed.second, {});
    writer_->end_cell();
  }
  writer_->begin_cell(writer_->reserve_name(layout::kJobTopCell));
  for (const auto& [cell, origin] : field_cells_) writer_->add_references(cell, {origin});
  // Within the shots' bounds, which the marks then leave as they are.
  const layout::Point corner = job_.extent().is_empty() ? layout::Point{} : job_.extent().low;
  add_marks(
      marks_of(job_.file().chip()), 0,
      {std::clamp(corner.x, -kFarthest, kFarthest), std::clamp(corner.y, -kFarthest, kFarthest)});
  writer_->end_cell();
  writer_->finish();
}

}  // namespace eblow::osp::shots
