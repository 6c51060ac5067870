#include "osp/formats/common/absolute_widths.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout {
namespace {

class AbsolutePathDrawer {
 public:
  AbsolutePathDrawer(Library& library, const AbsolutePaths& paths)
      : library_(library),
        paths_(paths),
        is_affected_(library.cells.size()),
        points_(library.file, kMagnifiedCopyPoints,
                "points in magnified copies of cells whose paths have an absolute width",
                "export the layout with paths as polygons") {
    for (const PoseId id : library.poses.ids()) pose_ids_.emplace(library.poses[id], id);
  }

  // The originals come last, so that the copies are made of what the file holds.
  void run(const LayoutReadOptions& options) && {
    const std::vector<CellId> affected = find_affected();
    for (const CellId id : affected) {
      for_each_array(Cell(library_.cells[id]), [&](const Array& array) { placed(array.first, 1); });
    }
    while (!pending_.empty()) {
      options.check_in();
      const auto [original, magnification] = pending_.back();
      pending_.pop_back();
      Cell copy = magnified_shapes(original, magnification);
      complete(copy, original, magnification);
      library_.cells[copies_.at({original, magnification})] = std::move(copy);
    }
    for (const CellId id : affected) complete(library_.cells[id], id, 1);
  }

 private:
  static constexpr double kCellCost = 32;  // in points, as to memory
  // An array takes more memory than a single reference.
  static constexpr double kArrayCost = 4;

  // The cells with such a path in or below them.
  std::vector<CellId> find_affected() {
    IndexedVector<CellId, std::vector<CellId>> parents(library_.cells.size());
    for (const CellId id : library_.cells.ids()) {
      for_each_array(library_.cells[id],
                     [&](const Array& array) { parents[array.first.cell].push_back(id); });
    }
    std::vector<CellId> affected;
    const auto mark = [&](CellId id) {
      if (!is_affected_[id]) affected.push_back(id);
      is_affected_[id] = true;
    };
    for (const auto& [id, paths] : paths_) mark(id);
    for (std::size_t next = 0; next < affected.size();) {
      for (const CellId parent : parents[affected[next++]]) mark(parent);
    }
    return affected;
  }

  Cell magnified_shapes(CellId id, double magnification) {
    const Cell& original = library_.cells[id];
    Cell copy{.name = original.name,
              .is_defined = true,
              .label = original.label,
              .references = original.references,
              .arrays = original.arrays,
              .original = id};
    points_.spend(
        kCellCost +
            static_cast<double>(copy.name.size() + copy.label.size() + copy.references.size()) +
            kArrayCost * static_cast<double>(copy.arrays.size()),
        original);
    if (!original.own_bounds.is_empty()) {
      copy.own_bounds = bounds(scaled(original.own_bounds.corners(), magnification, original));
    }
    for (const auto& [layer, store] : original.shapes) {
      const Shapes shapes = store.unpack();
      ShapeStore& into = copy.shapes[layer];
      for (const Rect& rect : shapes.rects)
        into.add(scaled(rect.corners(), magnification, original));
      for (const Contour& contour : shapes.contours)
        into.add(scaled(contour, magnification, original));
    }
    return copy;
  }

  // Moves what the cell places, and draws its paths.
  void complete(Cell& cell, CellId original, double magnification) {
    const auto move = [&](Reference& reference) {
      const Point origin = scaled(reference.origin(), magnification, cell);
      reference = placed(reference, magnification);
      reference.x = static_cast<std::int32_t>(origin.x);
      reference.y = static_cast<std::int32_t>(origin.y);
    };
    for (Reference& reference : cell.references) move(reference);
    for (Array& array : cell.arrays) {
      move(array.first);
      array.columns.span = scaled(array.columns.span, magnification, cell);
      array.rows.span = scaled(array.rows.span, magnification, cell);
    }
    if (!paths_.contains(original)) return;
    for (auto [path, are_ends_absolute, kept_layer] : paths_.at(original)) {
      path.spine = scaled(std::move(path.spine), magnification, cell);
      if (!are_ends_absolute) {
        const Point ends{std::llround(path.begin_extension), std::llround(path.end_extension)};
        const Point longer = scaled(ends, magnification, cell);
        path.begin_extension = static_cast<double>(longer.x);
        path.end_extension = static_cast<double>(longer.y);
      }
      const Contour contour = outline(path);
      if (magnification != 1) points_.spend(static_cast<double>(contour.size()), cell);
      cell.own_bounds.include(bounds(contour));
      if (kept_layer) cell.shapes[*kept_layer].add(contour);
    }
  }

  // The cell and the pose of a reference within a cell that is drawn magnified.
  Reference placed(Reference reference, double magnification) {
    Pose pose = Pose(false, 0, magnification) * library_.poses[reference.pose];
    if (is_affected_[reference.cell] && pose.magnification() != 1) {
      const auto [copy, is_new] = copies_.try_emplace({reference.cell, pose.magnification()});
      if (is_new) {
        pending_.push_back(copy->first);
        copy->second = library_.cells.push_back({});
      }
      reference.cell = copy->second;
      pose = pose.unmagnified();
    }
    const auto [known, is_new] = pose_ids_.try_emplace(pose);
    if (is_new) known->second = library_.poses.push_back(pose);
    reference.pose = known->second;
    return reference;
  }

  Point scaled(Point point, double magnification, const Cell& cell) const {
    if (magnification == 1) return point;
    const auto reach =
        static_cast<double>(std::max({std::abs(point.x), std::abs(point.y), Coord{1}}));
    if (reach * magnification >= std::numeric_limits<std::int32_t>::max()) {
      throw InputError(
          {library_.file},
          fmt::format("magnified, cell {} reaches beyond the limit of 32 bits", quote(cell.name)),
          "check its magnifications, or export the layout with paths as polygons");
    }
    return Pose(false, 0, magnification)(point);
  }

  Contour scaled(Contour contour, double magnification, const Cell& cell) {
    if (magnification != 1) points_.spend(static_cast<double>(contour.size()), cell);
    for (Point& point : contour) point = scaled(point, magnification, cell);
    return contour;
  }

  Library& library_;
  const AbsolutePaths& paths_;
  IndexedVector<CellId, bool> is_affected_;
  Quota points_;
  std::map<Pose, PoseId> pose_ids_;
  std::map<std::pair<CellId, double>, CellId> copies_;
  std::vector<std::pair<CellId, double>> pending_;  // the copies that are still empty
};

}  // namespace

void draw_absolute_paths(Library& library, const AbsolutePaths& paths,
                         const LayoutReadOptions& options) {
  AbsolutePathDrawer(library, paths).run(options);
}

}  // namespace eblow::osp::layout
