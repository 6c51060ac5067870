#include "osp/rows/pack/dealing.hpp"

#include <optional>

#include "osp/rows/core/sorting.hpp"

namespace eblow::osp::rows {
namespace {

using Chain = std::vector<Item>;

struct Matching {
  std::vector<Chain> paths;
  std::vector<Chain> cycles;  // by falling level
};

Matching match_blanks(const Problem& problem, std::span<const Item> items, std::size_t row_count) {
  const Chain by_left = sorted_by(items, [&](Item item) { return problem.box(item).left; });
  const Chain by_right = sorted_by(items, [&](Item item) { return problem.box(item).right; });
  IndexedVector<Item, std::optional<Item>> successor(problem.size());
  for (std::size_t i = row_count; i < items.size(); ++i) successor[by_right[i]] = by_left[i];

  IndexedVector<Item, bool> visited(problem.size());
  const auto follow = [&](Item first) {
    Chain chain;
    for (std::optional<Item> item = first; item && !visited[*item]; item = successor[*item]) {
      visited[*item] = true;
      chain.push_back(*item);
    }
    return chain;
  };
  Matching matching;
  for (std::size_t i = 0; i < std::min(row_count, items.size()); ++i) {
    // An item that is a cycle by itself should not take room in a row of high levels.
    const Box& box = problem.box(by_left[i]);
    if (successor[by_left[i]] || box.left != box.right)
      matching.paths.push_back(follow(by_left[i]));
  }
  for (auto item = by_left.rbegin(); item != by_left.rend(); ++item) {
    if (!visited[*item]) matching.cycles.push_back(follow(*item));
  }
  return matching;
}

// Opens the cycle and the row at the two joints where that adds least length.
void splice_cycle(StencilRows& rows, StencilRow row, Chain cycle) {
  // Places at which the cycle is cut for trial: more find a better one, and take longer.
  constexpr std::size_t kMostOpenings = 256;
  const Problem& problem = rows.problem();
  std::size_t best_opening = 0;
  std::optional<Insertion> best;
  for (std::size_t opening = 0; opening < std::min(cycle.size(), kMostOpenings); ++opening) {
    const Length entry = problem.box(cycle[opening]).left;
    const Length exit = problem.box(cycle[(opening + cycle.size() - 1) % cycle.size()]).right;
    // The rest of the opened cycle's width is the same wherever it is opened.
    const Insertion insertion =
        rows[row].best_insertion({.width = std::min(entry, exit), .left = entry, .right = exit});
    if (!best || insertion.length < best->length) {
      best = insertion;
      best_opening = opening;
    }
  }
  std::rotate(cycle.begin(), cycle.begin() + best_opening, cycle.end());
  rows.replace(row, {best->joint, best->joint}, cycle);
}

double total_core(const Problem& problem, const Chain& chain) {
  double total = 0;
  for (const Item item : chain) total += core_width(problem.box(item));
  return total;
}

}  // namespace

StencilRows deal(const Problem& problem, const RowFrame& frame, std::span<const Item> items) {
  StencilRows rows(problem, frame);
  const int row_count = rows.frame().row_count;
  const Matching matching = match_blanks(problem, items, row_count);
  for (int row = 0; row < std::ssize(matching.paths); ++row) {
    rows.assign(StencilRow{row}, matching.paths[row]);
  }

  // Filling one row after another keeps like levels together. What a row is over or under is
  // carried to the next, so that the last is left its fair share.
  int row = 0;
  double room = rows.frame().capacity.to_double();
  for (const Chain& cycle : matching.cycles) {
    const double core = total_core(problem, cycle);
    while (row + 1 < row_count && rows[StencilRow{row}].length().to_double() + core / 2 > room) {
      const double unused = room - rows[StencilRow{row}].length().to_double();
      room = rows.frame().capacity.to_double() + std::clamp(unused, -core, core);
      ++row;
    }
    splice_cycle(rows, StencilRow{row}, cycle);
  }
  return rows;
}

}  // namespace eblow::osp::rows
