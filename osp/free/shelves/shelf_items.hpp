#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "osp/free/bound/area_relaxation.hpp"
#include "osp/free/shelves/blank_matching.hpp"
#include "osp/placement/axes.hpp"

namespace eblow::osp::free {

// A length on the grid of one axis. The grid is exact where the table's blanks allow it. Otherwise
// sizes are rounded up and blanks down, so that what is legal on the grid is legal in ticks.
using Steps = std::int64_t;

enum class ShelfItemId : std::int32_t {};

// An item, turned so that its width runs along the shelves.
struct ShelfItem {
  Steps width = 0;
  Steps height = 0;
  Blanks sides{};
  Blanks ends{};  // bottom and top
  Item item{};
  bool is_required = false;

  double core_width() const {
    return static_cast<double>(width) - (sides.before + sides.after) / 2.0;
  }
  double core_height() const {
    return static_cast<double>(height) - (ends.before + ends.after) / 2.0;
  }
  bool is_shaped_like(const ShelfItem& other) const {
    return sides == other.sides && ends == other.ends && width == other.width &&
           height == other.height;
  }
  // The clear height that it needs between two bands, into which its blanks may reach.
  Steps clear_height(Blanks bands) const {
    return height - std::min(ends.before, bands.before) - std::min(ends.after, bands.after);
  }
};

// The items that may earn a place, prepared for shelves along one axis. All replicas share it.
class ShelfItems {
 public:
  // Keeps references to the problem and the prices. Items are numbered as the prices rank them.
  // At the deadline the kinships are left out, and the items are of no use.
  ShelfItems(const Problem& problem, const AreaPrices& prices, Axis along, const Deadline& deadline,
             Random random);

  const Problem& problem() const { return problem_; }
  const AreaPrices& prices() const { return prices_; }
  const IndexedVector<ShelfItemId, ShelfItem>& all() const { return all_; }
  const ShelfItem& operator[](ShelfItemId id) const { return all_[id]; }

  // The stencil.
  Steps width() const { return width_; }
  Steps height() const { return height_; }
  // The means over the items that the LP chose. The height is weighted by width.
  double mean_core_width() const { return mean_core_width_; }
  double mean_core_height() const { return mean_core_height_; }
  double mean_core_height(std::span<const ShelfItemId> ids) const;
  // The LP's price of a square step, in shots.
  double area_price() const { return area_price_; }
  double stencil_price() const {
    return area_price_ * static_cast<double>(width_) * static_cast<double>(height_);
  }

  // About the share of its area that an item wastes because no other is just like it. Temperatures
  // and penalties are multiples of this.
  double unevenness() const { return unevenness_; }

  // Whether most items have about the same blank below as above.
  bool is_centred() const { return is_centred_; }

  // Orders of all items in which neighbours are alike. In the first, only heights count.
  const std::vector<std::vector<ShelfItemId>>& kinships() const { return kinships_; }

  Axis along() const { return along_; }
  // At the foot of the stencil.
  Placed place(ShelfItemId id, Steps start) const;
  // The weighted profit; a required item is worth more than all the others.
  double value(ShelfItemId id) const;

 private:
  std::vector<ShelfItemId> kinship(double width_weight, const Deadline& deadline,
                                   Random& random) const;
  double difference(const ShelfItem& a, const ShelfItem& b) const;

  const Problem& problem_;
  const AreaPrices& prices_;
  Axis along_;
  PerAxis<Length> step_;
  IndexedVector<ShelfItemId, ShelfItem> all_;
  Steps width_ = 0;
  Steps height_ = 0;
  double mean_core_width_ = 0;
  double mean_core_height_ = 0;
  double area_price_ = 0;
  double unevenness_ = 0;
  bool is_centred_ = false;
  std::vector<std::vector<ShelfItemId>> kinships_;
};

// For shelves along x, and along y.
using ItemsByAxis = std::array<ShelfItems, 2>;

ItemsByAxis prepare_items(Search& search, const AreaPrices& prices);

}  // namespace eblow::osp::free
