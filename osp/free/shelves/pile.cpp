#include "osp/free/shelves/pile.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace eblow::osp::free {
namespace {

constexpr std::int64_t kVisitStepsPerItem = 30;  // in one visit to a row

// Exceeds the larger by up to a quarter of the softness where the two are close.
double soft_max(double a, double b, double softness) {
  const double closeness = std::max(0.0, softness - std::abs(a - b));
  return std::max(a, b) + closeness * closeness * (softness > 0 ? 0.25 / softness : 0);
}

}  // namespace

Pile::Pile(const ShelfLayout& layout, const Strip& strip)
    : items_(&layout.items()), width_(strip.width) {
  TourFinder tours;
  for (const ShelfId id : strip.stack) {
    const std::vector<ShelfItemId>& members = layout[id].members;
    if (members.empty()) continue;
    std::vector<Stop> stops{ShelfLayout::seams_of(width_).stop()};
    for (const ShelfItemId item : members) stops.push_back((*items_)[item].sides.stop());
    Row& row = rows_.emplace_back();
    for (const std::size_t stop : tours.best_order(stops)) {
      if (stop > 0) row.push_back({members[stop - 1], (*items_)[members[stop - 1]]});
    }
    set_starts(row);
  }
}

void Pile::set_starts(Row& row) const {
  Steps end = width_.bands.before;
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i].start = end - overlap(row, i, i);
    end = row[i].start + row[i].item.width;
  }
}

Steps Pile::overlap(const Row& row, std::size_t exit, std::size_t entry) const {
  return std::min(exit > 0 ? row[exit - 1].item.sides.after : width_.bands.before,
                  entry < row.size() ? row[entry].item.sides.before : width_.bands.after);
}

// Sets each slot's column to the highest that `through` gives for the neighbours it cannot pass.
template <typename Through>
void Pile::measure_against(Row& row, const Row& neighbours, double Slot::*column, double softness,
                           const Through& through) {
  auto first = neighbours.begin();
  for (Slot& slot : row) {
    while (first != neighbours.end() && first->is_left_of(slot)) ++first;
    double highest = 0;
    for (auto other = first; other != neighbours.end() && !slot.is_left_of(*other); ++other) {
      highest = soft_max(highest, through(slot, *other), softness);
    }
    slot.*column = highest;
  }
}

void Pile::measure_below(Row& row, std::size_t level, double softness) const {
  const Row none;
  measure_against(row, level > 0 ? rows_[level - 1] : none, &Slot::below, softness,
                  [](const Slot& slot, const Slot& under) {
                    const Level shared = std::min(under.item.ends.after, slot.item.ends.before);
                    return under.below + static_cast<double>(under.item.height - shared);
                  });
}

double Pile::measure_above(Row& row, std::size_t level, double softness) const {
  const Row none;
  measure_against(row, level + 1 < rows_.size() ? rows_[level + 1] : none, &Slot::above, softness,
                  [](const Slot& slot, const Slot& over) {
                    const Level shared = std::min(slot.item.ends.after, over.item.ends.before);
                    return over.above + static_cast<double>(over.item.height - shared);
                  });
  double highest = 0;
  for (const Slot& slot : row) highest = soft_max(highest, slot.column(), softness);
  return highest;
}

double Pile::measure(double softness) {
  for (std::size_t level = 0; level < rows_.size(); ++level) {
    measure_below(rows_[level], level, softness);
  }
  double highest = 0;
  for (std::size_t level = rows_.size(); level-- > 0;) {
    highest = std::max(highest, measure_above(rows_[level], level, softness));
  }
  return highest;
}

std::int64_t Pile::reorder(std::size_t level, double softness, const Heat& heat, Random& random) {
  Row& row = rows_[level];
  const std::size_t count = row.size();
  const auto height_with = [&](Row& any) {
    measure_below(any, level, softness);
    return measure_above(any, level, softness);
  };
  const auto spare = [&] {
    return width_.bands.before + width_.clear + overlap(row, count, count) - row.back().start -
           row.back().item.width;
  };

  double height = height_with(row);
  std::int64_t steps = 0;
  while (++steps < kVisitStepsPerItem * static_cast<std::int64_t>(count)) {
    // The stretches between junctions a and b, and b and c, change places.
    const std::size_t p = random.below(count + 1);
    const std::size_t q = random.below(count + 1);
    const std::size_t r = random.below(count + 1);
    const std::size_t a = std::min({p, q, r});
    const std::size_t c = std::max({p, q, r});
    const std::size_t b = p + q + r - a - c;
    const Steps growth = overlap(row, a, a) + overlap(row, b, b) + overlap(row, c, c) -
                         overlap(row, a, b) - overlap(row, c, a) - overlap(row, b, c);
    if (growth > spare() || a == b || b == c) continue;

    steps += static_cast<std::int64_t>(count);
    trial_ = row;
    std::rotate(trial_.data() + a, trial_.data() + b, trial_.data() + c);
    set_starts(trial_);
    const double trial_height = height_with(trial_);
    if (trial_height - height <= heat.tolerance(random)) {
      std::swap(row, trial_);
      height = trial_height;
    }
  }
  return steps;
}

// Cuts all columns that are too high in the one row where that costs least for what it gains.
void Pile::cut_to(Steps height) {
  const auto limit = static_cast<double>(height);
  const auto sticks_out = [&](const Slot& slot) { return slot.column() > limit; };
  const auto cost = [&](const Row& row) {
    double value = 0;
    double gain = 0;
    for (const Slot& slot : row) {
      if (!sticks_out(slot)) continue;
      value += items_->value(slot.id);
      gain = std::max(gain, std::min(slot.item.core_height(), slot.column() - limit));
    }
    return gain > 0 ? value / gain : std::numeric_limits<double>::infinity();
  };
  while (measure(0) > limit) {
    const auto cheapest = std::ranges::min_element(rows_, {}, cost);
    std::erase_if(*cheapest, sticks_out);
    if (cheapest->empty()) rows_.erase(cheapest);
  }
}

void Pile::append_to(Arrangement& arrangement, Steps left) const {
  for (const Row& row : rows_) {
    for (const Slot& slot : row) arrangement.push_back(items_->place(slot.id, left + slot.start));
  }
}

}  // namespace eblow::osp::free
