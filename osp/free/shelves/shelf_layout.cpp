#include "osp/free/shelves/shelf_layout.hpp"

#include <algorithm>

namespace eblow::osp::free {

ShelfLayout::ShelfLayout(const ShelfItems& items, std::span<const BandedLength> strips,
                         Steps height)
    : items_(&items), shelf_of_(items.all().size(), kOffStencil) {
  for (const BandedLength& width : strips)
    strips_.push_back({.width = width, .allowed_height = height});
}

void ShelfLayout::add_shelf(StripId strip, const BandedLength& height,
                            std::span<const ShelfItemId> members) {
  std::vector<Blanks> stops{seams_of(strips_[strip].width)};
  Steps widths = 0;
  for (const ShelfItemId id : members) {
    stops.push_back(items()[id].sides);
    widths += items()[id].width;
  }
  const ShelfId shelf = shelves_.push_back({.height = height,
                                            .strip = strip,
                                            .widths = widths,
                                            .matching = BlankMatching(stops),
                                            .members = {members.begin(), members.end()}});
  for (const ShelfItemId id : members) shelf_of_[id] = shelf;
  strips_[strip].stack.push_back(shelf);
}

Steps ShelfLayout::exact_length_after(const Shelf& shelf, std::optional<ShelfItemId> leaving,
                                      std::optional<ShelfItemId> joining) {
  stops_.assign(1, seams_of(strips_[shelf.strip].width).stop());
  Steps widths = 0;
  const auto add = [&](ShelfItemId id) {
    stops_.push_back(items()[id].sides.stop());
    widths += items()[id].width;
  };
  for (const ShelfItemId id : shelf.members) {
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
    *std::ranges::find(shelf.members, *leaving) = shelf.members.back();
    shelf.members.pop_back();
    shelf.widths -= items()[*leaving].width;
    // It may have joined its next shelf already.
    if (shelf_of_[*leaving] == id) shelf_of_[*leaving] = kOffStencil;
  }
  if (joining) {
    shelf.members.push_back(*joining);
    shelf.widths += items()[*joining].width;
    shelf_of_[*joining] = id;
  }
  shelf.patching += length - shelf.length();
}

void ShelfLayout::make_lengths_exact() {
  for (Shelf& shelf : shelves_)
    shelf.patching += exact_length_after(shelf, {}, {}) - shelf.length();
}

void ShelfLayout::set_shelf_height(StripId strip, std::size_t place, const BandedLength& height) {
  const std::vector<ShelfId>& stack = strips_[strip].stack;
  const Level below = place > 0 ? shelves_[stack[place - 1]].height.bands.after : Level{0};
  const Level above =
      place + 1 < stack.size() ? shelves_[stack[place + 1]].height.bands.before : Level{0};
  const auto added_height = [&](const BandedLength& any) {
    return any.size() - std::min(below, any.bands.before) - std::min(above, any.bands.after);
  };
  BandedLength& current = shelves_[stack[place]].height;
  strips_[strip].height += added_height(height) - added_height(current);
  current = height;
}

void ShelfLayout::set_strip_width(StripId strip, const BandedLength& width) {
  BandedLength& current = strips_[strip].width;
  if (width.bands != current.bands) {
    for (const ShelfId id : strips_[strip].stack) {
      shelves_[id].matching.apply({seams_of(current), seams_of(width), true, true});
    }
  }
  current = width;
}

void ShelfLayout::restack() {
  for (Strip& strip : strips_) {
    stops_.assign(1, Stop{});
    for (const ShelfId id : strip.stack) stops_.push_back(shelves_[id].height.bands.stop());
    const std::vector<ShelfId> earlier = strip.stack;
    const std::vector<std::size_t> order = tours_.best_order(stops_);
    strip.height = 0;
    for (std::size_t place = 0; place < earlier.size(); ++place) {
      strip.stack[place] = earlier[order[place + 1] - 1];
      const BandedLength& height = shelves_[strip.stack[place]].height;
      strip.height +=
          height.size() - std::min<Steps>(stops_[order[place]].after, height.bands.before);
    }
  }
}

}  // namespace eblow::osp::free
