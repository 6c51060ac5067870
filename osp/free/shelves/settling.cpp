#include "osp/free/shelves/settling.hpp"

#include <algorithm>
#include <cmath>

#include "osp/placement/sliding.hpp"

namespace eblow::osp::free {
namespace {

// Within this much of the highest, a column counts too: in mean heights per unevenness.
constexpr double kFirstSoftness = 4;
constexpr double kLastSoftness = 2;

void shorten(ShelfLayout& layout, ShelfId id) {
  const Shelf& shelf = layout[id];
  const ShelfItems& items = layout.items();
  while (layout.overhang(shelf) > 0) {
    const auto overhang = static_cast<double>(layout.overhang(shelf));
    const ShelfItemId evicted = std::ranges::min(shelf.members, {}, [&](ShelfItemId item) {
      return items.value(item) / std::min(overhang, items[item].core_width());
    });
    layout.exchange(id, evicted, {}, layout.exact_length_after(shelf, evicted, {}));
  }
}

}  // namespace

Settling::Settling(ShelfLayout layout) : items_(&layout.items()) {
  layout.make_lengths_exact();
  layout.restack();
  for (const ShelfId id : layout.shelves().ids()) shorten(layout, id);
  for (const Strip& strip : layout.strips()) piles_.push_back(Pile(layout, strip));
}

// Sweeps each pile from the bottom up, so that the columns through the next row are always current.
void Settling::anneal(std::int64_t steps, const Heat& heat, Random& random) {
  const double softness = std::lerp(kFirstSoftness, kLastSoftness, heat.progress) *
                          items_->unevenness() * items_->mean_core_height();
  for (; steps > 0; --steps) {
    Pile& pile = piles_[next_pile_];
    if (next_row_ == 0) pile.measure(softness);
    if (next_row_ < pile.row_count()) {
      steps -= pile.reorder(next_row_++, softness, heat, random);
    } else {
      next_row_ = 0;
      next_pile_ = static_cast<StripId>((index(next_pile_) + 1) % piles_.size());
    }
  }
}

double Settling::energy() const {
  double area = 0;
  for (const Pile& pile : piles_) area += pile.height() * pile.width().core();
  return area / static_cast<double>(items_->width());
}

Arrangement Settling::choice() const {
  Arrangement choice;
  for (const Pile& pile : piles_) pile.append_to(choice, 0);
  return choice;
}

Arrangement Settling::arrangement(const Deadline& deadline) const {
  Arrangement rising;
  Steps left = 0;
  for (Pile pile : piles_) {
    if (deadline.has_passed()) break;
    pile.cut_to(items_->height());
    pile.append_to(rising, left);
    left += pile.width().bands.before + pile.width().clear;
  }
  return dropped(items_->problem(), rising, across(items_->along()), deadline);
}

}  // namespace eblow::osp::free
