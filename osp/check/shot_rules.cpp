#include "osp/check/shot_rules.hpp"

#include <limits>
#include <utility>

#include "osp/check/finished_job.hpp"
#include "osp/geometry/booleans.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::layout::check {
namespace {

class CutFinder {
 public:
  CutFinder(const ExposedPieces& pieces, const Rect& window, Coord span, Findings& findings)
      : pieces_(pieces),
        window_(window),
        span_(span),
        findings_(findings),
        boxes_(boxes_of(pieces.shapes)),
        grid_(boxes_),
        gathered_by_(boxes_.size(), kNobody) {}

  void run(ShotShapes shapes) {
    for (std::size_t piece = 0; piece < boxes_.size(); ++piece) {
      const Rect& box = boxes_[piece];
      if (std::min(box.width(), box.height()) >= span_) continue;
      bool is_cut = false;
      grid_.for_each_touching(box, [&](std::size_t other) {
        if (shot_of(other) == shot_of(piece) || !share_an_edge(box, boxes_[other])) return;
        is_cut = true;
        if (!is_rect(piece) || !is_rect(other)) return;
        if (box.high.x == boxes_[other].low.x) judge_cut(box, boxes_[other], false);
        if (box.high.y == boxes_[other].low.y)
          judge_cut(flipped(box), flipped(boxes_[other]), true);
      });
      if (is_cut && gathered_by_[piece] == kNobody && fits(box)) judge_polygon_of(piece, shapes);
    }
  }

 private:
  static constexpr std::size_t kNobody = std::numeric_limits<std::size_t>::max();

  static Rects boxes_of(const Shapes& shapes) {
    Rects boxes = shapes.rects;
    for (const Contour& contour : shapes.contours) boxes.push_back(bounds(contour));
    return boxes;
  }

  bool is_rect(std::size_t piece) const { return piece < pieces_.rect_shots.size(); }
  std::uint32_t shot_of(std::size_t piece) const {
    return is_rect(piece) ? pieces_.rect_shots[piece]
                          : pieces_.contour_shots[piece - pieces_.rect_shots.size()];
  }
  bool fits(const Rect& box) const { return std::max(box.width(), box.height()) <= span_; }

  // The cut is upright. It is lengthwise if the two pieces alone are the wire's whole width, over
  // more than that width.
  void judge_cut(const Rect& left, const Rect& right, bool is_flipped) {
    const Coord width = right.high.x - left.low.x;
    const Rect cut = common_part(left, right);
    if (width > span_ || cut.height() <= width) return;
    const auto seen = [&](const Rect& rect) { return is_flipped ? flipped(rect) : rect; };
    if (!holds_centre(window_, seen(cut))) return;
    const Coord middle = cut.low.y + cut.height() / 2;
    const Rect wire{{left.low.x, std::max(cut.low.y, middle - span_)},
                    {right.high.x, std::min(cut.high.y, middle + span_)}};
    std::vector<std::pair<Coord, Coord>> widenings{{wire.high.y, wire.high.y}};
    grid_.for_each_touching(seen(wire), [&](std::size_t, const Rect& box) {
      const Rect other = seen(box);
      if (other.low.x < wire.low.x || other.high.x > wire.high.x) {
        widenings.emplace_back(other.low.y, other.high.y);
      }
    });
    std::ranges::sort(widenings);
    Coord free_from = wire.low.y;
    for (const auto& [low, high] : widenings) {
      if (low - free_from > width) return findings_.add(Rule::lengthwise_cut, seen(cut));
      free_from = std::max(free_from, high);
    }
  }

  // Gathers the pieces that are joined to this one, for as long as one shot could hold them.
  void judge_polygon_of(std::size_t first, ShotShapes shapes) {
    members_.assign(1, first);
    gathered_by_[first] = first;
    Rect all = boxes_[first];
    for (std::size_t next = 0; next < members_.size(); ++next) {
      const Rect& box = boxes_[members_[next]];
      const bool is_small = grid_.for_each_touching(box, [&](std::size_t other) {
        if (!share_an_edge(box, boxes_[other]) || gathered_by_[other] == first) {
          return true;
        }
        members_.push_back(other);
        all.include(boxes_[other]);
        return std::exchange(gathered_by_[other], first) == kNobody && fits(all);
      });
      if (is_small) continue;
      all = {};
      break;
    }
    if (!all.is_empty() && holds_centre(window_, all) && is_one_shot(all, shapes)) {
      findings_.add(Rule::split_polygon, all);
    }
  }

  bool is_one_shot(const Rect& all, ShotShapes shapes) const {
    Shapes parts;
    for (const std::size_t piece : members_) {
      if (is_rect(piece)) {
        parts.rects.push_back(boxes_[piece]);
      } else {
        parts.contours.push_back(pieces_.shapes.contours[piece - pieces_.rect_shots.size()]);
      }
    }
    if (parts.contours.empty()) {
      WideCoord left = WideCoord{all.width()} * all.height();
      for (const Rect& rect : parts.rects) left -= WideCoord{rect.width()} * rect.height();
      return left == 0;
    }
    const Geometry whole = merge(parts);
    return whole.size() == 1 && whole[0].holes.empty() && can_be_formed(whole[0].outline, shapes);
  }

  const ExposedPieces& pieces_;
  Rect window_;
  Coord span_;
  Findings& findings_;
  Rects boxes_;  // of the rectangles, and then of the contours
  RectGrid grid_;
  std::vector<std::size_t> gathered_by_;  // a piece that is met again is of a large polygon
  std::vector<std::size_t> members_;
};

}  // namespace

// Its corners lie on two lines along one axis, and it turns one way only.
bool can_be_formed(const Contour& corners, ShotShapes shapes) {
  if (corners.size() != 3 && corners.size() != 4) return false;
  const Rect box = bounds(corners);
  const auto lies_on_two_lines = [&](Coord Point::*axis) {
    return std::ranges::all_of(corners, [&](Point corner) {
      return corner.*axis == box.low.*axis || corner.*axis == box.high.*axis;
    });
  };
  int turns = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    turns += turn(corners[i], corners[(i + 1) % corners.size()], corners[(i + 2) % corners.size()]);
  }
  if (std::abs(turns) != std::ssize(corners)) return false;
  if (shapes == ShotShapes::trapezoids) {
    return lies_on_two_lines(&Point::x) || lies_on_two_lines(&Point::y);
  }
  return lies_on_two_lines(&Point::x) && lies_on_two_lines(&Point::y) &&
         (corners.size() == 4 || (shapes == ShotShapes::triangles && box.width() == box.height()));
}

bool is_sliver(const Rect& rect, Coord min_shot) {
  return std::min(rect.width(), rect.height()) < min_shot;
}

bool is_sliver(const Contour& corners, Coord min_shot) {
  WideCoord doubled = 0;
  for_each_edge(corners, [&](Point from, Point to) { doubled += cross(from, to); });
  const Rect box = bounds(corners);
  return std::max(doubled, -doubled) <
         WideCoord{2} * min_shot * std::max(box.width(), box.height());
}

void find_poor_cuts(const ExposedPieces& pieces, const Rect& window, Coord span, ShotShapes shapes,
                    Findings& findings) {
  if (span > 0) CutFinder(pieces, window, span, findings).run(shapes);
}

}  // namespace eblow::osp::layout::check
