#include "osp/design/floor/spaced_points.hpp"

#include <cstdlib>
#include <optional>
#include <queue>
#include <utility>

namespace eblow::osp::design {
namespace {

using layout::Coord;
using layout::Point;
using layout::Rect;
using layout::Rects;

constexpr Coord kMostPointColumns = 4096;       // trades memory against longer searches
constexpr std::size_t kRectsPerPoll = 1 << 14;  // a few milliseconds

// The sweep meets each rectangle at its lower-left corner. A diagonal one sets the points close
// both ways: on 13 layers of real chips it found 1 to 9% more than a sweep from the bottom up.
Coord sweep_time(Point point) { return point.x + point.y; }

// The points taken so far, in columns, each in the order of the sweep.
class TakenPoints {
 public:
  TakenPoints(const Rect& extent, Coord span)
      : span_(span),
        left_(extent.low.x),
        width_(std::max(span, layout::divide_up(extent.width(), kMostPointColumns))),
        columns_(extent.width() / width_ + 3) {}

  void add(Point point) { columns_[column_of(point)].push_back(point); }

  // One that fits a shot together with this point, which must come after all that are taken.
  std::optional<Point> near(Point point) const {
    const Coord earliest = sweep_time(point - Point{span_, span_});
    const std::size_t own = column_of(point);
    for (const std::size_t number : {own, own + 1, own - 1}) {
      const std::vector<Point>& column = columns_[number];
      for (auto it = column.rbegin(); it != column.rend() && sweep_time(*it) > earliest; ++it) {
        if (std::abs(it->x - point.x) < span_ && std::abs(it->y - point.y) < span_) return *it;
      }
    }
    return std::nullopt;
  }

 private:
  // An empty column lies on either side.
  std::size_t column_of(Point point) const { return (point.x - left_) / width_ + 1; }

  Coord span_;
  Coord left_;
  Coord width_;
  std::vector<std::vector<Point>> columns_;
};

struct ComesLater {
  bool operator()(const Rect& a, const Rect& b) const {
    return std::pair(sweep_time(a.low), a.low.x) > std::pair(sweep_time(b.low), b.low.x);
  }
};

}  // namespace

// Takes the first point that is far enough from all before it, again and again.
Rects spaced_points(Rects rects, Coord span, const Poll& poll) {
  if (rects.empty()) return {};
  TakenPoints taken(layout::bounds_of(rects), span);
  std::ranges::sort(rects, ComesLater());
  std::priority_queue<Rect, Rects, ComesLater> remains;
  const auto next = [&] {
    const bool is_remainder =
        rects.empty() || (!remains.empty() && ComesLater()(rects.back(), remains.top()));
    const Rect rect = is_remainder ? remains.top() : rects.back();
    is_remainder ? remains.pop() : rects.pop_back();
    return rect;
  };

  Rects points;
  for (std::size_t step = 0; !rects.empty() || !remains.empty(); ++step) {
    if (step % kRectsPerPoll == 0) poll();
    const Rect rect = next();
    const std::optional<Point> near = taken.near(rect.low);
    if (!near) {
      taken.add(rect.low);
      points.push_back({rect.low, rect.low + Point{1, 1}});
    }
    const Point free = near.value_or(rect.low) + Point{span, span};
    if (free.y < rect.high.y) remains.push({{rect.low.x, free.y}, rect.high});
    if (free.x < rect.high.x) {
      remains.push({{free.x, rect.low.y}, {rect.high.x, std::min(free.y, rect.high.y)}});
    }
  }
  return points;
}

}  // namespace eblow::osp::design
