#include "osp/design/learn/groups.hpp"

#include "osp/design/learn/group_tree.hpp"
#include "osp/design/learn/window_cutting.hpp"
#include "osp/fracture/recutting.hpp"
#include "osp/job/match/bundles.hpp"

namespace eblow::osp::design {
namespace {

// A proposal may fall this far short of its price: it is often found more often than it was made.
constexpr double kPriceShare = 0.4;
// A variant takes uses from its character, and gains only on the rest.
constexpr double kVariantPriceShare = 0.7;
constexpr Coord kMostEqualParts = 3;
constexpr Coord kRecutLength = 4;  // in reaches
constexpr Coord kRecutBreadth = 2;

Coord Point::*long_axis(const Rect& bar) {
  return bar.width() >= bar.height() ? &Point::x : &Point::y;
}

Rect stretch_of(const Rect& wire, Coord from, Coord to) {
  Rect part = wire;
  part.low.*long_axis(wire) = from;
  part.high.*long_axis(wire) = to;
  return part;
}

// A short wire is cut into equal parts. Where a longer one ends on something, its end is cut to
// fill one aperture together with that.
Rects wire_parts(const Rect& wire, const Rects& others, const RectGrid& grid, Coord reach) {
  Coord from = wire.low.*long_axis(wire);
  const Coord to = wire.high.*long_axis(wire);
  const auto room_beside = [&](Coord end) {
    Coord room = 0;
    grid.for_each_touching(stretch_of(wire, end, end), [&](std::size_t other) {
      const Rect& box = others[other];
      if (std::max(box.width(), box.height()) > reach) return;
      room = std::max(
          room, reach - std::max(box.high.*long_axis(wire) - end, end - box.low.*long_axis(wire)));
    });
    return room;
  };
  const Coord first_room = room_beside(from);
  const Coord last_room = room_beside(to);
  Rects parts;
  if (const Coord count = divide_up(to - from, reach);
      count <= kMostEqualParts && std::max(first_room, last_room) <= reach / 2) {
    for (Coord i = 0; i < count; ++i) {
      parts.push_back(
          stretch_of(wire, from + (to - from) * i / count, from + (to - from) * (i + 1) / count));
    }
    return parts;
  }
  if (first_room > reach / 2) {
    parts.push_back(stretch_of(wire, from, from + first_room));
    from += first_room;
  }
  if (last_room > reach / 2 && to - last_room >= from)
    parts.push_back(stretch_of(wire, to - last_room, to));
  return parts;
}

// A bar and the thin ones that hang on it are one leaf, so that no group leaves a sliver. Returns
// which bars it has added.
template <typename Add>
std::vector<bool> add_with_hanging_bars(const Rects& bars, const std::vector<float>& costs,
                                        const StencilSpace& space, GroupTree& tree,
                                        const Add& add) {
  std::vector<bool> is_added(bars.size());
  DisjointSets sets(bars.size());
  const auto fits = [&](const Rect& box) { return space.fits(box.high - box.low); };
  for (const auto [bar, support] :
       find_hanging_bars(bars, RectGrid(bars), space.writer().min_shot)) {
    if (fits(bars[bar]) && fits(bars[support])) sets.join(bar, support);
  }
  sets.for_each_set(IdRange<std::size_t>(bars.size()).to_vector(),
                    [&](const std::vector<std::size_t>& members) {
                      if (members.size() == 1) return;
                      Rect box;
                      for (const std::size_t bar : members) box.include(bars[bar]);
                      if (!fits(box)) return;
                      Figures leaf;
                      double cost = 0;
                      for (const std::size_t bar : members) {
                        leaf.bars.push_back(bars[bar] + -box.low);
                        cost += costs[bar];
                        is_added[bar] = true;
                      }
                      add(tree.leaf_kind(leaf, cost), box.low);
                    });
  return is_added;
}

// Bundles grow by themselves, since where their wires are cut has nothing to do with the rest.
enum class Seeds { features, bundles };

GroupTree plant(const Grouping& grouping, Seeds seeds) {
  const GridWriter writer = grouping.space.writer();
  RectCutter cutter(writer, grouping.rect_characters);
  GroupTree tree;
  std::vector<std::int32_t> pattern_kinds;
  for (const Candidate& candidate : grouping.job.candidates) {
    const Pattern& pattern = candidate.pattern;
    const auto axis = bundle_axis(pattern, writer.reach);
    const bool is_bundle = axis && pattern.size.**axis == grouping.bundle_lengths.**axis;
    const bool is_seed = is_bundle == (seeds == Seeds::bundles);
    pattern_kinds.push_back(
        is_seed ? tree.leaf_kind(pattern.parts, static_cast<double>(pattern.plain_shots), true)
                : -1);
  }
  Figures one_bar{{Rect{}}};
  for (std::size_t i = 0; i < grouping.sample.clips.size(); ++i) {
    grouping.poll();
    const Clip& clip = grouping.sample.clips[i];
    const Cover& cover = grouping.job.covers[i];
    tree.begin_clip(clip.count);
    const auto add = [&](std::int32_t kind, Point at) {
      if (clip.counts(at)) tree.add_item(kind, at, grouping.prices.importance(clip, at));
    };
    const auto add_bar = [&](const Rect& bar, double cost) {
      one_bar.bars[0] = bar + -bar.low;
      add(tree.leaf_kind(one_bar, cost), bar.low);
    };
    Rects boxes = cover.shaped.bars;
    for (const auto& [at, pattern] : cover.character_shots) {
      if (pattern_kinds[pattern] >= 0) add(pattern_kinds[pattern], at);
      boxes.push_back({at, at + grouping.job.candidates[pattern].pattern.size});
    }
    for (const PlacedPiece& placed : cover.shaped.pieces) {
      if (seeds == Seeds::bundles || !grouping.space.fits(placed.piece->size)) continue;
      add(tree.leaf_kind({.pieces = {{placed.piece}}},
                         static_cast<double>(placed.piece->shots.size())),
          placed.at);
    }
    const RectGrid grid(boxes);
    const std::array lines{BundleLines(clip.figures.bars, &Point::x, grouping.bundle_lengths.x),
                           BundleLines(clip.figures.bars, &Point::y, grouping.bundle_lengths.y)};
    const std::vector<float> costs = costs_of_bars(cover.shaped.bars, cutter);
    const std::vector<bool> is_added =
        seeds == Seeds::features
            ? add_with_hanging_bars(cover.shaped.bars, costs, grouping.space, tree, add)
            : std::vector<bool>(costs.size());
    for (std::size_t number = 0; number < costs.size(); ++number) {
      const Rect& bar = cover.shaped.bars[number];
      if (is_added[number]) continue;
      if (std::min(bar.width(), bar.height()) > writer.reach) continue;
      const auto add_part = [&](const Rect& part) {
        add_bar(part, static_cast<double>(cutter.shots(part)));
      };
      if (seeds == Seeds::bundles) {
        lines[long_axis(bar) == &Point::x ? 0 : 1].for_each_stretch(bar, add_part);
      } else if (grouping.space.fits(bar.high - bar.low)) {
        add_bar(bar, costs[number]);
      } else {
        std::ranges::for_each(wire_parts(bar, boxes, grid, writer.reach), add_part);
      }
    }
  }
  return tree;
}

// The shots of one use, with a share of the price of the area.
double cost_as_character(const Grouping& grouping, Point size, double uses,
                         double price_share = 1) {
  return 1 + price_share * grouping.prices.area_price * grouping.space.area(size) / uses;
}

// Joining gives each item one partner. So it misses the variants of a character, such as the same
// cell with a via's pad on one pin, wherever the character has a more frequent neighbour.
void add_variants(const Grouping& grouping, const GroupTree& tree, Proposals& proposals) {
  const std::vector<GroupTree::Kind>& kinds = tree.kinds();
  for (const auto& [parts, places, size, count] : tree.leaf_pairs()) {
    if (!kinds[parts[0]].is_character && !kinds[parts[1]].is_character) continue;
    double shots = 0;
    for (const std::int32_t part : parts) shots += kinds[part].is_character ? 1 : kinds[part].shots;
    if (cost_as_character(grouping, size, count, kVariantPriceShare) >= shots) continue;
    Figures both;
    for (const int part : {0, 1}) both.add(tree.area_of(parts[part]), places[part]);
    proposals.push_back({{std::move(both)}, count, count * (shots - 1)});
  }
}

Proposals propose_from(const Grouping& grouping, Seeds seeds) {
  const Coord reach = grouping.space.writer().reach;
  GroupTree tree = plant(grouping, seeds);
  tree.grow(reach, reach, grouping.poll);
  const std::vector<GroupTree::Kind>& kinds = tree.kinds();

  // Upward: what each kind costs in parts, were each part a character wherever that pays.
  std::vector<double> in_parts(kinds.size());
  std::vector<double> least(kinds.size());
  std::vector<double> uses(kinds.size());
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    const GroupTree::Kind& kind = kinds[i];
    in_parts[i] = kind.is_leaf() ? kind.shots : least[kind.parts[0]] + least[kind.parts[1]];
    least[i] = std::min(in_parts[i], cost_as_character(grouping, kind.size, kind.made + 1e-9));
    uses[i] = kind.left;
  }
  // Downward: a group that does not pay hands its uses to its parts.
  Proposals proposals;
  for (auto i = static_cast<std::int32_t>(kinds.size()); i-- > 0;) {
    const GroupTree::Kind& kind = kinds[i];
    if (uses[i] == 0) continue;
    if (cost_as_character(grouping, kind.size, uses[i], kPriceShare) < in_parts[i]) {
      proposals.push_back({{tree.area_of(i)}, kind.made, uses[i] * (in_parts[i] - 1)});
      if (cost_as_character(grouping, kind.size, uses[i]) < in_parts[i]) continue;
    }
    if (kind.is_leaf()) continue;
    for (const std::int32_t part : kind.parts) uses[part] += uses[i];
  }
  if (seeds == Seeds::features) add_variants(grouping, tree, proposals);
  return proposals;
}

}  // namespace

Proposals propose_groups(const Grouping& grouping) {
  Proposals proposals = propose_from(grouping, Seeds::features);
  for (Proposal& bundle : propose_from(grouping, Seeds::bundles))
    proposals.push_back(std::move(bundle));
  return proposals;
}

Proposals propose_recuts(const Grouping& grouping) {
  const Coord reach = grouping.space.writer().reach;
  GroupTree tree = plant(grouping, Seeds::features);
  tree.grow(kRecutLength * reach, kRecutBreadth * reach, grouping.poll);
  const std::vector<GroupTree::Kind>& kinds = tree.kinds();

  std::vector<double> in_leaves(kinds.size());
  Proposals proposals;
  for (std::int32_t i = 0; i < std::ssize(kinds); ++i) {
    const GroupTree::Kind& kind = kinds[i];
    if (kind.is_leaf()) {
      in_leaves[i] = std::min(kind.shots, cost_as_character(grouping, kind.size, kind.made + 1e-9));
      continue;
    }
    in_leaves[i] = in_leaves[kind.parts[0]] + in_leaves[kind.parts[1]];
    const auto fewest = static_cast<double>(divide_up(std::max(kind.size.x, kind.size.y), reach));
    if (fewest * cost_as_character(grouping, {reach / 2, reach / 2}, kind.made, kPriceShare) >=
        in_leaves[i])
      continue;
    Proposal proposal{cut_into_windows(tree.area_of(i), grouping.space.writer()), kind.made};
    double cost = 0;
    for (const Figures& part : proposal.parts) {
      const Rect box = part.bounds();
      cost += cost_as_character(grouping, box.high - box.low, kind.made, kPriceShare);
    }
    proposal.gain = kind.made * (in_leaves[i] - cost);
    if (proposal.gain > 0) proposals.push_back(std::move(proposal));
  }
  return proposals;
}

}  // namespace eblow::osp::design
