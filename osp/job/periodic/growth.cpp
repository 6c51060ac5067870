#include "osp/job/periodic/growth.hpp"

#include <cmath>

#include "lp/support/hash.hpp"
#include "osp/geometry/slabs.hpp"

namespace eblow::osp::layout::periodic {
namespace {

constexpr double kElementsInAPatch = 1024;
constexpr double kMostElementsInAPatch = 1e6;
constexpr Coord kLongestFirstPatch = 8;  // in reaches
// With more slabs than this, and mostly equal patches, larger ones are quicker.
constexpr std::size_t kManySlabs = 8192;
constexpr std::size_t kMostSlabs = 4'000'000;

double length_of(Point step) {
  return std::hypot(static_cast<double>(step.x), static_cast<double>(step.y));
}

Point first_patch_size(const Seed& seed, Coord reach) {
  const double area = static_cast<double>(seed.lattice.site_area()) * kElementsInAPatch /
                      static_cast<double>(seed.motif.size());
  const double side = std::min(std::sqrt(area), static_cast<double>(kLongestFirstPatch * reach));
  const auto sites = [&](Point step) { return static_cast<Coord>(side / length_of(step)) + 1; };
  return {sites(seed.lattice.a), sites(seed.lattice.b)};
}

// The same wherever the seed lies.
Coord hash_of(const Seed& seed, Point patch_size) {
  const auto& [a, b] = seed.lattice;
  std::uint64_t hash = extend_hash(0, a.x, a.y, b.x, b.y, patch_size.x, patch_size.y);
  for (const auto& [box, look] : seed.motif) {
    const Point at = box.low - seed.motif.front().box.low;
    hash = extend_hash(hash, at.x, at.y, look);
  }
  return static_cast<Coord>(hash);
}

Rects as_slabs(const Rects& rects) {
  Rects slabs;
  add_slabs(rects, slabs);
  return slabs;
}

}  // namespace

std::optional<Growth> Grower::grow(const Seed& seed) {
  for (Point size = first_patch_size(seed, reach_);; size = size * 2) {
    Growth growth{std::vector<Rects>(seed.motif.size())};
    const Outcome outcome = flood(seed, size, growth);
    if (outcome == Outcome::too_ragged) return std::nullopt;
    if (outcome == Outcome::wants_larger_patches) continue;
    for (Rects& sites : growth.sites) sites = as_slabs(sites);
    growth.clear = as_slabs(growth.clear);
    return growth;
  }
}

Grower::Outcome Grower::flood(const Seed& seed, Point patch_size, Growth& growth) {
  const Rect box = widened(seed.box(), 1);
  const Coord hash = hash_of(seed, patch_size);
  std::size_t looked_at = 0;
  const auto slabs_in = [&](const Rect& sites) {
    poll_();
    const Rect window = seed.lattice.bounds_of(sites, box);
    std::vector<Coord> key = view_.signature(window);
    const bool is_signed = !key.empty();
    key.push_back(hash);
    const auto known = known_.find(key);
    Patch patch = known != known_.end() ? known->second : look_at(seed, sites, window);
    looked_at += static_cast<std::size_t>(known == known_.end());
    if (is_signed) known_.try_emplace(std::move(key), patch);
    if (patch.is_clear) growth.clear.push_back(window);
    for (Slab& slab : patch.slabs) slab.sites = slab.sites + sites.low;
    return patch.slabs;
  };

  const Point first = -patch_size / 2;
  const auto patch_of = [&](Point site) {
    return Point{divide_down(site.x - first.x, patch_size.x),
                 divide_down(site.y - first.y, patch_size.y)};
  };
  std::map<Point, std::vector<Slab>> unreached;
  Rects open{one_site({})};
  std::size_t reached = 0;
  const auto reach_from = [&](const Rect& from, Point patch) {
    const auto [slabs, is_new] = unreached.try_emplace(patch);
    const Point low = first + Point{patch.x * patch_size.x, patch.y * patch_size.y};
    if (is_new) slabs->second = slabs_in({low, low + patch_size});
    reached += std::erase_if(slabs->second, [&](const Slab& slab) {
      if (!touches(slab.sites, from)) return false;
      growth.sites[slab.element].push_back(slab.sites);
      if (open.empty() || !holds(open.back(), slab.sites)) open.push_back(slab.sites);
      return true;
    });
  };
  const double elements = static_cast<double>(patch_size.x) * static_cast<double>(patch_size.y) *
                          static_cast<double>(seed.motif.size());
  while (!open.empty()) {
    const Rect from = open.back();
    open.pop_back();
    const Rect patches{patch_of(from.low - Point{1, 1}), patch_of(from.high)};
    for (Coord row = patches.low.y; row <= patches.high.y; ++row) {
      for (Coord column = patches.low.x; column <= patches.high.x; ++column)
        reach_from(from, {column, row});
    }
    if (reached > kManySlabs && 64 * looked_at < unreached.size() &&
        4 * elements <= kMostElementsInAPatch) {
      return Outcome::wants_larger_patches;
    }
    if (reached > kMostSlabs) return Outcome::too_ragged;
  }
  return Outcome::done;
}

Grower::Patch Grower::look_at(const Seed& seed, const Rect& sites, const Rect& window) {
  const Point origin = seed.motif.front().box.low;
  const auto key_of = [&](const Element& one) {
    return std::pair(seed.lattice.phase_of(one.box.low - origin), one.look);
  };
  std::map<std::pair<Point, std::uint64_t>, std::size_t> numbers;
  for (std::size_t i = 0; i < seed.motif.size(); ++i) numbers[key_of(seed.motif[i])] = i;

  const Shapes shapes = view_.gather(window);
  shapes_looked_at_ += static_cast<double>(shapes.rects.size() + shapes.contours.size());
  const Sighting sighting = sight_elements(shapes, window, reach_);
  Patch patch{.is_clear = !sighting.has_others_in(window)};
  std::vector<Rects> found(seed.motif.size());
  for (const Element& element : sighting.elements) {
    const auto number = numbers.find(key_of(element));
    if (number == numbers.end()) {
      patch.is_clear = false;
      continue;
    }
    const Rect site =
        one_site(seed.lattice.site_of(element.box.low - seed.motif[number->second].box.low));
    if (holds(sites, site)) found[number->second].push_back(site + -sites.low);
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const Rect& slab : as_slabs(found[i])) patch.slabs.push_back({i, slab});
  }
  return patch;
}

}  // namespace eblow::osp::layout::periodic
