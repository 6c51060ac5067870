#include "osp/fracture/recutting.hpp"

#include <bit>
#include <map>
#include <tuple>

namespace eblow::osp::layout {
namespace {

// The search's work grows with the fifth power of the lines. These keep it below a millisecond.
constexpr std::size_t kMostBarsRecut = 7;
constexpr std::size_t kMostLines = 12;
// A bar is recut once in a pass. Later passes take in the neighbours' neighbours too.
constexpr int kRecutPasses = 3;
// In shots, for a cut as long as a shot. It only settles ties, in favour of short cuts.
constexpr double kCutCost = 0.02;

// What recutting adds for one thin bar, on average over the public chips.
constexpr float kShotsToMend = 1;

// Finds the cheapest way to cut a few bars' area by straight cuts on given lines, each right
// through the part that is left (a guillotine partition).
class GuillotineSearch {
 public:
  GuillotineSearch(const Rects& bars, std::vector<Coord> xs, std::vector<Coord> ys,
                   RectCutter& cutter)
      : xs_(std::move(xs)),
        ys_(std::move(ys)),
        cutter_(cutter),
        rows_(ys_.size() - 1),
        best_(xs_.size() * xs_.size() * ys_.size() * ys_.size()) {
    for (const Rect& bar : bars) {
      for (Coord y = line(ys_, bar.low.y); ys_[y] < bar.high.y; ++y) {
        rows_[y] |= columns(line(xs_, bar.low.x), line(xs_, bar.high.x));
      }
    }
  }

  Rects partition() {
    Rects parts;
    collect({{}, {std::ssize(xs_) - 1, std::ssize(ys_) - 1}}, parts);
    return parts;
  }

 private:
  // Windows are rectangles of the lines' numbers.
  struct Best {
    float cost = -1;       // unknown
    std::int8_t line = 0;  // 0: no cut
    bool is_upright = false;
  };

  static Coord line(const std::vector<Coord>& lines, Coord at) {
    return std::ranges::lower_bound(lines, at) - lines.begin();
  }
  static std::uint32_t columns(Coord from, Coord to) { return (1U << to) - (1U << from); }
  static std::pair<Rect, Rect> halves(const Rect& window, Coord Point::*axis, Coord at) {
    std::pair parts(window, window);
    parts.first.high.*axis = parts.second.low.*axis = at;
    return parts;
  }
  Rect placed(const Rect& window) const {
    return {{xs_[window.low.x], ys_[window.low.y]}, {xs_[window.high.x], ys_[window.high.y]}};
  }

  // Shrinks the window to the area in it. Returns false if there is none.
  bool shrink(Rect& window) const {
    const std::uint32_t mask = columns(window.low.x, window.high.x);
    while (window.low.y < window.high.y && (rows_[window.low.y] & mask) == 0) ++window.low.y;
    if (window.low.y == window.high.y) return false;
    while ((rows_[window.high.y - 1] & mask) == 0) --window.high.y;
    std::uint32_t used = 0;
    for (Coord y = window.low.y; y < window.high.y; ++y) used |= rows_[y] & mask;
    window.low.x = std::countr_zero(used);
    window.high.x = std::bit_width(used);
    return true;
  }

  Best& best_for(const Rect& window) {
    Best& best = best_[((window.low.x * xs_.size() + window.high.x) * ys_.size() + window.low.y) *
                           ys_.size() +
                       window.high.y];
    if (best.cost >= 0) return best;
    const std::uint32_t mask = columns(window.low.x, window.high.x);
    if (std::all_of(rows_.begin() + window.low.y, rows_.begin() + window.high.y,
                    [&](std::uint32_t row) { return (row & mask) == mask; })) {
      return best = {static_cast<float>(cost_with_cuts(placed(window), cutter_))};
    }
    best.cost = std::numeric_limits<float>::infinity();
    for (const auto axis : {&Point::x, &Point::y}) {
      for (Coord at = window.low.*axis + 1; at < window.high.*axis; ++at) {
        const auto [first, second] = halves(window, axis, at);
        float cost = cost_of(first);
        if (cost < best.cost) cost += cost_of(second);
        if (cost < best.cost) best = {cost, static_cast<std::int8_t>(at), axis == &Point::x};
      }
    }
    return best;
  }

  float cost_of(Rect window) { return shrink(window) ? best_for(window).cost : 0; }

  void collect(Rect window, Rects& parts) {
    if (!shrink(window)) return;
    const Best best = best_for(window);
    if (best.line == 0) return parts.push_back(placed(window));
    const auto [first, second] = halves(window, best.is_upright ? &Point::x : &Point::y, best.line);
    collect(first, parts);
    collect(second, parts);
  }

  // Each cut adds its length to two bars' outlines.
  static double cost_with_cuts(const Rect& bar, RectCutter& cutter) {
    const Coord outline = std::min(bar.width(), 2 * cutter.max_shot()) +
                          std::min(bar.height(), 2 * cutter.max_shot());
    return static_cast<double>(cutter.cost(bar)) +
           kCutCost * static_cast<double>(outline) / static_cast<double>(cutter.max_shot());
  }

  std::vector<Coord> xs_;
  std::vector<Coord> ys_;
  RectCutter& cutter_;
  std::vector<std::uint32_t> rows_;  // a bit for each cell that is filled
  std::vector<Best> best_;
};

// The bars' sides, and while there is room, lines that let the first bar grow thick or be halved.
std::vector<Coord> lines_for(const Rects& bars, Coord Point::*axis, Coord min_shot) {
  std::vector<Coord> lines;
  for (const Rect& bar : bars) lines.insert(lines.end(), {bar.low.*axis, bar.high.*axis});
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  const Coord low = bars[0].low.*axis;
  const Coord high = bars[0].high.*axis;
  for (const Coord extra : high - low < min_shot ? std::vector{low - min_shot, high + min_shot}
                                                 : std::vector{low + (high - low) / 2}) {
    const auto next = std::ranges::lower_bound(lines, extra);
    if (lines.size() < kMostLines && next != lines.begin() && next != lines.end() && *next != extra)
      lines.insert(next, extra);
  }
  return lines;
}

std::int64_t cost_of_all(const Rects& bars, RectCutter& cutter) {
  std::int64_t cost = 0;
  for (const Rect& bar : bars) cost += cutter.cost(bar);
  return cost;
}

class Recutter {
 public:
  explicit Recutter(RectCutter& cutter) : cutter_(cutter) {}

  // Returns whether a sliver may still be mended.
  bool run_pass(Rects& bars, int rings) {
    std::vector<std::size_t> slivers;
    for (std::size_t bar = 0; bar < bars.size(); ++bar) {
      if (cutter_.leaves_slivers(bars[bar])) slivers.push_back(bar);
    }
    if (slivers.empty()) return false;
    const RectGrid grid(bars);
    std::vector<bool> is_gone(bars.size());
    Rects result;
    for (const std::size_t sliver : slivers) {
      if (is_gone[sliver]) continue;
      const std::vector<std::size_t> group = surroundings(sliver, rings, bars, grid, is_gone);
      if (group.size() == 1) continue;
      const Point origin = bars[sliver].low;
      Rects local;
      for (const std::size_t bar : group) local.push_back(bars[bar] + -origin);
      const Rects& better = cheaper_cut(local);
      if (better.empty()) continue;
      for (const std::size_t bar : group) is_gone[bar] = true;
      for (const Rect& bar : better) result.push_back(bar + origin);
    }
    for (std::size_t bar = 0; bar < bars.size(); ++bar) {
      if (!is_gone[bar]) result.push_back(bars[bar]);
    }
    bars = std::move(result);
    return true;
  }

 private:
  // The sliver, and the nearest of the bars that are joined to it in so many steps.
  static std::vector<std::size_t> surroundings(std::size_t sliver, int rings, const Rects& bars,
                                               const RectGrid& grid,
                                               const std::vector<bool>& is_gone) {
    std::vector<std::size_t> group{sliver};
    const Rect& own = bars[sliver];
    const Rect near =
        widened(own, std::min(own.width(), own.height()) +
                         2 * std::min(std::max(own.width(), own.height()), Coord{1} << 20));
    for (std::size_t next = 0; rings-- > 0;) {
      for (const std::size_t end = group.size(); next < end; ++next) {
        const Rect& bar = bars[group[next]];
        grid.for_each_touching(common_part(bar, near), [&](std::size_t other) {
          if (!is_gone[other] && share_an_edge(bar, bars[other]) &&
              std::ranges::find(group, other) == group.end())
            group.push_back(other);
          return group.size() < kMostBarsRecut;
        });
        if (group.size() >= kMostBarsRecut) return group;
      }
    }
    return group;
  }

  // Empty if there is none.
  const Rects& cheaper_cut(const Rects& bars) {
    std::vector<Point> key;
    for (const Rect& bar : bars) key.insert(key.end(), {bar.low, bar.high});
    const auto [known, is_new] = known_.try_emplace(std::move(key));
    if (!is_new) return known->second;
    Rects parts = GuillotineSearch(bars, lines_for(bars, &Point::x, cutter_.min_shot()),
                                   lines_for(bars, &Point::y, cutter_.min_shot()), cutter_)
                      .partition();
    if (cost_of_all(parts, cutter_) < cost_of_all(bars, cutter_)) known->second = std::move(parts);
    return known->second;
  }

  RectCutter& cutter_;
  std::map<std::vector<Point>, Rects> known_;  // a layer has few kinds of jog
};

}  // namespace

Rects recut_around_slivers(Rects bars, RectCutter& cutter) {
  Recutter recutter(cutter);
  for (int pass = 0; pass < kRecutPasses && recutter.run_pass(bars, pass == 0 ? 1 : 2); ++pass) {
  }
  return bars;
}

std::vector<Hanging> find_hanging_bars(const Rects& bars, const RectGrid& grid, Coord min_shot) {
  std::vector<Hanging> hanging;
  for (std::uint32_t thin = 0; thin < bars.size(); ++thin) {
    const Rect& bar = bars[thin];
    if (std::min(bar.width(), bar.height()) >= min_shot) continue;
    // A speck may hang on any side. Ties go by place, so that equal shapes hang alike.
    const Coord least =
        std::max(bar.width(), bar.height()) < min_shot ? 0 : std::min(bar.width(), bar.height());
    std::optional<std::tuple<Coord, Point, std::uint32_t>> best;
    grid.for_each_touching(bar, [&](std::size_t other, const Rect& rect) {
      const Rect contact = common_part(bar, rect);
      const std::tuple rank(contact.width() + contact.height(), contact.low,
                            static_cast<std::uint32_t>(other));
      if (other != thin && std::get<0>(rank) > least && (!best || rank > *best)) best = rank;
    });
    if (best) hanging.push_back({thin, std::get<2>(*best)});
  }
  return hanging;
}

std::vector<float> costs_of_bars(const Rects& bars, RectCutter& cutter) {
  std::vector<float> costs;
  costs.reserve(bars.size());
  Rects thin;
  std::vector<std::size_t> numbers;
  for (const Rect& bar : bars) {
    if (cutter.leaves_slivers(bar)) {
      thin.push_back(bar);
      numbers.push_back(costs.size());
    }
    costs.push_back(static_cast<float>(cutter.shots(bar)));
  }
  if (thin.empty()) return costs;
  for (const std::size_t bar : numbers) costs[bar] += kShotsToMend;

  // Only the bars near a thin one take part in its recutting.
  Rects zones;
  for (const Rect& bar : thin) zones.push_back(widened(bar, 2 * cutter.min_shot()));
  const RectGrid grid(zones);
  Rects near;
  for (const Rect& bar : bars) {
    if (!grid.for_each_touching(bar, [](std::size_t) { return false; })) near.push_back(bar);
  }
  for (const Rect& bar : recut_around_slivers(std::move(near), cutter)) {
    if (!cutter.leaves_slivers(bar)) continue;
    // It is charged to the thin bar that it most nearly is.
    std::pair<Coord, std::size_t> nearest{-1, 0};
    grid.for_each_touching(bar, [&](std::size_t i) {
      nearest = std::max(
          nearest,
          {touches(bar, thin[i]) ? area_of(common_part(bar, thin[i])) + 1 : 0, numbers[i]});
    });
    if (nearest.first >= 0)
      costs[nearest.second] += static_cast<float>(cutter.cost(bar) - cutter.shots(bar));
  }
  return costs;
}

}  // namespace eblow::osp::layout
