#include "osp/design/learn/windows.hpp"

#include <tbb/parallel_for.h>

#include <queue>

#include "osp/fracture/recutting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

// A bar up to this part of the reach is not cut across, and moves the next window back instead.
constexpr Coord kWholeBarsInAReach = 16;

// A busy window may fall this far short of its price, since it may fit elsewhere too.
constexpr double kBusyPriceShare = 0.7;

// The shots of one clip's present job. Characters come first, then bars, then pieces.
struct ClipShots {
  ClipShots(const Grouping& grouping, const Cover& cover) {
    for (const auto& [at, pattern] : cover.character_shots) {
      boxes.push_back({at, at + grouping.job.candidates[pattern].pattern.size});
      costs.push_back(1);
    }
    RectCutter cutter(grouping.space.writer(), grouping.rect_characters);
    boxes.insert(boxes.end(), cover.shaped.bars.begin(), cover.shaped.bars.end());
    for (const float cost : costs_of_bars(cover.shaped.bars, cutter)) costs.push_back(cost);
    for (const PlacedPiece& placed : cover.shaped.pieces) {
      boxes.push_back(placed.bounds());
      costs.push_back(static_cast<double>(placed.piece->shots.size()));
    }
  }

  Rects boxes;
  std::vector<double> costs;
};

template <typename Propose>
Proposals propose_in_whole_clips(const Grouping& grouping, const Propose& propose) {
  std::vector<Proposals> found(grouping.sample.clips.size());
  tbb::parallel_for(std::size_t{0}, found.size(), [&](std::size_t i) {
    grouping.poll();
    const Clip& clip = grouping.sample.clips[i];
    if (clip.count == static_cast<double>(clip.kind->tiles.size()))
      found[i] = propose(clip, grouping.job.covers[i]);
  });
  Proposals all;
  for (Proposals& some : found) std::ranges::move(some, std::back_inserter(all));
  return all;
}

// Adds the window if it saves enough of these shots.
void offer(const Grouping& grouping, const Clip& clip, Figures window, double shots,
           double price_share, Proposals& proposals) {
  const Rect box = window.bounds();
  if (box.is_empty() || !grouping.space.fits(box.high - box.low)) return;
  const double uses =
      clip.count * grouping.prices.importance(
                       clip, {std::max<Coord>(box.low.x, 0), std::max<Coord>(box.low.y, 0)});
  const double gain = uses * (shots - 1);
  if (gain > price_share * grouping.prices.area_price * grouping.space.area(box.high - box.low)) {
    proposals.push_back({{std::move(window)}, uses, gain});
  }
}

Proposals busy_windows_in(const Grouping& grouping, const Clip& clip, const Cover& cover) {
  const ClipShots shots(grouping, cover);
  const RectGrid grid(shots.boxes);
  const Coord reach = grouping.space.writer().reach;
  std::vector<bool> is_taken(shots.boxes.size());
  const auto for_each_within = [&](const Rect& window, const auto& visit) {
    grid.for_each_touching(window, [&](std::size_t shot, const Rect& box) {
      if (!is_taken[shot] && holds(window, box)) visit(shot);
    });
  };
  const auto window_at = [&](Point corner) { return Rect{corner, corner + Point{reach, reach}}; };
  const auto shots_at = [&](Point corner) {
    double sum = 0;
    for_each_within(window_at(corner), [&](std::size_t shot) { sum += shots.costs[shot]; });
    return sum;
  };
  const double least = 1 + kBusyPriceShare * grouping.prices.area_price *
                               grouping.space.area(Point{reach, reach} * 4 / 5) / clip.count;

  // Windows are tried at quarters of the reach, but only around shaped shots, since a window
  // without any seldom pays. A window's shots only fall as others are taken.
  std::vector<Point> corners;
  const Coord step = divide_up(reach, 4);
  for (std::size_t shot = cover.character_shots.size(); shot < shots.boxes.size(); ++shot) {
    const Point at = shots.boxes[shot].low / step;
    for (Coord i = 0; i < 4; ++i) corners.push_back((at - Point{1 + i % 2, 1 + i / 2}) * step);
  }
  std::ranges::sort(corners);
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  std::priority_queue<std::pair<double, Point>> queue;
  for (const Point corner : corners) {
    if (const double sum = clip.counts(corner) ? shots_at(corner) : 0; sum > least)
      queue.emplace(sum, corner);
  }
  Proposals proposals;
  while (!queue.empty()) {
    const auto [before, corner] = queue.top();
    queue.pop();
    const double now = shots_at(corner);
    if (now < before) {
      if (now > least) queue.emplace(now, corner);
      continue;
    }
    Figures window;
    for_each_within(window_at(corner), [&](std::size_t shot) {
      is_taken[shot] = true;
      const std::size_t bar = shot - cover.character_shots.size();
      if (shot < cover.character_shots.size()) {
        const auto& [at, pattern] = cover.character_shots[shot];
        window.add(grouping.job.candidates[pattern].pattern.parts, at);
      } else if (bar < cover.shaped.bars.size()) {
        window.bars.push_back(cover.shaped.bars[bar]);
      } else {
        window.pieces.push_back(cover.shaped.pieces[bar - cover.shaped.bars.size()]);
      }
    });
    offer(grouping, clip, std::move(window), now, kBusyPriceShare, proposals);
  }
  return proposals;
}

// Cuts figures into windows, strip by strip. No cut leaves a thin part on either side, splits a
// shape that one shot can write, or runs along a wire.
class GridCutter {
 public:
  GridCutter(const Clip& clip, const GridWriter& writer)
      : writer_(writer), thinnest_(std::max({writer.min_shot, writer.min_opening, Coord{1}})) {
    const Rects& bars = clip.figures.bars;
    const RectGrid grid(bars);
    for (std::size_t i = 0; i < bars.size(); ++i) {
      const bool is_alone =
          std::max(bars[i].width(), bars[i].height()) <= writer.max_shot &&
          grid.for_each_touching(bars[i], [&](std::size_t other) { return other == i; });
      parts_.push_back({bars[i], is_alone ? Part::whole_bar : Part::bar});
    }
    for (std::int32_t i = 0; i < std::ssize(clip.figures.pieces); ++i)
      parts_.push_back({clip.figures.pieces[i].bounds(), i});
    for (const auto axis : {&Point::x, &Point::y}) {
      take_before(parts_, axis, 0);
      parts_ = take_before(parts_, axis, clip.core.*axis);
    }
  }

  std::vector<Figures> windows(const Clip& clip, Coord Point::*first, Coord Point::*second) const {
    std::vector<Figures> windows;
    for (std::vector<Part>& strip : strips(parts_, first)) {
      for (const std::vector<Part>& parts : strips(std::move(strip), second)) {
        Figures& window = windows.emplace_back();
        for (const Part& part : parts) {
          if (part.piece < 0) {
            window.bars.push_back(part.box);
          } else {
            window.pieces.push_back(clip.figures.pieces[part.piece]);
          }
        }
      }
    }
    return windows;
  }

 private:
  struct Part {
    static constexpr std::int32_t bar = -1;
    static constexpr std::int32_t whole_bar = -2;
    Rect box;
    std::int32_t piece;  // a position among the clip's, or one of those
  };

  // Where a part that crosses the line is cut. At its low end, it goes wholly to the next strip.
  Coord cut_of(const Part& part, Coord Point::*axis, Coord line) const {
    const Coord low = part.box.low.*axis;
    const Coord high = part.box.high.*axis;
    const bool is_wire =
        high - low <= writer_.max_shot && part.box.width() + part.box.height() > 2 * writer_.reach;
    const Coord cut = std::min(line, high - thinnest_);
    const bool is_cut = part.piece == Part::bar && !is_wire &&
                        high - low > writer_.reach / kWholeBarsInAReach && cut - low >= thinnest_;
    return is_cut ? cut : low;
  }

  std::vector<Part> take_before(std::vector<Part>& parts, Coord Point::*axis, Coord line) const {
    std::vector<Part> taken;
    std::erase_if(parts, [&](Part& part) {
      if (part.box.low.*axis >= line) return false;
      const Coord cut =
          part.box.high.*axis <= line ? part.box.high.*axis : cut_of(part, axis, line);
      if (cut == part.box.low.*axis) return false;
      taken.emplace_back(part).box.high.*axis = cut;
      part.box.low.*axis = cut;
      return cut == part.box.high.*axis;
    });
    return taken;
  }

  std::vector<std::vector<Part>> strips(std::vector<Part> parts, Coord Point::*axis) const {
    std::vector<std::vector<Part>> strips;
    const auto low_of = [&](const Part& part) { return part.box.low.*axis; };
    while (!parts.empty()) {
      const Coord start = low_of(std::ranges::min(parts, {}, low_of));
      strips.push_back(take_before(parts, axis, start + writer_.reach));
      // What is still here is too large for any window.
      std::erase_if(parts, [&](const Part& part) { return low_of(part) == start; });
    }
    return strips;
  }

  const GridWriter& writer_;
  Coord thinnest_;
  std::vector<Part> parts_;
};

Proposals grid_windows_in(const Grouping& grouping, const Clip& clip, const Cover& cover) {
  const ClipShots shots(grouping, cover);
  const RectGrid grid(shots.boxes);
  const GridCutter cutter(clip, grouping.space.writer());
  std::vector<Figures> windows = cutter.windows(clip, &Point::x, &Point::y);
  if (std::vector<Figures> other = cutter.windows(clip, &Point::y, &Point::x);
      other.size() < windows.size()) {
    windows = std::move(other);
  }
  Proposals proposals;
  for (Figures& window : windows) {
    const Rect box = window.bounds();
    if (box.is_empty()) continue;
    double sum = 0;
    grid.for_each_overlapping(box, [&](std::size_t shot, const Rect& other) {
      const Rect part = common_part(box, other);
      sum += shots.costs[shot] * static_cast<double>(area_of(part)) /
             (static_cast<double>(other.width()) * static_cast<double>(other.height()));
    });
    offer(grouping, clip, std::move(window), sum, 1, proposals);
  }
  return proposals;
}

}  // namespace

Proposals propose_busy_windows(const Grouping& grouping) {
  return propose_in_whole_clips(grouping, [&](const Clip& clip, const Cover& cover) {
    return busy_windows_in(grouping, clip, cover);
  });
}

Proposals propose_window_grid(const Grouping& grouping) {
  return propose_in_whole_clips(grouping, [&](const Clip& clip, const Cover& cover) {
    return grid_windows_in(grouping, clip, cover);
  });
}

}  // namespace eblow::osp::design
