#include "osp/job/job_file.hpp"

#include <fmt/core.h>

#include "osp/check/finished_job.hpp"

namespace eblow::osp::layout {
namespace {

using check::kCharacterPrefix;

// Of a list that is not empty.
Point corner_of_a_shot(const ShotList& shots) {
  if (!shots.character_shots.empty()) return shots.character_shots.front().at;
  return shots.rects.empty() ? shots.trapezoids.front().front() : shots.rects.front().low;
}

// The writer shortens a name from its start, which must stay.
std::string cell_name_for(const JobCharacter& character) {
  constexpr std::size_t kMostLetters = 24;
  const std::string& name = character.name;
  if (name.starts_with(kCharacterPrefix) && name.size() <= kMostLetters) return name;
  const std::string start = fmt::format("{}{}_", kCharacterPrefix, character.number + 1);
  return start + name.substr(name.size() - std::min(name.size(), kMostLetters - start.size()));
}

}  // namespace

std::string job_file_name(Layer layer, JobFormat format) {
  return fmt::format("job-{}.{}.{}", layer.number, layer.datatype,
                     format == JobFormat::oasis ? "oas" : "gds");
}

LayoutFormat to_layout_format(JobFormat format) {
  return format == JobFormat::oasis ? LayoutFormat::oasis : LayoutFormat::gds;
}

JobFile::JobFile(const LayerWork& work, const CharacterSet& set, JobFormat format, ByteSink sink)
    : work_(work),
      set_(set),
      writer_(make_layout_writer(to_layout_format(format), kJobTopCell,
                                 work.unit().to_double() / kTicksPerUnit, std::move(sink))),
      tally_(work, set) {
  for (const JobCharacter& character : set.characters) {
    character_cells_.push_back(writer_->reserve_name(cell_name_for(character)));
  }
}

void JobFile::add(std::size_t kind, KindResult result) {
  tally_.add(work_, work_.tiling.kinds[kind], result);
  ShotList& shots = result.shots.own;
  if (shots.size() == 0) return;
  if (!mark_place_) {
    mark_place_ = corner_of_a_shot(shots) +
                  work_.tiling.grid.window(work_.tiling.kinds[kind].tiles.front()).low;
  }

  tile_cells_.emplace_back(writer_->reserve_name(fmt::format("TILE_{}", kind + 1)), kind);
  writer_->begin_cell(tile_cells_.back().first);
  std::vector<std::vector<Point>> origins(character_cells_.size());
  for (const auto& [at, character] : shots.character_shots) origins[character].push_back(at);
  for (std::size_t i = 0; i < origins.size(); ++i) {
    if (!origins[i].empty()) writer_->add_references(character_cells_[i], std::move(origins[i]));
  }
  writer_->add_rects(work_.view.layer(), std::move(shots.rects));
  writer_->add_contours(work_.view.layer(), std::move(shots.trapezoids));
  writer_->end_cell();
}

void JobFile::finish() {
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < character_cells_.size(); ++i) {
    if (std::ranges::max(tally_.uses[i]) == 0) continue;
    writer_->begin_cell(character_cells_[i]);
    writer_->add_geometry(work_.view.layer(), set_.characters[i].geometry);
    used.push_back(set_.characters[i].number);
    writer_->add_text(work_.view.layer(), {}, check::place_mark(set_.stencil, used.back()));
    writer_->end_cell();
  }
  writer_->begin_cell(writer_->reserve_name(kJobTopCell));
  add_marks(used);
  for (const auto& [cell, kind] : tile_cells_) {
    writer_->add_references(cell, corners_of(work_, work_.tiling.kinds[kind]));
  }
  writer_->end_cell();
  writer_->finish();
}

// They hold only what `design` and `expose` both know.
void JobFile::add_marks(const std::vector<std::size_t>& used) {
  check::JobMarks marks{check::fingerprint(set_.stencil, used), std::nullopt,
                        work_.view.description(), shot_rules_in_force(work_.machine, work_.unit())};
  if (!work_.view.die().is_empty()) marks.die = work_.view.die();
  for (const std::string& mark : format_job_marks(marks, work_.unit())) {
    writer_->add_text(work_.view.layer(), mark_place_.value_or(Point{}), mark);
  }
}

}  // namespace eblow::osp::layout
