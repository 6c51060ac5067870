#include "osp/rows/flow/level_bands.hpp"

#include <algorithm>
#include <numeric>

namespace eblow::osp::rows {

LevelBands::LevelBands(const Problem& problem, int count) : levels_{Length{}} {
  for (const Item item : problem.items()) {
    levels_.push_back(problem.box(item).left);
    levels_.push_back(problem.box(item).right);
  }
  std::ranges::sort(levels_);
  levels_.erase(std::unique(levels_.begin(), levels_.end()), levels_.end());
  set_edges({0, static_cast<int>(levels_.size()) - 1});
  *this = split({count});
}

void LevelBands::set_edges(std::vector<int> edge_levels) {
  edge_levels_ = std::move(edge_levels);
  edges_.clear();
  for (const int level : edge_levels_) edges_.push_back(levels_[level]);
}

LevelBands LevelBands::finest() const {
  std::vector<int> all(levels_.size());
  std::iota(all.begin(), all.end(), 0);
  LevelBands bands = *this;
  bands.set_edges(std::move(all));
  return bands;
}

LevelBands LevelBands::split(const std::vector<int>& pieces) const {
  std::vector<int> edge_levels{0};
  for (int band = 0; band < size(); ++band) {
    const std::int64_t steps = step_count(band);
    const std::int64_t count = std::min<std::int64_t>(pieces[band], steps);
    for (std::int64_t piece = 1; piece <= count; ++piece) {
      edge_levels.push_back(first_step(band) + static_cast<int>(steps * piece / count));
    }
  }
  LevelBands bands = *this;
  bands.set_edges(std::move(edge_levels));
  return bands;
}

FlowItem LevelBands::flow_item(const Box& box) const {
  const Length high = std::max(box.left, box.right);
  const Length low = std::min(box.left, box.right);
  FlowItem item{.base_length = (box.width - high).to_double()};

  const auto add_below = [&](Length level, Demand demand, double amount) {
    if (level == Length{}) return;
    const int band = static_cast<int>(std::ranges::lower_bound(edges_, level) - edges_.begin()) - 1;
    const double share = (level - bottom(band)).to_double() / height(band);
    item.step_store[item.step_count++] = {demand, band, amount * share};
    if (band > 0 && level < top(band)) {
      item.step_store[item.step_count++] = {demand, band - 1, amount * (1 - share)};
    }
  };
  if (low < high) {
    const Demand direction = box.left < box.right ? Demand::rising : Demand::falling;
    add_below(high, direction, 1);
    add_below(low, direction, -1);
  }
  add_below(high, Demand::reaching, 1);
  add_below(high, Demand::volume, item.base_length);
  return item;
}

}  // namespace eblow::osp::rows
