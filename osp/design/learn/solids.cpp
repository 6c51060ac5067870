#include "osp/design/learn/solids.hpp"

#include <map>
#include <queue>

namespace eblow::osp::design {
namespace {

constexpr std::size_t kMostSizesTried = 300;
constexpr std::size_t kMostSizesCounted = 4000;
constexpr std::size_t kMostSolids = 96;

// The bars of one size that take more than one shot.
struct Demand {
  Point size{};
  double count = 0;  // weighted by region
  std::map<std::size_t, double> regions{};
};

std::vector<Demand> demands_of(const Sample& sample, const Parse& parse, const Market& market,
                               Coord max_shot) {
  std::map<Point, Demand> by_size;
  for (std::size_t i = 0; i < sample.patches.size(); ++i) {
    const Patch& patch = sample.patches[i];
    for (const Rect& bar : parse.covers[i].shaped.bars) {
      if (std::max(bar.width(), bar.height()) <= max_shot) continue;
      Demand& demand = by_size[bar.high - bar.low];
      demand.size = bar.high - bar.low;
      for (const auto& [region, share] : patch.regions_at((bar.low + bar.high) / 2)) {
        demand.count += patch.count * share * market.region_weights[region];
        demand.regions[region] += patch.count * share;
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

// A side that fits is kept. A longer one is cut to the reach, to parts of it, or into equal parts.
std::vector<Point> sizes_to_try(const std::vector<Demand>& demands, Optics optics) {
  const auto sides = [&](Coord side) {
    if (side <= optics.reach) return std::vector{side};
    std::vector<Coord> all{optics.reach, optics.reach * 3 / 4, optics.reach / 2};
    if (const Coord count = divide_up(side, optics.reach); count <= 4) all.push_back(side / count);
    return all;
  };
  RectCutter plain(optics.max_shot);
  std::map<Point, double> hopes;
  for (const Demand& demand : demands) {
    for (const Coord width : sides(demand.size.x)) {
      for (const Coord height : sides(demand.size.y)) {
        if (std::max(width, height) <= optics.max_shot || std::min(width, height) == 0) continue;
        hopes[{width, height}] += demand.count * static_cast<double>(plain.shots(demand.size) - 1);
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

// On one bar, beyond what the cutter's solids save.
double saving_of(Point solid, Point bar, RectCutter& cutter) {
  if (solid.x > bar.x || solid.y > bar.y) return 0;
  const Point count{bar.x / solid.x, bar.y / solid.y};
  const Point filled{count.x * solid.x, count.y * solid.y};
  const auto rest = [&](Point size) { return size.x > 0 && size.y > 0 ? cutter.shots(size) : 0; };
  const std::int64_t with =
      count.x * count.y + rest({bar.x - filled.x, filled.y}) + rest({bar.x, bar.y - filled.y});
  return static_cast<double>(std::max<std::int64_t>(cutter.shots(bar) - with, 0));
}

}  // namespace

std::vector<Point> sizes_of(const std::vector<Candidate>& solids) {
  std::vector<Point> sizes;
  sizes.reserve(solids.size());
  for (const Candidate& solid : solids) sizes.push_back(solid.glyph.size);
  return sizes;
}

std::vector<Candidate> choose_solids(const Sample& sample, const Parse& parse,
                                     const Housing& housing, const Market& market) {
  const Optics optics = housing.optics();
  const std::vector<Demand> demands = demands_of(sample, parse, market, optics.max_shot);
  std::vector<Candidate> solids;
  RectCutter cutter(optics.max_shot);
  const auto saving_per_area = [&](Point size) {
    double saving = 0;
    for (const Demand& demand : demands)
      saving += demand.count * saving_of(size, demand.size, cutter);
    return saving / housing.area(size);
  };

  // A saving only falls as solids are added, so an old figure is a bound.
  std::priority_queue<std::pair<double, Point>> queue;
  for (const Point size : sizes_to_try(demands, optics)) queue.emplace(saving_per_area(size), size);
  double area = 0;
  while (!queue.empty() && queue.top().first > market.area_price && solids.size() < kMostSolids &&
         area < housing.capacity()) {
    const Point size = queue.top().second;
    queue.pop();
    const double now = saving_per_area(size);
    if (now <= market.area_price) continue;
    if (!queue.empty() && now < queue.top().first) {
      queue.emplace(now, size);
      continue;
    }
    Candidate& solid =
        solids.emplace_back(Candidate{make_glyph(Field{{{{}, size}}}, optics.max_shot)});
    solid.savings.resize(market.region_weights.size());
    for (const Demand& demand : demands) {
      const double saving = saving_of(size, demand.size, cutter);
      for (const auto& [region, count] : demand.regions) solid.savings[region] += count * saving;
    }
    area += housing.area(size);
    cutter = RectCutter(optics.max_shot, sizes_of(solids));
  }
  return solids;
}

}  // namespace eblow::osp::design
