#include "osp/layout/chip.hpp"

#include <fmt/core.h>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp::layout {
namespace {

// More than a process has, so that only a freak file's message is cut short.
constexpr std::size_t kMostLayersListed = 1000;

CellId choose_top(const Library& library, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (const auto cell = library.find_cell(name)) return *cell;
  }
  return find_top_cell(library);
}

}  // namespace

bool Chip::has_shapes_on(Layer layer) const {
  return std::any_of(hierarchy.cells.begin(), hierarchy.cells.end(),
                     [&](CellId id) { return library.cells[id].shapes.contains(layer); });
}

std::vector<Chip> to_chips(std::vector<Library> libraries,
                           const std::vector<std::string>& top_names) {
  for (const std::string& name : top_names) {
    if (std::none_of(libraries.begin(), libraries.end(),
                     [&](const Library& library) { return library.find_cell(name); })) {
      throw InputError(
          {libraries.size() == 1 ? libraries.front().file : ""},
          fmt::format("there is no cell named {}", quote(name)),
          "check its spelling and case, or leave out --top to have the top cells found");
    }
  }
  std::vector<Chip> chips;
  for (Library& library : libraries) {
    for (Cell& cell : library.cells) {
      for (auto& [layer, shapes] : cell.shapes) shapes.settle();
    }
    std::vector<std::string> names = top_names;
    if (names.size() == libraries.size()) std::swap(names.front(), names[chips.size()]);
    Hierarchy hierarchy = resolve_hierarchy(library, choose_top(library, names));
    chips.push_back({std::move(library), std::move(hierarchy)});
  }
  return chips;
}

std::string describe_layers(const Library& library) {
  if (library.shape_counts.empty()) return library.file + " has no shapes";
  std::string text = library.file + " has these layers:";
  std::size_t listed = 0;
  for (const auto& [layer, count] : library.shape_counts) {
    if (listed++ == kMostLayersListed) return text + "\n    and more";
    text +=
        fmt::format("\n    {:<11} {:>9} shape{}", to_string(layer), count, count == 1 ? "" : "s");
  }
  return text;
}

}  // namespace eblow::osp::layout
