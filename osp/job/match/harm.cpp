#include "osp/job/match/harm.hpp"

#include "osp/fracture/recutting.hpp"

namespace eblow::osp::layout {
namespace {

// In shots. Two shots that meet within a line's width spoil it, so a shape that one shot can write
// is hardly ever split, and a wire is cut along its length only where that saves something.
constexpr float kSplitCost = 100;
constexpr float kLengthwiseCost = 0.5F;

// Calls visit(rest) for what one part leaves of a bar: the two ends, and the two sides between
// them.
template <typename Visit>
void for_each_rest(const Rect& bar, const Rect& part, const Visit& visit) {
  const auto along = bar.width() >= bar.height() ? &Point::x : &Point::y;
  Rect middle = bar;
  for (const auto axis : {along, along == &Point::x ? &Point::y : &Point::x}) {
    Rect before = middle;
    Rect after = middle;
    middle.low.*axis = before.high.*axis = part.low.*axis;
    middle.high.*axis = after.low.*axis = part.high.*axis;
    if (before.low.*axis < before.high.*axis) visit(before);
    if (after.low.*axis < after.high.*axis) visit(after);
  }
}

}  // namespace

Harm::Harm(const Rects& bars, const RectGrid& grid, std::span<const float> bar_costs,
           const RectCutter& cutter)
    : bars_(bars),
      grid_(grid),
      bar_costs_(bar_costs),
      max_shot_(cutter.max_shot()),
      min_shot_(cutter.min_shot()),
      is_support_(bars.size()) {
  for (const auto [bar, support] : find_hanging_bars(bars, grid, min_shot_)) {
    hanging_.emplace(support, bar);
    is_support_[support] = true;
  }
}

bool Harm::Taken::has_some_of(std::uint32_t bar, const Rect& near) const {
  return std::ranges::find(wholes, bar) != wholes.end() ||
         std::ranges::any_of(parts, [&](const Fits::Part& part) {
           return part.bar == bar && touches(part.rect, near) && share_an_edge(part.rect, near);
         });
}

float Harm::of(std::span<const std::uint32_t> wholes, std::span<const Fits::Part> parts) const {
  const Taken taken{wholes, parts};
  float harm = 0;
  for (const std::uint32_t bar : wholes) {
    if (bar < bars_.size() && is_support_[bar]) harm += of_stranded_bars(bar, bars_[bar], taken);
  }
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const std::uint32_t number = part->bar;
    const Rect& bar = bars_[number];
    if (is_support_[number]) harm += of_stranded_bars(number, part->rect, taken);
    if (std::ranges::find(parts.begin(), part, number, &Fits::Part::bar) != part) continue;
    const auto is_own = [&](std::size_t other) {
      return other == number || !share_an_edge(bars_[other], bar);
    };
    if (std::max(bar.width(), bar.height()) <= max_shot_ && grid_.for_each_touching(bar, is_own))
      return kSplitCost;

    const auto add_rest = [&](const Rect& rest) { harm += of_rest(number, rest, taken); };
    if (std::ranges::find(part + 1, parts.end(), number, &Fits::Part::bar) == parts.end()) {
      for_each_rest(bar, part->rect, add_rest);
      continue;
    }
    Rects own;
    for (auto later = part; later != parts.end(); ++later) {
      if (later->bar == number) own.push_back(later->rect);
    }
    for_each_rest(bar, bounds_of(own), add_rest);
    std::ranges::for_each(subtract({bounds_of(own)}, own), add_rest);
  }
  return harm;
}

// A thin bar that is left alone becomes a sliver, if it was not counted as one already.
float Harm::of_stranded_bars(std::uint32_t support, const Rect& part, const Taken& taken) const {
  float harm = 0;
  for (auto [entry, end] = hanging_.equal_range(support); entry != end; ++entry) {
    const std::uint32_t thin = entry->second;
    if (!touches(bars_[thin], part) || !share_an_edge(bars_[thin], part) ||
        taken.has_some_of(thin, part))
      continue;
    harm += std::max(static_cast<float>(1 + kSliverCost) - bar_costs_[thin], 0.0F);
  }
  return harm;
}

// A rest does no harm if another bar, which the shot leaves too, lies along it.
float Harm::of_rest(std::uint32_t bar, const Rect& rest, const Taken& taken) const {
  const auto [breadth, length] = std::minmax({rest.width(), rest.height()});
  const Coord bar_breadth = std::min(bars_[bar].width(), bars_[bar].height());
  const bool is_lengthwise =
      breadth < bar_breadth && bar_breadth <= max_shot_ && length > 2 * bar_breadth;
  if (breadth >= min_shot_ && !is_lengthwise) return 0;
  const Coord least_contact = length < min_shot_ ? 0 : breadth;
  const bool is_alone = grid_.for_each_touching(rest, [&](std::size_t other, const Rect& rect) {
    const Rect contact = common_part(rect, rest);
    return other == bar || contact.width() + contact.height() <= least_contact ||
           taken.has_some_of(other, rest);
  });
  if (!is_alone) return 0;
  return breadth < min_shot_ ? static_cast<float>(kSliverCost) : kLengthwiseCost;
}

}  // namespace eblow::osp::layout
