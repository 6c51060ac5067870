#include "osp/fracture/curves/rows.hpp"

namespace eblow::osp::layout {
namespace {

// Leaning cuts save a shot only in a narrow row.
constexpr Coord kMostLeaningParts = 4;

Coord left_of(const Trapezoid& row) { return std::min(row.bottom_left, row.top_left); }
Coord right_of(const Trapezoid& row) { return std::max(row.bottom_right, row.top_right); }
Coord doubled_width(const Trapezoid& row) {
  return row.bottom_right - row.bottom_left + row.top_right - row.top_left;
}

// A row's shots. Upright cuts leave an end on each side, and equal rectangles between those.
// Leaning ones divide the bottom and the top into equal parts.
struct RowCuts {
  Coord parts = 0;
  bool is_leaning = false;
  Coord first = 0;
  Coord last = 0;
};

// Calls visit(shot) for the ends and the leaning parts, and visit_middle(parts) for the rest.
template <typename Visit, typename VisitMiddle>
void for_each_part(const Trapezoid& row, const RowCuts& cuts, const Visit& visit,
                   const VisitMiddle& visit_middle) {
  const auto visit_any = [&](const Trapezoid& part) {
    if (doubled_width(part) > 0) visit(part);
  };
  if (!cuts.is_leaning) {
    visit_any({row.bottom, row.top, row.bottom_left, cuts.first, row.top_left, cuts.first});
    if (cuts.parts > 0) visit_middle();
    visit_any({row.bottom, row.top, cuts.last, row.bottom_right, cuts.last, row.top_right});
    return;
  }
  const auto at = [&](Coord left, Coord right, Coord i) {
    return left + (right - left) * i / cuts.parts;
  };
  for (Coord i = 0; i < cuts.parts; ++i) {
    visit_any({row.bottom, row.top, at(row.bottom_left, row.bottom_right, i),
               at(row.bottom_left, row.bottom_right, i + 1), at(row.top_left, row.top_right, i),
               at(row.top_left, row.top_right, i + 1)});
  }
}

std::optional<ShotCount> count_with(const Trapezoid& row, const RowCuts& cuts,
                                    const GridWriter& writer) {
  const Coord height = row.top - row.bottom;
  ShotCount count;
  bool fits = true;
  const auto count_one = [&](const Trapezoid& shot) {
    const Coord width = right_of(shot) - left_of(shot);
    fits &= width <= writer.max_shot;
    const bool is_sliver = WideCoord{doubled_width(shot)} * height <
                           WideCoord{2} * writer.min_shot * std::max(width, height);
    count += {1, is_sliver ? 1 : 0};
  };
  for_each_part(row, cuts, count_one, [&] {
    const bool are_slivers =
        std::min(height, (cuts.last - cuts.first) / cuts.parts) < writer.min_shot;
    count += {cuts.parts, are_slivers ? cuts.parts : 0};
  });
  return fits ? std::optional(count) : std::nullopt;
}

std::optional<std::pair<RowCuts, ShotCount>> best_cuts(const Trapezoid& row,
                                                       const GridWriter& writer) {
  std::optional<std::pair<RowCuts, ShotCount>> best;
  const auto consider = [&](const RowCuts& cuts) {
    const std::optional<ShotCount> count = count_with(row, cuts, writer);
    if (count && (!best || count->cost() < best->second.cost())) best = {cuts, *count};
  };
  const auto cut_upright = [&](Coord first, Coord last) {
    consider({divide_up(last - first, writer.max_shot), false, first, last});
  };
  const Coord solid_left = std::max(row.bottom_left, row.top_left);
  const Coord solid_right = std::min(row.bottom_right, row.top_right);
  const Coord width = right_of(row) - left_of(row);
  const Coord fewest = std::max(divide_up(width, writer.max_shot), Coord{1});
  if (writer.shot_shapes != ShotShapes::trapezoids) {
    if (solid_left <= solid_right) cut_upright(solid_left, solid_right);
    return best;
  }
  if (fewest > 1 && solid_left <= solid_right) {
    const Coord middle = std::clamp(left_of(row) + width / 2, solid_left, solid_right);
    if (fewest == 2) cut_upright(middle, middle);
    const Coord end = divide_up(width, std::max(fewest, Coord{3}));
    const Coord first = std::clamp(left_of(row) + end, solid_left, solid_right);
    cut_upright(first, std::clamp(right_of(row) - end, first, solid_right));
  }
  for (Coord parts = fewest; parts <= std::min(fewest + 1, kMostLeaningParts); ++parts) {
    if (!best || best->second.cost() > parts) consider({parts, true});
  }
  return best;
}

}  // namespace

ShotCount count_of(const Contour& shot, const GridWriter& writer) {
  const Rect box = bounds(shot);
  const auto length = static_cast<double>(std::max(box.width(), box.height()));
  return {1, area(shot) < static_cast<double>(writer.min_shot) * length ? 1 : 0};
}

std::optional<ShotCount> count_of(const Trapezoid& row, const GridWriter& writer) {
  const auto best = best_cuts(row, writer);
  return best ? std::optional(best->second) : std::nullopt;
}

void add_row_shots(const Trapezoid& row, const GridWriter& writer, std::vector<Contour>& shots) {
  const auto best = best_cuts(row, writer);
  if (!best) return;
  const RowCuts& cuts = best->first;
  const auto add = [&](const Trapezoid& shot) {
    shots.push_back(simplified({{shot.bottom_left, shot.bottom},
                                {shot.bottom_right, shot.bottom},
                                {shot.top_right, shot.top},
                                {shot.top_left, shot.top}}));
  };
  for_each_part(row, cuts, add, [&] {
    for (Coord i = 0; i < cuts.parts; ++i) {
      const Coord left = cuts.first + multiply_divide(cuts.last - cuts.first, i, cuts.parts);
      const Coord right = cuts.first + multiply_divide(cuts.last - cuts.first, i + 1, cuts.parts);
      add({row.bottom, row.top, left, right, left, right});
    }
  });
}

}  // namespace eblow::osp::layout
