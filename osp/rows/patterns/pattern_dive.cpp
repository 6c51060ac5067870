// The dive of PatternSearch.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "osp/rows/patterns/pattern_search.hpp"

namespace eblow::osp::rows {
namespace {

// A step fixes all whole rows, and then clear ones up to this share of the open rows.
constexpr double kFixedShare = 0.15;
constexpr double kLeastClearShare = 0.3;
// The last rows lose most, so each is chosen by trying a few.
constexpr int kLastRows = 14;
constexpr std::size_t kTrialsPerRow = 10;
constexpr double kUsualSteps = 25;
constexpr double kLeastWorthwhileShare = 0.7;
constexpr double kMostWorthwhileShare = 0.9;

}  // namespace

StencilRows PatternSearch::dive(Search& search, double work) && {
  search_ = &search;
  pricer_ = RowPricer(shapes_, frame_, RowPricer::Rounding::up);
  close_overlong_patterns();
  const double worthwhile_share =
      std::lerp(kLeastWorthwhileShare, kMostWorthwhileShare, search_->random().uniform());
  do {
    count_supply(worthwhile_share);
    close_patterns_out_of_supply();
    bound_ = -lp::kInfinity;
    price(Multipliers(centre_));
    generate(work / kUsualSteps);
  } while (!search_->should_stop() &&
           (open_rows_ > kLastRows ? fix_clearest_rows() : fix_best_row()));
  return seat(fixed_patterns(), by_liking());
}

// Those that fitted only with their lengths rounded down.
void PatternSearch::close_overlong_patterns() {
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    std::vector<Item> items;
    for (const ShapeId shape : lp_.patterns()[number])
      items.push_back(shapes_[shape].items.front());
    if (RowPacking(search_->problem(), items).length() > frame_.capacity) lp_.close(number);
  }
}

// Items that are worth far less than their shape's price do not count. The LP would use shares of
// patterns that have places for them, and no whole row could do the same.
void PatternSearch::count_supply(double worthwhile_share) {
  const Problem& problem = search_->problem();
  const IndexedVector<Item, double> profits = weighted_profits(problem, centre_.regions);
  for (const ShapeId shape : shapes_.ids()) {
    const auto worthwhile = std::ranges::count_if(shapes_[shape].items, [&](Item item) {
      return problem.is_required(item) || profits[item] >= worthwhile_share * centre_.shapes[shape];
    });
    supply_[shape] = std::max(0, static_cast<int>(worthwhile) - fixed_places_[shape]);
  }
}

RowPattern PatternSearch::part_in_supply(const RowPattern& pattern) const {
  RowPattern part;
  for (const ShapeId shape : pattern) {
    if (std::ranges::count(part, shape) < supply_[shape]) part.push_back(shape);
  }
  return part;
}

// What is left of a pattern in use stays, so that required items keep their places.
void PatternSearch::close_patterns_out_of_supply() {
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    if (!lp_.is_open(number)) continue;
    const RowPattern part = part_in_supply(lp_.patterns()[number]);
    if (part == lp_.patterns()[number]) continue;
    if (lp_.open_share(number) > kIntegerTolerance) lp_.add(part);
    lp_.close(number);
  }
}

bool PatternSearch::try_fix(std::size_t number) {
  const RowPattern& pattern = lp_.patterns()[number];
  if (open_rows_ == 0 || !lp_.is_open(number) || part_in_supply(pattern) != pattern) return false;
  lp_.fix_one_more(number);
  --open_rows_;
  for (const ShapeId shape : pattern) {
    ++fixed_places_[shape];
    --supply_[shape];
  }
  return true;
}

std::vector<std::size_t> PatternSearch::by_falling_share() const {
  std::vector<std::size_t> numbers(lp_.patterns().size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::stable_sort(numbers, std::greater{},
                           [&](std::size_t number) { return lp_.open_share(number); });
  return numbers;
}

// Of the clearest rows, the one that leaves the best LP.
bool PatternSearch::fix_best_row() {
  std::optional<std::size_t> best;
  double least = lp::kInfinity;
  std::size_t trials = 0;
  for (const std::size_t number : by_falling_share()) {
    if (trials == kTrialsPerRow || lp_.open_share(number) < kIntegerTolerance) break;
    PatternSearch trial = *this;
    if (!trial.try_fix(number)) continue;
    ++trials;
    trial.close_patterns_out_of_supply();
    const double shots = trial.solve() ? trial.lp_.objective() : lp::kInfinity;
    if (!best || shots < least) {
      best = number;
      least = shots;
    }
  }
  return best && try_fix(*best);
}

bool PatternSearch::fix_clearest_rows() {
  const int before = open_rows_;
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    while (lp_.open_share(number) > 1 - kIntegerTolerance && try_fix(number)) continue;
  }
  for (const std::size_t number : by_falling_share()) {
    const double least_share = open_rows_ < before ? kLeastClearShare : kIntegerTolerance;
    if (before - open_rows_ >= kFixedShare * before || lp_.open_share(number) < least_share) break;
    try_fix(number);
  }
  return open_rows_ < before;
}

std::vector<RowPattern> PatternSearch::fixed_patterns() const {
  std::vector<RowPattern> patterns;
  for (std::size_t number = 0; number < lp_.patterns().size(); ++number) {
    patterns.insert(patterns.end(), lp_.fixed_rows(number), lp_.patterns()[number]);
  }
  return patterns;
}

}  // namespace eblow::osp::rows
