#include "osp/design/learn/proposals.hpp"

#include "osp/design/learn/mending.hpp"
#include "osp/geometry/rect_grid.hpp"

namespace eblow::osp::design {
namespace {

using Axis = Coord Point::*;

// Each strip starts at the first thing that is left, and takes all that ends within the reach.
std::vector<Figures> greedy_strips(Figures figures, Axis axis, Coord reach) {
  std::vector<Figures> strips;
  while (!figures.bounds().is_empty()) {
    const Coord end = figures.bounds().low.*axis + reach;
    Figures& strip = strips.emplace_back();
    std::erase_if(figures.bars, [&](Rect& bar) {
      const bool is_long = bar.high.*axis - bar.low.*axis > reach;
      if (bar.low.*axis >= end || (bar.high.*axis > end && !is_long)) return false;
      Rect& taken = strip.bars.emplace_back(bar);
      if (bar.high.*axis <= end) return true;
      taken.high.*axis = bar.low.*axis = end;
      return false;
    });
    std::erase_if(figures.pieces, [&](const PlacedPiece& one) {
      if (one.bounds().high.*axis > end) return false;
      strip.pieces.push_back(one);
      return true;
    });
  }
  return strips;
}

// Into equal strips if that saves one, or if bars must be cut in any case.
std::vector<Figures> cut_into_strips(const Figures& figures, Axis axis, Coord reach) {
  std::vector<Figures> strips = greedy_strips(figures, axis, reach);
  const Coord low = figures.bounds().low.*axis;
  const Coord length = figures.bounds().high.*axis - low;
  const Coord fewest = divide_up(length, reach);
  if (!figures.pieces.empty()) return strips;
  const auto is_long = [&](const Rect& bar) { return bar.high.*axis - bar.low.*axis > reach; };
  if (std::ssize(strips) <= fewest && std::ranges::none_of(figures.bars, is_long)) return strips;
  strips.clear();
  for (Coord i = 0; i < fewest; ++i) {
    Figures strip = Figures{bars_between(figures.bars, axis, low + length * i / fewest,
                                         low + length * (i + 1) / fewest)};
    if (!strip.bars.empty()) strips.push_back(std::move(strip));
  }
  return strips;
}

// Rectangle characters are chosen apart, since they need no matching.
bool is_worth_a_character(const Pattern& pattern) {
  return !pattern.is_rectangle() && pattern.plain_shots > 1;
}

}  // namespace

std::vector<Figures> cut_into_windows(const Figures& figures, Coord reach) {
  const auto is_large = [&](const PlacedPiece& one) {
    return std::max(one.piece->size.x, one.piece->size.y) > reach;
  };
  if (figures.bounds().is_empty() || std::ranges::any_of(figures.pieces, is_large)) return {};
  std::vector<Figures> best;
  for (const auto& [first, second] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
    std::vector<Figures> windows;
    for (const Figures& strip : cut_into_strips(figures, first, reach)) {
      for (Figures& window : cut_into_strips(strip, second, reach))
        windows.push_back(std::move(window));
    }
    if (best.empty() || windows.size() < best.size()) best = std::move(windows);
  }
  return best;
}

void Pool::keep(const Pattern& pattern) {
  if (is_worth_a_character(pattern)) add(pattern, 1);
  kept_ = patterns_.size();
}

void Pool::add(const Pattern& pattern, double uses) {
  const auto [known, is_new] = numbers_.try_emplace(pattern, patterns_.size());
  if (is_new) {
    patterns_.push_back(pattern);
    uses_.push_back(uses);
    area_ += space_.area(pattern.size);
  } else {
    uses_[known->second] = std::max(uses_[known->second], uses);
  }
}

void Pool::add(const Figures& parts, double uses) {
  const Rect box = parts.bounds();
  if (box.is_empty() || !space_.fits(box.high - box.low)) return;
  const Pattern pattern = make_pattern(parts, space_.writer().max_shot);
  if (!is_worth_a_character(pattern)) return;
  if (numbers_.contains(pattern)) return add(pattern, uses);
  for (const Pattern& part : makeable_patterns(pattern, space_.writer())) {
    if (is_worth_a_character(part)) add(part, uses);
  }
}

void Pool::add(Proposals proposals, double area) {
  const Coord reach = space_.writer().reach;
  std::erase_if(proposals, [](const Proposal& proposal) { return proposal.parts.empty(); });
  for (Proposal& proposal : proposals) {
    double taken = 0;
    for (const Figures& part : proposal.parts) {
      const Rect box = part.bounds();
      taken += space_.area({std::min(box.width(), reach), std::min(box.height(), reach)});
    }
    proposal.gain /= taken;
  }
  std::ranges::stable_sort(proposals, std::greater(), &Proposal::gain);
  const double enough = area_ + area;
  for (const Proposal& proposal : proposals) {
    if (area_ >= enough) break;
    poll_();
    for (const Figures& part : proposal.parts) add(part, proposal.uses);
  }
}

}  // namespace eblow::osp::design
