#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "osp/job/field_count.hpp"
#include "osp/job/kind_work.hpp"

namespace eblow::osp::layout {

// What is known of one job once it is written: enough for the summary, the table and the report.
// Coordinates are in the layout's database unit.
struct Tally {
  using Counts = std::vector<std::int64_t>;  // one for each region

  Tally(const LayerWork& work, const CharacterSet& set);

  void add(const LayerWork& work, const TileKind& kind, const KindResult& result);
  // As the check reports them: their centres are doubled, and they lie at each of the shifts.
  void add_slivers(const std::vector<Point>& centres, const std::vector<Point>& shifts);

  Counts character_shots() const;

  std::string layout;  // its file
  Layer layer;
  std::string description;  // of what was written
  Length unit;
  Rect die;  // that the regions divide
  std::vector<JobCharacter> characters;
  std::vector<std::int64_t> plain_shots;  // that one use of each character stands for
  std::vector<Counts> uses;               // of each character
  Counts shaped_shots;
  Counts plain_region_shots;  // of the merged layer without a stencil
  std::size_t off_grid = 0;   // the characters that do not lie on the layout's grid
  WriterSettings rules;       // for the stencil and the shots, with every default filled in
  ShotFigures figures;        // from the check of the written bytes

  WriterSettings timing;  // the writer's keys on time
  // With the stencil and without. Absent unless the seconds depend on them.
  std::optional<FieldCount> fields;
  std::optional<FieldCount> plain_fields;

  // Shots in square cells over the layer's extent, row by row from the lower left.
  struct Map {
    TileGrid grid{};
    std::vector<std::int64_t> character_shots{};
    std::vector<std::int64_t> shaped_shots{};
    std::vector<std::int64_t> slivers{};
  } map;

  // All shots that overlap one small window, in the heaviest tile.
  struct CloseView {
    Rect window{};
    ShotList shots{};
    double tile_weight = 0;
  } close_view;
};

}  // namespace eblow::osp::layout
