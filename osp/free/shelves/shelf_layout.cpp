#include "osp/free/shelves/shelf_layout.hpp"

#include <algorithm>

namespace eblow::osp::free {

ShelfLayout::ShelfLayout(const ShelfStock& stock, std::span<const Frame> strips, Steps height)
    : stock_(&stock), shelf_of_(stock.pieces().size(), kOffStencil) {
  for (const Frame& frame : strips) strips_.push_back({.frame = frame, .allowed_height = height});
}

void ShelfLayout::add_shelf(StripId strip, const Frame& frame, std::span<const PieceId> pieces) {
  std::vector<Blanks> stops{seams_of(strips_[strip].frame)};
  Steps widths = 0;
  for (const PieceId id : pieces) {
    stops.push_back(stock()[id].sides);
    widths += stock()[id].width;
  }
  const ShelfId shelf = shelves_.push_back({.frame = frame,
                                            .strip = strip,
                                            .widths = widths,
                                            .matching = BlankMatching(stops),
                                            .pieces = {pieces.begin(), pieces.end()}});
  for (const PieceId id : pieces) shelf_of_[id] = shelf;
  strips_[strip].stack.push_back(shelf);
}

Steps ShelfLayout::exact_length_after(const Shelf& shelf, std::optional<PieceId> leaving,
                                      std::optional<PieceId> joining) {
  stops_.assign(1, seams_of(strips_[shelf.strip].frame).stop());
  Steps widths = 0;
  const auto add = [&](PieceId id) {
    stops_.push_back(stock()[id].sides.stop());
    widths += stock()[id].width;
  };
  for (const PieceId id : shelf.pieces) {
    if (id != leaving) add(id);
  }
  if (joining) add(*joining);
  return widths - tours_.most_overlap(stops_);
}

void ShelfLayout::exchange(ShelfId id, std::optional<PieceId> leaving,
                           std::optional<PieceId> joining, Steps length) {
  Shelf& shelf = shelves_[id];
  shelf.matching.apply(as_exchange(leaving, joining));
  if (leaving) {
    *std::ranges::find(shelf.pieces, *leaving) = shelf.pieces.back();
    shelf.pieces.pop_back();
    shelf.widths -= stock()[*leaving].width;
    // It may have joined its next shelf already.
    if (shelf_of_[*leaving] == id) shelf_of_[*leaving] = kOffStencil;
  }
  if (joining) {
    shelf.pieces.push_back(*joining);
    shelf.widths += stock()[*joining].width;
    shelf_of_[*joining] = id;
  }
  shelf.patching += length - shelf.length();
}

void ShelfLayout::make_lengths_exact() {
  for (Shelf& shelf : shelves_)
    shelf.patching += exact_length_after(shelf, {}, {}) - shelf.length();
}

void ShelfLayout::set_frame(StripId strip, std::size_t place, const Frame& frame) {
  const std::vector<ShelfId>& stack = strips_[strip].stack;
  const Level below = place > 0 ? shelves_[stack[place - 1]].frame.bands.after : Level{0};
  const Level above =
      place + 1 < stack.size() ? shelves_[stack[place + 1]].frame.bands.before : Level{0};
  const auto added_height = [&](const Frame& any) {
    return any.size() - std::min(below, any.bands.before) - std::min(above, any.bands.after);
  };
  Frame& current = shelves_[stack[place]].frame;
  strips_[strip].height += added_height(frame) - added_height(current);
  current = frame;
}

void ShelfLayout::set_frame(StripId strip, const Frame& frame) {
  Frame& current = strips_[strip].frame;
  if (frame.bands != current.bands) {
    for (const ShelfId id : strips_[strip].stack) {
      shelves_[id].matching.apply({seams_of(current), seams_of(frame), true, true});
    }
  }
  current = frame;
}

void ShelfLayout::restack() {
  for (Strip& strip : strips_) {
    stops_.assign(1, Stop{});
    for (const ShelfId id : strip.stack) stops_.push_back(shelves_[id].frame.bands.stop());
    const std::vector<ShelfId> earlier = strip.stack;
    const std::vector<std::size_t> order = tours_.best_order(stops_);
    strip.height = 0;
    for (std::size_t place = 0; place < earlier.size(); ++place) {
      strip.stack[place] = earlier[order[place + 1] - 1];
      const Frame& frame = shelves_[strip.stack[place]].frame;
      strip.height +=
          frame.size() - std::min<Steps>(stops_[order[place]].after, frame.bands.before);
    }
  }
}

}  // namespace eblow::osp::free
