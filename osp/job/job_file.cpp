#include "osp/job/job_file.hpp"

#include <fmt/core.h>

namespace eblow::osp::layout {
namespace {

constexpr std::string_view kCharacterPrefix = "CP_";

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
      seams_(work.tiling.grid, set.characters),
      tally_(work, set) {
  for (const JobCharacter& character : set.characters) {
    character_cells_.push_back(writer_->reserve_name(cell_name_for(character)));
  }
}

void JobFile::add(std::size_t kind, KindResult result) {
  seams_.add(work_.tiling.kinds[kind].tiles, result.shots);
  tally_.add(work_, work_.tiling.kinds[kind], result);
  ShotList& shots = result.shots.own;
  if (shots.size() == 0) return;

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

Tally JobFile::finish() && {
  if (const auto fault = seams_.find_fault()) fail_check(work_, fault->what, fault->where);
  for (std::size_t i = 0; i < character_cells_.size(); ++i) {
    if (std::ranges::max(tally_.uses[i]) == 0) continue;
    writer_->begin_cell(character_cells_[i]);
    writer_->add_geometry(work_.view.layer(), set_.characters[i].geometry);
    writer_->end_cell();
  }
  writer_->begin_cell(writer_->reserve_name(kJobTopCell));
  for (const auto& [cell, kind] : tile_cells_) {
    std::vector<Point> origins;
    for (const Coord tile : work_.tiling.kinds[kind].tiles) {
      origins.push_back(work_.tiling.grid.window(tile).low);
    }
    writer_->add_references(cell, std::move(origins));
  }
  writer_->end_cell();
  writer_->finish();
  return std::move(tally_);
}

}  // namespace eblow::osp::layout
