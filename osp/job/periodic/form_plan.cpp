#include "osp/job/periodic/form_plan.hpp"

#include <numeric>
#include <set>

#include "osp/job/leftovers.hpp"

namespace eblow::osp::layout::periodic {
namespace {

constexpr Coord kElementsInAFineBlock = 12;
// A coarse area is left to the matcher where its blocks would take more shots than this, each.
constexpr double kMostShotsForACoarseBlock = 1.5;
constexpr std::size_t kMostSizesTried = 12;
constexpr std::size_t kMostRaggedSizesTried = 3;
// Where blocks differ in many ways, a way to cut is judged by so many of them.
constexpr std::size_t kFillingsJudged = 32;
constexpr Coord kLongestComposition = 1 << 14;

bool is_full(const Filling& filling, const Framing& framing) {
  return std::ssize(filling.spots) == filling.size.x * filling.size.y * std::ssize(framing.parts());
}

// The fewest strips of the given widths that make up a length exactly; none if they cannot.
Cuts composed_cuts(Coord length, const std::set<Coord>& widths) {
  const Coord widest = *widths.rbegin();
  const Coord plain =
      std::max(length - std::min(widest * widest, kLongestComposition), Coord{0}) / widest;
  const Coord rest = length - plain * widest;
  std::vector<std::pair<Coord, Coord>> best(rest + 1,
                                            {rest + 1, 0});  // strips, minus the last width
  best[0].first = 0;
  for (Coord done = 1; done <= rest; ++done) {
    for (const Coord width : widths) {
      if (width <= done) best[done] = std::min(best[done], {best[done - width].first + 1, -width});
    }
  }
  if (best[rest].first > rest) return {};
  Cuts cuts{{widest, plain}};
  for (Coord left = rest; left > 0; left += best[left].second) {
    if (cuts.back().width != -best[left].second) cuts.push_back({-best[left].second, 0});
    ++cuts.back().count;
  }
  return cuts;
}

// For blocks of one size: with a rim of what remains, or with strips that the stencil has.
std::vector<Cuts> cuts_to_try(const Framing& framing, const std::vector<Imprint>& imprints,
                              Point size, Coord Point::*axis) {
  const auto across = axis == &Point::x ? &Point::y : &Point::x;
  std::vector<Cuts> ways{even_cuts(framing.size().*axis, size.*axis)};
  std::set<Coord> widths{size.*axis};
  for (const Imprint& imprint : imprints) {
    const Point own = imprint.filling.size;
    if (own.*across == size.*across && own.*axis < size.*axis && is_full(imprint.filling, framing))
      widths.insert(own.*axis);
  }
  Cuts composed = composed_cuts(framing.size().*axis, widths);
  if (!composed.empty() && composed != ways.front()) ways.push_back(std::move(composed));
  return ways;
}

std::vector<Point> sizes_to_try(const Framing& framing, const std::vector<Imprint>& imprints,
                                const GridWriter& writer) {
  std::vector<Point> sizes{best_block_size(framing, writer.reach, writer.max_open_area)};
  std::size_t ragged = 0;
  for (const Imprint& imprint : imprints) {
    const Point size = imprint.filling.size;
    if (size.x > framing.size().x || size.y > framing.size().y ||
        std::ranges::count(sizes, size) > 0)
      continue;
    if (is_full(imprint.filling, framing) || ++ragged <= kMostRaggedSizesTried)
      sizes.push_back(size);
    if (sizes.size() == kMostSizesTried) break;
  }
  return sizes;
}

double estimate_shots(const Framing& framing, const BlockGrid& grid,
                      const std::vector<Imprint>& imprints, Coord max_shot) {
  std::vector<std::size_t> order(grid.fillings.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return grid.counts[i]; });
  double shots = 0;
  for (const auto& [rank, weight] : spread_over(order.size(), kFillingsJudged, kFillingsJudged)) {
    const BlockCover cover = cover_block(framing, grid.fillings[order[rank]], imprints, max_shot);
    shots += weight * grid.counts[order[rank]] * static_cast<double>(cover.shots);
  }
  return shots;
}

ShotList shots_of(const Framing& framing, const Filling& filling,
                  const std::vector<Imprint>& imprints, const GridWriter& writer) {
  const BlockCover cover = cover_block(framing, filling, imprints, writer.max_shot);
  ShotList shots = shaped_shots(figures_of(framing, cover.left), writer);
  for (const auto& [number, site] : cover.uses) {
    const Imprint& imprint = imprints[number];
    shots.character_shots.push_back({imprint.offset + framing.lattice().at(site), imprint.pattern});
  }
  return shots;
}

bool is_worth_it(const Framing& framing, double shots, const GridWriter& writer) {
  const Point size = best_block_size(framing, writer.reach, writer.max_open_area);
  if (is_fine(framing, size)) return 2 * shots <= framing.elements();
  const BlockGrid ideal = cut_into_blocks(framing, even_cuts(framing.size().x, size.x),
                                          even_cuts(framing.size().y, size.y));
  return shots <= kMostShotsForACoarseBlock * ideal.blocks;
}

}  // namespace

ShotList shaped_shots(const Figures& figures, const GridWriter& writer) {
  return cut_leftovers(cover_figures(figures, {writer}, [] {}), writer);
}

bool is_fine(const Framing& framing, Point block_size) {
  return block_size.x * block_size.y * std::ssize(framing.members()) >= kElementsInAFineBlock;
}

std::vector<std::pair<std::size_t, double>> spread_over(std::size_t count, std::size_t exact,
                                                        std::size_t others) {
  std::vector<std::pair<std::size_t, double>> chosen;
  for (std::size_t i = 0; i < std::min(count, exact); ++i) chosen.emplace_back(i, 1);
  const std::size_t rest = count - chosen.size();
  others = std::min(others, rest);
  for (std::size_t i = 0; i < others; ++i) {
    chosen.emplace_back(exact + (2 * i + 1) * rest / (2 * others),
                        static_cast<double>(rest) / static_cast<double>(others));
  }
  return chosen;
}

std::optional<FormPlan> plan_form(const std::vector<Framing>& framings,
                                  const StencilPatterns& on_stencil, const Poll& poll) {
  const GridWriter& writer = on_stencil.writer;
  FormPlan best;
  double fewest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < framings.size(); ++i) {
    const Framing& framing = framings[i];
    const std::vector<Imprint> imprints = imprints_of(framing, on_stencil.patterns);
    if (imprints.empty()) continue;
    for (const Point size : sizes_to_try(framing, imprints, writer)) {
      const auto held = static_cast<double>(size.x * size.y * std::ssize(framing.members()));
      for (const Cuts& columns : cuts_to_try(framing, imprints, size, &Point::x)) {
        for (const Cuts& rows : cuts_to_try(framing, imprints, size, &Point::y)) {
          if (framing.elements() / held >= fewest) break;
          poll();
          BlockGrid grid = cut_into_blocks(framing, columns, rows);
          if (grid.blocks >= fewest) continue;
          const double shots = estimate_shots(framing, grid, imprints, writer.max_shot);
          if (shots >= fewest) continue;
          fewest = shots;
          best = {i, std::move(grid)};
        }
      }
    }
  }
  const Framing& framing = framings[best.framing];
  if (!is_worth_it(framing, fewest, writer)) return std::nullopt;
  const std::vector<Imprint> imprints = imprints_of(framing, on_stencil.patterns);
  for (const Filling& filling : best.grid.fillings) {
    poll();
    best.shots.push_back(shots_of(framing, filling, imprints, writer));
  }
  return best;
}

}  // namespace eblow::osp::layout::periodic
