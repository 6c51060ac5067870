#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "osp/free/shelves/blank_matching.hpp"
#include "osp/free/shelves/shelf_items.hpp"

// The stencil is cut into upright strips, and each strip is a stack of shelves. A shelf is a clear
// height between two bands, which hold blanks only, and which adjacent shelves share as characters
// share blanks. Between two strips a seam does the same. Short shelves can each serve a narrow
// range of heights and blanks, and strips with unlike numbers of them use up the whole height.
//
// A shelf is a set: its length is that of its best order. The layout may be overfull in three
// ways: an item higher than its shelf, a shelf longer than its strip is wide, a stack too high.
namespace eblow::osp::free {

enum class ShelfId : std::int32_t {};
enum class StripId : std::int32_t {};

inline constexpr ShelfId kOffStencil{-1};

// A shelf's height or a strip's width: a clear length between two bands.
struct BandedLength {
  Steps clear = 0;
  Blanks bands{};

  Steps size() const { return clear + bands.before + bands.after; }
  double core() const { return static_cast<double>(clear) + (bands.before + bands.after) / 2.0; }
  Steps excess_of(const ShelfItem& item) const {
    return std::max<Steps>(0, item.clear_height(bands) - clear);
  }
};

struct Shelf {
  BandedLength height;
  StripId strip{};
  Steps widths = 0;    // the sum over its items
  Steps patching = 0;  // by how much the matching overstates the overlap, if that is kept track of
  BlankMatching matching;
  std::vector<ShelfItemId> members{};

  // Between the seams.
  Steps length() const { return widths - matching.overlap() + patching; }
};

struct Strip {
  BandedLength width;  // its bands are the seams; those at the stencil's border are empty
  std::vector<ShelfId> stack{};
  Steps height = 0;
  Steps allowed_height = 0;  // may exceed the stencil's, since the stack will settle

  Steps overhang() const { return height - allowed_height; }
};

class ShelfLayout {
 public:
  // Keeps a pointer to the items. Stacks may be this high, and have no shelves yet.
  ShelfLayout(const ShelfItems& items, std::span<const BandedLength> strips, Steps height);
  // restack() must follow the last one.
  void add_shelf(StripId strip, const BandedLength& height, std::span<const ShelfItemId> members);

  const ShelfItems& items() const { return *items_; }
  const IndexedVector<ShelfId, Shelf>& shelves() const { return shelves_; }
  const IndexedVector<StripId, Strip>& strips() const { return strips_; }
  const Shelf& operator[](ShelfId id) const { return shelves_[id]; }
  const Strip& operator[](StripId id) const { return strips_[id]; }
  ShelfId shelf_of(ShelfItemId item) const { return shelf_of_[item]; }

  // Negative where there is space to spare.
  Steps overhang(const Shelf& shelf) const {
    return shelf.length() - strips_[shelf.strip].width.clear;
  }

  // The length of a shelf after an exchange: from below, and exactly.
  Steps least_length_after(const Shelf& shelf, std::optional<ShelfItemId> leaving,
                           std::optional<ShelfItemId> joining) const;
  Steps exact_length_after(const Shelf& shelf, std::optional<ShelfItemId> leaving,
                           std::optional<ShelfItemId> joining);
  // `length` is what one of those two gave.
  void exchange(ShelfId id, std::optional<ShelfItemId> leaving, std::optional<ShelfItemId> joining,
                Steps length);
  void make_lengths_exact();

  // `place` counts from the bottom of the stack.
  void set_shelf_height(StripId strip, std::size_t place, const BandedLength& height);
  void set_strip_width(StripId strip, const BandedLength& width);
  void allow_height(StripId strip, Steps height) { strips_[strip].allowed_height = height; }
  // Puts each stack in its best order.
  void restack();

  // As a stop of a shelf's tour, the seams come after the last item and before the first.
  static Blanks seams_of(const BandedLength& strip) {
    return {strip.bands.after, strip.bands.before};
  }

 private:
  BlankMatching::Exchange as_exchange(std::optional<ShelfItemId> leaving,
                                      std::optional<ShelfItemId> joining) const;

  const ShelfItems* items_;

  IndexedVector<ShelfId, Shelf> shelves_;
  IndexedVector<StripId, Strip> strips_;
  IndexedVector<ShelfItemId, ShelfId> shelf_of_;
  TourFinder tours_;
  std::vector<Stop> stops_;
};

inline BlankMatching::Exchange ShelfLayout::as_exchange(std::optional<ShelfItemId> leaving,
                                                        std::optional<ShelfItemId> joining) const {
  return {.leaving = leaving ? items()[*leaving].sides : Blanks{},
          .joining = joining ? items()[*joining].sides : Blanks{},
          .one_leaves = leaving.has_value(),
          .one_joins = joining.has_value()};
}

inline Steps ShelfLayout::least_length_after(const Shelf& shelf, std::optional<ShelfItemId> leaving,
                                             std::optional<ShelfItemId> joining) const {
  return shelf.widths + (joining ? items()[*joining].width : 0) -
         (leaving ? items()[*leaving].width : 0) -
         shelf.matching.overlap_after(as_exchange(leaving, joining));
}

}  // namespace eblow::osp::free
