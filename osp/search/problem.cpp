#include "osp/search/problem.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace eblow::osp {

Problem::Problem(const Table& table, Size stencil)
    : stencil_(stencil), vsb_shots_(vsb_region_shots(table)) {
  for (const CharId id : table.characters.ids()) {
    if (is_choosable(table.characters[id], stencil)) origins_.push_back(id);
  }
  boxes_.reserve(origins_.size());
  savings_.reserve(origins_.size() * region_count());
  std::int64_t divisor = 0;
  for (const CharId id : origins_) {
    const Character& character = table.characters[id];
    const Box& box = character.box;
    boxes_.push_back(box);
    required_.push_back(character.use == Use::always);
    total_savings_.push_back(character.total_saving());
    for (std::size_t region = 0; region < region_count(); ++region) {
      savings_.push_back(character.saving(region));
    }
    for (const Length length : {box.width, box.height, box.left, box.right, box.bottom, box.top}) {
      if (divisor == 0 || length.count() % divisor != 0)
        divisor = std::gcd(divisor, length.count());
    }
  }
  grain_ = Length(std::max<std::int64_t>(divisor, 1));
}

std::optional<Item> Problem::item_of(CharId character) const {
  const auto found = std::lower_bound(origins_.begin(), origins_.end(), character);
  if (found == origins_.end() || *found != character) return std::nullopt;
  return static_cast<Item>(found - origins_.begin());
}

bool Problem::is_rows() const {
  return std::all_of(boxes_.begin(), boxes_.end(), [&](const Box& other) {
    const Box& first = boxes_[Item{0}];
    return other.height == first.height && other.bottom == first.bottom && other.top == first.top;
  });
}

std::vector<Shots> Problem::region_shots(const Arrangement& arrangement) const {
  std::vector<Item> chosen;
  chosen.reserve(arrangement.size());
  for (const Placed& placed : arrangement) chosen.push_back(placed.item);
  return region_shots(chosen);
}

std::vector<Shots> Problem::region_shots(std::span<const Item> chosen) const {
  std::vector<Shots> remaining = vsb_shots_;
  for (const Item item : chosen) {
    const std::span<const Shots> saved = savings(item);
    for (std::size_t region = 0; region < saved.size(); ++region)
      remaining[region] -= saved[region];
  }
  return remaining;
}

Shots Problem::shots(const Arrangement& arrangement) const {
  return std::ranges::max(region_shots(arrangement));
}

bool Problem::places_all_required(const Arrangement& arrangement) const {
  return std::count(required_.begin(), required_.end(), 1) ==
         std::ranges::count_if(arrangement,
                               [&](const Placed& placed) { return is_required(placed.item); });
}

IndexedVector<Item, double> weighted_profits(const Problem& problem,
                                             std::span<const double> region_weights) {
  IndexedVector<Item, double> profits(problem.size());
  for (const Item item : problem.items()) {
    const std::span<const Shots> saved = problem.savings(item);
    for (std::size_t region = 0; region < saved.size(); ++region) {
      profits[item] += region_weights[region] * saved[region].to_double();
    }
  }
  return profits;
}

IndexedVector<Item, double> paper_profits(const Problem& problem,
                                          std::span<const Shots> region_shots) {
  const double slowest = std::max(1.0, std::ranges::max(region_shots).to_double());
  std::vector<double> weights;
  weights.reserve(region_shots.size());
  for (const Shots shots : region_shots) weights.push_back(shots.to_double() / slowest);
  return weighted_profits(problem, weights);
}

IndexedVector<Item, double> summed_profits(const Problem& problem) {
  return weighted_profits(problem, std::vector<double>(problem.region_count(), 1));
}

std::vector<Item> rank_items(const Problem& problem, const IndexedVector<Item, double>& scores) {
  std::vector<std::tuple<bool, double, Item>> keys;
  keys.reserve(problem.size());
  for (const Item item : problem.items())
    keys.emplace_back(!problem.is_required(item), -scores[item], item);
  std::sort(keys.begin(), keys.end());
  std::vector<Item> ranking;
  ranking.reserve(keys.size());
  for (const auto& key : keys) ranking.push_back(std::get<Item>(key));
  return ranking;
}

}  // namespace eblow::osp
