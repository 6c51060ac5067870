#include "osp/free/shelves/shelf_seed.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace eblow::osp::free {
namespace {

// The range of the price of height, relative to the LP's, and the steps of the search in it.
constexpr double kLeastSeedTilt = 0.3;
constexpr double kMostSeedTilt = 3;
constexpr int kTiltBisections = 7;

constexpr double kLevelEnough = 0.1;  // of a shelf's height
// More make the first stacks more even, and delay the annealing.
constexpr int kLevellings = 2;

struct DraftShelf {
  std::size_t strip = 0;
  std::vector<ShelfItemId> members{};
  BandedLength height{};

  // No stack that holds it is shorter than its cores plus this, unless other shelves climb to it.
  Steps level() const { return std::min(height.bands.before, height.bands.after); }
};

template <typename Value>
Value quantile(std::vector<Value> values, double share) {
  if (values.empty()) return {};
  const auto chosen =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, chosen);
  return *chosen;
}

std::vector<BandedLength> strip_widths(const ShelfShape& shape) {
  const ShelfItems& items = *shape.items;
  const auto count = static_cast<Steps>(shape.strips.size());
  std::vector<Level> blanks;
  for (const ShelfItemId id : IdRange<ShelfItemId>(items.prices().fitting)) {
    blanks.insert(blanks.end(), {items[id].sides.before, items[id].sides.after});
  }
  const auto seam =
      static_cast<Level>(std::min<Steps>(quantile(blanks, 0.5), items.width() / (4 * count)));
  const Steps clear = items.width() - Steps{seam} * (count - 1);
  std::vector<BandedLength> strips;
  Steps left = clear;
  for (const StripShape& strip : shape.strips) {
    const Steps own = std::min(left, static_cast<Steps>(strip.share * static_cast<double>(clear)));
    strips.push_back({own, {seam, seam}});
    left -= own;
  }
  strips.front().bands.before = 0;
  strips.back().bands.after = 0;
  strips.back().clear += left;
  return strips;
}

// The first of the ranking that fill this length, and all that are required.
std::vector<ShelfItemId> filling(const ShelfItems& items, std::vector<ShelfItemId> ranking,
                                 double length) {
  std::size_t count = 0;
  while (count < ranking.size() && (length > 0 || items[ranking[count]].is_required)) {
    length -= items[ranking[count++]].core_width();
  }
  ranking.resize(count);
  return ranking;
}

// Annealing is slow to turn a whole shelf of high items into one of low items. So the price of
// height is tilted here until the choice has the height that the shelves can hold.
std::vector<ShelfItemId> choose_shelf_items(const ShelfShape& shape, double length,
                                            const Deadline& deadline) {
  const ShelfItems& items = *shape.items;
  std::vector<ShelfItemId> ranking = items.all().ids().to_vector();
  std::vector<ShelfItemId> chosen = filling(items, ranking, length);
  double low = kLeastSeedTilt;
  double high = kMostSeedTilt;
  IndexedVector<ShelfItemId, double> scores(ranking.size());
  for (int step = 0; shape.core_height && step < kTiltBisections && !deadline.has_passed();
       ++step) {
    const double tilt = std::sqrt(low * high);
    for (const ShelfItemId id : ranking) {
      scores[id] = items.value(id) / items[id].core_width() -
                   tilt * items.area_price() * items[id].core_height();
    }
    std::ranges::stable_sort(ranking, std::greater{}, [&](ShelfItemId id) { return scores[id]; });
    chosen = filling(items, ranking, length);
    (items.mean_core_height(chosen) > *shape.core_height ? low : high) = tilt;
  }
  return chosen;
}

// A height that holds most of the items.
BandedLength typical_height(const ShelfItems& items, std::span<const ShelfItemId> members) {
  const auto typical = [&](double share, const auto& measure) {
    std::vector<decltype(measure(ShelfItem{}))> values;
    for (const ShelfItemId id : members) values.push_back(measure(items[id]));
    return quantile(std::move(values), share);
  };
  const Blanks bands{typical(0.4, [](const ShelfItem& item) { return item.ends.before; }),
                     typical(0.4, [](const ShelfItem& item) { return item.ends.after; })};
  return {typical(0.6, [&](const ShelfItem& item) { return item.clear_height(bands); }), bands};
}

double length_of(const ShelfItems& items, std::span<const ShelfItemId> members) {
  double length = 0;
  for (const ShelfItemId id : members) length += items[id].core_width();
  return length;
}

// The chosen items, so that neighbours suit one shelf; if graded, strip by strip.
std::vector<ShelfItemId> line_up(const ShelfShape& shape, std::vector<ShelfItemId> chosen) {
  const ShelfItems& items = *shape.items;
  constexpr int kLeftOut = -1;
  IndexedVector<ShelfItemId, int> grades(items.all().size(), kLeftOut);
  const bool is_graded = shape.grading == Grading::graded;
  if (is_graded) {
    std::ranges::stable_sort(chosen, std::greater{},
                             [&](ShelfItemId id) { return items[id].core_height(); });
  }
  const double line = length_of(items, chosen) / shape.lines();
  double room = 0;
  std::size_t grade = 0;
  for (const ShelfItemId id : chosen) {
    if (is_graded && room <= 0 && grade < shape.strips.size()) {
      room += line * shape.strips[grade].share * shape.strips[grade].shelves;
      ++grade;
    }
    grades[id] = static_cast<int>(grade);
    room -= items[id].core_width();
  }
  std::vector<ShelfItemId> order = items.kinships().front();
  std::erase_if(order, [&](ShelfItemId id) { return grades[id] == kLeftOut; });
  std::ranges::stable_sort(order, {}, [&](ShelfItemId id) { return grades[id]; });
  return order;
}

// Empty shelves in the order in which they take the items: strip by strip if graded, else in turn.
std::vector<DraftShelf> empty_drafts(const ShelfShape& shape) {
  std::vector<std::pair<double, std::size_t>> turns;
  for (std::size_t strip = 0; strip < shape.strips.size(); ++strip) {
    const int shelves = shape.strips[strip].shelves;
    for (int shelf = 0; shelf < shelves; ++shelf) {
      turns.emplace_back(shape.grading == Grading::graded ? 0 : (shelf + 0.5) / shelves, strip);
    }
  }
  std::ranges::sort(turns);
  std::vector<DraftShelf> drafts;
  drafts.reserve(turns.size());
  for (const auto& turn : turns) drafts.push_back({turn.second});
  return drafts;
}

// Cuts the items into runs whose lengths go by the widths of the drafts' strips.
void deal(const ShelfShape& shape, std::span<const ShelfItemId> members,
          std::vector<DraftShelf>& drafts) {
  const ShelfItems& items = *shape.items;
  const double line = length_of(items, members) / shape.lines();
  auto next = members.begin();
  double room = 0;
  for (DraftShelf& draft : drafts) {
    draft.members.clear();
    room += line * shape.strips[draft.strip].share;
    for (; next != members.end() && room >= items[*next].core_width() / 2; ++next) {
      draft.members.push_back(*next);
      room -= items[*next].core_width();
    }
    draft.height = typical_height(items, draft.members);
  }
}

struct DraftStack {
  std::vector<DraftShelf*> shelves{};
  double cores = 0;
  Steps level = 0;

  double height() const { return cores + static_cast<double>(level); }
};

std::vector<DraftStack> stacks_of(std::vector<DraftShelf>& drafts, std::size_t strips) {
  std::vector<DraftStack> stacks(strips);
  for (DraftShelf& draft : drafts) {
    DraftStack& stack = stacks[draft.strip];
    stack.shelves.push_back(&draft);
    stack.cores += draft.height.core();
    stack.level = std::max(stack.level, draft.level());
  }
  return stacks;
}

// Evens out the heights by trades of shelves between the highest stack and the lowest.
void level_stacks(std::vector<DraftShelf>& drafts, std::size_t strips, const Deadline& deadline) {
  for (std::size_t trades = 0; trades < drafts.size() && !deadline.has_passed(); ++trades) {
    const std::vector<DraftStack> stacks = stacks_of(drafts, strips);
    const auto [lowest, highest] = std::ranges::minmax_element(stacks, {}, &DraftStack::height);
    const double gap = highest->height() - lowest->height();
    if (gap < kLevelEnough * highest->cores / static_cast<double>(highest->shelves.size())) return;
    std::pair<DraftShelf*, DraftShelf*> best;
    double least_cost = gap;
    for (DraftShelf* high : highest->shelves) {
      for (DraftShelf* low : lowest->shelves) {
        const double shift = high->height.core() - low->height.core();
        const auto climb = static_cast<double>(std::max<Steps>(0, low->level() - highest->level));
        const double cost = std::abs(gap - 2 * shift + climb) + 2 * climb;
        if (cost >= least_cost) continue;
        best = {high, low};
        least_cost = cost;
      }
    }
    if (best.first == nullptr) return;
    std::swap(best.first->strip, best.second->strip);
  }
}

}  // namespace

ShelfLayout seed_layout(const ShelfShape& shape, const Deadline& deadline) {
  const ShelfItems& items = *shape.items;
  const double length = static_cast<double>(items.width()) * shape.lines();
  const std::vector<ShelfItemId> members =
      line_up(shape, choose_shelf_items(shape, length * (1 - items.unevenness()), deadline));
  std::vector<DraftShelf> drafts = empty_drafts(shape);
  deal(shape, members, drafts);
  for (int round = 0; round < kLevellings && !deadline.has_passed(); ++round) {
    level_stacks(drafts, shape.strips.size(), deadline);
    deal(shape, members, drafts);
  }

  const auto overdraft = static_cast<Steps>(shape.overdraft * static_cast<double>(items.height()));
  ShelfLayout layout(items, strip_widths(shape), items.height() + overdraft);
  for (const DraftShelf& draft : drafts) {
    layout.add_shelf(static_cast<StripId>(draft.strip), draft.height, draft.members);
  }
  layout.restack();
  return layout;
}

}  // namespace eblow::osp::free
