#include "osp/free/shelves/shelf_layout.hpp"

#include <algorithm>

namespace eblow::osp::free {

ShelfLayout::ShelfLayout(const ShelfItems& items, std::span<const ShelfHeight> strips, Steps height)
    : items_(&items), shelf_of_(items.shelf_items().size(), kOffStencil) {
  for (const ShelfHeight& shelf_height : strips)
    strips_.push_back({.shelf_height = shelf_height, .allowed_height = height});
}

void ShelfLayout::add_shelf(StripId strip, const ShelfHeight& shelf_height,
                            std::span<const ShelfItemId> shelf_items) {
  std::vector<Blanks> stops{seams_of(strips_[strip].shelf_height)};
  Steps widths = 0;
  for (const ShelfItemId id : shelf_items) {
    stops.push_back(items()[id].sides);
    widths += items()[id].width;
  }
  const ShelfId shelf =
      shelves_.push_back({.shelf_height = shelf_height,
                          .strip = strip,
                          .widths = widths,
                          .matching = BlankMatching(stops),
                          .shelf_items = {shelf_items.begin(), shelf_items.end()}});
  for (const ShelfItemId id : shelf_items) shelf_of_[id] = shelf;
  strips_[strip].stack.push_back(shelf);
}

Steps ShelfLayout::exact_length_after(const Shelf& shelf, std::optional<ShelfItemId> leaving,
                                      std::optional<ShelfItemId> joining) {
  stops_.assign(1, seams_of(strips_[shelf.strip].shelf_height).stop());
  Steps widths = 0;
  const auto add = [&](ShelfItemId id) {
    stops_.push_back(items()[id].sides.stop());
    widths += items()[id].width;
  };
  for (const ShelfItemId id : shelf.shelf_items) {
    if (id != leaving) add(id);
  }
  if (joining) add(*joining);
  return widths - tours_.most_overlap(stops_);
}

void ShelfLayout::exchange(ShelfId id, std::optional<ShelfItemId> leaving,
                           std::optional<ShelfItemId> joining, Steps length) {
  Shelf& shelf = shelves_[id];
  shelf.matching.apply(as_exchange(leaving, joining));
  if (leaving) {
    *std::ranges::find(shelf.shelf_items, *leaving) = shelf.shelf_items.back();
    shelf.shelf_items.pop_back();
    shelf.widths -= items()[*leaving].width;
    // It may have joined its next shelf already.
    if (shelf_of_[*leaving] == id) shelf_of_[*leaving] = kOffStencil;
  }
  if (joining) {
    shelf.shelf_items.push_back(*joining);
    shelf.widths += items()[*joining].width;
    shelf_of_[*joining] = id;
  }
  shelf.patching += length - shelf.length();
}

void ShelfLayout::make_lengths_exact() {
  for (Shelf& shelf : shelves_)
    shelf.patching += exact_length_after(shelf, {}, {}) - shelf.length();
}

void ShelfLayout::set_shelf_height(StripId strip, std::size_t place,
                                   const ShelfHeight& shelf_height) {
  const std::vector<ShelfId>& stack = strips_[strip].stack;
  const Level below = place > 0 ? shelves_[stack[place - 1]].shelf_height.bands.after : Level{0};
  const Level above =
      place + 1 < stack.size() ? shelves_[stack[place + 1]].shelf_height.bands.before : Level{0};
  const auto added_height = [&](const ShelfHeight& any) {
    return any.size() - std::min(below, any.bands.before) - std::min(above, any.bands.after);
  };
  ShelfHeight& current = shelves_[stack[place]].shelf_height;
  strips_[strip].height += added_height(shelf_height) - added_height(current);
  current = shelf_height;
}

void ShelfLayout::set_shelf_height(StripId strip, const ShelfHeight& shelf_height) {
  ShelfHeight& current = strips_[strip].shelf_height;
  if (shelf_height.bands != current.bands) {
    for (const ShelfId id : strips_[strip].stack) {
      shelves_[id].matching.apply({seams_of(current), seams_of(shelf_height), true, true});
    }
  }
  current = shelf_height;
}

void ShelfLayout::restack() {
  for (Strip& strip : strips_) {
    stops_.assign(1, Stop{});
    for (const ShelfId id : strip.stack) stops_.push_back(shelves_[id].shelf_height.bands.stop());
    const std::vector<ShelfId> earlier = strip.stack;
    const std::vector<std::size_t> order = tours_.best_order(stops_);
    strip.height = 0;
    for (std::size_t place = 0; place < earlier.size(); ++place) {
      strip.stack[place] = earlier[order[place + 1] - 1];
      const ShelfHeight& shelf_height = shelves_[strip.stack[place]].shelf_height;
      strip.height += shelf_height.size() -
                      std::min<Steps>(stops_[order[place]].after, shelf_height.bands.before);
    }
  }
}

}  // namespace eblow::osp::free
