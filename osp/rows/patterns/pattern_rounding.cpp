// From the patterns of PatternSearch to rows of items.

#include <algorithm>
#include <tuple>

#include "osp/rows/patterns/pattern_search.hpp"

namespace eblow::osp::rows {
namespace {

// More find a better rounding, and take longer.
constexpr int kSamples = 30;
// Overflow counts a little more than room, when samples are compared.
constexpr double kOverflowWeight = 1.3;
constexpr double kMostOverflowShare = 0.003;

Length highest_blank(const Shapes& shapes, const RowPattern& pattern) {
  Length highest;
  for (const ShapeId id : pattern) {
    highest = std::max({highest, shapes[id].box.left, shapes[id].box.right});
  }
  return highest;
}

}  // namespace

std::optional<StencilRows> PatternSearch::sample(Random random) const {
  const std::vector<Item> liked = by_liking();
  std::optional<StencilRows> best;
  const auto misfit = [](const StencilRows& rows) {
    return rows.total_room() + kOverflowWeight * rows.total_overflow().to_double();
  };
  for (int sample = 0; sample < kSamples; ++sample) {
    const std::vector<RowPattern> patterns = sampled_patterns(random.uniform());
    std::size_t places = 0;
    for (const RowPattern& pattern : patterns) places += pattern.size();
    StencilRows rows = seat(patterns, std::span(liked).first(std::min(places, liked.size())));
    if (!best || misfit(rows) < misfit(*best)) best = std::move(rows);
  }
  if (best->total_overflow().to_double() > kMostOverflowShare * frame_.total_capacity()) return {};
  return best;
}

// Like patterns are lined up together, and one is taken wherever their shares reach the next whole
// row. So each kind of row keeps about its share.
std::vector<RowPattern> PatternSearch::sampled_patterns(double offset) const {
  std::vector<std::tuple<std::size_t, Length, std::size_t>> line;
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    const RowPattern& pattern = lp_.patterns()[number];
    if (lp_.open_share(number) > 0) {
      line.emplace_back(pattern.size(), highest_blank(shapes_, pattern), number);
    }
  }
  std::ranges::sort(line);
  std::vector<RowPattern> patterns;
  for (const auto& [size, blank, number] : line) {
    offset += lp_.open_share(number);
    for (; offset >= 1 && std::ssize(patterns) < frame_.row_count; offset -= 1) {
      patterns.push_back(lp_.patterns()[number]);
    }
  }
  return patterns;
}

std::vector<Item> PatternSearch::by_liking() const {
  const Problem& problem = search_->problem();
  IndexedVector<Item, double> surplus = weighted_profits(problem, centre_.regions);
  for (const ShapeId id : shapes_.ids()) {
    for (const Item item : shapes_[id].items) surplus[item] -= centre_.shapes[id];
  }
  std::vector<Item> liked = problem.items().to_vector();
  std::ranges::stable_sort(liked, std::greater{}, [&](Item item) {
    return std::tuple(problem.is_required(item), lp_.value(item), surplus[item]);
  });
  return liked;
}

// Each item in turn takes a place of its shape. Those left over are paired with the places left
// over, by their cores.
StencilRows PatternSearch::seat(const std::vector<RowPattern>& patterns,
                                std::span<const Item> items) const {
  const Problem& problem = search_->problem();
  std::vector<std::vector<std::optional<Item>>> seats(patterns.size());
  IndexedVector<ShapeId, std::vector<std::optional<Item>*>> vacant(shapes_.size());
  for (std::size_t row = 0; row < patterns.size(); ++row) {
    seats[row].resize(patterns[row].size());
    for (std::size_t place = 0; place < seats[row].size(); ++place) {
      vacant[patterns[row][place]].push_back(&seats[row][place]);
    }
  }
  const IndexedVector<Item, ShapeId> shape_of = shape_of_each(problem, shapes_);
  std::vector<Item> left_over;
  for (const Item item : items) {
    std::vector<std::optional<Item>*>& places = vacant[shape_of[item]];
    if (places.empty()) {
      left_over.push_back(item);
    } else {
      *places.back() = item;
      places.pop_back();
    }
  }

  std::ranges::stable_sort(left_over, {}, [&](Item item) { return core_width(problem.box(item)); });
  std::vector<ShapeId> by_core = shapes_.ids().to_vector();
  std::ranges::stable_sort(by_core, {}, [&](ShapeId id) { return core_width(shapes_[id].box); });
  auto next = left_over.begin();
  for (const ShapeId id : by_core) {
    for (std::optional<Item>* place : vacant[id]) {
      if (next != left_over.end()) *place = *next++;
    }
  }

  StencilRows rows(problem, frame_);
  for (int number = 0; number < std::ssize(seats); ++number) {
    const StencilRow row{number};
    for (const std::optional<Item> item : seats[number]) {
      if (item) rows.insert(row, rows[row].size(), *item);
    }
  }
  return rows;
}

}  // namespace eblow::osp::rows
