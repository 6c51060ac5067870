// The plan of PatternSearch: rounding the pattern LP.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "osp/rows/patterns/pattern_search.hpp"

namespace eblow::osp::rows {
namespace {

// A step fixes all whole rows, and then clear ones up to this share of the open rows.
constexpr double kFixedShare = 0.15;
constexpr double kLeastClearShare = 0.3;
constexpr double kUsualSteps = 25;
constexpr double kLeastWorthwhileShare = 0.78;
constexpr double kMostWorthwhileShare = 0.96;

}  // namespace

StencilRows PatternSearch::dive(double work) && {
  search_.enter_phase("dive");
  pricer_ = RowPricer(shapes_, frame_, RowPricer::Rounding::up);
  close_overlong_patterns();
  const double worthwhile_share =
      std::lerp(kLeastWorthwhileShare, kMostWorthwhileShare, search_.random().uniform());
  do {
    count_stock(worthwhile_share);
    close_patterns_out_of_stock();
    bound_ = -lp::kInfinity;
    price(Multipliers(centre_));
    generate(work / kUsualSteps);
  } while (!search_.should_stop() && fix_clearest_rows());
  return fixed_rows();
}

// Those that fitted only with their lengths rounded down.
void PatternSearch::close_overlong_patterns() {
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    std::vector<Item> items;
    for (const ShapeId shape : lp_.patterns()[number])
      items.push_back(shapes_[shape].items.front());
    if (RowPacking(search_.problem(), items).length() > frame_.capacity) lp_.close(number);
  }
}

// Items that are worth far less than their shape's price do not count. The LP would use shares of
// patterns that have places for them, and no whole row could do the same.
void PatternSearch::count_stock(double worthwhile_share) {
  const Problem& problem = search_.problem();
  const IndexedVector<Item, double> profits = weighted_profits(problem, centre_.regions);
  for (const ShapeId shape : shapes_.ids()) {
    const auto worthwhile = std::ranges::count_if(shapes_[shape].items, [&](Item item) {
      return problem.is_required(item) || profits[item] >= worthwhile_share * centre_.shapes[shape];
    });
    stock_[shape] = std::max(0, static_cast<int>(worthwhile) - fixed_places_[shape]);
  }
}

RowPattern PatternSearch::part_in_stock(const RowPattern& pattern) const {
  RowPattern part;
  for (const ShapeId shape : pattern) {
    if (std::ranges::count(part, shape) < stock_[shape]) part.push_back(shape);
  }
  return part;
}

// What is left of a pattern in use stays, so that required items keep their places.
void PatternSearch::close_patterns_out_of_stock() {
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    if (!lp_.is_open(number)) continue;
    const RowPattern part = part_in_stock(lp_.patterns()[number]);
    if (part == lp_.patterns()[number]) continue;
    if (lp_.open_share(number) > kIntegerTolerance) lp_.add(part);
    lp_.close(number);
  }
}

bool PatternSearch::try_fix(std::size_t number) {
  const RowPattern& pattern = lp_.patterns()[number];
  if (open_rows_ == 0 || !lp_.is_open(number) || part_in_stock(pattern) != pattern) return false;
  lp_.fix_one_more(number);
  --open_rows_;
  for (const ShapeId shape : pattern) {
    ++fixed_places_[shape];
    --stock_[shape];
  }
  return true;
}

bool PatternSearch::fix_clearest_rows() {
  const int before = open_rows_;
  std::vector<std::size_t> numbers(lp_.patterns().size());
  std::iota(numbers.begin(), numbers.end(), 0);
  for (const std::size_t number : numbers) {
    while (lp_.open_share(number) > 1 - kIntegerTolerance && try_fix(number)) continue;
  }
  std::ranges::stable_sort(numbers, std::greater{},
                           [&](std::size_t number) { return lp_.open_share(number); });
  for (const std::size_t number : numbers) {
    const double least_share = open_rows_ < before ? kLeastClearShare : kIntegerTolerance;
    if (before - open_rows_ >= kFixedShare * before || lp_.open_share(number) < least_share) break;
    try_fix(number);
  }
  return open_rows_ < before;
}

// Each shape's places go to the items that the LP likes best.
StencilRows PatternSearch::fixed_rows() const {
  const Problem& problem = search_.problem();
  const IndexedVector<Item, double> profits = weighted_profits(problem, centre_.regions);
  Shapes waiting = shapes_;
  for (Shape& shape : waiting) {
    std::ranges::stable_sort(shape.items, {}, [&](Item item) {
      return std::tuple(problem.is_required(item), lp_.value(item), profits[item]);
    });
  }
  StencilRows rows(problem, frame_);
  int row = 0;
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    for (int copy = 0; copy < lp_.fixed_rows(number); ++copy) {
      std::vector<Item> items;
      for (const ShapeId shape : lp_.patterns()[number]) {
        items.push_back(waiting[shape].items.back());
        waiting[shape].items.pop_back();
      }
      rows.assign(StencilRow{row++}, items);
    }
  }
  return rows;
}

}  // namespace eblow::osp::rows
