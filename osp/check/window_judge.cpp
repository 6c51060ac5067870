#include "osp/check/window_judge.hpp"

#include "osp/check/leeway.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/plain_contours.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout::check {
namespace {

Shapes pieces_of(const Geometry& openings) {
  Shapes pieces;
  for (const Polygon& polygon : openings) {
    if (is_manhattan(polygon)) {
      for (const Rect& rect : slice_into_rects(polygon)) pieces.rects.push_back(rect);
    } else {
      for (Contour& part : to_plain_contours(polygon, std::numeric_limits<std::int32_t>::max())) {
        pieces.contours.push_back(std::move(part));
      }
    }
  }
  return pieces;
}

void shift_shapes(Shapes& shapes, Point by) {
  for (Rect& rect : shapes.rects) rect = rect + by;
  for (Contour& contour : shapes.contours) {
    for (Point& corner : contour) corner = corner + by;
  }
}

// Flaws of one kind that touch are one place.
void add_places(const std::vector<Coverage::Flaw>& flaws, Findings& findings) {
  for (const Rule rule : {Rule::unexposed, Rule::not_drawn, Rule::exposed_twice}) {
    Rects boxes;
    for (const Coverage::Flaw& flaw : flaws) {
      if (flaw.rule == rule) boxes.push_back(flaw.where);
    }
    if (boxes.empty()) continue;
    DisjointSets clusters = cluster(boxes, [](const Rect&, const Rect&) { return true; });
    Rects places(boxes.size());
    for (std::size_t i = 0; i < boxes.size(); ++i) places[clusters.root(i)].include(boxes[i]);
    for (const Rect& place : places) {
      if (!place.is_empty()) findings.add(rule, place);
    }
  }
}

}  // namespace

WindowJudge::WindowJudge(const WantedLayer& wanted, const GridWriter& writer,
                         const std::vector<CharacterCell>& cells, std::vector<bool> is_unknown)
    : wanted_(wanted), writer_(writer), cells_(cells), is_unknown_(std::move(is_unknown)) {
  for (const CharacterCell& cell : cells) pieces_.push_back(pieces_of(cell.openings));
}

Coord WindowJudge::drawn_halo() const { return writer_.tolerance + wanted_.rounding() + 1; }

WindowVerdict WindowJudge::judge(const Rect& window, FoundShots shots, Coord span,
                                 Point twin) const {
  WindowVerdict verdict;
  judge_shots(window, shots, verdict);
  ExposedPieces exposed = take_apart(std::move(shots), widened(window, span + 1));
  find_poor_cuts(exposed, window, span, writer_.shot_shapes, verdict.findings);

  const auto compare = [&](const WantedShapes& drawn, const Rect& where) {
    const auto [coverage, has_looked_afar] =
        compare_within_tolerance(wanted_, drawn, exposed.shapes, where, writer_.tolerance);
    add_places(coverage.flaws, verdict.findings);
    verdict.deviation = std::max(verdict.deviation, coverage.deviation);
    verdict.has_looked_afar |= has_looked_afar;
    return coverage.flaws.empty();
  };
  WantedShapes drawn = wanted_.gather(widened(window, drawn_halo()));
  if (!compare(drawn, window) || twin == Point{}) return verdict;

  const WantedShapes other = wanted_.gather(widened(window + twin, drawn_halo()));
  shift_shapes(drawn.shapes, twin);
  if (other.shapes.rects != drawn.shapes.rects || other.shapes.contours != drawn.shapes.contours) {
    shift_shapes(exposed.shapes, twin);
    verdict.has_looked_afar |= !compare(other, window + twin);
  }
  return verdict;
}

void WindowJudge::judge_shots(const Rect& window, const FoundShots& shots,
                              WindowVerdict& verdict) const {
  Findings& findings = verdict.findings;
  const auto judge_character = [&](const Rect& box, std::uint32_t cell, bool is_turned) {
    if (!holds_centre(window, box)) return;
    verdict.character_shots.push_back(box.low + box.high);
    if (is_unknown_[cell]) findings.add(Rule::unknown_character, box, cells_[cell].name);
    if (is_turned) findings.add(Rule::turned_character, box, cells_[cell].name);
  };
  for (const auto& [at, cell] : shots.characters) {
    judge_character({at, at + cells_[cell].size}, cell, false);
  }
  for (const FoundShots::Turned& shot : shots.turned) judge_character(shot.bounds, shot.cell, true);

  const auto judge_shaped = [&](const Rect& box, bool is_formed, bool is_thin) {
    if (!holds_centre(window, box)) return;
    verdict.shaped_shots.push_back(box.low + box.high);
    if (!is_formed) findings.add(Rule::shot_shapes, box);
    if (writer_.max_shot > 0 && std::max(box.width(), box.height()) > writer_.max_shot) {
      findings.add(Rule::max_shot, box);
    }
    if (!is_thin) return;
    findings.add(Rule::sliver, box);
    verdict.slivers.push_back(box.low + box.high);
  };
  for (const Rect& rect : shots.shaped.rects) {
    judge_shaped(rect, rect.width() > 0 && rect.height() > 0, is_sliver(rect, writer_.min_shot));
  }
  for (const Contour& corners : shots.shaped.contours) {
    judge_shaped(bounds(corners), can_be_formed(corners, writer_.shot_shapes),
                 is_sliver(corners, writer_.min_shot));
  }
}

ExposedPieces WindowJudge::take_apart(FoundShots shots, const Rect& zone) const {
  ExposedPieces pieces{std::move(shots.shaped)};
  Rects& rects = pieces.shapes.rects;
  std::vector<Contour>& contours = pieces.shapes.contours;
  std::uint32_t shot = 0;
  while (pieces.rect_shots.size() < rects.size()) pieces.rect_shots.push_back(shot++);
  while (pieces.contour_shots.size() < contours.size()) pieces.contour_shots.push_back(shot++);
  const auto end_shot = [&] {
    pieces.rect_shots.resize(rects.size(), shot);
    pieces.contour_shots.resize(contours.size(), shot++);
  };
  for (const auto& [at, cell] : shots.characters) {
    for (const Rect& rect : pieces_[cell].rects) {
      if (touches(rect + at, zone)) rects.push_back(rect + at);
    }
    for (const Contour& contour : pieces_[cell].contours) {
      for (Point& corner : contours.emplace_back(contour)) corner = corner + at;
    }
    end_shot();
  }
  for (const FoundShots::Turned& turned : shots.turned) {
    const std::size_t first = contours.size();
    for (const Rect& rect : pieces_[turned.cell].rects) contours.push_back(rect.corners());
    for (const Contour& contour : pieces_[turned.cell].contours) contours.push_back(contour);
    for (std::size_t i = first; i < contours.size(); ++i) {
      for (Point& corner : contours[i]) corner = turned.transform(corner);
    }
    end_shot();
  }
  return pieces;
}

}  // namespace eblow::osp::layout::check
