#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "osp/free/shelves/blank_matching.hpp"
#include "osp/free/shelves/shelf_stock.hpp"

// The stencil is cut into upright strips, and each strip is a stack of shelves. A shelf is a clear
// height between two bands, which hold blanks only, and which adjacent shelves share as characters
// share blanks. Between two strips a seam does the same. Short shelves can each serve a narrow
// range of heights and blanks, and strips with unlike numbers of them use up the whole height.
//
// A shelf is a set: its length is that of its best order. The layout may be overfull in three
// ways: a piece higher than its shelf, a shelf longer than its strip is wide, a stack too high.
namespace eblow::osp::free {

enum class ShelfId : std::int32_t {};
enum class StripId : std::int32_t {};

inline constexpr ShelfId kOffStencil{-1};

struct Frame {
  Steps clear = 0;
  Blanks bands{};

  Steps size() const { return clear + bands.before + bands.after; }
  double core() const { return static_cast<double>(clear) + (bands.before + bands.after) / 2.0; }
  Steps excess_of(const Piece& piece) const {
    return std::max<Steps>(0, piece.clear_height(bands) - clear);
  }
};

struct Shelf {
  Frame frame;
  StripId strip{};
  Steps widths = 0;    // the sum over its pieces
  Steps patching = 0;  // by how much the matching overstates the overlap, if that is kept track of
  BlankMatching matching;
  std::vector<PieceId> pieces{};

  // Between the seams.
  Steps length() const { return widths - matching.overlap() + patching; }
};

struct Strip {
  Frame frame;  // its bands are the seams; those at the stencil's border are empty
  std::vector<ShelfId> stack{};
  Steps height = 0;
  Steps allowed_height = 0;  // may exceed the stencil's, since the stack will settle

  Steps overhang() const { return height - allowed_height; }
};

class ShelfLayout {
 public:
  // Keeps a pointer to the stock. Stacks may be this high, and have no shelves yet.
  ShelfLayout(const ShelfStock& stock, std::span<const Frame> strips, Steps height);
  // restack() must follow the last one.
  void add_shelf(StripId strip, const Frame& frame, std::span<const PieceId> pieces);

  const ShelfStock& stock() const { return *stock_; }
  const IndexedVector<ShelfId, Shelf>& shelves() const { return shelves_; }
  const IndexedVector<StripId, Strip>& strips() const { return strips_; }
  const Shelf& operator[](ShelfId id) const { return shelves_[id]; }
  const Strip& operator[](StripId id) const { return strips_[id]; }
  ShelfId shelf_of(PieceId piece) const { return shelf_of_[piece]; }

  // Negative where there is space to spare.
  Steps overhang(const Shelf& shelf) const {
    return shelf.length() - strips_[shelf.strip].frame.clear;
  }

  // The length of a shelf after an exchange: from below, and exactly.
  Steps least_length_after(const Shelf& shelf, std::optional<PieceId> leaving,
                           std::optional<PieceId> joining) const;
  Steps exact_length_after(const Shelf& shelf, std::optional<PieceId> leaving,
                           std::optional<PieceId> joining);
  // `length` is what one of those two gave.
  void exchange(ShelfId id, std::optional<PieceId> leaving, std::optional<PieceId> joining,
                Steps length);
  void make_lengths_exact();

  // `place` counts from the bottom of the stack.
  void set_frame(StripId strip, std::size_t place, const Frame& frame);
  void set_frame(StripId strip, const Frame& frame);
  void allow_height(StripId strip, Steps height) { strips_[strip].allowed_height = height; }
  // Puts each stack in its best order.
  void restack();

  // As a stop of a shelf's tour, the seams come after the last piece and before the first.
  static Blanks seams_of(const Frame& strip) { return {strip.bands.after, strip.bands.before}; }

 private:
  BlankMatching::Exchange as_exchange(std::optional<PieceId> leaving,
                                      std::optional<PieceId> joining) const;

  const ShelfStock* stock_;

  IndexedVector<ShelfId, Shelf> shelves_;
  IndexedVector<StripId, Strip> strips_;
  IndexedVector<PieceId, ShelfId> shelf_of_;
  TourFinder tours_;
  std::vector<Stop> stops_;
};

inline BlankMatching::Exchange ShelfLayout::as_exchange(std::optional<PieceId> leaving,
                                                        std::optional<PieceId> joining) const {
  return {.leaving = leaving ? stock()[*leaving].sides : Blanks{},
          .joining = joining ? stock()[*joining].sides : Blanks{},
          .one_leaves = leaving.has_value(),
          .one_joins = joining.has_value()};
}

inline Steps ShelfLayout::least_length_after(const Shelf& shelf, std::optional<PieceId> leaving,
                                             std::optional<PieceId> joining) const {
  return shelf.widths + (joining ? stock()[*joining].width : 0) -
         (leaving ? stock()[*leaving].width : 0) -
         shelf.matching.overlap_after(as_exchange(leaving, joining));
}

}  // namespace eblow::osp::free
