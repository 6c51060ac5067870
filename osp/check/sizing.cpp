#include "osp/check/sizing.hpp"

#include <cmath>
#include <tuple>

#include "osp/geometry/rect_tree.hpp"

namespace eblow::osp::layout::check {
namespace {

// The covered side is on its left.
struct Border {
  Border(const Spot& start, const Spot& end)
      : from(start),
        to(end),
        length(std::hypot(to[0] - from[0], to[1] - from[1])),
        way{(to[0] - from[0]) / length, (to[1] - from[1]) / length} {}

  Spot moved(const Spot& spot, double outward, double onward = 0) const {
    return {spot[0] + way[1] * outward + way[0] * onward,
            spot[1] - way[0] * outward + way[1] * onward};
  }
  bool is_slanted() const {
    return std::min(std::abs(to[0] - from[0]), std::abs(to[1] - from[1])) > kHair;
  }
  double cosine_to(const Border& next) const { return way[0] * next.way[0] + way[1] * next.way[1]; }

  Spot from;
  Spot to;
  double length;
  Spot way;
};

// Horizontal borders are where a strip's bottom or top is not met by that of another.
std::vector<Border> borders_of(const std::vector<Strip>& strips) {
  std::vector<Border> borders;
  std::vector<std::tuple<double, double, int>> steps;  // y, x, and what begins there
  for (const Strip& strip : strips) {
    const auto& corners = strip.corners;
    borders.emplace_back(corners[1], corners[2]);
    borders.emplace_back(corners[3], corners[0]);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      steps.emplace_back(corners[i][1], corners[i][0], i % 2 == 0 ? 1 : -1);
    }
  }
  std::ranges::sort(steps);
  int bottoms = 0;
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    const auto [y, x, step] = steps[i];
    bottoms += step;
    const Spot left{x, y};
    const Spot right{std::get<1>(steps[i + 1]), y};
    if (bottoms != 0) borders.emplace_back(bottoms > 0 ? left : right, bottoms > 0 ? right : left);
  }
  constexpr double kShortest = 10 * kHair;  // the way of a shorter one is noise
  std::erase_if(borders, [](const Border& one) { return one.length < kShortest; });
  return borders;
}

// Drawn corners are whole, so they never lie where this rounds either way.
Point joint_at(const Spot& spot) {
  constexpr double kSteps = 1024;
  return {std::llround(spot[0] * kSteps), std::llround(spot[1] * kSteps)};
}

struct DrawnEdge {
  Point from;
  Point to;
  std::size_t shape;

  Rect box() const {
    Rect both{from, from};
    both.include(to);
    return both;
  }
  bool is_slanted() const { return from.x != to.x && from.y != to.y; }
  bool leads_to(const DrawnEdge& next) const { return shape == next.shape && to == next.from; }
};

template <typename Visit>
void for_each_drawn_edge(const std::vector<Shapes>& terms, const Rect& area, bool with_rects,
                         const Visit& visit) {
  std::size_t shape = 0;
  const auto visit_all = [&](const Contour& contour) {
    for_each_edge(contour, [&](Point from, Point to) {
      const DrawnEdge edge{from, to, shape};
      if (from != to && touches(edge.box(), area)) visit(edge);
    });
    ++shape;
  };
  for (const Shapes& shapes : terms) std::ranges::for_each(shapes.contours, visit_all);
  if (!with_rects) return;
  for (const Shapes& shapes : terms) {
    for (const Rect& rect : shapes.rects) visit_all(rect.corners());
  }
}

// Each of two edges may be rounded by half a diagonal.
constexpr double kContact = 1.5;

// The stretch of one edge that lies in a rectangle around the other.
std::optional<Slant> contact_of(const Border& edge, const Border& other, double reach) {
  double first = 0;
  double last = edge.length;
  const auto keep_within = [&](const Spot& axis, double most) {
    const double start =
        (edge.from[0] - other.from[0]) * axis[0] + (edge.from[1] - other.from[1]) * axis[1];
    const double rate = edge.way[0] * axis[0] + edge.way[1] * axis[1];
    if (rate == 0) return -kContact <= start && start <= most;
    const auto [low, high] = std::minmax({(-kContact - start) / rate, (most - start) / rate});
    first = std::max(first, low);
    last = std::min(last, high);
    return first <= last;
  };
  if (!keep_within({other.way[1], -other.way[0]}, kContact) ||
      !keep_within(other.way, other.length + kContact)) {
    return std::nullopt;
  }
  return Slant{edge.moved(edge.from, 0, first), edge.moved(edge.from, 0, last), reach};
}

}  // namespace

void add_grown(const std::vector<Strip>& strips, double by, Expression& grown,
               std::vector<Slant>& slants) {
  const auto note = [&](const Spot& from, const Spot& to) {
    slants.push_back({from, to, kDerivedRounding});
  };
  for (const Strip& strip : strips) grown.add(strip.corners);
  std::vector<Border> borders = borders_of(strips);
  const auto start = [](const Border& one) { return joint_at(one.from); };
  std::ranges::sort(borders, {}, start);
  for (const Border& in : borders) {
    const Spot corner = in.to;
    grown.add(std::array{in.from, in.moved(in.from, by), in.moved(corner, by), corner});
    if (in.is_slanted()) note(in.moved(in.from, by), in.moved(corner, by));
    const auto first = std::ranges::lower_bound(borders, joint_at(corner), {}, start);
    const auto end = std::ranges::upper_bound(borders, joint_at(corner), {}, start);
    for (const Border& out : std::span(first, end)) {
      const double sine = in.way[0] * out.way[1] - in.way[1] * out.way[0];
      if (sine * by <= kHair / 2) continue;
      const double cosine = in.cosine_to(out);
      const double onward = cosine > 0 ? by * sine / (1 + cosine) : by;
      const std::array wedge{corner, in.moved(corner, by), in.moved(corner, by, onward),
                             out.moved(out.from, by, -onward), out.moved(out.from, by)};
      grown.add(wedge);
      if (!in.is_slanted() && !out.is_slanted()) continue;
      for (std::size_t i = 2; i < wedge.size(); ++i) note(wedge[i - 1], wedge[i]);
    }
  }
}

std::vector<Slant> find_slants(const std::vector<Shapes>& terms, const Rect& area) {
  std::vector<Slant> slants;
  for_each_drawn_edge(terms, area, false, [&](const DrawnEdge& edge) {
    if (!edge.is_slanted()) return;
    slants.push_back({to_spot(edge.from), to_spot(edge.to), kDerivedRounding});
  });
  return slants;
}

std::vector<Slant> find_contacts(const std::vector<Shapes>& terms, const Rect& area, Coord bias) {
  constexpr double kSharpTip = -0.9;  // as a cosine; the two edges of a blunter one soon part
  std::vector<DrawnEdge> slanted;
  Rects boxes;
  for_each_drawn_edge(terms, area, false, [&](const DrawnEdge& edge) {
    if (!edge.is_slanted()) return;
    slanted.push_back(edge);
    boxes.push_back(widened(edge.box(), std::llround(kContact)));
  });
  std::vector<Slant> contacts;
  if (slanted.empty()) return contacts;
  const RectTree tree(boxes);
  for_each_drawn_edge(terms, area, true, [&](const DrawnEdge& other) {
    tree.for_each_touching(other.box(), [&](std::size_t i) {
      const DrawnEdge& edge = slanted[i];
      if (edge.shape == other.shape && edge.from == other.from && edge.to == other.to) return;
      const Border one(to_spot(edge.from), to_spot(edge.to));
      const Border two(to_spot(other.from), to_spot(other.to));
      if ((edge.leads_to(other) || other.leads_to(edge)) && one.cosine_to(two) > kSharpTip) return;
      if (const auto contact = contact_of(one, two, static_cast<double>(contact_reach(bias)))) {
        contacts.push_back(*contact);
      }
    });
  });
  return contacts;
}

}  // namespace eblow::osp::layout::check
