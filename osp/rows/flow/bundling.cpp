#include "osp/rows/flow/bundling.hpp"

#include <algorithm>

#include "osp/rows/core/insertion.hpp"

namespace eblow::osp::rows {
namespace {

// More give truer prices, and a slower LP.
constexpr std::size_t kBundles = 2000;

// Neighbours go together.
void add_bundles(OpenChoice& choice, const std::vector<Item>& items) {
  const std::size_t count = std::min(kBundles, items.size());
  const auto start = [&](std::size_t bundle) {
    return items.begin() + static_cast<std::ptrdiff_t>(bundle * items.size() / count);
  };
  for (std::size_t bundle = 0; bundle < count; ++bundle) {
    std::vector<Item>& added = choice.bundles.emplace_back(start(bundle), start(bundle + 1));
    std::sort(added.begin(), added.end());  // the table's order is quicker to read
  }
}

}  // namespace

OpenChoice first_choice(const Problem& problem) {
  OpenChoice choice = root_choice(problem);
  if (choice.open.size() <= kMostItemColumns) return choice;
  std::vector<Item> optional = rank_by_density(problem, summed_profits(problem));
  std::erase_if(optional, [&](Item item) { return problem.is_required(item); });
  choice.open.clear();
  add_bundles(choice, optional);
  return choice;
}

OpenChoice next_choice(const Problem& problem, const Relaxation& last) {
  OpenChoice choice = root_choice(problem);
  if (choice.open.size() <= kMostItemColumns) return choice;
  choice.open.clear();
  std::vector<Item> taken;
  std::vector<Item> left;
  for (const Item item : last.by_regret) {
    std::vector<Item>& clear = last.values[item] > 0.5 ? taken : left;
    (choice.open.size() < kMostItemColumns ? choice.open : clear).push_back(item);
  }
  add_bundles(choice, taken);
  add_bundles(choice, left);
  return choice;
}

}  // namespace eblow::osp::rows
