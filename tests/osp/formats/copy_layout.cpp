// Usage: copy_layout INPUT [OUTPUT]. Lets peers judge our readers and writers.
//
// Prints the seconds that reading all layers takes. The copy is shaped like an exposure job: what a
// cell draws in one pose becomes a cell, which the top cell places without turning it.

#include <fmt/core.h>

#include <chrono>
#include <fstream>
#include <map>

#include "lp/support/input_error.hpp"
#include "osp/formats/layout_writer.hpp"
#include "tests/support/flatten.hpp"

namespace eblow::osp::layout {
namespace {

void copy_shapes(const Cell& cell, const Pose& pose, LayoutWriter& writer) {
  for (const auto& [layer, store] : cell.shapes) {
    Shapes shapes = store.unpack();
    Shapes posed;
    for (const Rect& rect : shapes.rects) shapes.contours.push_back(rect.corners());
    for (const Contour& contour : shapes.contours)
      posed.add(mapped(Polygon{contour}, pose).outline);
    writer.add_rects(layer, std::move(posed.rects));
    writer.add_contours(layer, std::move(posed.contours));
  }
}

void write_copy(const Chip& chip, const std::string& path) {
  std::ofstream file(path, std::ios::binary);
  const auto writer = make_layout_writer(format_for_name(path), "COPY",
                                         chip.library.unit.to_double() / kTicksPerUnit,
                                         [&](std::string_view bytes) { file << bytes; });
  std::map<std::pair<CellId, Pose>, std::vector<Point>> origins;
  for_each_placement(chip.library, chip.hierarchy.top(),
                     [&](CellId id, const Pose& pose, Point at) {
                       if (id != chip.hierarchy.top()) origins[{id, pose}].push_back(at);
                     });
  std::erase_if(
      origins, [&](const auto& one) { return chip.library.cells[one.first.first].shapes.empty(); });

  writer->begin_cell("TOP");
  copy_shapes(chip.top(), {}, *writer);
  int number = 0;
  for (const auto& [posed, places] : origins)
    writer->add_references(fmt::format("CP_{}", ++number), places);
  writer->end_cell();
  number = 0;
  for (const auto& [posed, places] : origins) {
    writer->begin_cell(fmt::format("CP_{}", ++number));
    copy_shapes(chip.library.cells[posed.first], posed.second, *writer);
    writer->end_cell();
  }
  writer->finish();
}

}  // namespace
}  // namespace eblow::osp::layout

int main(int count, char** words) try {
  namespace layout = eblow::osp::layout;
  if (count < 2) throw eblow::InputError({}, "no layout is given", "copy_layout INPUT [OUTPUT]");
  const auto start = std::chrono::steady_clock::now();
  std::vector<layout::Library> libraries;
  libraries.push_back(layout::read_layout(words[1]));
  const std::vector<layout::Chip> chips = to_chips(std::move(libraries), {});
  fmt::print("{}\n",
             std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  if (count > 2) layout::write_copy(chips.front(), words[2]);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
