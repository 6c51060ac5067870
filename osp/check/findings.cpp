#include "osp/check/findings.hpp"

#include <fmt/core.h>

#include <tuple>

namespace eblow::osp::layout::check {
namespace {

void keep_lowest(std::vector<Findings::Place>& places) {
  std::ranges::sort(places, {}, [](const Findings::Place& place) {
    const auto& [low, high] = place.where;
    return std::tie(low.y, low.x, high.y, high.x, place.note);
  });
  places.resize(std::min(places.size(), Findings::kMostPlaces));
}

}  // namespace

void Findings::add(Rule rule, const Rect& where, std::string note, std::int64_t count) {
  Entry& own = entries_[static_cast<std::size_t>(rule)];
  own.count += count;
  own.places.push_back({where, std::move(note)});
  if (own.places.size() > 4 * kMostPlaces) keep_lowest(own.places);
}

void Findings::add(const Findings& other, const std::vector<Point>& shifts) {
  for (const RuleText& text : kRules) {
    const Entry& found = other.entry(text.rule);
    if (found.count == 0) continue;
    entries_[static_cast<std::size_t>(text.rule)].count += found.count * std::ssize(shifts);
    const std::size_t copies = std::min(shifts.size(), kMostPlaces / found.places.size() + 1);
    for (std::size_t copy = 0; copy < copies; ++copy) {
      for (const auto& [where, note] : found.places) add(text.rule, where + shifts[copy], note, 0);
    }
  }
}

std::vector<Findings::Place> Findings::places(Rule rule) const {
  std::vector<Place> places = entry(rule).places;
  keep_lowest(places);
  return places;
}

std::vector<Rule> Findings::broken_rules() const {
  std::vector<Rule> broken;
  for (const RuleText& text : kRules) {
    if (is_fault(text.rule) && count(text.rule) > 0) broken.push_back(text.rule);
  }
  return broken;
}

std::string describe_place(const Rect& where, Length unit) {
  const Point middle = (where.low + where.high) / 2;
  return fmt::format("at {}, {} um", osp::to_string(unit * middle.x),
                     osp::to_string(unit * middle.y));
}

}  // namespace eblow::osp::layout::check
