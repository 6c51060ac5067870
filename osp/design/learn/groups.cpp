#include "osp/design/learn/groups.hpp"

#include "osp/design/learn/forest.hpp"

namespace eblow::osp::design {
namespace {

// A proposal may fall this far short of its price: it is often found more often than it was made.
constexpr double kPriceShare = 0.4;
constexpr Coord kRecutLength = 4;  // in reaches
constexpr double kRecutBreadth = 2;

// A long wire is cut where bundles are looked for, at multiples of the reach. Where it ends on
// something, its end is cut to fill one aperture together with that.
std::vector<Rect> wire_stretches(const Rect& bar, const Rects& others, const RectGrid& grid,
                                 Coord reach) {
  const auto along = bar.width() >= bar.height() ? &Point::x : &Point::y;
  const auto stretch = [&](Coord from, Coord to) {
    Rect part = bar;
    part.low.*along = from;
    part.high.*along = to;
    return part;
  };
  const auto room_beside = [&](Coord end) {
    Coord room = 0;
    grid.for_each_touching(stretch(end, end), [&](std::size_t other) {
      const Rect& box = others[other];
      if (box == bar || std::max(box.width(), box.height()) > reach) return;
      room = std::max(room, reach - std::max(box.high.*along - end, end - box.low.*along));
    });
    return room;
  };
  Coord from = bar.low.*along;
  Coord to = bar.high.*along;
  std::vector<Rect> parts;
  if (const Coord room = room_beside(from); room > reach / 4) {
    parts.push_back(stretch(from, from + room));
    from += room;
  }
  if (const Coord room = room_beside(to); room > reach / 4 && to - room >= from) {
    parts.push_back(stretch(to - room, to));
    to -= room;
  }
  for (from += (reach - from % reach) % reach; from + reach <= to; from += reach) {
    parts.push_back(stretch(from, from + reach));
  }
  return parts;
}

Forest plant(const Grouping& grouping, bool with_wires) {
  const Optics optics = grouping.housing.optics();
  RectCutter cutter(optics.max_shot, grouping.solids);
  Forest forest;
  std::vector<std::int32_t> glyph_kinds;
  for (const Candidate& candidate : grouping.parse.candidates) {
    glyph_kinds.push_back(
        forest.leaf_kind(candidate.glyph.parts, static_cast<double>(candidate.glyph.plain_shots)));
  }
  Field one_bar{{Rect{}}};
  for (std::size_t i = 0; i < grouping.sample.patches.size(); ++i) {
    grouping.poll();
    const Patch& patch = grouping.sample.patches[i];
    const Cover& cover = grouping.parse.covers[i];
    forest.begin_patch(patch.count);
    const auto add = [&](std::int32_t kind, Point at) {
      forest.add_item(kind, at, grouping.market.importance(patch, at));
    };
    const auto add_bar = [&](const Rect& bar) {
      one_bar.bars[0] = bar + -bar.low;
      add(forest.leaf_kind(one_bar, static_cast<double>(cutter.shots(bar))), bar.low);
    };
    Rects boxes = cover.shaped.bars;
    for (const auto& [at, glyph] : cover.stamps) {
      add(glyph_kinds[glyph], at);
      boxes.push_back({at, at + grouping.parse.candidates[glyph].glyph.size});
    }
    for (const PlacedPiece& placed : cover.shaped.pieces) {
      if (!grouping.housing.fits(placed.piece->size)) continue;
      add(forest.leaf_kind({.pieces = {{placed.piece}}},
                           static_cast<double>(placed.piece->shots.size())),
          placed.at);
    }
    const RectGrid grid(boxes);
    for (const Rect& bar : cover.shaped.bars) {
      if (grouping.housing.fits(bar.high - bar.low)) {
        add_bar(bar);
      } else if (with_wires && std::min(bar.width(), bar.height()) <= optics.reach) {
        for (const Rect& part : wire_stretches(bar, boxes, grid, optics.reach)) add_bar(part);
      }
    }
  }
  return forest;
}

// The shots of one use, with a share of the price of the area.
double cost_as_character(const Grouping& grouping, Point size, double uses,
                         double price_share = 1) {
  return 1 + price_share * grouping.market.area_price * grouping.housing.area(size) / uses;
}

}  // namespace

Proposals propose_groups(const Grouping& grouping) {
  const Coord reach = grouping.housing.optics().reach;
  Forest forest = plant(grouping, true);
  forest.grow(reach, reach, grouping.poll);
  const std::vector<Forest::Kind>& kinds = forest.kinds();

  // Upward: what each kind costs in parts, were each part a character wherever that pays.
  std::vector<double> in_parts(kinds.size());
  std::vector<double> least(kinds.size());
  std::vector<double> uses(kinds.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    const Forest::Kind& kind = kinds[i];
    in_parts[i] = kind.is_leaf() ? kind.shots : least[kind.parts[0]] + least[kind.parts[1]];
    least[i] = std::min(in_parts[i], cost_as_character(grouping, kind.size, kind.made + 1e-9));
    uses[i] = kind.left;
  }
  // Downward: a group that does not pay hands its uses to its parts.
  Proposals proposals;
  for (auto i = static_cast<std::int32_t>(kinds.size()); i-- > 0;) {
    const Forest::Kind& kind = kinds[i];
    if (uses[i] == 0) continue;
    if (cost_as_character(grouping, kind.size, uses[i], kPriceShare) < in_parts[i]) {
      proposals.push_back({{forest.area_of(i)}, kind.made, uses[i] * (in_parts[i] - 1)});
      if (cost_as_character(grouping, kind.size, uses[i]) < in_parts[i]) continue;
    }
    if (kind.is_leaf()) continue;
    for (const std::int32_t part : kind.parts) uses[part] += uses[i];
  }
  return proposals;
}

Proposals propose_recuts(const Grouping& grouping) {
  const Coord reach = grouping.housing.optics().reach;
  Forest forest = plant(grouping, false);
  forest.grow(kRecutLength * reach, static_cast<Coord>(kRecutBreadth * static_cast<double>(reach)),
              grouping.poll);
  const std::vector<Forest::Kind>& kinds = forest.kinds();

  std::vector<double> in_leaves(kinds.size());
  Proposals proposals;
  for (std::int32_t i = 0; i < std::ssize(kinds); ++i) {
    const Forest::Kind& kind = kinds[i];
    if (kind.is_leaf()) {
      in_leaves[i] = std::min(kind.shots, cost_as_character(grouping, kind.size, kind.made + 1e-9));
      continue;
    }
    in_leaves[i] = in_leaves[kind.parts[0]] + in_leaves[kind.parts[1]];
    const auto fewest = static_cast<double>(divide_up(std::max(kind.size.x, kind.size.y), reach));
    if (fewest * cost_as_character(grouping, {reach / 2, reach / 2}, kind.made, kPriceShare) >=
        in_leaves[i])
      continue;
    Proposal proposal{cut_into_windows(forest.area_of(i), reach), kind.made};
    double cost = 0;
    for (const Field& part : proposal.parts) {
      const Rect box = part.bounds();
      cost += cost_as_character(grouping, box.high - box.low, kind.made, kPriceShare);
    }
    proposal.gain = kind.made * (in_leaves[i] - cost);
    if (proposal.gain > 0) proposals.push_back(std::move(proposal));
  }
  return proposals;
}

}  // namespace eblow::osp::design
