#include "osp/layout/hierarchy.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>

#include "lp/support/input_error.hpp"
#include "lp/support/limits.hpp"
#include "lp/support/text.hpp"

namespace eblow::osp::layout {
namespace {

// KLayout keeps its notes on library cells in this one. It is no part of the chip.
constexpr std::string_view kContextCell = "$$$CONTEXT_INFO$$$";
// Enough to choose from, and few enough that a library of cells does not bury the message.
constexpr std::size_t kMostNamesListed = 20;

std::string list_names(const Library& library, const std::vector<CellId>& cells,
                       std::string_view separator) {
  std::string list;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i == kMostNamesListed) return fmt::format("{} and {} more", list, cells.size() - i);
    list += fmt::format("{}'{}'", i > 0 ? separator : "", library.cells[cells[i]].name);
  }
  return list;
}

// Depth-first, on a stack of its own.
class CellSorter {
 public:
  explicit CellSorter(const Library& library)
      : library_(library), states_(library.cells.size(), State::unseen) {}

  // Those not given before, each after all that it places.
  std::vector<CellId> cells_below(CellId root) {
    std::vector<CellId> sorted;
    enter(root);
    while (!path_.empty()) {
      const Cell& cell = library_.cells[path_.back()];
      const std::size_t child = next_child_.back()++;
      if (child < cell.references.size()) {
        enter(cell.references[child].cell);
      } else if (child < cell.references.size() + cell.arrays.size()) {
        enter(cell.arrays[child - cell.references.size()].first.cell);
      } else {
        states_[path_.back()] = State::done;
        sorted.push_back(path_.back());
        path_.pop_back();
        next_child_.pop_back();
      }
    }
    return sorted;
  }

 private:
  enum class State : char { unseen, open, done };

  void enter(CellId id) {
    if (states_[id] == State::done) return;
    if (states_[id] == State::open) {
      std::vector<CellId> cycle(std::find(path_.begin(), path_.end(), id), path_.end());
      cycle.push_back(id);
      throw InputError({library_.file},
                       "the references form a cycle: " + list_names(library_, cycle, " -> "),
                       "remove one of these references");
    }
    states_[id] = State::open;
    path_.push_back(id);
    next_child_.push_back(0);
  }

  const Library& library_;
  IndexedVector<CellId, State> states_;
  std::vector<CellId> path_;
  std::vector<std::size_t> next_child_;
};

Rect array_bounds(const Array& array, const Rect& first) {
  if (first.is_empty()) return first;
  Rect rect = first + array.first.origin();
  rect.include(rect + array.columns.offset(array.columns.count - 1));
  rect.include(rect + array.rows.offset(array.rows.count - 1));
  return rect;
}

Rect kept_bounds(const Cell& cell) {
  Rect rect;
  for (const auto& [layer, shapes] : cell.shapes) rect.include(shapes.bounds());
  return rect;
}

// The cells that it places have been measured.
void measure(const Library& library, CellId id, Hierarchy& hierarchy) {
  const Cell& cell = library.cells[id];
  Rect outline = cell.own_bounds;
  Rect extent = kept_bounds(cell);
  for_each_array(cell, [&](const Array& array) {
    const CellId child = array.first.cell;
    const Pose& pose = library.poses[array.first.pose];
    if (!pose.is_regular()) {
      check_reach(library, cell, hierarchy.outlines[child], pose.magnification());
    }
    outline.include(array_bounds(array, pose(hierarchy.outlines[child])));
    extent.include(array_bounds(array, pose(hierarchy.extents[child])));
  });
  check_reach(library, cell, outline, 1);
  hierarchy.outlines[id] = outline;
  hierarchy.extents[id] = extent;
}

Rect measure_die(const Library& library, const std::vector<CellId>& bottom_up) {
  IndexedVector<CellId, Rect> dies(library.cells.size());
  for (const CellId id : bottom_up) {
    const Cell& cell = library.cells[id];
    dies[id] = cell.own_bounds;
    dies[id].include(cell.text_bounds);
    for_each_array(cell, [&](const Array& array) {
      const Pose& pose = library.poses[array.first.pose];
      if (!pose.is_regular())
        check_reach(library, cell, dies[array.first.cell], pose.magnification());
      dies[id].include(array_bounds(array, pose(dies[array.first.cell])));
    });
    check_reach(library, cell, dies[id], 1);
  }
  return dies[bottom_up.back()];
}

std::int64_t count_placements(const Library& library, const std::vector<CellId>& bottom_up) {
  IndexedVector<CellId, double> placements(library.cells.size());  // exact within the limit
  IndexedVector<CellId, int> depths(library.cells.size());
  for (const CellId id : bottom_up) {
    const Cell& cell = library.cells[id];
    for_each_array(cell, [&](const Array& array) {
      const auto elements = static_cast<double>(array.columns.count * array.rows.count);
      placements[id] += elements * (1 + placements[array.first.cell]);
      depths[id] = std::max(depths[id], 1 + depths[array.first.cell]);
    });
    if (depths[id] > limits::kHierarchyDepth) {
      throw InputError({library.file},
                       fmt::format("the hierarchy below cell {} is deeper than the limit of {} "
                                   "levels",
                                   quote(cell.name), limits::kHierarchyDepth),
                       "flatten some of its levels");
    }
    if (placements[id] > static_cast<double>(limits::kPlacements)) {
      throw InputError({library.file},
                       fmt::format("cell {} holds more than the limit of {} placements",
                                   quote(cell.name), limits::kPlacements),
                       "check its arrays, or name a smaller cell with --top");
    }
  }
  return std::llround(placements[bottom_up.back()]);
}

}  // namespace

void check_reach(const Library& library, const Cell& cell, const Rect& rect, double magnification) {
  if (rect.is_empty()) return;
  const Coord reach = std::max({-rect.low.x, -rect.low.y, rect.high.x, rect.high.y, Coord{1}});
  if (static_cast<double>(reach) * magnification * library.unit.to_double() <=
      kMaxLength.to_double()) {
    return;
  }
  throw InputError({library.file},
                   fmt::format("cell {} reaches beyond the limit of {} um", quote(cell.name),
                               osp::to_string(kMaxLength)),
                   "check its magnifications and arrays, and the file's database unit");
}

std::string describe_missing_cells(const Library& library, const std::vector<CellId>& parents) {
  std::map<std::string_view, std::set<std::string_view>> missing_by_parent;
  IndexedVector<CellId, bool> is_named(library.cells.size());
  for (const CellId parent : parents) {
    for_each_array(library.cells[parent], [&](const Array& array) {
      const Cell& child = library.cells[array.first.cell];
      if (child.is_defined || is_named[array.first.cell]) return;
      is_named[array.first.cell] = true;
      missing_by_parent[library.cells[parent].name].insert(child.name);
    });
  }
  std::string text;
  for (const auto& [parent, names] : missing_by_parent) {
    text += fmt::format("{}cell '{}' refers to the undefined cell{} '{}'", text.empty() ? "" : "; ",
                        parent, names.size() > 1 ? "s" : "", fmt::join(names, "', '"));
  }
  return text;
}

void check_no_cell_is_missing(const Library& library, const std::vector<CellId>& parents) {
  const std::string missing = describe_missing_cells(library, parents);
  if (missing.empty()) return;
  throw InputError(
      {library.file}, missing,
      "export the layout with all the cells that it uses, those of libraries included; "
      "or add --skip-missing-cells to take them as empty");
}

CellId find_top_cell(const Library& library) {
  IndexedVector<CellId, bool> is_placed(library.cells.size());
  IndexedVector<CellId, bool> is_in_context(library.cells.size());
  for (const Cell& cell : library.cells) {
    auto& marks = cell.name == kContextCell ? is_in_context : is_placed;
    for_each_array(cell, [&](const Array& array) {
      marks[array.first.cell] = true;
      if (const auto original = library.cells[array.first.cell].original) marks[*original] = true;
    });
  }
  std::vector<CellId> cells = library.cells.ids().to_vector();
  std::erase_if(cells, [&](CellId id) {
    return !library.cells[id].is_defined || library.cells[id].name == kContextCell;
  });

  std::vector<CellId> tops = cells;
  std::erase_if(tops, [&](CellId id) { return is_placed[id]; });
  // An unused library cell is no rival to the chip.
  const auto is_library_cell = [&](CellId id) { return is_in_context[id]; };
  if (!std::all_of(tops.begin(), tops.end(), is_library_cell)) std::erase_if(tops, is_library_cell);
  if (tops.size() == 1) return tops.front();
  if (tops.size() > 1) {
    throw InputError({library.file},
                     fmt::format("the layout has {} top cells: {}", tops.size(),
                                 list_names(library, tops, ", ")),
                     "choose one with --top CELL");
  }
  CellSorter sorter(library);
  for (const CellId id : cells) sorter.cells_below(id);  // any cell that there is leads to a cycle
  throw InputError({library.file}, "the layout has no cells", "export the layout again");
}

Hierarchy resolve_hierarchy(const Library& library, CellId top) {
  const std::vector<CellId> bottom_up = CellSorter(library).cells_below(top);
  check_no_cell_is_missing(library, bottom_up);
  Hierarchy hierarchy{.cells = {bottom_up.rbegin(), bottom_up.rend()},
                      .placements = count_placements(library, bottom_up)};
  hierarchy.outlines.resize(library.cells.size());
  hierarchy.extents.resize(library.cells.size());
  for (const CellId id : bottom_up) measure(library, id, hierarchy);
  hierarchy.die = measure_die(library, bottom_up);
  return hierarchy;
}

}  // namespace eblow::osp::layout
