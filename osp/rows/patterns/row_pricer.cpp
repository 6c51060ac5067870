#include "osp/rows/patterns/row_pricer.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace eblow::osp::rows {
namespace {

constexpr float kImpossible = -std::numeric_limits<float>::infinity();
// A finer grid loses less length to rounding, and slows each pricing.
constexpr std::int64_t kMostPositions = 6000;
// Beyond it, too few pricings fit into a run.
constexpr double kMostEffort = 5e7;
// More varies a pattern's first shapes, and leaves less of the tolerance for the rest.
constexpr double kToleranceForOneShape = 0.35;

// target[x] = max(target[x], source[x - shift] + gain), for x in [first, last).
void improve(float* target, const float* source, int shift, float gain, int first, int last) {
  for (int x = std::max(first, shift); x < last; ++x) {
    target[x] = std::max(source[x - shift] + gain, target[x]);
  }
}

}  // namespace

bool RowPricer::can_price(const Shapes& shapes, const RowFrame& frame) {
  const RowPricer pricer(shapes, frame, Rounding::down);
  return pricer.shortest_pattern_ > 0 && pricer.effort() <= kMostEffort;
}

RowPricer::RowPricer(const Shapes& shapes, const RowFrame& frame, Rounding rounding) : levels_{0} {
  const Length grid = frame.grain * (1 + frame.capacity / frame.grain / kMostPositions);
  const Length lift = rounding == Rounding::up ? grid - frame.grain : Length{};
  const auto in_steps = [&](Length length) { return static_cast<int>((length + lift) / grid); };
  positions_ = static_cast<int>(frame.capacity / grid) + 1;
  shortest_pattern_ = positions_;
  for (const Shape& shape : shapes) {
    const Step step{.pattern = in_steps(shape.box.width - shape.box.left - shape.box.right),
                    .left = in_steps(shape.box.left),
                    .right = in_steps(shape.box.right)};
    steps_.push_back(step);
    levels_.insert(levels_.end(), {step.left, step.right});
    shortest_pattern_ = std::min(shortest_pattern_, step.pattern);
  }
  std::ranges::sort(levels_);
  levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  for (Step& step : steps_) {
    step.left_level = std::ranges::lower_bound(levels_, step.left) - levels_.begin();
    step.right_level = std::ranges::lower_bound(levels_, step.right) - levels_.begin();
  }
}

double RowPricer::effort() const {
  return static_cast<double>(positions_) * static_cast<double>(steps_.size() + 4 * levels_.size());
}

// No pattern starts and ends within one block of positions, so a block is done level by level.
double RowPricer::price(const ShapePrices& prices) {
  prices_ = prices;
  ended_.assign(levels_.size() * positions_, 0);
  open_.assign(levels_.size() * positions_, kImpossible);
  for (int first = 0; first < positions_; first += shortest_pattern_) {
    const int last = std::min(positions_, first + shortest_pattern_);
    end_patterns(first, last);
    leave_gaps(first, last);
  }
  const int most_sums = positions_ / shortest_pattern_;
  return open(0)[positions_ - 1] * (1 + double{std::numeric_limits<float>::epsilon()} * most_sums);
}

void RowPricer::end_patterns(int first, int last) {
  for (const ShapeId id : steps_.ids()) {
    const Step& step = steps_[id];
    if (prices_[id] <= 0) continue;
    improve(ended(step.right_level), open(step.left_level), step.pattern, prices_[id], first, last);
  }
  for (std::size_t level = 1; level < levels_.size(); ++level) {
    improve(ended(level), ended(level - 1), 0, 0, first, last);
  }
}

// A gap of any level serves all blanks up to that level.
void RowPricer::leave_gaps(int first, int last) {
  for (std::size_t level = levels_.size(); level-- > 0;) {
    if (level + 1 < levels_.size()) improve(open(level), open(level + 1), 0, 0, first, last);
    improve(open(level), ended(level), levels_[level], 0, first, last);
  }
}

RowPattern RowPricer::trace(double tolerance, const ShapeCounts& supply, ShapeCounts& usage) const {
  RowPattern row;
  int start = positions_ - 1;
  int left = 0;
  double attainable = open_[start];  // by what is still to be put before `start`
  const double rounding = 4 * std::numeric_limits<float>::epsilon() * attainable;
  for (double spare = tolerance;;) {
    const double least = attainable - std::min(spare, kToleranceForOneShape * tolerance) - rounding;
    const auto start_of = [&](const Step& step) {
      return start - std::max(step.right, left) - step.pattern;
    };
    const auto before = [&](const Step& step) {
      return open_[step.left_level * positions_ + start_of(step)];
    };
    std::optional<ShapeId> chosen;
    double chosen_value = kImpossible;
    for (const ShapeId id : steps_.ids()) {
      if (prices_[id] <= 0 || start_of(steps_[id]) < 0) continue;
      if (chosen_value == least &&
          std::int64_t{usage[id]} * supply[*chosen] >= std::int64_t{usage[*chosen]} * supply[id])
        continue;
      const double value = std::min<double>(least, before(steps_[id]) + prices_[id]);
      if ((value > chosen_value || value == least) && std::ranges::count(row, id) < supply[id]) {
        chosen = id;
        chosen_value = value;
      }
    }
    if (!chosen) break;
    const Step& step = steps_[*chosen];
    spare = std::max(0.0, spare - (attainable - before(step) - prices_[*chosen]));
    attainable = before(step);
    start = start_of(step);
    left = step.left;
    ++usage[*chosen];
    row.push_back(*chosen);
  }
  std::ranges::reverse(row);
  return row;
}

}  // namespace eblow::osp::rows
