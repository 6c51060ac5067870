#include "osp/check/wanted_layer.hpp"

#include <cmath>

#include "osp/check/sizing.hpp"
#include "osp/layout/workload.hpp"

namespace eblow::osp::layout::check {
namespace {

// A sweep takes a step for each side in each slab, so it is quickest on few shapes.
constexpr std::size_t kMostCornersSwept = 256;
constexpr Coord kLeastSideInMargins = 8;  // smaller parts would be mostly margin

Area to_area(const Rect& rect) { return {to_spot(rect.low), to_spot(rect.high)}; }

// The shapes of one term, cut off at the margin of a part of the window.
struct TermPart {
  Rects rects{};
  std::vector<Ring> rings{};

  TermPart within(const Rect& area) const {
    TermPart part;
    part.rects.reserve(rects.size());
    for (const Rect& rect : rects) {
      if (overlaps(rect, area)) part.rects.push_back(common_part(rect, area));
    }
    const auto [low, high] = to_area(area);
    for (const Ring& whole : rings) {
      const Area& box = whole.bounds;
      if (box.high[0] <= low[0] || box.high[1] <= low[1] || box.low[0] >= high[0] ||
          box.low[1] >= high[1]) {
        continue;
      }
      Ring ring = whole;
      for (const int axis : {0, 1}) {
        if (ring.bounds.low[axis] < low[axis]) ring = ring.cut_off(axis, low[axis], 1);
        if (ring.bounds.high[axis] > high[axis]) ring = ring.cut_off(axis, high[axis], -1);
      }
      if (!ring.corners.empty()) part.rings.push_back(std::move(ring));
    }
    return part;
  }

  std::size_t corners_inside(const Rect& area) const {
    std::size_t count = 0;
    for (const Rect& rect : rects) {
      count += (std::size_t{rect.low.x > area.low.x} + std::size_t{rect.high.x < area.high.x}) *
               (std::size_t{rect.low.y > area.low.y} + std::size_t{rect.high.y < area.high.y});
    }
    const Area box = to_area(area);
    for (const Ring& ring : rings) {
      count += std::ranges::count_if(ring.corners, [&](const Spot& at) {
        return box.low[0] < at[0] && at[0] < box.high[0] && box.low[1] < at[1] &&
               at[1] < box.high[1];
      });
    }
    return count;
  }
};

// Works out a recipe in a window whose corner is the origin, so equal windows give equal shapes.
// A negative bias grows what the expression leaves empty.
class Deriver {
 public:
  Deriver(const LayerRecipe& recipe, const Rect& frame, Point origin, WantedShapes& result)
      : recipe_(recipe),
        growth_(std::abs(recipe.bias)),
        margin_(corner_reach(growth_)),
        frame_(frame + -origin),
        origin_(origin),
        result_(result) {}

  void run(const std::vector<Shapes>& drawn, const Rect& window) {
    std::vector<TermPart> terms;
    for (const Shapes& shapes : drawn) {
      TermPart& term = terms.emplace_back();
      for (const Rect& rect : shapes.rects) term.rects.push_back(rect + -origin_);
      for (const Contour& contour : shapes.contours) {
        Ring& ring = term.rings.emplace_back();
        for (const Point corner : contour) ring.add(to_spot(corner - origin_));
      }
    }
    divide(terms, window + -origin_);
  }

 private:
  void divide(const std::vector<TermPart>& around, const Rect& part) {
    const Rect area = widened(part, margin_);
    std::vector<TermPart> terms;
    std::size_t corners = 0;
    for (const TermPart& term : around) {
      corners += terms.emplace_back(term.within(area)).corners_inside(area);
    }
    const Coord side = std::max(part.width(), part.height());
    if (corners <= kMostCornersSwept || side <= kLeastSideInMargins * margin_) {
      return derive(terms, part);
    }
    Coord Point::*const axis = side == part.width() ? &Point::x : &Point::y;
    Rect lower = part;
    Rect upper = part;
    lower.high.*axis = upper.low.*axis = part.low.*axis + side / 2;
    divide(terms, lower);
    divide(terms, upper);
  }

  void derive(const std::vector<TermPart>& terms, const Rect& part) {
    Expression expression;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      expression.begin_term(recipe_.terms[i].operation);
      for (const Rect& rect : terms[i].rects) expression.add(to_area(rect));
      for (const Ring& ring : terms[i].rings) expression.add(ring.corners);
    }
    if (growth_ > 0) {
      expression =
          grown(std::move(expression).strips(to_area(widened(part, margin_)), recipe_.bias > 0));
    }
    if (!overlaps(part, frame_)) return;
    const bool wants_covered = (recipe_.bias < 0) == recipe_.invert;
    const Area kept = to_area(common_part(part, frame_));
    for (const Strip& strip : std::move(expression).strips(kept, wants_covered)) add_rounded(strip);
  }

  Expression grown(const std::vector<Strip>& strips) {
    const auto by = static_cast<double>(growth_);
    Expression all;
    all.begin_term(LayerOperation::unite);
    if (std::ranges::all_of(strips, &Strip::is_box)) {
      for (const Strip& strip : strips) {
        const auto& at = strip.corners;
        all.add(Area{{at[0][0] - by, at[0][1] - by}, {at[2][0] + by, at[2][1] + by}});
      }
      return all;
    }
    const std::size_t known = result_.doubts.size();
    add_grown(strips, by, all, result_.doubts);
    for (Slant& slant : std::span(result_.doubts).subspan(known)) slant = slant + origin_;
    return all;
  }

  void add_rounded(const Strip& strip) {
    const auto corner = [&](std::size_t i) {
      return origin_ + Point{std::lrint(strip.corners[i][0]), std::lrint(strip.corners[i][1])};
    };
    if (strip.is_box()) {
      const Rect rect{corner(0), corner(2)};
      if (rect.width() > 0 && rect.height() > 0) result_.shapes.rects.push_back(rect);
    } else if (const Contour contour = simplified({corner(0), corner(1), corner(2), corner(3)});
               !contour.empty()) {
      result_.shapes.add(contour);
    }
  }

  const LayerRecipe& recipe_;
  Coord growth_;
  Coord margin_;
  Rect frame_;
  Point origin_;
  WantedShapes& result_;
};

}  // namespace

WantedLayer::WantedLayer(const LayerView& view)
    : chip_(view.chip()),
      recipe_(view.recipe()),
      drawn_(view.drawn_layers()),
      frame_(recipe_.window) {
  if (recipe_.invert) {
    frame_ = extent_ = recipe_.window.value_or(chip_.hierarchy.die);
    return;
  }
  for (std::size_t i = 0; i < drawn_.size(); ++i) {
    if (recipe_.terms[i].operation == LayerOperation::unite) extent_.include(drawn_[i].extent());
  }
  if (extent_.is_empty()) return;
  if (recipe_.bias > 0) extent_ = widened(extent_, corner_reach(recipe_.bias));
  if (frame_) extent_ = touches(extent_, *frame_) ? common_part(extent_, *frame_) : Rect{};
}

Coord WantedLayer::rounding() const { return recipe_.only_unites() ? kRounding : kDerivedRounding; }

Coord WantedLayer::halo() const {
  return recipe_.only_unites() ? 0 : contact_reach(std::abs(recipe_.bias));
}

WantedShapes WantedLayer::gather(const Rect& window) const {
  if (recipe_.is_plain()) return {drawn_.front().gather(window)};
  WantedShapes wanted;
  // An edge just outside the frame may have been rounded into it.
  const Rect near = frame_ ? widened(*frame_, kDerivedRounding) : window;
  if (!touches(near, window)) return wanted;
  const Rect part = common_part(near, window);
  const Rect area = widened(part, halo());
  std::vector<Shapes> terms;
  terms.reserve(drawn_.size());
  for (const DrawnLayer& drawn : drawn_) terms.push_back(drawn.gather(area));
  if (recipe_.only_unites()) {
    for (Shapes& shapes : terms) {
      std::ranges::copy(shapes.rects, std::back_inserter(wanted.shapes.rects));
      std::ranges::move(shapes.contours, std::back_inserter(wanted.shapes.contours));
    }
    return wanted;
  }

  for (const Shapes& shapes : terms) {
    if (!std::ranges::all_of(shapes.contours, is_manhattan<Contour>)) {
      check_crossings(chip_.library, chip_.top(), shapes);
    }
  }
  wanted.doubts = recipe_.bias == 0 ? find_slants(terms, area)
                                    : find_contacts(terms, area, std::abs(recipe_.bias));
  Deriver(recipe_, frame_.value_or(part), part.low, wanted).run(terms, part);
  return wanted;
}

double WantedLayer::weigh(const Rect& window) const {
  if (frame_ && !touches(*frame_, window)) return 0;
  const Rect part = common_part(frame_.value_or(window), window);
  double weight = 0;
  for (const DrawnLayer& drawn : drawn_) weight += drawn.weigh(part);
  return weight;
}

std::vector<Coord> WantedLayer::signature(const Rect& window) const {
  const Rect area = widened(window, halo());
  std::vector<Coord> all;
  for (const DrawnLayer& drawn : drawn_) {
    const std::vector<Coord> own = drawn.signature(area);
    if (own.empty()) return {};
    all.push_back(std::ssize(own));
    std::ranges::copy(own, std::back_inserter(all));
  }
  const Rect seen = common_part(frame_.value_or(area), area) + -area.low;
  all.insert(all.end(), {seen.low.x, seen.low.y, seen.high.x, seen.high.y});
  return all;
}

}  // namespace eblow::osp::layout::check
