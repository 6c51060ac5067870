#include "osp/fracture/curves/row_fit.hpp"

#include <span>

namespace eblow::osp::layout {
namespace {

// The x of a row's side at its two ends.
struct RowSide {
  Coord bottom = 0;
  Coord top = 0;
};

double to_double(Coord value) { return static_cast<double>(value); }

// The mean x of a part of a side, and by how much its line of least squares leans.
std::pair<double, double> least_squares(const Side& part) {
  const Spot start = part.front().at;
  const double height = part.back().at.y - start.y;
  double sum = 0;
  double moment = 0;
  for (std::size_t i = 1; i < part.size(); ++i) {
    const Spot a = part[i - 1].at - start;
    const Spot b = part[i].at - start;
    sum += (b.y - a.y) * (a.x + b.x) / 2;
    moment += (b.y - a.y) * (a.x * (2 * a.y + b.y) + b.x * (a.y + 2 * b.y)) / 6;
  }
  return {start.x + sum / height, (12 * moment / height - 6 * sum) / height};
}

bool is_within(const Side& side, Spot spot, double distance) {
  auto knot = std::ranges::lower_bound(side.begin() + 1, side.end(), spot.y - distance, {},
                                       [](const Knot& one) { return one.at.y; });
  for (; knot != side.end() && knot[-1].at.y <= spot.y + distance; ++knot) {
    if (!knot->is_firm && distance_to_edge(spot, knot[-1].at, knot->at) <= distance) return true;
  }
  return false;
}

bool leans_one_way(const Side& part) {
  const auto x = [](const Knot& knot) { return knot.at.x; };
  return std::ranges::is_sorted(part, {}, x) || std::ranges::is_sorted(part, std::greater(), x);
}

class RowFitter {
 public:
  RowFitter(const Run& run, const Leeway& leeway, const GridWriter& writer, Coord leftmost,
            Coord rightmost)
      : run_(run), leeway_(leeway), writer_(writer), leftmost_(leftmost), rightmost_(rightmost) {}

  std::vector<FittedRow> fit_all() {
    std::vector<FittedRow> rows;
    for (Coord y = run_.bottom(); y < run_.top(); y = rows.back().row.top) {
      rows.push_back(best_row(y, rows.empty() ? writer_.max_shot : height_of(rows.back())));
    }
    for (std::size_t i = 1; i < rows.size(); ++i) {
      if (rows[i - 1].count.slivers + rows[i].count.slivers > 0) share_height(rows[i - 1], rows[i]);
    }
    return rows;
  }

 private:
  static Coord height_of(const FittedRow& fitted) { return fitted.row.top - fitted.row.bottom; }

  // The highest row, or a lower one if its shots get farther for their cost.
  FittedRow best_row(Coord bottom, Coord guess) {
    FittedRow best = highest_row(bottom, guess, std::numeric_limits<std::int64_t>::max());
    if (best.count.shots <= 1 || best.row.top == run_.top()) return best;
    const auto consider = [&](const FittedRow& other) {
      if (other.count.cost() * height_of(best) < best.count.cost() * height_of(other)) best = other;
    };
    consider(highest_row(bottom, height_of(best) / 2, best.count.shots - 1));
    return best;
  }

  // Gallops from the guess, and then bisects. A row of one step always fits.
  FittedRow highest_row(Coord bottom, Coord guess, std::int64_t most_shots) {
    std::optional<FittedRow> best;
    Coord good = 1;
    Coord bad = std::min(writer_.max_shot, run_.top() - bottom) + 1;
    for (Coord height = std::clamp(guess, good, bad - 1); good + 1 < bad;) {
      const std::optional<FittedRow> fitted = fit(bottom, bottom + height);
      if (fitted && fitted->count.shots <= most_shots) {
        best = fitted;
        good = height;
      } else {
        bad = height;
      }
      const bool is_galloping =
          good == height && bad > std::min(writer_.max_shot, run_.top() - bottom);
      height = is_galloping ? std::min(2 * good, bad - 1) : (good + bad) / 2;
    }
    if (!best) best = fit(bottom, bottom + 1);
    return best ? ended_at_corner(*best) : one_step(bottom);
  }

  // A row that has only just passed a corner would cut it off for no gain.
  FittedRow ended_at_corner(const FittedRow& fitted) {
    const auto [bottom, top] = std::pair(fitted.row.bottom, fitted.row.top);
    if (top == run_.top()) return fitted;
    Coord corner = bottom;
    for (const Side* side : {&run_.left, &run_.right}) {
      const auto above = std::ranges::upper_bound(*side, to_double(top), {},
                                                  [](const Knot& one) { return one.at.y; });
      corner = std::max(corner, nearest_step(above[-1].at.y));
    }
    const Coord lost = top - corner;
    if (lost == 0 || lost > 2 * writer_.tolerance + 2 || 8 * lost > top - bottom) return fitted;
    const std::optional<FittedRow> lower = fit(bottom, corner);
    return lower && lower->count.cost() <= fitted.count.cost() ? *lower : fitted;
  }

  void share_height(FittedRow& lower, FittedRow& upper) {
    const Coord bottom = lower.row.bottom;
    const Coord top = upper.row.top;
    const Coord least = writer_.min_shot;
    for (const Coord y : {(bottom + top) / 2, top - 3 * least, top - 3 * least / 2, top - least,
                          bottom + 3 * least, bottom + least}) {
      if (std::min(y - bottom, top - y) < std::max(least, Coord{1}) ||
          std::max(y - bottom, top - y) > writer_.max_shot) {
        continue;
      }
      const std::optional<FittedRow> below = fit(bottom, y);
      const std::optional<FittedRow> above = below ? fit(y, top) : std::nullopt;
      if (below && above &&
          below->count.cost() + above->count.cost() < lower.count.cost() + upper.count.cost()) {
        lower = *below;
        upper = *above;
      }
    }
  }

  std::optional<FittedRow> fit(Coord bottom, Coord top) {
    side_between(run_.left, bottom, top, left_);
    side_between(run_.right, bottom, top, right_);
    std::optional<FittedRow> best = fit(bottom, top, writer_.shot_shapes != ShotShapes::rectangles);
    if (writer_.shot_shapes == ShotShapes::triangles && (!best || best->count.cost() > 1)) {
      const std::optional<FittedRow> upright = fit(bottom, top, false);
      if (upright && (!best || upright->count.cost() < best->count.cost())) best = upright;
    }
    return best;
  }

  std::optional<FittedRow> fit(Coord bottom, Coord top, bool may_lean) {
    const std::optional<RowSide> left = fit_side(run_.left, left_, may_lean, 1);
    const std::optional<RowSide> right = left ? fit_side(run_.right, right_, may_lean, -1) : left;
    if (!left || !right) return std::nullopt;
    Trapezoid row{bottom, top, left->bottom, right->bottom, left->top, right->top};
    if (!join_end(row.bottom_left, row.bottom_right, left_.front().at, right_.front().at) ||
        !join_end(row.top_left, row.top_right, left_.back().at, right_.back().at)) {
      return std::nullopt;
    }
    const std::optional<ShotCount> count = count_of(row, writer_);
    if (!count || count->shots == 0) return std::nullopt;
    return FittedRow{row, *count, is_shallow()};
  }

  // So that no shape breaks, each end of a row holds the middle of the run's width there, and so
  // meets the next row. A stair may pass that on a narrow wire, but not the far side. At a tip the
  // two sides may cross by a step.
  bool join_end(Coord& left, Coord& right, Spot true_left, Spot true_right) const {
    const bool has_stairs = writer_.shot_shapes != ShotShapes::trapezoids;
    if (left == right + 1 && !has_stairs && true_right.x - true_left.x < 1) {
      left = right = nearest_step(true_left.x);
    }
    if (left > right) return false;
    const double middle = (true_left.x + true_right.x) / 2;
    return true_right.x - true_left.x < 2 ||
           (to_double(left) < middle && middle < to_double(right));
  }

  bool is_shallow() const {
    const double height = left_.back().at.y - left_.front().at.y;
    return std::max(std::abs(left_.back().at.x - left_.front().at.x),
                    std::abs(right_.back().at.x - right_.front().at.x)) > 1.05 * height;
  }

  // `inward` is the sign of x towards the run's inside.
  std::optional<RowSide> fit_side(const Side& side, const Side& part, bool may_lean,
                                  int inward) const {
    const Spot from = part.front().at;
    const Spot to = part.back().at;
    const bool leans_freely = may_lean && writer_.shot_shapes == ShotShapes::trapezoids;
    if (part.size() == 2 && (leans_freely || from.x == to.x)) {
      return RowSide{nearest_step(from.x), nearest_step(to.x)};
    }
    auto [mean, lean] = least_squares(part);
    const double height = to.y - from.y;
    if (!leans_freely)
      lean = may_lean && 2 * std::abs(lean) > height ? std::copysign(height, lean) : 0;

    // Long edges may have been cut and rounded several times, so they have least to spare.
    double allowed = allowed_deviation(writer_);
    if (writer_.tolerance == 0 && part.size() <= 3) allowed = 0.5;

    // Beside a narrow gap a line keeps closer, and a stair keeps inside.
    bool keeps_inside = false;
    Rect box;
    box.include(nearest_point(from));
    box.include(nearest_point(to));
    for (const Leeway::Gap& gap : leeway_.gaps_near(widened(box, writer_.tolerance))) {
      if (leans_freely || lean != 0) {
        allowed = std::min(allowed, gap.room());
        continue;
      }
      keeps_inside = true;
      for (const Knot& knot : part) {
        mean = inward > 0 ? std::max(mean, knot.at.x) : std::min(mean, knot.at.x);
      }
    }

    RowSide line{nearest_step(mean - lean / 2), nearest_step(mean + lean / 2)};
    if (writer_.tolerance > 0) keep_inside_at_ends(line, part, inward, leans_freely);
    const auto firm = std::ranges::find_if(part, &Knot::is_firm);
    if (firm != part.end()) {
      // A firm edge holds the whole side on its line, which may be too far out for a stair.
      const Coord x = nearest_step(firm->at.x);
      if (keeps_inside && (nearest_step(mean) - x) * inward > 0) return std::nullopt;
      line = {x, x};
    }
    const RowSide inside{std::clamp(line.bottom, leftmost_, rightmost_),
                         std::clamp(line.top, leftmost_, rightmost_)};
    if (!leans_freely && inside.top - inside.bottom != line.top - line.bottom) return std::nullopt;
    return follows(inside, side, part, allowed) ? std::optional(inside) : std::nullopt;
  }

  // Another run, or another piece, may start where this one ends. If the outline is concave there,
  // the two would overlap wherever both stood out. A tip has no room to give.
  void keep_inside_at_ends(RowSide& line, const Side& part, int inward, bool leans_freely) const {
    const auto keep_inside = [&](Coord& end, Coord& other_end, Spot true_end, double width) {
      const Coord excess = (nearest_step(true_end.x) - end) * inward;
      if (excess <= 0 || width < 2) return;
      end += excess * inward;
      if (!leans_freely) other_end += excess * inward;
    };
    if (part.front().at.y == run_.left.front().at.y) {
      keep_inside(line.bottom, line.top, part.front().at, right_.front().at.x - left_.front().at.x);
    }
    if (part.back().at.y == run_.left.back().at.y) {
      keep_inside(line.top, line.bottom, part.back().at, right_.back().at.x - left_.back().at.x);
    }
  }

  // Whether all between the line and the part lies within `allowed` of the side.
  static bool follows(const RowSide& line, const Side& side, const Side& part, double allowed) {
    const Spot from{to_double(line.bottom), part.front().at.y};
    const Spot to{to_double(line.top), part.back().at.y};
    const double most = allowed * length_of(to - from);
    bool is_close = true;
    for (const Knot& knot : part) {
      if (knot.is_firm && knot.at.x != from.x) return false;
      is_close &= std::abs(cross(to - from, knot.at - from)) <= most;
    }
    // Of a stair, the outer corners are farthest from a side that leans one way.
    if (!is_close && (from.x != to.x || !leans_one_way(part))) return false;
    // They must be near the part itself. Beyond it the side may turn back, around a whole tip.
    const Side& near = is_close ? side : part;
    const auto ends_near = [&](Spot end, Spot true_end) {
      return std::abs(end.x - true_end.x) <= allowed || is_within(near, end, allowed);
    };
    return ends_near(from, part.front().at) && ends_near(to, part.back().at);
  }

  // A row one step high cannot be lowered. Its sides become upright halfway along.
  FittedRow one_step(Coord bottom) {
    side_between(run_.left, bottom, bottom + 1, left_);
    side_between(run_.right, bottom, bottom + 1, right_);
    const Coord left = nearest_step(least_squares(left_).first);
    const Coord right = std::max(nearest_step(least_squares(right_).first), left);
    const Trapezoid row{bottom, bottom + 1, left, right, left, right};
    return {row, count_of(row, writer_).value_or(ShotCount{}), is_shallow()};
  }

  const Run& run_;
  const Leeway& leeway_;
  const GridWriter& writer_;
  Coord leftmost_;
  Coord rightmost_;
  Side left_;  // of the row that is being fitted
  Side right_;
};

}  // namespace

std::vector<FittedRow> fit_rows(const Run& run, const Leeway& leeway, const GridWriter& writer,
                                Coord leftmost, Coord rightmost) {
  return RowFitter(run, leeway, writer, leftmost, rightmost).fit_all();
}

}  // namespace eblow::osp::layout
