#include "osp/free/shelves/shelf_items.hpp"

#include <tbb/parallel_for.h>

#include <array>
#include <numeric>

namespace eblow::osp::free {
namespace {

// Besides the LP's choice, the next best items take part: this share more, and this many.
constexpr double kReserveShare = 0.4;
constexpr std::size_t kReserveCount = 40;

// How much widths and side blanks count in each kinship, next to heights and end blanks.
constexpr std::array kWidthWeights{1e-3, 0.3, 0.6, 1.0, 0.3, 0.6, 1.0, 0.1, 0.45, 0.8, 0.45, 1.0};

// The unevenness, from the mean difference between neighbours in the last kinship.
constexpr double kWastePerDifference = 0.045;
constexpr double kLeastUnevenness = 0.002;
constexpr double kMostUnevenness = 0.04;

constexpr double kCentredSkew = 0.1;  // the most by which opposite blanks differ, of their sum
// Trades the cost of the clock against a late stop.
constexpr std::size_t kPointsPerClockReading = 10'000;

struct Likeness {
  std::array<float, 6> features{};
  ShelfItemId id{};
};

std::size_t widest_feature(std::span<const Likeness> points, Random& random) {
  std::array<double, 6> sums{};
  std::array<double, 6> squares{};
  for (const Likeness& point : points) {
    for (std::size_t feature = 0; feature < sums.size(); ++feature) {
      const double offset = point.features[feature] - points.front().features[feature];
      sums[feature] += offset;
      squares[feature] += offset * offset;
    }
  }
  for (std::size_t feature = 0; feature < sums.size(); ++feature) {
    squares[feature] -= sums[feature] * sums[feature] / static_cast<double>(points.size());
    squares[feature] *= 1 + random.uniform();
  }
  return std::ranges::max_element(squares) - squares.begin();
}

// The order of the leaves of a k-d tree whose cuts are a little random, so that they differ.
void sort_by_likeness(std::span<Likeness> points, const Deadline& deadline, Random& random) {
  if (points.size() <= 2 || (points.size() > kPointsPerClockReading && deadline.has_passed()))
    return;
  const std::size_t feature = widest_feature(points, random);
  const auto cut = static_cast<std::size_t>((0.35 + 0.3 * random.uniform()) *
                                            static_cast<double>(points.size()));
  std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(cut), {},
                           [&](const Likeness& point) { return point.features[feature]; });
  sort_by_likeness(points.first(cut), deadline, random);
  sort_by_likeness(points.subspan(cut), deadline, random);
}

Length grid_step(const Problem& problem, std::span<const Item> items, Axis axis) {
  std::int64_t divisor = 0;
  Length largest_blank;
  for (const Item item : items) {
    const Extent along = extent(problem.box(item), axis);
    for (const Length length : {along.size, along.before, along.after}) {
      divisor = std::gcd(divisor, divisor == 0 ? length.count() : length.count() % divisor);
    }
    largest_blank = std::max({largest_blank, along.before, along.after});
  }
  return Length(divisor) * (largest_blank.count() / divisor / kTopLevel + 1);
}

Steps steps_covering(Length length, Length step) { return (length + step - Length{1}) / step; }

Blanks blanks_in_steps(const Extent& along, Length step) {
  return {static_cast<Level>(along.before / step), static_cast<Level>(along.after / step)};
}

}  // namespace

ShelfItems::ShelfItems(const Problem& problem, const AreaPrices& prices, Axis along,
                       const Deadline& deadline, Random random)
    : problem_(problem), prices_(prices), along_(along), kinships_(kWidthWeights.size()) {
  const auto reserve =
      static_cast<std::size_t>(kReserveShare * static_cast<double>(prices.fitting));
  const std::span<const Item> items(
      prices.ranking.data(), std::min(problem.size(), prices.fitting + reserve + kReserveCount));
  const Axis up = across(along);
  step_ = {grid_step(problem, items, Axis::x), grid_step(problem, items, Axis::y)};
  width_ = side(problem.stencil(), along) / step_[along];
  height_ = side(problem.stencil(), up) / step_[up];
  area_price_ = prices.density * step_.x.to_double() * step_.y.to_double();

  for (const Item item : items) {
    const Extent wide = extent(problem.box(item), along);
    const Extent high = extent(problem.box(item), up);
    all_.push_back({.width = steps_covering(wide.size, step_[along]),
                    .height = steps_covering(high.size, step_[up]),
                    .sides = blanks_in_steps(wide, step_[along]),
                    .ends = blanks_in_steps(high, step_[up]),
                    .item = item,
                    .is_required = problem.is_required(item)});
  }

  const std::vector<ShelfItemId> chosen = IdRange<ShelfItemId>(prices.fitting).to_vector();
  std::size_t centred = 0;
  for (const ShelfItemId id : chosen) {
    const Blanks ends = all_[id].ends;
    centred +=
        std::abs(ends.before - ends.after) < kCentredSkew * (ends.before + ends.after) ? 1 : 0;
    mean_core_width_ += all_[id].core_width() / static_cast<double>(chosen.size());
  }
  is_centred_ = 3 * centred > 2 * chosen.size();
  mean_core_height_ = mean_core_height(chosen);

  const std::uint64_t seed = random.next();
  tbb::parallel_for(std::size_t{0}, kinships_.size(), [&](std::size_t which) {
    Random stream(seed + which);
    if (!deadline.has_passed())
      kinships_[which] = kinship(kWidthWeights.at(which), deadline, stream);
  });

  const std::vector<ShelfItemId>& alike = kinships_.back();
  double differences = 0;
  for (std::size_t i = 1; i < alike.size(); ++i) {
    differences += difference(all_[alike[i - 1]], all_[alike[i]]);
  }
  unevenness_ = std::clamp(kWastePerDifference * differences / static_cast<double>(all_.size()),
                           kLeastUnevenness, kMostUnevenness);
}

double ShelfItems::mean_core_height(std::span<const ShelfItemId> ids) const {
  double area = 0;
  double width = 0;
  for (const ShelfItemId id : ids) {
    area += all_[id].core_width() * all_[id].core_height();
    width += all_[id].core_width();
  }
  return ids.empty() ? 0 : area / width;
}

double ShelfItems::difference(const ShelfItem& a, const ShelfItem& b) const {
  const auto distance = [](Steps first_size, Blanks first, Steps second_size, Blanks second) {
    return static_cast<double>(std::abs(first_size - second_size) +
                               std::abs(first.before - second.before) +
                               std::abs(first.after - second.after));
  };
  return distance(a.width, a.sides, b.width, b.sides) / mean_core_width_ +
         distance(a.height, a.ends, b.height, b.ends) / mean_core_height_;
}

std::vector<ShelfItemId> ShelfItems::kinship(double width_weight, const Deadline& deadline,
                                             Random& random) const {
  const auto high = [&](Steps length) {
    return static_cast<float>(static_cast<double>(length) / mean_core_height_);
  };
  const auto wide = [&](Steps length) {
    return static_cast<float>(width_weight * static_cast<double>(length) / mean_core_width_);
  };
  std::vector<Likeness> points;
  points.reserve(all_.size());
  for (const ShelfItemId id : all_.ids()) {
    const ShelfItem& item = all_[id];
    points.push_back({{high(item.height), high(item.ends.before), high(item.ends.after),
                       wide(item.width), wide(item.sides.before), wide(item.sides.after)},
                      id});
  }
  random.shuffle(points);
  sort_by_likeness(points, deadline, random);
  std::vector<ShelfItemId> order;
  order.reserve(points.size());
  for (const Likeness& point : points) order.push_back(point.id);
  return order;
}

Placed ShelfItems::place(ShelfItemId id, Steps start) const {
  Placed placed{.item = all_[id].item};
  position(placed, along_) = step_[along_] * start;
  return placed;
}

double ShelfItems::value(ShelfItemId id) const {
  return all_[id].is_required ? kMaxRegionShots.to_double() : prices_.profits[all_[id].item];
}

ItemsByAxis prepare_items(Search& search, const AreaPrices& prices) {
  return {ShelfItems(search.problem(), prices, Axis::x, search.deadline(), search.random()),
          ShelfItems(search.problem(), prices, Axis::y, search.deadline(), search.random())};
}

}  // namespace eblow::osp::free
