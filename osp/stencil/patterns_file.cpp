#include "osp/stencil/patterns_file.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/layout/hierarchy.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {
namespace {

constexpr Coord kMaxCoord = std::numeric_limits<std::int32_t>::max();

[[noreturn]] void refuse_as_patterns(const Library& library, const std::string& fault) {
  throw InputError({library.file}, "this is not a patterns file: " + fault,
                   "give the file that 'extract --patterns' wrote");
}

}  // namespace

std::string format_patterns(const PatternSet& set, LayoutFormat format) {
  const Length unit = set.patterns.empty() ? nanometre(Unit::um) : set.unit;
  std::string bytes;
  const auto writer = make_layout_writer(format, "EBLOW_PATTERNS", unit.to_double() / kTicksPerUnit,
                                         [&](std::string_view piece) { bytes += piece; });
  std::vector<std::string> cells;
  Coord largest = 0;
  for (const auto& [name, pattern] : set.patterns) {
    largest = std::max({largest, pattern.size().width / unit, pattern.size().height / unit});
    if (largest > kMaxCoord) {
      throw InputError({}, fmt::format("32 bits cannot hold the pattern of {}", quote(name)),
                       "use a smaller aperture");
    }
    const Coord scale = pattern.unit() / unit;
    cells.push_back(writer->reserve_name(name));
    writer->begin_cell(cells.back());
    writer->add_geometry(pattern.layer(),
                         mapped(pattern.geometry(), [&](Point point) { return point * scale; }));
    writer->add_text(pattern.layer(), {}, name);
    writer->end_cell();
  }

  const Coord columns = std::llround(std::sqrt(cells.size())) + 1;
  const Coord pitch = std::min(largest + largest / 4, (kMaxCoord - largest) / columns);
  writer->begin_cell(writer->reserve_name("PATTERNS"));
  for (Coord i = 0; i < std::ssize(cells); ++i) {
    writer->add_references(cells[i], {Point{i % columns, -(i / columns)} * pitch});
  }
  writer->end_cell();
  writer->finish();
  return bytes;
}

PatternSet to_patterns(const Library& library) {
  check_no_cell_is_missing(library, library.cells.ids().to_vector());
  PatternSet set{.file = library.file, .unit = library.unit, .warnings = library.warnings};
  std::unordered_set<std::string_view> names;
  for (const Cell& cell : library.cells) {
    if (cell.shapes.empty()) continue;
    if (cell.shapes.size() > 1 || !cell.references.empty() || !cell.arrays.empty()) {
      refuse_as_patterns(
          library, fmt::format("cell {} holds more than shapes on one layer", quote(cell.name)));
    }
    const std::string& name = cell.label.empty() ? cell.name : cell.label;
    if (!names.insert(name).second) {
      refuse_as_patterns(library, fmt::format("two cells are named {}", quote(name)));
    }
    const Layer layer = cell.shapes.begin()->first;
    const Shapes shapes = cell.shapes.begin()->second.unpack();
    check_reach(library, cell, cell.own_bounds, 1);
    check_crossings(library, cell, shapes);
    if (Geometry geometry = merge(shapes); !geometry.empty()) {
      set.patterns.push_back({name, LayerPattern(layer, std::move(geometry), library.unit)});
    }
  }
  return set;
}

PatternSet read_patterns(const std::string& path, bool skip_missing_cells) {
  return to_patterns(read_layout(
      path, {.skip_missing_cells = skip_missing_cells, .expand_repeated_shapes = true}));
}

}  // namespace eblow::osp::layout
