#include "osp/design/learn/windows.hpp"

#include <tbb/parallel_for.h>

#include <queue>

#include "osp/design/learn/window_cutting.hpp"
#include "osp/fracture/recutting.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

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

Proposals grid_windows_in(const Grouping& grouping, const Clip& clip, const Cover& cover) {
  const ClipShots shots(grouping, cover);
  const RectGrid grid(shots.boxes);
  std::vector<Figures> windows =
      cut_into_windows(clip.figures, {{}, clip.core}, grouping.space.writer());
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
