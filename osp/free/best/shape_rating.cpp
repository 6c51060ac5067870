#include "osp/free/best/shape_rating.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace eblow::osp::free {
namespace {

// In steps of about equal ratio: each one more has to be rated.
constexpr std::array kStripCounts{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};
constexpr double kShortestShelf = 2;  // in items
// Uneven items want short shelves. The best number of strips is near this factor times the
// geometric mean of the unevenness and the items in a line.
constexpr double kStripFactor = 3.5;
constexpr double kFewestLikelyStrips = 1.6;  // two fit any height, which one rarely does
constexpr double kWastePerUnevenness = 2;
constexpr double kMixedHandicap = 0.1;  // where graded strips are tried too

// The choice of items absorbs most of a misfit between the shelves and the height, but not this.
constexpr double kMisfitLoss = 0.4;
// Shares of the stencil: what staggered strips waste, and what a long run gains on a survey.
constexpr double kStaggeringLoss = 0.0002;
constexpr double kLongRunGain = 0.0007;

// Results that differ by less than the price of this share of the stencil differ by luck.
constexpr double kLuck = 0.002;

using RatedShape = std::pair<double, ShelfShape>;

std::vector<ShelfShape> shapes_of(const std::vector<RatedShape>& rated) {
  std::vector<ShelfShape> shapes(rated.size());
  std::ranges::transform(rated, shapes.begin(), &RatedShape::second);
  return shapes;
}

// The best first.
std::vector<RatedShape> rate_neighbours(const Trial& trial) {
  std::vector<RatedShape> rated;
  const ShelfLayout& layout = trial.state.layout();
  const ShelfItems& items = layout.items();
  std::vector<ShelfItemId> members;
  for (const Shelf& shelf : layout.shelves()) {
    members.insert(members.end(), shelf.members.begin(), shelf.members.end());
  }
  double aimed = 0;
  double lines = 0;
  for (const StripId id : layout.strips().ids()) {
    const double share = layout[id].width.core() / static_cast<double>(items.width());
    aimed += share * aimed_height(trial, id, 1);
    lines += share * static_cast<double>(layout[id].stack.size());
  }

  const auto strips = static_cast<int>(layout.strips().size());
  const double ideal = (1 + kLongRunGain) * lines / std::max(0.5, trial.settled_height);
  const auto rate = [&](ShelfShape shape, double loss) {
    shape.overdraft = aimed / static_cast<double>(items.height()) - 1;
    shape.core_height = items.mean_core_height(members) * ideal / shape.lines();
    loss += kMisfitLoss * std::abs(shape.lines() / ideal - 1);
    rated.emplace_back(trial.promise + loss * items.stencil_price(), std::move(shape));
  };
  for (const double shelves : {ideal * strips, ideal * strips + 1}) {
    const ShelfShape shape = make_shape(items, trial.shape.grading, strips, shelves, ideal);
    rate(shape, 0);
    if (const auto other = staggered(shape, ideal)) rate(*other, kStaggeringLoss);
  }
  std::ranges::stable_sort(rated, {}, &RatedShape::first);
  return rated;
}

}  // namespace

std::vector<ShelfShape> likely_shapes(const ItemsByAxis& by_axis, const Deadline& deadline) {
  std::vector<RatedShape> rated;
  for (const ShelfItems& items : by_axis) {
    const double per_line = static_cast<double>(items.width()) / items.mean_core_width();
    const double lines = static_cast<double>(items.height()) / items.mean_core_height() /
                         (1 + kWastePerUnevenness * items.unevenness());
    const double likely_strips =
        std::max(kFewestLikelyStrips, kStripFactor * std::sqrt(per_line * items.unevenness()));
    for (const int strips : kStripCounts) {
      if (strips > 1 && per_line / strips < kShortestShelf) break;
      if (deadline.has_passed()) return {};
      const auto rate = [&](Grading grading, double handicap) {
        rated.emplace_back(std::abs(std::log(strips / likely_strips)) + handicap,
                           make_shape(items, grading, strips, std::round(lines * strips), lines));
      };
      if (items.is_centred() && strips > 1) rate(Grading::graded, 0);
      rate(Grading::mixed, items.is_centred() ? kMixedHandicap : 0);
    }
  }
  std::ranges::stable_sort(rated, {}, &RatedShape::first);
  return shapes_of(rated);
}

std::vector<ShelfShape> promising_shapes(std::span<const Trial> survey, const Deadline& deadline) {
  std::vector<RatedShape> firsts;
  std::vector<RatedShape> seconds;
  for (const Trial& trial : survey) {
    if (deadline.has_passed()) return {};
    const std::vector<RatedShape> neighbours = rate_neighbours(trial);
    firsts.push_back(neighbours[0]);
    seconds.push_back(neighbours[1]);
  }
  std::ranges::stable_sort(firsts, {}, &RatedShape::first);
  std::vector<RatedShape> rated = firsts;
  rated.insert(rated.end(), seconds.begin(), seconds.end());
  const auto sure = static_cast<std::ptrdiff_t>(std::min<std::size_t>(firsts.size(), 2));
  std::ranges::stable_sort(rated.begin() + sure, rated.end(), {}, &RatedShape::first);
  const double worst_kept =
      rated.front().first + kLuck * rated.front().second.items->stencil_price();
  while (std::ssize(rated) > sure && rated.back().first > worst_kept) rated.pop_back();
  return shapes_of(rated);
}

}  // namespace eblow::osp::free
