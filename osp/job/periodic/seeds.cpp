#include "osp/job/periodic/seeds.hpp"

#include <map>
#include <optional>

#include "lp/support/random.hpp"

namespace eblow::osp::layout::periodic {
namespace {

// A motif may be an array itself. Each *core* of nearest elements is so many times the one before.
constexpr std::size_t kCoreGrowth = 6;
constexpr std::size_t kLargestMotif = 400;
// From so many sites in an aperture on, an array is worth its blocks even among other shapes.
constexpr Coord kSitesAmongOthers = 64;

Coord squared(Point step) { return step.x * step.x + step.y * step.y; }

class Neighbourhood {
 public:
  Neighbourhood(const Sighting& sighting, Point point, Coord reach)
      : sighting_(sighting), by_place_(sighting.elements), reach_(reach) {
    std::ranges::sort(by_place_, {}, [](const Element& one) { return one.box.low; });
    by_distance_ = by_place_;
    const auto distance_from = [](Point from) {
      return [from](const Element& one) { return squared(one.box.low - from); };
    };
    origin_ = std::ranges::min(by_place_, {}, distance_from(point)).box.low;
    std::ranges::stable_sort(by_distance_, {}, distance_from(origin_));
    for (const Element& other : by_distance_) {
      const Point step = other.box.low - origin_;
      if (other.look == by_distance_.front().look && step != Point{} &&
          std::max(std::abs(step.x), std::abs(step.y)) <= reach) {
        steps_.push_back(step);
      }
    }
  }

  std::size_t size() const { return by_place_.size(); }

  std::optional<Seed> seed_for(std::size_t core_size) const {
    std::vector<Element> core = by_distance_;
    core.resize(core_size);
    Random(1).shuffle(core);  // a step then fails early, wherever it fails
    const auto recurs = [&](Point step) {
      return std::ranges::all_of(core, [&](const Element& one) { return has_copy(one, step); });
    };
    const auto is_period = [&](Point step) {
      return recurs(step) && (recurs(-step) || recurs(step * 2));
    };
    const auto a = std::ranges::find_if(steps_, is_period);
    if (a == steps_.end()) return std::nullopt;
    const auto b = std::find_if(a, steps_.end(), [&](Point step) {
      return cross(*a, step) != 0 && is_period(step) && recurs(*a + step);
    });
    if (b == steps_.end()) return row_seed(*a);
    return seed_on(cross(*a, *b) > 0 ? Lattice{*a, *b} : Lattice{*b, *a}, origin_,
                   {{-1, -1}, {2, 2}}, one_site({}));
  }

 private:
  bool has_copy(const Element& element, Point step) const {
    const Point low = element.box.low + step;
    const auto found = std::ranges::lower_bound(by_place_, low, {},
                                                [](const Element& one) { return one.box.low; });
    return found != by_place_.end() && found->box.low == low && found->look == element.look;
  }

  // A single row, with nothing else within a reach to either side.
  std::optional<Seed> row_seed(Point step) const {
    const Point across = std::abs(step.x) >= std::abs(step.y) ? Point{0, 1} : Point{1, 0};
    const Point side = across * (cross(step, across) > 0 ? reach_ : -reach_);
    const Rect row{{-2, 0}, {3, 1}};
    return seed_on({step, side * 2}, origin_ - side, row, {{-1, 0}, {2, 1}});
  }

  // The motif is what lies at three of the `counted` sites, in several of their columns and rows.
  // Nothing else may lie at the `pure` ones.
  std::optional<Seed> seed_on(const Lattice& lattice, Point origin, const Rect& counted,
                              const Rect& pure) const {
    struct Copies {
      Element at_origin{};
      int count = 0;
      Rect sites{};
      bool is_needed = false;
    };
    std::map<std::pair<Point, std::uint64_t>, Copies> found;
    for (const auto& [box, look] : by_place_) {
      const Point site = lattice.site_of(box.low - origin);
      if (!holds(counted, one_site(site))) continue;
      const Element element{box + -lattice.at(site), look};
      Copies& copies = found[{element.box.low, look}];
      copies.at_origin = element;
      ++copies.count;
      copies.sites.include(site);
      copies.is_needed = copies.is_needed || holds(pure, one_site(site));
    }
    Seed seed{lattice};
    for (const auto& [key, copies] : found) {
      if (copies.count >= 3 && copies.sites.width() > 0 &&
          (copies.sites.height() > 0 || counted.height() == 1)) {
        seed.motif.push_back(copies.at_origin);
      } else if (copies.is_needed) {
        return std::nullopt;
      }
    }
    if (seed.motif.empty() || seed.motif.size() > kLargestMotif) return std::nullopt;
    if (counted.height() == 1 && !fits_reach(seed.box(), reach_)) return std::nullopt;
    const Rect inner = lattice.bounds_of({pure.low, pure.high + Point{1, 1}}, {origin, origin});
    const bool is_fine = lattice.site_area() * kSitesAmongOthers <= reach_ * reach_;
    if (!is_fine && sighting_.has_others_in(inner)) return std::nullopt;
    return seed;
  }

  const Sighting& sighting_;
  std::vector<Element> by_place_;
  std::vector<Element> by_distance_;
  std::vector<Point> steps_;  // from the nearest element to its copies, the shortest first
  Point origin_;
  Coord reach_;
};

}  // namespace

Rect Seed::box() const {
  Rect all;
  for (const Element& element : motif) all.include(element.box);
  return all;
}

std::vector<Seed> find_seeds(const Sighting& sighting, Point point, Coord reach) {
  if (sighting.elements.empty()) return {};
  const Neighbourhood around(sighting, point, reach);
  std::vector<Seed> seeds;
  for (std::size_t core = 1; 3 * core <= around.size() && core <= kLargestMotif;
       core *= kCoreGrowth) {
    std::optional<Seed> seed = around.seed_for(core);
    if (seed && (seeds.empty() || seed->lattice.site_area() != seeds.back().lattice.site_area()))
      seeds.push_back(*std::move(seed));
  }
  return seeds;
}

}  // namespace eblow::osp::layout::periodic
