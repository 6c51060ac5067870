#include "osp/stencil/patterns_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/common/spelling.hpp"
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

// A name that is too long for its label follows it whole, in marks. Each starts with this, and with
// its offset in the name's spelling, since other tools may save texts in another order.
constexpr std::string_view kNameMark = "eblow:name ";
constexpr std::size_t kNameMarkHeadBytes = kNameMark.size() + 9;

void write_name(LayoutWriter& writer, Layer layer, const std::string& name) {
  constexpr std::size_t kPieceBytes = kMostTextBytes - kNameMarkHeadBytes;
  const std::string label = legal_label(name);
  writer.add_text(layer, {}, label);
  if (label == name || unspell(label)) return;
  const std::string spelling = spell_in_full(name);
  for (std::size_t at = 0; at < spelling.size(); at += kPieceBytes) {
    writer.add_text(layer, {},
                    fmt::format("{}{:08} {}", kNameMark, at, spelling.substr(at, kPieceBytes)));
  }
}

std::string name_of_pattern(const Cell& cell) {
  // Release 1.1.0 knew no marks, and wrote a name that starts like one as it is.
  if (cell.label.empty()) return cell.marks.empty() ? cell.name : cell.marks.front();
  std::vector<std::string> marks = cell.marks;
  std::ranges::sort(marks);
  std::string spelling;
  for (const std::string& mark : marks) {
    if (mark.starts_with(kNameMark))
      spelling.append(mark, std::min(mark.size(), kNameMarkHeadBytes));
  }
  const std::optional<std::string> whole = unspell(spelling);
  return whole && legal_label(*whole) == cell.label ? *whole : cell.label;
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
    write_name(*writer, pattern.layer(), name);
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
  std::unordered_set<std::string> names;
  for (const Cell& cell : library.cells) {
    if (cell.shapes.empty()) continue;
    if (cell.shapes.size() > 1 || !cell.references.empty() || !cell.arrays.empty()) {
      refuse_as_patterns(
          library, fmt::format("cell {} holds more than shapes on one layer", quote(cell.name)));
    }
    const std::string name = name_of_pattern(cell);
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
