#include "osp/job/periodic/block_grid.hpp"

#include <map>
#include <optional>
#include <tuple>

namespace eblow::osp::layout::periodic {
namespace {

// Calls visit(first, strips) for each run of equal strips within which no edge lies, and for each
// strip with an edge in it.
template <typename Visit>
void for_each_run(const Cuts& cuts, std::vector<Coord> edges, const Visit& visit) {
  std::ranges::sort(edges);
  Coord first = 0;
  for (auto [width, left] : cuts) {
    while (left > 0) {
      const auto edge = std::ranges::upper_bound(edges, first);
      if (edge == edges.end()) return;
      const Coord count = std::clamp((*edge - first) / width, Coord{1}, left);
      visit(first, Strips{width, count});
      first += width * count;
      left -= count;
    }
  }
}

std::vector<Coord> edges_in(const Framing& framing, const Rect& range, Coord Point::*axis) {
  std::vector<Coord> edges;
  framing.for_each_slab(range, [&](std::size_t, const Rect& slab) {
    edges.insert(edges.end(), {slab.low.*axis, slab.high.*axis});
  });
  return edges;
}

void add_spots(const Framing& framing, std::size_t member, const Rect& slab,
               std::vector<Spot>& spots) {
  for (Coord row = slab.low.y; row < slab.high.y; ++row) {
    for (Coord column = slab.low.x; column < slab.high.x; ++column) {
      for (auto part = framing.first_part(member); part < framing.first_part(member + 1); ++part) {
        spots.push_back({static_cast<std::int32_t>(row), static_cast<std::int32_t>(column),
                         static_cast<std::int32_t>(part)});
      }
    }
  }
}

// Numbers the fillings of blocks. Most are known by their slabs, without a list of their spots.
class FillingNumbers {
 public:
  FillingNumbers(const Framing& framing, std::vector<Filling>& fillings)
      : framing_(framing), fillings_(fillings) {}

  // Absent for an empty block.
  std::optional<std::size_t> of(const Rect& block) {
    Slabs slabs;
    framing_.for_each_slab(block, [&](std::size_t member, const Rect& slab) {
      slabs.emplace_back(member, slab.low - block.low, slab.high - block.low);
    });
    if (slabs.empty()) return std::nullopt;
    std::ranges::sort(slabs);
    const Point size = block.high - block.low;
    const auto [known, is_new] = by_slabs_.try_emplace({size, std::move(slabs)});
    if (!is_new) return known->second;
    Filling filling{size};
    for (const auto& [member, low, high] : known->first.second)
      add_spots(framing_, member, {low, high}, filling.spots);
    std::ranges::sort(filling.spots);
    const auto [same, is_first] = by_spots_.try_emplace(filling, fillings_.size());
    if (is_first) fillings_.push_back(std::move(filling));
    return known->second = same->second;
  }

 private:
  using Slabs = std::vector<std::tuple<std::size_t, Point, Point>>;

  const Framing& framing_;
  std::vector<Filling>& fillings_;
  std::map<std::pair<Point, Slabs>, std::size_t> by_slabs_;
  std::map<Filling, std::size_t> by_spots_;
};

}  // namespace

Filling full_filling(const Framing& framing, Point size) {
  Filling filling{size};
  for (std::size_t member = 0; member < framing.members().size(); ++member)
    add_spots(framing, member, {{}, size}, filling.spots);
  std::ranges::sort(filling.spots);
  return filling;
}

Figures figures_of(const Framing& framing, const std::vector<Spot>& spots) {
  Figures figures;
  for (const auto& [row, column, number] : spots) {
    const MotifPart& part = framing.parts()[number];
    const Rect box = part.box + framing.lattice().at({column, row});
    if (part.piece) {
      figures.pieces.push_back({part.piece, box.low});
    } else {
      figures.bars.push_back(box);
    }
  }
  return figures;
}

Cuts even_cuts(Coord length, Coord width) {
  Cuts cuts{{width, length / width}};
  if (length % width > 0) cuts.push_back({length % width, 1});
  return cuts;
}

BlockGrid cut_into_blocks(const Framing& framing, const Cuts& columns, const Cuts& rows) {
  BlockGrid grid;
  FillingNumbers numbers(framing, grid.fillings);
  const Point size = framing.size();
  for_each_run(rows, edges_in(framing, {{}, size}, &Point::y), [&](Coord row, Strips tall) {
    const Rect band{{0, row}, {size.x, row + tall.width}};
    for_each_run(columns, edges_in(framing, band, &Point::x), [&](Coord column, Strips wide) {
      const Point first{column, row};
      const auto filling = numbers.of({first, first + Point{wide.width, tall.width}});
      if (!filling) return;
      grid.runs.push_back(
          {{first, first + Point{wide.width * wide.count, tall.width * tall.count}}, *filling});
      const double count = static_cast<double>(wide.count) * static_cast<double>(tall.count);
      grid.counts.resize(grid.fillings.size());
      grid.counts[*filling] += count;
      grid.blocks += count;
    });
  });
  return grid;
}

Point best_block_size(const Framing& framing, Coord side, Coord max_open_area) {
  double open_area = 0;
  for (const MotifPart& part : framing.parts())
    open_area += part.piece ? area(part.piece->polygon) : static_cast<double>(area_of(part.box));
  const Coord most_sites = max_open_area == 0
                               ? side * side
                               : static_cast<Coord>(static_cast<double>(max_open_area) / open_area);
  const Lattice& lattice = framing.lattice();
  const Point all = framing.size();
  const auto rank = [&](Point size) {
    return std::pair(WideCoord{divide_up(all.x, size.x)} * divide_up(all.y, size.y),
                     -size.x * size.y);
  };
  Point best{1, 1};
  for (Coord rows = 1; rows <= std::min(all.y, most_sites); ++rows) {
    const Rect column = lattice.bounds_of({{}, {1, rows}}, framing.motif_box());
    if (!fits_reach(column, side)) break;
    Coord columns = std::min(all.x, most_sites / rows);
    for (Coord Point::*const axis : {&Point::x, &Point::y}) {
      const Coord room = side - (column.high.*axis - column.low.*axis);
      if (lattice.a.*axis != 0) columns = std::min(columns, 1 + room / std::abs(lattice.a.*axis));
    }
    if (rank({columns, rows}) < rank(best)) best = {columns, rows};
  }
  // Strips that are all equal need no characters for a rim.
  for (Coord Point::*const axis : {&Point::x, &Point::y}) {
    const Coord strips = divide_up(all.*axis, best.*axis);
    if (all.*axis % strips == 0) best.*axis = all.*axis / strips;
  }
  return best;
}

}  // namespace eblow::osp::layout::periodic
