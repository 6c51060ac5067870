#include "osp/design/learn/rect_characters.hpp"

#include <cmath>
#include <map>
#include <queue>

namespace eblow::osp::design {
namespace {

// Each size tried is weighed on each size counted, and each character slows every later cut. The
// sizes left out are the rarest.
constexpr std::size_t kMostSizesTried = 300;
constexpr std::size_t kMostSizesCounted = 4000;
constexpr std::size_t kMostRectCharacters = 96;

// The bars of one size that take more than one shot.
struct Demand {
  Point size{};
  double count = 0;  // weighted by region
  std::map<std::size_t, double> regions{};
};

std::vector<Demand> demands_of(const Sample& sample, const SampleJob& job, const ShotPrices& prices,
                               Coord max_shot) {
  std::map<Point, Demand> by_size;
  for (std::size_t i = 0; i < sample.clips.size(); ++i) {
    const Clip& clip = sample.clips[i];
    for (const Rect& bar : job.covers[i].shaped.bars) {
      if (std::max(bar.width(), bar.height()) <= max_shot) continue;
      Demand& demand = by_size[bar.high - bar.low];
      demand.size = bar.high - bar.low;
      for (const auto& [region, share] : clip.regions_at((bar.low + bar.high) / 2)) {
        demand.count += clip.count * share * prices.region_weights[region];
        demand.regions[region] += clip.count * share;
      }
    }
  }
  std::vector<Demand> demands;
  demands.reserve(by_size.size());
  for (auto& [size, demand] : by_size) demands.push_back(std::move(demand));
  RectCutter plain(max_shot);
  std::ranges::stable_sort(demands, std::greater(), [&](const Demand& demand) {
    return demand.count * static_cast<double>(plain.shots(demand.size));
  });
  demands.resize(std::min(demands.size(), kMostSizesCounted));
  return demands;
}

// Shrinks a rectangle until its open area is allowed: a wire's along the wire, and a plate's
// evenly.
Point within_open_area(Point size, Point bar, const GridWriter& writer) {
  const Coord most = writer.max_open_area;
  if (most == 0 || size.x * size.y <= most) return size;
  const auto side = static_cast<Coord>(std::sqrt(static_cast<double>(most)));
  const auto kept = bar.x <= bar.y ? &Point::x : &Point::y;
  const auto cut = kept == &Point::x ? &Point::y : &Point::x;
  size.*kept = bar.*kept <= side ? bar.*kept : std::min(size.*kept, side);
  size.*cut = std::min(size.*cut, most / size.*kept);
  return size;
}

// A side that fits is kept. A longer one is cut to the reach, to parts of it, or into equal parts.
std::vector<Point> sizes_to_try(const std::vector<Demand>& demands, const GridWriter& writer,
                                Point bundle_lengths) {
  const auto sides = [&](Coord side, Coord bundle) {
    if (side <= writer.reach) return std::vector{side};
    std::vector<Coord> all{writer.reach, writer.reach * 3 / 4, writer.reach / 2};
    if (bundle < writer.reach) all.push_back(bundle);
    if (const Coord count = divide_up(side, writer.reach); count <= 4) all.push_back(side / count);
    return all;
  };
  RectCutter plain(writer.max_shot);
  std::map<Point, double> hopes;
  for (const Demand& demand : demands) {
    for (const Coord width : sides(demand.size.x, bundle_lengths.x)) {
      for (const Coord height : sides(demand.size.y, bundle_lengths.y)) {
        const Point size = within_open_area({width, height}, demand.size, writer);
        if (std::max(size.x, size.y) <= writer.max_shot ||
            std::min(size.x, size.y) < std::max<Coord>(writer.min_opening, 1))
          continue;
        hopes[size] += demand.count * static_cast<double>(plain.shots(demand.size) - 1);
      }
    }
  }
  std::vector<Point> sizes;
  sizes.reserve(hopes.size());
  for (const auto& [size, hope] : hopes) sizes.push_back(size);
  std::ranges::stable_sort(sizes, std::greater(), [&](Point size) { return hopes[size]; });
  sizes.resize(std::min(sizes.size(), kMostSizesTried));
  return sizes;
}

// On one bar, beyond what the cutter's rectangle characters save.
double saving_of(Point rect_character, Point bar, RectCutter& cutter) {
  if (rect_character.x > bar.x || rect_character.y > bar.y) return 0;
  const Point count{bar.x / rect_character.x, bar.y / rect_character.y};
  const Point filled{count.x * rect_character.x, count.y * rect_character.y};
  const auto rest = [&](Point size) { return size.x > 0 && size.y > 0 ? cutter.cost(size) : 0; };
  const std::int64_t with =
      count.x * count.y + rest({bar.x - filled.x, filled.y}) + rest({bar.x, bar.y - filled.y});
  return static_cast<double>(std::max<std::int64_t>(cutter.cost(bar) - with, 0));
}

}  // namespace

std::vector<Candidate> choose_rect_characters(const Sample& sample, const SampleJob& job,
                                              const StencilSpace& space, const ShotPrices& prices,
                                              Point bundle_lengths, std::vector<Point> sizes) {
  const GridWriter writer = space.writer();
  const std::vector<Demand> demands = demands_of(sample, job, prices, writer.max_shot);
  std::vector<Candidate> rect_characters;
  RectCutter cutter(writer, sizes);
  const auto saving_per_area = [&](Point size) {
    double saving = 0;
    for (const Demand& demand : demands)
      saving += demand.count * saving_of(size, demand.size, cutter);
    return saving / space.area(size);
  };

  // A saving only falls as rectangle characters are added, so an old figure is a bound.
  std::priority_queue<std::pair<double, Point>> queue;
  for (const Point size : sizes_to_try(demands, writer, bundle_lengths))
    queue.emplace(saving_per_area(size), size);
  double area = 0;
  while (!queue.empty() && queue.top().first > prices.area_price &&
         rect_characters.size() < kMostRectCharacters && area < space.capacity()) {
    const Point size = queue.top().second;
    queue.pop();
    const double now = saving_per_area(size);
    if (now <= prices.area_price) continue;
    if (!queue.empty() && now < queue.top().first) {
      queue.emplace(now, size);
      continue;
    }
    Candidate& rect_character = rect_characters.emplace_back(
        Candidate{make_pattern(Figures{{{{}, size}}}, writer.max_shot)});
    rect_character.savings.resize(prices.region_weights.size());
    for (const Demand& demand : demands) {
      const double saving = saving_of(size, demand.size, cutter);
      for (const auto& [region, count] : demand.regions)
        rect_character.savings[region] += count * saving;
    }
    area += space.area(size);
    sizes.push_back(size);
    cutter = RectCutter(writer, sizes);
  }
  return rect_characters;
}

}  // namespace eblow::osp::design
