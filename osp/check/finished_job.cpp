#include "osp/check/finished_job.hpp"

#include <map>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/formats/layout_file.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout::check {
namespace {

constexpr std::size_t kMostShapesInACharacter = 1'000'000;  // far more than a stencil could hold

Chip with_top_cell(Library library) {
  std::vector<Library> libraries;
  libraries.push_back(std::move(library));
  return std::move(to_chips(std::move(libraries), {}).front());
}

std::uint16_t busiest_layer_number(const Library& library) {
  std::map<std::uint16_t, std::int64_t> counts{{0, 0}};
  for (const auto& [layer, count] : library.shape_counts) counts[layer.number] += count;
  return std::ranges::max_element(counts, {}, [](const auto& one) { return one.second; })->first;
}

// Moves those of a cell's shapes that touch the window into the top cell's coordinates.
void place_shapes(Shapes& own, const Transform& transform, const Rect& window, Shapes& into) {
  for (const Rect& rect : own.rects) {
    if (!transform.keeps_axes()) {
      own.contours.push_back(rect.corners());
    } else if (const Rect moved = transform(rect);
               touches(moved, window) && moved.width() > 0 && moved.height() > 0) {
      into.rects.push_back(moved);
    }
  }
  for (Contour& contour : own.contours) {
    std::ranges::transform(contour, contour.begin(), [&](Point at) { return transform(at); });
    if (touches(bounds(contour), window)) into.contours.push_back(std::move(contour));
  }
  own.rects.clear();
  own.contours.clear();
}

}  // namespace

FinishedJob::FinishedJob(Library library, std::optional<std::uint16_t> layer_number)
    : chip_(with_top_cell(std::move(library))),
      layer_number_(layer_number.value_or(busiest_layer_number(chip_.library))),
      marks_(parse_job_marks(marks_of(chip_), unit(), file())),
      nodes_(chip_.library.cells.size()) {
  for (const Pose& pose : chip_.library.poses) poses_.push_back(Transform(pose));
  const std::vector<CellId>& cells = chip_.hierarchy.cells;
  for (auto id = cells.rbegin(); id != cells.rend(); ++id) {
    index_shapes(*id);
    index_placements(*id);
    if (chip_.library.cells[*id].name.starts_with(kCharacterPrefix)) nodes_[*id].shots = 1;
  }
  find_characters();
}

void FinishedJob::index_shapes(CellId id) {
  Node& node = nodes_[id];
  Rects boxes;
  for (const auto& [layer, shapes] : chip_.library.cells[id].shapes) {
    if (layer.number != layer_number_) continue;
    for (const ShapeStore::Block& block : shapes.blocks()) {
      node.blocks.push_back(&block);
      node.shots += block.shapes;
      boxes.push_back(block.bounds);
    }
  }
  node.extent = layout::bounds_of(boxes);
  node.block_bounds = RectTree(boxes);
}

// The cells that it places have been indexed.
void FinishedJob::index_placements(CellId id) {
  Cell& cell = chip_.library.cells[id];
  Node& node = nodes_[id];
  const auto is_blank = [&](const Reference& one) { return nodes_[one.cell].extent.is_empty(); };
  std::erase_if(cell.references, is_blank);
  std::erase_if(cell.arrays, [&](const Array& array) { return is_blank(array.first); });
  for_each_array(cell, [&](const Array& array) {
    const Node& below = nodes_[array.first.cell];
    node.shots += below.shots * static_cast<double>(array.columns.count * array.rows.count);
    node.is_rounded |= below.is_rounded || !poses_[array.first.pose].is_exact();
  });

  std::vector<Point> places;
  places.reserve(cell.references.size());
  for (const Reference& reference : cell.references) places.push_back(bounds_of(reference).low);
  std::vector<Reference> sorted;
  sorted.reserve(places.size());
  Rects runs((places.size() + kRun - 1) / kRun);
  for (const std::uint32_t number : spatial_order(places)) {
    runs[sorted.size() / kRun].include(bounds_of(cell.references[number]));
    sorted.push_back(cell.references[number]);
  }
  cell.references = std::move(sorted);
  node.run_bounds = RectTree(runs);
  node.extent.include(layout::bounds_of(runs));

  Rects arrays;
  for (const Array& array : cell.arrays) {
    Rect& box = arrays.emplace_back(bounds_of(array.first));
    for (const Repetition& way : {array.columns, array.rows}) {
      box.include(box + way.offset(way.count - 1));
    }
  }
  node.array_bounds = RectTree(arrays);
  node.extent.include(layout::bounds_of(arrays));
}

// Top down, so that a CP_ cell which only another places is a part of that one.
void FinishedJob::find_characters() {
  IndexedVector<CellId, bool> is_reached(nodes_.size());
  is_reached[chip_.hierarchy.top()] = true;
  std::vector<CellId> found;
  for (const CellId id : chip_.hierarchy.cells) {
    const Cell& cell = chip_.library.cells[id];
    if (!is_reached[id] || nodes_[id].extent.is_empty()) continue;
    if (!cell.name.starts_with(kCharacterPrefix)) {
      for_each_array(cell, [&](const Array& array) { is_reached[array.first.cell] = true; });
      continue;
    }
    FoundShots parts;
    if (!collect(id, nodes_[id].extent, kMostShapesInACharacter, parts)) {
      throw InputError({file()},
                       "cell " + quote(cell.name) + " has too many shapes for a character",
                       "give it a name that does not start with CP_");
    }
    check_crossings(chip_.library, cell, parts.shaped);
    const Rect box = nodes_[id].extent;
    characters_.push_back({cell.name,
                           mapped(merge(parts.shaped), [&](Point at) { return at - box.low; }),
                           box.high - box.low, cell.marks});
    found.push_back(id);
  }
  for (std::uint32_t number = 0; number < found.size(); ++number) {
    nodes_[found[number]].character = number;
  }
}

Rect FinishedJob::bounds_of(const Reference& reference) const {
  const Transform& pose = poses_[reference.pose];
  const Node& below = nodes_[reference.cell];
  const bool is_exact = chip_.library.poses[reference.pose].is_regular();
  return widened(pose(below.extent), is_exact ? 0 : 1) + reference.origin();
}

FinishedJob::Instance FinishedJob::element(const Instance& parent, const Array& array,
                                           std::int64_t column, std::int64_t row) const {
  Point origin = array.first.origin();
  if (column > 0) origin = origin + array.columns.offset(column);
  if (row > 0) origin = origin + array.rows.offset(row);
  return {array.first.cell, parent.transform.inside(poses_[array.first.pose], origin)};
}

void FinishedJob::add_character_shot(const Instance& instance, const Rect& window,
                                     FoundShots& found) const {
  const Node& node = nodes_[instance.cell];
  const Transform& transform = instance.transform;
  const Rect box = transform(node.extent);
  if (!touches(box, window)) return;
  if (transform.is_exact() && transform.orientation() == Transform().orientation()) {
    found.characters.push_back({box.low, node.character.value_or(0)});
  } else {
    found.turned.push_back(
        {transform.inside(Transform(), node.extent.low), box, node.character.value_or(0)});
  }
}

// On a stack of its own, since a hierarchy may be very deep.
bool FinishedJob::collect(CellId root, const Rect& window, std::size_t most,
                          FoundShots& found) const {
  std::vector<Instance> open;
  Shapes own;
  const auto take = [&](const Instance& instance) {
    if (nodes_[instance.cell].character) {
      add_character_shot(instance, window, found);
    } else {
      open.push_back(instance);
    }
    return found.size() + open.size() <= most;
  };
  take({root});
  while (!open.empty()) {
    const Instance instance = open.back();
    open.pop_back();
    const Node& node = nodes_[instance.cell];
    const Rect local = instance.transform.back(window);
    const auto take_block = [&](std::size_t block) {
      node.blocks[block]->unpack(own);
      place_shapes(own, instance.transform, window, found.shaped);
      return found.size() <= most;
    };
    const auto take_part = [&](const Array& array, const ArrayPart& part) {
      for (std::int64_t row = part.rows.first; row < part.rows.end; ++row) {
        for (std::int64_t column = part.columns.first; column < part.columns.end; ++column) {
          if (!take(element(instance, array, column, row))) return false;
        }
      }
      return true;
    };
    if (!node.block_bounds.for_each_touching(local, take_block) ||
        !for_each_part(instance.cell, local, take_part)) {
      return false;
    }
  }
  return true;
}

std::optional<FoundShots> FinishedJob::shots_touching(const Rect& window, std::size_t most) const {
  FoundShots found;
  if (!collect(chip_.hierarchy.top(), window, most, found)) return std::nullopt;
  return found;
}

FoundShots FinishedJob::shots_touching(const Rect& window) const {
  FoundShots found;
  collect(chip_.hierarchy.top(), window, std::numeric_limits<std::size_t>::max(), found);
  return found;
}

FoundShots FinishedJob::shots_centred_in(const Rect& window) const {
  FoundShots found = shots_touching(window);
  const auto is_outside = [&](const Rect& box) { return !holds_centre(window, box); };
  std::erase_if(found.characters, [&](const auto& shot) { return is_outside(bounds_of(shot)); });
  std::erase_if(found.shaped.rects, is_outside);
  std::erase_if(found.shaped.contours, [&](const Contour& one) { return is_outside(bounds(one)); });
  std::erase_if(found.turned, [&](const auto& shot) { return is_outside(shot.bounds); });
  return found;
}

FinishedJob read_job(const std::string& path, const LayoutReadOptions& options,
                     std::optional<std::uint16_t> layer_number) {
  return FinishedJob(read_layout(path, options), layer_number);
}

}  // namespace eblow::osp::layout::check
